import { messageOf, WaylineError } from '../base/errors.ts';
import type { Prisma, PrismaClient } from './generated/sqlite/client.ts';

/** Both clients come from one set of models, so the SQLite types describe either. */
export type Client = PrismaClient;
export type Transaction = Prisma.TransactionClient;
export type Provider = 'sqlite' | 'postgresql';

/** The lock that waits for all other writes, and holds them all off. */
export const EVERYTHING = 'everything';

export interface WriteOptions {
  /** For a write that no cache depends on, so that nobody need hear of it. */
  readonly quiet?: boolean;
}

export interface Connection {
  readonly provider: Provider;
  /** For single reads. */
  readonly client: Client;
  /** Several reads that see one state of the database. */
  read<T>(work: (tx: Transaction) => Promise<T>): Promise<T>;
  /** One transaction. Those with the same `lock` run one at a time, across processes too. */
  write<T>(lock: string, work: (tx: Transaction) => Promise<T>, options?: WriteOptions): Promise<T>;
  /** Hears at once of other processes' writes, where the database can tell, until the function returned is called. */
  listen?(onWrite: () => void): () => Promise<void>;
  /** Runs a script of several SQL statements, and records it as a migration, unless it has been run before. */
  migrate(name: string, script: string, checksum: string): Promise<void>;
  close(): Promise<void>;
}

export const TRANSACTION_LIMITS = { maxWait: 120_000, timeout: 600_000 };

/** The table in which Prisma's own tools record migrations, so that they and Wayline agree. */
export function migrationsTable(timestamp: string): string {
  return `CREATE TABLE IF NOT EXISTS "_prisma_migrations" (
    "id" VARCHAR(36) PRIMARY KEY NOT NULL, "checksum" VARCHAR(64) NOT NULL, "finished_at" ${timestamp},
    "migration_name" VARCHAR(255) NOT NULL, "logs" TEXT, "rolled_back_at" ${timestamp},
    "started_at" ${timestamp} NOT NULL DEFAULT CURRENT_TIMESTAMP, "applied_steps_count" INTEGER NOT NULL DEFAULT 0)`;
}

export const FIND_MIGRATION = 'SELECT 1 FROM "_prisma_migrations" WHERE "migration_name" = $1';
export const RECORD_MIGRATION = `INSERT INTO "_prisma_migrations" ("id", "checksum", "migration_name", "finished_at", "applied_steps_count")
  VALUES ($1, $2, $3, CURRENT_TIMESTAMP, 1)`;

export function unavailable(message: string): WaylineError {
  return new WaylineError('UNAVAILABLE', message);
}

/** Prisma takes bytes over a plain ArrayBuffer, which all of Wayline's are. */
export function toBytes(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  return bytes as Uint8Array<ArrayBuffer>;
}

const FULL = /SQLITE_FULL|SQLITE_IOERR|disk is full|disk I\/O error|no space left/i;
const AWAY =
  /ECONN|EPIPE|ETIMEDOUT|can't reach database|closed the connection|connection (terminated|error)|terminating connection|database system is|not queryable|timeout exceeded/i;

/** Rethrows an error of the driver that is no fault of the request as UNAVAILABLE, and any other as it is. */
export function rethrowOutage(error: unknown): never {
  const text = `${messageOf(error)} ${(error as { code?: unknown } | null)?.code}`;
  if (error instanceof WaylineError || !(FULL.test(text) || AWAY.test(text))) throw error;
  const message = FULL.test(text)
    ? 'The database cannot write: its disk is full or failing. Nothing was changed.'
    : 'The database is not answering. Try again shortly, and check first whether an edit went through.';
  throw new WaylineError('UNAVAILABLE', message, { database: true });
}

export function isOutage(error: unknown): error is WaylineError {
  return error instanceof WaylineError && error.details.database === true;
}

/** Prisma's URLs name a schema, which the driver does not know. */
export function postgresSchema(url: string): string | undefined {
  return new URL(url).searchParams.get('schema') ?? undefined;
}

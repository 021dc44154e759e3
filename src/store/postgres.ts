import { randomUUID } from 'node:crypto';
import { PrismaPg } from '@prisma/adapter-pg';
import {
  type Client,
  type Connection,
  EVERYTHING,
  FIND_MIGRATION,
  migrationsTable,
  postgresSchema,
  RECORD_MIGRATION,
  rethrowOutage,
  TRANSACTION_LIMITS,
} from './database.ts';
import { PrismaClient } from './generated/postgresql/client.ts';
import { listenOn } from './listener.ts';

const CHANNEL = 'wayline';
const CONNECT_TIMEOUT_MS = 10_000;

export function connectPostgres(url: string): Connection {
  // Raw SQL must find its tables in the schema too.
  const schema = postgresSchema(url);
  const quoted = schema && `"${schema.replaceAll('"', '""')}"`;
  const options = quoted && `-c search_path=${quoted.replace(/[\\ ]/g, '\\$&')}`;
  const adapter = new PrismaPg(
    { connectionString: url, options, connectionTimeoutMillis: CONNECT_TIMEOUT_MS },
    { schema },
  );
  const postgres = new PrismaClient({ adapter });
  const client = postgres as unknown as Client;

  const write: Connection['write'] = (lock, work, { quiet = false } = {}) =>
    client
      .$transaction(async (tx) => {
        const key = (name: string): string => `${schema} ${name}`;
        if (lock !== EVERYTHING)
          await tx.$executeRaw`SELECT pg_advisory_xact_lock_shared(hashtextextended(${key(EVERYTHING)}, 0))`;
        await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${key(lock)}, 0))`;
        const result = await work(tx);
        if (!quiet) await tx.$executeRaw`SELECT pg_notify(${CHANNEL}, '')`;
        return result;
      }, TRANSACTION_LIMITS)
      .catch(rethrowOutage);

  return {
    provider: 'postgresql',
    client,
    read: (work) =>
      postgres
        .$transaction((tx) => work(tx as unknown as Client), {
          ...TRANSACTION_LIMITS,
          isolationLevel: 'RepeatableRead',
        })
        .catch(rethrowOutage),
    listen: (onWrite) => listenOn(url, CHANNEL, onWrite),
    write,
    migrate: (name, script, checksum) =>
      write('migrations', async (tx) => {
        if (quoted) await tx.$executeRawUnsafe(`CREATE SCHEMA IF NOT EXISTS ${quoted}`);
        await tx.$executeRawUnsafe(migrationsTable('TIMESTAMPTZ'));
        if ((await tx.$queryRawUnsafe<unknown[]>(FIND_MIGRATION, name)).length > 0) return;
        await tx.$executeRawUnsafe(script);
        await tx.$executeRawUnsafe(RECORD_MIGRATION, randomUUID(), checksum, name);
      }),
    close: () => postgres.$disconnect(),
  };
}

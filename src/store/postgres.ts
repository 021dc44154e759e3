import { randomUUID } from 'node:crypto';
import { PrismaPg } from '@prisma/adapter-pg';
import {
  type Client,
  type Connection,
  FIND_MIGRATION,
  migrationsTable,
  RECORD_MIGRATION,
  TRANSACTION_LIMITS,
} from './database.ts';
import { PrismaClient } from './generated/postgresql/client.ts';

const CONNECT_TIMEOUT_MS = 10_000;

export function connectPostgres(url: string): Connection {
  // Prisma's URLs name a schema, which the driver does not know, and raw SQL must find its tables there too.
  const schema = new URL(url).searchParams.get('schema') ?? undefined;
  const quoted = schema && `"${schema.replaceAll('"', '""')}"`;
  const options = quoted && `-c search_path=${quoted.replace(/[\\ ]/g, '\\$&')}`;
  const adapter = new PrismaPg(
    { connectionString: url, options, connectionTimeoutMillis: CONNECT_TIMEOUT_MS },
    { schema },
  );
  const postgres = new PrismaClient({ adapter });
  const client = postgres as unknown as Client;

  const write: Connection['write'] = (lock, work) =>
    client.$transaction(async (tx) => {
      await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${lock}, 0))`;
      return work(tx);
    }, TRANSACTION_LIMITS);

  return {
    provider: 'postgresql',
    client,
    read: (work) =>
      postgres.$transaction((tx) => work(tx as unknown as Client), {
        ...TRANSACTION_LIMITS,
        isolationLevel: 'RepeatableRead',
      }),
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

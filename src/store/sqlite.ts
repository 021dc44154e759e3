import { randomUUID } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { createClient, type Client as LibsqlClient } from '@libsql/client/sqlite3';
import { PrismaLibSql } from '@prisma/adapter-libsql';
import { messageOf } from '../base/errors.ts';
import {
  type Connection,
  FIND_MIGRATION,
  migrationsTable,
  RECORD_MIGRATION,
  rethrowOutage,
  TRANSACTION_LIMITS,
  unavailable,
} from './database.ts';
import { PrismaClient } from './generated/sqlite/client.ts';

const BUSY_WAIT_MS = 60_000;

/** SQLite's own wait for a lock would stop the event loop, and with it every route. */
async function whenFree(client: LibsqlClient, sql: string): Promise<void> {
  for (const deadline = Date.now() + BUSY_WAIT_MS; ; await sleep(5 + Math.random() * 20)) {
    try {
      await client.execute(sql);
      return;
    } catch (error) {
      if (!/SQLITE_BUSY|database is locked/.test(messageOf(error))) throw error;
      // A statement that met a lock stays active, and would block the next commit.
      await client.reconnect();
      if (Date.now() > deadline) throw unavailable('Another process has held the database for a minute. Try again.');
    }
  }
}

/**
 * Prisma's adapter, on one lasting connection. The stock one opens a connection for each transaction and leaves it to
 * the garbage collector, and it cannot take the write lock at the start. Its own mutex keeps transactions apart.
 */
class OneConnectionAdapter extends PrismaLibSql {
  private readonly client: LibsqlClient;
  private readonly begin: string;

  constructor(url: string, client: LibsqlClient, begin: string) {
    super({ url });
    this.client = client;
    this.begin = begin;
  }

  override createClient(): LibsqlClient {
    const { client, begin } = this;
    const execute = client.execute.bind(client);
    const rollback = (): Promise<unknown> => execute('ROLLBACK').catch(() => undefined);
    const commit = (): Promise<unknown> =>
      execute('COMMIT').catch(async (error: unknown) => {
        await rollback();
        throw error;
      });
    const transaction = async (): Promise<unknown> => {
      await whenFree(client, begin);
      return { execute, commit, rollback };
    };
    return { execute, transaction, close: () => client.close() } as unknown as LibsqlClient;
  }
}

export async function connectSqlite(path: string): Promise<Connection> {
  mkdirSync(dirname(path), { recursive: true });
  const url = pathToFileURL(path).href;
  const writing = createClient({ url, timeout: 20 });
  // With a write-ahead log, readers never wait for the writer.
  await whenFree(writing, 'PRAGMA journal_mode = WAL');
  const reader = new PrismaClient({
    adapter: new OneConnectionAdapter(url, createClient({ url, timeout: 1000 }), 'BEGIN'),
  });
  const writer = new PrismaClient({ adapter: new OneConnectionAdapter(url, writing, 'BEGIN IMMEDIATE') });
  return {
    provider: 'sqlite',
    client: reader,
    read: (work) => reader.$transaction(work, TRANSACTION_LIMITS).catch(rethrowOutage),
    write: (_lock, work) => writer.$transaction(work, TRANSACTION_LIMITS).catch(rethrowOutage),
    async migrate(name, script, checksum) {
      const client = createClient({ url, timeout: BUSY_WAIT_MS });
      try {
        // Prisma changes a table by copying it, and dropping the old one must not cascade.
        await client.execute('PRAGMA foreign_keys = OFF');
        const tx = await client.transaction('write');
        try {
          await tx.execute(migrationsTable('DATETIME'));
          if ((await tx.execute({ sql: FIND_MIGRATION, args: { 1: name } })).rows.length > 0) return;
          await tx.executeMultiple(script);
          await tx.execute({ sql: RECORD_MIGRATION, args: { 1: randomUUID(), 2: checksum, 3: name } });
          await tx.commit();
        } finally {
          tx.close();
        }
      } finally {
        client.close();
      }
    },
    async close() {
      await Promise.all([reader.$disconnect(), writer.$disconnect()]);
      writing.close();
    },
  };
}

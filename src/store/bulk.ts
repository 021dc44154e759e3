import { setImmediate as breathe } from 'node:timers/promises';
import { chunks } from '../base/collections.ts';
import type { Provider, Transaction } from './database.ts';

/** Small enough that one statement holds the event loop for a few milliseconds. */
const VALUES_PER_STATEMENT = 1000;

/**
 * Inserts rows, replacing those with the same `key` columns. Prisma has no bulk upsert, and its bulk insert is several
 * times slower than this. Table and column names come from the code; every value is a bound parameter.
 */
export async function upsertRows(
  tx: Transaction,
  provider: Provider,
  table: string,
  key: readonly string[],
  rows: readonly Readonly<Record<string, unknown>>[],
): Promise<void> {
  if (rows.length === 0) return;
  const columns = Object.keys(rows[0]);
  const list = (names: readonly string[]): string => names.map((name) => `"${name}"`).join(', ');
  const updates = columns.filter((name) => !key.includes(name)).map((name) => `"${name}" = excluded."${name}"`);
  for (const batch of chunks(rows, Math.ceil(VALUES_PER_STATEMENT / columns.length))) {
    let count = 0;
    const tuples = batch.map(() => `(${columns.map(() => (provider === 'sqlite' ? '?' : `$${++count}`)).join(',')})`);
    await tx.$executeRawUnsafe(
      `INSERT INTO "${table}" (${list(columns)}) VALUES ${tuples.join(',')} ON CONFLICT (${list(key)}) DO UPDATE SET ${updates.join(', ')}`,
      ...batch.flatMap((row) => columns.map((name) => row[name])),
    );
    await breathe();
  }
}

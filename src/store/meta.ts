import type { Transaction } from './database.ts';

const USED = 'used';

/** Notes that the database has held data, so that it is never given the samples, even once emptied. */
export async function markUsed(tx: Transaction): Promise<void> {
  await tx.$executeRaw`INSERT INTO "Meta" ("key", "value") VALUES (${USED}, 'true') ON CONFLICT ("key") DO NOTHING`;
}

export async function isUsed(tx: Transaction): Promise<boolean> {
  return (await tx.meta.count({ where: { key: USED } })) > 0;
}

import type { Transaction } from './database.ts';

const USED = 'used';

/** Notes that the database has held data, so that it is never given the samples, even once emptied. */
export async function markUsed(tx: Transaction): Promise<void> {
  await tx.$executeRaw`INSERT INTO "Meta" ("key", "value") VALUES (${USED}, 'true') ON CONFLICT ("key") DO NOTHING`;
}

export async function isUsed(tx: Transaction): Promise<boolean> {
  return (await tx.meta.count({ where: { key: USED } })) > 0;
}

const EPOCH = 'epoch';

/** A restore starts a new epoch, since a revision may then mean another state than the one that is cached. */
export async function setEpoch(tx: Transaction, value: string): Promise<void> {
  await tx.meta.upsert({ where: { key: EPOCH }, create: { key: EPOCH, value }, update: { value } });
}

export async function epochOf(tx: Transaction): Promise<string> {
  return (await tx.meta.findUnique({ where: { key: EPOCH } }))?.value ?? '';
}

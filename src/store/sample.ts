import { readFile } from 'node:fs/promises';
import { isUsed } from './meta.ts';
import type { Store } from './store.ts';

export const SAMPLE_ID = 'barcelona';

/** Loads the sample city into a database that has never held anything. */
export async function seedSample(store: Store): Promise<void> {
  if (await isUsed(store.db.client)) return;
  const { readBranchFile } = await import('../transit/files/read.ts');
  const { data } = readBranchFile(
    await readFile(new URL(`../../samples/${SAMPLE_ID}.json`, import.meta.url)),
    SAMPLE_ID,
  );
  await store.editor.commit(SAMPLE_ID, { action: 'seed', author: 'wayline' }, async (current, tx) => ({
    data: (await isUsed(tx)) ? current : data,
    summary: 'Loaded the sample city',
  }));
}

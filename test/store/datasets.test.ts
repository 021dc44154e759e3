import { afterAll, beforeAll, expect, test } from 'vitest';
import { PackedFormat } from '../../src/formats/packed.ts';
import { Store } from '../../src/store/store.ts';
import { freshDatabase } from '../support/app.ts';

const KIND = { name: 'counter', summary: new PackedFormat('TEST', 1) };
const content = (count) => ({ summary: { count }, bytes: Uint8Array.of(count) });
const database = freshDatabase();
let a;
let b;
beforeAll(async () => {
  a = await Store.open(database.env.DATABASE_URL);
  b = await Store.open(database.env.DATABASE_URL);
});
afterAll(async () => {
  await Promise.all([a.close(), b.close()]);
  database.remove();
});

test('a dataset is replaced only on request, and no concurrent update is lost', async () => {
  await a.datasets.put(KIND, 'x', content(0), false);
  await expect(b.datasets.put(KIND, 'x', content(9), false)).rejects.toMatchObject({ code: 'CONFLICT' });
  const add = (store, version) => store.datasets.update(KIND, 'x', version, ({ bytes }) => content(bytes[0] + 1));
  await Promise.all([a, b, a, b, a, b].map((store) => add(store, null)));
  await expect(add(a, 1)).rejects.toMatchObject({ code: 'CONFLICT' });
  await a.refresh();
  expect(a.datasets.list(KIND)).toMatchObject([{ id: 'x', version: 7, summary: { count: 6 } }]);
});

test('one deleted and made again by another process is not served from the cache', async () => {
  await a.datasets.put(KIND, 'y', content(1), false);
  expect([...(await a.datasets.value(KIND, 'y')).bytes]).toEqual([1]);
  await b.datasets.remove(KIND, 'y');
  await expect(b.datasets.value(KIND, 'y')).rejects.toMatchObject({ code: 'NOT_FOUND' });
  await b.datasets.put(KIND, 'y', content(2), false);
  await a.refresh();
  expect([...(await a.datasets.value(KIND, 'y')).bytes]).toEqual([2]);
});

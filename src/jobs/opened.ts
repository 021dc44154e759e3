import { LRUCache } from 'lru-cache';
import { getOrMake } from '../base/collections.ts';
import type { StoredValue } from '../store/datasets.ts';

/** Gives what `open` makes of a stored value, keeping the `most` latest in whichever thread asks. */
export function opener<T extends object>(most: number, open: (bytes: Uint8Array) => T): (value: StoredValue) => T {
  const cache = new LRUCache<string, T>({ max: most });
  return ({ stamp, bytes }) => getOrMake(cache, stamp, () => open(bytes));
}

import { getOrMake } from '../../base/collections.ts';

interface Entry<T> {
  readonly a: Int32Array;
  readonly b: Int32Array;
  readonly value: T;
}

function holds({ a: keptA, b: keptB }: Entry<unknown>, a: Int32Array, b: Int32Array, count: number): boolean {
  if (keptA.length !== count) return false;
  for (let i = 0; i < count; i++) if (keptA[i] !== a[i] || keptB[i] !== b[i]) return false;
  return true;
}

/** Makes one value for each distinct pair of integer lists, without building a key for every pair looked up. */
export class Distinct<T> {
  private readonly buckets = new Map<number, Entry<T>[]>();
  private latest: Entry<T> | undefined;

  get(a: Int32Array, b: Int32Array, count: number, make: (a: Int32Array, b: Int32Array) => T): T {
    // Trips come in order, so most are like the one before.
    if (this.latest && holds(this.latest, a, b, count)) return this.latest.value;
    let hash = count;
    let unlike = 0;
    for (let i = 0; i < count; i++) {
      hash = (Math.imul(hash, 1_000_003) + Math.imul(a[i], 8191) + b[i]) | 0;
      unlike |= a[i] ^ b[i];
    }
    const bucket = getOrMake(this.buckets, hash >> 2, () => []);
    this.latest = bucket.find((entry) => holds(entry, a, b, count));
    if (!this.latest) {
      const keptA = a.slice(0, count);
      const keptB = unlike ? b.slice(0, count) : keptA;
      this.latest = { a: keptA, b: keptB, value: make(keptA, keptB) };
      bucket.push(this.latest);
    }
    return this.latest.value;
  }
}

/** A seeded generator (SplitMix32), so that a search or a trip can be repeated exactly. */
export class Random {
  private state = 0;

  constructor(...seeds: number[]) {
    for (const seed of seeds) {
      this.state ^= seed;
      this.state = this.next() * 2 ** 32;
    }
  }

  /** In [0, 1). */
  next(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
  }

  below(count: number): number {
    return Math.floor(this.next() * count);
  }

  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.next())) * Math.cos(2 * Math.PI * this.next());
  }
}

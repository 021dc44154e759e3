import { wrapLongitude } from '../geo/geojson.ts';

const bits = new Float64Array(2);
const words = new Int32Array(bits.buffer);

/** Numbers the cells of a grid as positions fall in them. A map with text keys takes several times as long. */
export class VertexTable {
  readonly tolerance: number;
  readonly plane: boolean;
  private readonly key: ((rounded: number[]) => string) | undefined;
  private readonly named = new Map<string, number>();
  private readonly cells: number[] = [];
  private slots = new Int32Array(1024).fill(-1);

  constructor(tolerance: number, plane: boolean, key?: (rounded: number[]) => string) {
    this.tolerance = tolerance;
    this.plane = plane;
    this.key = key;
  }

  /** The vertex of a position's cell, or -1. */
  find(x: number, y: number): number {
    if (this.key) return this.named.get(this.nameOf(x, y, this.key)) ?? -1;
    return this.slots[this.slotOf(this.column(x), this.round(y))];
  }

  add(x: number, y: number): number {
    const known = this.find(x, y);
    if (known >= 0) return known;
    if (this.key) return this.named.set(this.nameOf(x, y, this.key), this.named.size).size - 1;
    const { cells } = this;
    const vertex = cells.push(this.column(x), this.round(y)) / 2 - 1;
    const grow = cells.length > this.slots.length;
    if (grow) this.slots = new Int32Array(4 * this.slots.length).fill(-1);
    for (let i = grow ? 0 : vertex; i <= vertex; i++) this.slots[this.slotOf(cells[2 * i], cells[2 * i + 1])] = i;
    return vertex;
  }

  private round(value: number): number {
    // Adding 0 turns -0 into 0.
    return (this.tolerance > 0 ? Math.round(value / this.tolerance) : value) + 0;
  }

  private column(x: number): number {
    if (this.plane) return this.round(x);
    const column = this.round(wrapLongitude(x));
    return column === this.round(-180) ? this.round(180) : column;
  }

  private nameOf(x: number, y: number, key: (rounded: number[]) => string): string {
    const size = this.tolerance || 1;
    return key([this.column(x) * size, this.round(y) * size]);
  }

  private slotOf(column: number, row: number): number {
    const { slots, cells } = this;
    bits[0] = column;
    bits[1] = row;
    let hash = 0;
    for (let i = 0; i < 4; i++) {
      hash = Math.imul(hash ^ words[i], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const vertex = slots[slot];
      if (vertex < 0 || (cells[2 * vertex] === column && cells[2 * vertex + 1] === row)) return slot;
    }
  }
}

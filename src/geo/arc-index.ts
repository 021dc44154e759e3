import { MinHeap } from '../base/heap.ts';
import { chordBetween, chordToKm, nearestOnArc, type Vector, vectorAt } from './sphere.ts';

const FAN = 8;

export interface NearArc {
  readonly arc: number;
  /** The nearest point of the arc. */
  readonly point: Vector;
  readonly km: number;
}

/** Spreads 10 bits so that three such numbers interleave. */
function spread(bits: number): number {
  let n = (bits | (bits << 16)) & 0x030000ff;
  n = (n | (n << 8)) & 0x0300f00f;
  n = (n | (n << 4)) & 0x030c30c3;
  return (n | (n << 2)) & 0x09249249;
}

/** Great-circle arcs in a tree of boxes in space, which has no seam at 180° or the poles. An arc may be a point. */
export class ArcIndex {
  private readonly xyz: Float64Array;
  private readonly from: Int32Array;
  private readonly to: Int32Array;
  private readonly order: Int32Array;
  /** A complete tree: the children of box `i` start at `FAN * i + 1`, and each of the last level holds `FAN` arcs. */
  private readonly boxes: Float64Array;
  private readonly firstLeaf: number;
  private readonly heap = new MinHeap();

  /** Arc `i` runs between the vectors `from[i]` and `to[i]` of `xyz`. */
  constructor(xyz: Float64Array, from: Int32Array, to: Int32Array) {
    this.xyz = xyz;
    this.from = from;
    this.to = to;
    this.order = this.sorted();
    let firstLeaf = 0;
    for (let level = 1; level * FAN < from.length; level *= FAN) firstLeaf += level;
    this.firstLeaf = firstLeaf;
    const count = firstLeaf + Math.ceil(from.length / FAN);
    const boxes = new Float64Array(6 * count).fill(Infinity);
    // A box is its three least values, then its three greatest negated, so that one rule joins both.
    for (let i = 0; i < from.length; i++) {
      const [a, b] = [3 * from[this.order[i]], 3 * to[this.order[i]]];
      const bulge = ((xyz[a] - xyz[b]) ** 2 + (xyz[a + 1] - xyz[b + 1]) ** 2 + (xyz[a + 2] - xyz[b + 2]) ** 2) / 4;
      for (let axis = 0, at = 6 * (firstLeaf + Math.floor(i / FAN)); axis < 3; axis++, at++) {
        boxes[at] = Math.min(boxes[at], xyz[a + axis] - bulge, xyz[b + axis] - bulge);
        boxes[at + 3] = Math.min(boxes[at + 3], -xyz[a + axis] - bulge, -xyz[b + axis] - bulge);
      }
    }
    for (let box = count - 1; box > 0; box--) {
      const parent = Math.floor((box - 1) / FAN);
      for (let i = 0; i < 6; i++) boxes[6 * parent + i] = Math.min(boxes[6 * parent + i], boxes[6 * box + i]);
    }
    this.boxes = boxes;
  }

  static ofPoints(xyz: Float64Array): ArcIndex {
    const ids = new Int32Array(xyz.length / 3).map((_, i) => i);
    return new ArcIndex(xyz, ids, ids);
  }

  /** Offers arcs to `take`, nearest first, until it gives a result or they are over `maxKm` away. It may not search too. */
  search<T>(point: Vector, take: (near: NearArc) => T | undefined, maxKm = Infinity): T | undefined {
    const { heap, boxes, firstLeaf, order } = this;
    heap.clear();
    if (order.length > 0) heap.push(0, 0);
    while (heap.size > 0) {
      const chord = heap.topKey;
      const item = heap.pop();
      if (item < 0) {
        const km = chordToKm(chord);
        if (km > maxKm) break;
        const result = take({ arc: ~item, point: this.nearestOn(~item, point), km });
        if (result !== undefined) return result;
      } else if (item >= firstLeaf) {
        for (let i = FAN * (item - firstLeaf), end = Math.min(i + FAN, order.length); i < end; i++)
          heap.push(~order[i], chordBetween(point, this.nearestOn(order[i], point)));
      } else {
        for (let box = FAN * item + 1, end = Math.min(box + FAN, boxes.length / 6); box < end; box++) {
          const x = Math.max(0, boxes[6 * box] - point[0], point[0] + boxes[6 * box + 3]);
          const y = Math.max(0, boxes[6 * box + 1] - point[1], point[1] + boxes[6 * box + 4]);
          const z = Math.max(0, boxes[6 * box + 2] - point[2], point[2] + boxes[6 * box + 5]);
          if (x < Infinity) heap.push(box, Math.sqrt(x * x + y * y + z * z));
        }
      }
    }
    return undefined;
  }

  nearest(point: Vector): NearArc | undefined {
    return this.search(point, (near) => near);
  }

  private nearestOn(arc: number, point: Vector): Vector {
    const a = vectorAt(this.xyz, this.from[arc]);
    return this.from[arc] === this.to[arc] ? a : nearestOnArc(point, a, vectorAt(this.xyz, this.to[arc]));
  }

  /** The arcs along a Z-order curve through their own bounding box. */
  private sorted(): Int32Array {
    const { xyz, from } = this;
    const least = [1, 1, 1];
    let span = 1e-12;
    for (let i = 0; i < xyz.length; i++) least[i % 3] = Math.min(least[i % 3], xyz[i]);
    for (let i = 0; i < xyz.length; i++) span = Math.max(span, xyz[i] - least[i % 3]);
    const codes = new Int32Array(from.length);
    for (let i = 0; i < from.length; i++) {
      for (let axis = 0; axis < 3; axis++)
        codes[i] |= spread((((xyz[3 * from[i] + axis] - least[axis]) / span) * 1023) | 0) << axis;
    }
    // A radix sort, ten bits at a time.
    let order = codes.map((_, i) => i);
    for (let shift = 0; shift < 30; shift += 10) {
      const next = new Int32Array(order.length);
      const places = new Int32Array(1025);
      for (let i = 0; i < codes.length; i++) places[((codes[i] >> shift) & 1023) + 1]++;
      for (let i = 1; i < 1024; i++) places[i] += places[i - 1];
      for (let i = 0; i < order.length; i++) next[places[(codes[order[i]] >> shift) & 1023]++] = order[i];
      order = next;
    }
    return order;
  }
}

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
export interface ArcIndex {
  /** Arc `i` runs between the vectors `from[i]` and `to[i]` of `xyz`. */
  readonly xyz: Float64Array;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly order: Int32Array;
  /**
   * A complete tree: the children of box `i` start at `FAN * i + 1`, and each of the last level holds `FAN` arcs.
   * A box is its three least values, then its three greatest negated, so that one rule joins both.
   */
  readonly boxes: Float64Array;
  readonly firstLeaf: number;
}

export function indexArcs(xyz: Float64Array, from: Int32Array, to: Int32Array): ArcIndex {
  const order = zOrder(xyz, from);
  let firstLeaf = 0;
  for (let level = 1; level * FAN < from.length; level *= FAN) firstLeaf += level;
  const count = firstLeaf + Math.ceil(from.length / FAN);
  const boxes = new Float64Array(6 * count).fill(Infinity);
  for (let i = 0; i < from.length; i++) {
    const a = 3 * from[order[i]];
    const b = 3 * to[order[i]];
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
  return { xyz, from, to, order, boxes, firstLeaf };
}

/** An index of the vectors of `xyz` that `ids` names. */
export function indexPoints(xyz: Float64Array, ids: Int32Array): ArcIndex {
  return indexArcs(xyz, ids, ids);
}

function nearestOn({ xyz, from, to }: ArcIndex, arc: number, point: Vector): Vector {
  const a = vectorAt(xyz, from[arc]);
  return from[arc] === to[arc] ? a : nearestOnArc(point, a, vectorAt(xyz, to[arc]));
}

/** Making a heap costs as much as a search, and one search may start another. */
const spareHeaps: MinHeap[] = [];

/** Offers arcs to `take`, nearest first, until it gives a result or they are over `maxKm` away. */
export function searchArcs<T>(
  index: ArcIndex,
  point: Vector,
  take: (near: NearArc) => T | undefined,
  maxKm = Infinity,
): T | undefined {
  const { boxes, firstLeaf, order } = index;
  const heap = spareHeaps.pop() ?? new MinHeap();
  let result: T | undefined;
  if (order.length > 0) heap.push(0, 0);
  while (heap.size > 0 && result === undefined) {
    const chord = heap.topKey;
    const item = heap.pop();
    if (item < 0) {
      const km = chordToKm(chord);
      if (km > maxKm) break;
      result = take({ arc: ~item, point: nearestOn(index, ~item, point), km });
    } else if (item >= firstLeaf) {
      for (let i = FAN * (item - firstLeaf), end = Math.min(i + FAN, order.length); i < end; i++)
        heap.push(~order[i], chordBetween(point, nearestOn(index, order[i], point)));
    } else {
      for (let box = FAN * item + 1, end = Math.min(box + FAN, boxes.length / 6); box < end; box++) {
        const x = Math.max(0, boxes[6 * box] - point[0], point[0] + boxes[6 * box + 3]);
        const y = Math.max(0, boxes[6 * box + 1] - point[1], point[1] + boxes[6 * box + 4]);
        const z = Math.max(0, boxes[6 * box + 2] - point[2], point[2] + boxes[6 * box + 5]);
        if (x < Infinity) heap.push(box, Math.sqrt(x * x + y * y + z * z));
      }
    }
  }
  heap.clear();
  spareHeaps.push(heap);
  return result;
}

export function nearestArc(index: ArcIndex, point: Vector): NearArc | undefined {
  return searchArcs(index, point, (near) => near);
}

/** The places in `ids` of its vectors, along a Z-order curve through their bounding box. */
export function zOrder(xyz: Float64Array, ids: Int32Array): Int32Array {
  const codes = new Int32Array(ids.length);
  for (let axis = 0; axis < 3; axis++) {
    let least = 1;
    let most = -1;
    for (let i = axis; i < xyz.length; i += 3) {
      if (xyz[i] < least) least = xyz[i];
      if (xyz[i] > most) most = xyz[i];
    }
    const scale = 1023 / (most - least || 1);
    for (let i = 0; i < ids.length; i++) codes[i] |= spread(((xyz[3 * ids[i] + axis] - least) * scale) | 0) << axis;
  }
  // A radix sort, ten bits at a time.
  let order = countTo(ids.length);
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

/** 0, 1, 2 and so on. */
export function countTo(count: number): Int32Array {
  const numbers = new Int32Array(count);
  for (let i = 0; i < count; i++) numbers[i] = i;
  return numbers;
}

import { MinHeap } from '../base/heap.ts';
import { EARTH_RADIUS_KM } from './distance.ts';
import { kdOrder, zOrder } from './order.ts';
import { chordBetween, chordToKm, nearestOnArc, type Vector, vectorAt } from './sphere.ts';

const FAN = 8;

export interface NearArc {
  readonly arc: number;
  /** The nearest point of the arc. */
  readonly point: Vector;
  readonly km: number;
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

export function indexArcs(xyz: Float64Array, from: Int32Array, to: Int32Array, order = zOrder(xyz, from)): ArcIndex {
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
  return indexArcs(xyz, ids, ids, kdOrder(xyz, ids));
}

function nearestOn({ xyz, from, to }: ArcIndex, arc: number, point: Vector): Vector {
  const a = vectorAt(xyz, from[arc]);
  return from[arc] === to[arc] ? a : nearestOnArc(point, a, vectorAt(xyz, to[arc]));
}

function squaredToPoint(xyz: Float64Array, id: number, point: Vector): number {
  const x = point[0] - xyz[3 * id];
  const y = point[1] - xyz[3 * id + 1];
  const z = point[2] - xyz[3 * id + 2];
  return x * x + y * y + z * z;
}

/** Infinity for an empty box. */
function squaredToBox(boxes: Float64Array, box: number, point: Vector): number {
  let sum = 0;
  for (let axis = 0; axis < 3; axis++) {
    const below = boxes[6 * box + axis] - point[axis];
    const above = point[axis] + boxes[6 * box + 3 + axis];
    if (below > 0) sum += below * below;
    else if (above > 0) sum += above * above;
  }
  return sum;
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
  const { xyz, from, to, boxes, firstLeaf, order } = index;
  // A chord is shorter than its arc, so nothing beyond this can be near enough.
  const reach = (maxKm / EARTH_RADIUS_KM + 1e-12) ** 2;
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
      for (let i = FAN * (item - firstLeaf), end = Math.min(i + FAN, order.length); i < end; i++) {
        const arc = order[i];
        const away =
          from[arc] === to[arc]
            ? Math.sqrt(squaredToPoint(xyz, from[arc], point))
            : chordBetween(point, nearestOn(index, arc, point));
        if (away * away <= reach) heap.push(~arc, away);
      }
    } else {
      for (let box = FAN * item + 1, end = Math.min(box + FAN, boxes.length / 6); box < end; box++) {
        const squared = squaredToBox(boxes, box, point);
        if (squared < reach) heap.push(box, Math.sqrt(squared));
      }
    }
  }
  heap.clear();
  spareHeaps.push(heap);
  return result;
}

/** In an index of points that is not empty, the number in `xyz` of the nearest. */
export function nearestPoint(index: ArcIndex, point: Vector): number {
  nearest.squared = Infinity;
  descend(index, point, 0);
  return nearest.id;
}

const nearest = { id: -1, squared: Infinity };

/** Depth first, the nearest box before the rest. With one answer wanted, that needs no heap. */
function descend(index: ArcIndex, point: Vector, item: number): void {
  const { xyz, from, order, boxes, firstLeaf } = index;
  if (item >= firstLeaf) {
    for (let i = FAN * (item - firstLeaf), end = Math.min(i + FAN, order.length); i < end; i++) {
      const squared = squaredToPoint(xyz, from[order[i]], point);
      if (squared >= nearest.squared) continue;
      nearest.squared = squared;
      nearest.id = from[order[i]];
    }
    return;
  }
  const start = FAN * item + 1;
  const end = Math.min(start + FAN, boxes.length / 6);
  let first = start;
  let least = Infinity;
  for (let box = start; box < end; box++) {
    const squared = squaredToBox(boxes, box, point);
    if (squared >= least) continue;
    least = squared;
    first = box;
  }
  if (least >= nearest.squared) return;
  descend(index, point, first);
  for (let box = start; box < end; box++)
    if (box !== first && squaredToBox(boxes, box, point) < nearest.squared) descend(index, point, box);
}

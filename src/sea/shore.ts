// Points that stand off the coast.
import { EARTH_RADIUS_KM } from '../geo/distance.ts';
import type { LandMask } from '../geo/land.ts';
import { blend, cross, dot, leftOf, type Vector, vectorAt } from '../geo/sphere.ts';

/** How far routes keep from a headland, where there is room: eight nautical miles. */
export const OFFING_KM = 14.816;
const CLOSE_KM = 0.02;

/** The first vertex of a ring of the coast, and the number of its edges. */
export interface RingSpan {
  readonly start: number;
  readonly size: number;
}

export function ringOf({ coast: { starts } }: LandMask, vertex: number): RingSpan {
  let [low, high] = [0, starts.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (starts[middle] <= vertex) low = middle;
    else high = middle;
  }
  return { start: starts[low], size: starts[high] - starts[low] - 1 };
}

/** The vertex after (`step` 1) or before (-1) one, round its ring. */
export function nextVertex({ start, size }: RingSpan, vertex: number, step: number): number {
  const next = vertex + step;
  return next < start ? next + size : next >= start + size ? next - size : next;
}

/** The direction from a corner of the coast out to sea. */
export function seaward({ coast: { xyz } }: LandMask, ring: RingSpan, vertex: number): Vector {
  const corner = vectorAt(xyz, vertex);
  const before = leftOf(vectorAt(xyz, nextVertex(ring, vertex, -1)), corner);
  const after = leftOf(corner, vectorAt(xyz, nextVertex(ring, vertex, 1)));
  // At the tip of a spike the two normals cancel.
  return dot(before, after) < -0.9999 ? cross(before, corner) : blend(before, -1, after, -1);
}

export interface Offing {
  readonly point: Vector;
  readonly km: number;
}

/** A point up to `mostKm` out from a corner, and no more than half way to the other side. Null if there is no water. */
export function standOff(land: LandMask, corner: Vector, out: Vector, mostKm: number): Offing | null {
  const at = (km: number): Vector => blend(corner, 1, out, km / EARTH_RADIUS_KM);
  const close = at(CLOSE_KM);
  if (land.holds(close)) return null;
  for (let km = mostKm; km > 4 * CLOSE_KM; km /= 2.5)
    if (land.edgeCrossed(close, at(2 * km)) < 0) return { point: at(km), km };
  return { point: close, km: CLOSE_KM };
}

export function offCorner(land: LandMask, ring: RingSpan, vertex: number, mostKm: number): Offing | null {
  return standOff(land, vectorAt(land.coast.xyz, vertex), seaward(land, ring, vertex), mostKm);
}

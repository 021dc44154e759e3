// A few questions about a polygon, by a scan of its edges. For many questions, make a `LandMask` of it.
import type { MultiPolygon } from 'geojson';
import { getOrMake } from '../base/collections.ts';
import { type LatLng, longitudeNear, RADIANS_PER_DEGREE } from './distance.ts';
import { type Ring, ringHolds, signedArea, unwrapRing } from './land-rings.ts';
import { arcKm, nearestOnArc, toVector, vectorOf } from './sphere.ts';

const RINGS = new WeakMap<MultiPolygon, Ring[][]>();

function ringsOf(shape: MultiPolygon): Ring[][] {
  return getOrMake(RINGS, shape, () =>
    shape.coordinates.map((rings) => rings.map((ring, i) => unwrapRing(ring, i > 0))),
  );
}

export function holds(shape: MultiPolygon, { latitude, longitude }: LatLng): boolean {
  return ringsOf(shape).some((rings) => rings.every((ring) => ringHolds(ring, latitude, longitude) !== ring.isHole));
}

/** In steradians. */
export function sizeOf(shape: MultiPolygon): number {
  return ringsOf(shape)
    .flat()
    .reduce((sum, ring) => sum + (ring.isHole ? -1 : 1) * Math.abs(signedArea(ring)), 0);
}

/** The distance to the nearest edge. */
export function kmToEdge(shape: MultiPolygon, point: LatLng): number {
  const from = vectorOf(point);
  let least = Infinity;
  for (const { degrees } of ringsOf(shape).flat()) {
    for (let i = 2; i < degrees.length; i += 2) {
      const [x, y, dx, dy] = [
        degrees[i - 2],
        degrees[i - 1],
        degrees[i] - degrees[i - 2],
        degrees[i + 1] - degrees[i - 1],
      ];
      // An edge is straight in degrees, so only a short piece of it, abreast of the point, is a great circle.
      const squeeze = Math.cos(point.latitude * RADIANS_PER_DEGREE) ** 2;
      const east = longitudeNear(point.longitude, x + dx / 2) - x;
      const abreast = (east * dx * squeeze + (point.latitude - y) * dy) / (dx * dx * squeeze + dy * dy) || 0;
      const reach = dx === 0 ? 1 : 0.5 / Math.abs(dx);
      const [a, b] = [-reach, reach].map((offset) => {
        const along = Math.max(0, Math.min(1, Math.max(0, Math.min(1, abreast)) + offset));
        return toVector(y + along * dy, x + along * dx);
      });
      least = Math.min(least, arcKm(from, nearestOnArc(from, a, b)));
    }
  }
  return least;
}

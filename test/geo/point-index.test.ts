import fc from 'fast-check';
import { expect, test } from 'vitest';
import { boundsOf } from '../../src/geo/bounds.ts';
import { distanceKm } from '../../src/geo/distance.ts';
import { PointIndex } from '../../src/geo/point-index.ts';

const point = fc.record({
  latitude: fc.integer({ min: -90, max: 90 }),
  longitude: fc.integer({ min: -180, max: 180 }),
});

test('finds what a plain scan finds, at the poles and across 180° too', () => {
  const property = fc.property(
    fc.array(point, { minLength: 40, maxLength: 60 }),
    point,
    fc.integer({ min: 1, max: 21_000 }),
    (points, centre, km) => {
      const index = new PointIndex(points);
      const distances = points.map((other) => distanceKm(centre, other)).sort((a, b) => a - b);
      expect(index.within(centre, km).map((found) => found.km)).toEqual(distances.filter((distance) => distance <= km));
      expect(index.nearest(centre).km).toBe(distances[0]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test('bounds cross 180° when that is narrower', () => {
  const box = (...longitudes) => boundsOf(longitudes.map((longitude) => ({ latitude: 0, longitude })));
  expect(box(179, -178, 177)).toMatchObject({ west: 177, east: -178 });
  expect(box(-1, 2)).toMatchObject({ west: -1, east: 2 });
  expect(box()).toBeNull();
});

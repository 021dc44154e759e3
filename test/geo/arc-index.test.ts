import fc from 'fast-check';
import { expect, it } from 'vitest';
import { indexPoints, nearestPoint, searchArcs } from '../../src/geo/arc-index.ts';
import { countTo } from '../../src/geo/order.ts';
import { arcKm, toVector, vectorAt, vectorsOf } from '../../src/geo/sphere.ts';

// Whole degrees, so that points repeat and tie.
const position = fc.tuple(fc.integer({ min: -180, max: 180 }), fc.integer({ min: -90, max: 90 }));

it('finds the nearest point, and all within a distance in order, as a scan does', () => {
  const points = fc.array(position, { minLength: 1, maxLength: 700, size: 'max' });
  fc.assert(
    fc.property(points, position, (positions, [lng, lat]) => {
      const xyz = vectorsOf(Float64Array.from(positions.flat()));
      const index = indexPoints(xyz, countTo(positions.length));
      const from = toVector(lat, lng);
      const kms = positions.map((_, i) => arcKm(from, vectorAt(xyz, i)));
      expect(kms[nearestPoint(index, from)]).toBe(Math.min(...kms));
      const found = [];
      searchArcs(index, from, ({ arc }) => void found.push(kms[arc]), 3000);
      expect(found).toEqual(kms.filter((km) => km <= 3000).sort((a, b) => a - b));
    }),
  );
});

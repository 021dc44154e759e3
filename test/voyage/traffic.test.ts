import { describe, expect, it } from 'vitest';
import { KM_PER_DEGREE, longitudeNear } from '../../src/geo/distance.ts';
import { planVoyage } from '../../src/voyage/index.ts';
import { at, box, failureOf, T0 } from '../support/voyage.ts';

const feature = (geometry, properties = {}) => ({ type: 'Feature', geometry, properties });
const line = (...coordinates) => ({ type: 'LineString', coordinates });
const plan = (from, to, trafficSeparation, more = {}, method = 'AUTO') =>
  planVoyage({
    from,
    to,
    departAt: T0,
    fields: [],
    vessel: { speedKnots: 10, fuelKgPerHour: 100 },
    constraints: { land: false, trafficSeparation, ...more },
    search: { method, genetic: { generations: 4, population: 8 } },
  });

/** The courses steered while strictly inside a box. */
function coursesIn({ legs }, west, south, east, north) {
  const isInside = ({ from, to }, share) => {
    const lng = longitudeNear(from.longitude + share * longitudeNear(to.longitude - from.longitude, 0), west);
    const lat = from.latitude + share * (to.latitude - from.latitude);
    return lng > west + 1e-6 && lng < east - 1e-6 && lat > south + 1e-6 && lat < north - 1e-6;
  };
  const shares = Array.from({ length: 201 }, (_, i) => i / 200);
  return legs.filter((leg) => shares.some((share) => isInside(leg, share))).map((leg) => leg.courseDegrees);
}
const mostOff = (courses, wanted) => Math.max(...courses.map((course) => Math.abs(longitudeNear(course - wanted, 0))));

// Eastbound to the south and westbound to the north, with a zone between.
const scheme = (west, east) => [
  feature(box(west, -0.1, east, -0.02), { directionDegrees: 90 }),
  feature(box(west, -0.02, east, 0.02)),
  feature(box(west, 0.02, east, 0.1), { ORIENT: '270' }),
];
const STRAIT = { land: [box(0.2, 0.1, 0.8, 9), box(0.2, -9, 0.8, -0.1)] };

describe.each(['AUTO', 'GRAPH', 'ISOCHRONE', 'GENETIC'])('with %s', (method) => {
  it('takes the lane that goes its way through a strait', () => {
    for (const [from, to, side] of [
      [at(0, 0.06), at(1, 0.06), 1],
      [at(1, -0.06), at(0, -0.06), -1],
    ]) {
      const voyage = plan(from, to, scheme(0.2, 0.8), STRAIT, method);
      const [wrong, right] = [
        [-0.02, 0.1],
        [-0.1, -0.02],
      ].map((lats) => lats.map((lat) => side * lat).sort((a, b) => a - b));
      expect(coursesIn(voyage, 0.25, wrong[0], 0.75, wrong[1])).toEqual([]);
      expect(mostOff(coursesIn(voyage, 0.2, right[0], 0.8, right[1]), side * 90)).toBeLessThan(20.01);
      const leastKm = KM_PER_DEGREE * (0.6 + 2 * Math.hypot(0.2, 0.08));
      expect(voyage.distanceKm / leastKm).toBeGreaterThan(0.999);
      expect(voyage.distanceKm / leastKm).toBeLessThan(method === 'GRAPH' ? 1.05 : 1.01);
    }
  });

  it.each([0, 179.6])('crosses squarely, from longitude %d', (lng) => {
    const voyage = plan(at(lng, -0.4), at(longitudeNear(lng + 0.8, 0), 0.4), scheme(lng - 3, lng + 4), {}, method);
    const courses = coursesIn(voyage, lng - 3, -0.02, lng + 4, 0.1);
    expect(courses.length).toBeGreaterThan(0);
    expect(mostOff(courses, 0)).toBeLessThan(10.01);
    expect(voyage.distanceKm).toBeLessThan(1.15 * KM_PER_DEGREE * Math.hypot(0.8, 0.8));
  });
});

it("follows OpenSeaMap's lines round a bend, and leaves its other marks aside", () => {
  const lane = line([0, 0], [0.5, 0], [0.8, 0.3]);
  const marks = [
    feature(lane, { 'seamark:type': 'separation_lane' }),
    feature(line([1, -0.01], [0, -0.01]), { 'seamark:type': 'separation_boundary' }),
  ];
  expect(plan(at(0.1, 0), at(0.4, 0), marks).distanceKm).toBeCloseTo(0.3 * KM_PER_DEGREE, 2);
  expect(plan(at(0.1, 0), at(0.7, 0.2), marks).distanceKm).toBeLessThan(KM_PER_DEGREE * (0.4 + 0.2 * Math.SQRT2));
  // Against the traffic, it leaves the lane of 4 km squarely, and comes back so.
  const back = plan(at(0.4, 0), at(0.1, 0), marks);
  const courses = coursesIn(back, 0, -0.0179, 0.5, 0.0179);
  expect(courses.every((course) => Math.min(mostOff([course], 0), mostOff([course], 180)) < 10.01)).toBe(true);
  expect(back.distanceKm / (0.3 * KM_PER_DEGREE + 4 * Math.tan((40 * Math.PI) / 180))).toBeCloseTo(1, 1);
  expect(back.shortest.distanceKm).toBeGreaterThan(0.3 * KM_PER_DEGREE + 3);
});

it('names the lanes when they close the way', () => {
  const bounds = { west: -0.1, south: -0.09, east: 1.1, north: 0.09 };
  const oneWay = feature(box(0.2, -0.1, 0.8, 0.1), { directionDegrees: 270 });
  expect(failureOf(() => plan(at(0, 0), at(1, 0), oneWay, { bounds }))).toMatchObject({
    code: 'NO_ROUTE',
    cause: 'TRAFFIC',
  });
});

it.each([
  [box(0, 0, 1, 1), /trafficSeparation: There is no lane/],
  [feature(box(0, 0, 1, 1), { directionDegrees: 'east' }), /Feature 1: directionDegrees must be a number.*east/],
  [feature(box(0, 0, 1, 1), { 'seamark:type': 'separation_lane' }), /needs directionDegrees/],
  [feature(line([0, 0], [1, 0]), { widthKm: -1 }), /widthKm/],
  [line([0, 0]), /two positions/],
  [{ type: 'Point', coordinates: [0, 0] }, /found a Point/],
])('says what is wrong with a scheme: %#', (given, message) => {
  expect(() => plan(at(0, 0), at(1, 0), given)).toThrow(message);
});

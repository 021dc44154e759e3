import { describe, expect, it } from 'vitest';
import { distanceKm, KM_PER_DEGREE, longitudeNear, RADIANS_PER_DEGREE } from '../../src/geo/distance.ts';
import { LandMask } from '../../src/geo/land.ts';
import {
  bestDeparture,
  fieldFrom,
  planVoyage,
  prepareRoadmap,
  voyageToGeoJSON,
  voyageToGpx,
} from '../../src/voyage/index.ts';
import { Limits } from '../../src/voyage/world/limits.ts';
import { Weather } from '../../src/weather/weather.ts';
import { at, audit, box, failureOf, HOUR, KNOT, madeUp, T0 } from '../support/voyage.ts';

const AREA = [-0.3, -0.5, 1.3, 0.5];
const request = ({ constraints, ...more } = {}) => ({
  from: at(0, 0),
  to: at(1, 0),
  departAt: T0,
  fields: [],
  vessel: { speedKnots: 5 / KNOT },
  constraints: { land: false, ...constraints },
  ...more,
});
const plan = (more?) => planVoyage(request(more));
const DIRECT_SECONDS = (1000 * KM_PER_DEGREE) / 5;
const METHODS = ['AUTO', 'GRAPH', 'ISOFUEL', 'ISOCHRONE', 'GENETIC'];
const search = (method, more = {}) => ({ method, compare: false, genetic: { generations: 4, population: 8 }, ...more });
const within = (share, got, wanted) => expect(Math.abs(got / wanted - 1)).toBeLessThan(share);
const YACHT = {
  polar: {
    anglesDegrees: [0, 30, 45, 90, 180],
    windKnots: [0, 10],
    values: [
      [0, 0],
      [0, 0],
      [0, 6],
      [0, 8],
      [0, 7],
    ],
  },
};
const SHIP = {
  hull: { lengthM: 100, beamM: 20 },
  engine: { powerKw: 4000, serviceSpeedKnots: 12, fuelGramsPerKwh: 180, heightM: 20 },
};
const storm = (x, y) => 1 + 6 * Math.exp(-((x - 0.5) ** 2 + (y - 0.03) ** 2) / 0.03);

describe('known faults', () => {
  it.each([
    [179.6, -179.6],
    [-179.6, 179.6],
    [180, -179.2],
    [-180, 179.2],
  ])('sails from %d to %d, round an islet on the way', (start, end) => {
    const middle = start + longitudeNear(end - start, 0) / 2;
    const land = box(longitudeNear(middle - 0.05, 0), 9.95, longitudeNear(middle + 0.05, 0), 10.05);
    const fields = [madeUp([178, 9, -178, 11], { CURRENT: [0, 0.1] })];
    for (const method of ['AUTO', 'ISOCHRONE']) {
      const voyage = plan({
        from: at(start, 10),
        to: at(end, 10),
        fields,
        constraints: { land },
        search: search(method),
      });
      within(0.04, voyage.distanceKm, 0.8 * KM_PER_DEGREE * Math.cos(10 * RADIANS_PER_DEGREE));
      expect(audit(voyage, [], 0.05, LandMask.fromPolygons([land.coordinates])).onLand).toBe(0);
      expect(voyage.legs.every(({ to }) => Math.abs(to.longitude) <= 180)).toBe(true);
      expect(voyage.geometry.coordinates.every(([x], i, all) => i === 0 || Math.abs(x - all[i - 1][0]) < 1)).toBe(true);
    }
  });

  it.each(METHODS)('goes round a spit 10 m wide with %s, in both directions', (method) => {
    const land = box(0.5, -0.1, 0.5001, 0.3);
    for (const [from, to] of [
      [at(0, 0), at(1, 0)],
      [at(1, 0), at(0, 0)],
    ]) {
      const { geometry } = plan({ from, to, constraints: { land }, search: search(method) });
      const crossing = geometry.coordinates.flatMap(([x, y], i, all) =>
        i > 0 && x > 0.5 !== all[i - 1][0] > 0.5 ? [y + ((0.5 - x) * (all[i - 1][1] - y)) / (all[i - 1][0] - x)] : [],
      );
      expect(crossing).toHaveLength(1);
      expect(crossing[0] < -0.1 || crossing[0] > 0.3).toBe(true);
    }
  });

  it('moves an end on land to the water and says so, or fails at once', () => {
    const land = box(-1, -1, 0.02, 1);
    const { from, warnings } = plan({ constraints: { land } });
    expect(from.movedKm).toBeCloseTo(0.02 * KM_PER_DEGREE + 0.05, 1);
    expect(warnings[0]).toMatch(/The start .* is on land, and was moved 2.3 km/);
    expect(failureOf(() => plan({ constraints: { land, snapKm: 1 } })).code).toBe('ON_LAND');
  });

  it('arrives when the destination falls inside the first step', () => {
    const { durationSeconds, legs, fuelKg } = plan({
      vessel: { speedKnots: 5 / KNOT, fuelKgPerHour: 100 },
      search: search('ISOFUEL', { iso: { stepFuelKg: 1e5 } }),
    });
    expect([durationSeconds, fuelKg, legs.at(-1).to]).toEqual([
      expect.closeTo(DIRECT_SECONDS),
      expect.closeTo(DIRECT_SECONDS / 36),
      at(1, 0),
    ]);
  });

  it("clamps wind above the polar's last column, and keeps a safety limit apart from that", () => {
    const gale = { vessel: YACHT, fields: [madeUp(AREA, { WIND: [0, 25] })] };
    within(1e-3, plan(gale).durationSeconds, (1000 * KM_PER_DEGREE) / (8 * KNOT));
    expect(failureOf(() => plan({ ...gale, constraints: { maxWindKnots: 40 } }))).toMatchObject({
      code: 'NO_ROUTE',
      cause: 'WIND',
    });
  });

  it.each(['AUTO', 'ISOCHRONE'])('gives the dates when the forecast ends before arrival, with %s', (method) => {
    const fields = [madeUp(AREA, { WAVE_HEIGHT: 1 }, { hours: 4 })];
    const failure = failureOf(() => plan({ fields, search: search(method) }));
    expect(failure).toMatchObject({
      code: 'OUTSIDE_FORECAST',
      forecastEnd: '2026-03-01T04:00:00Z',
      message: expect.stringContaining('2026-03-01T04:00:00Z'),
    });
    within(0.1, failure.partialRoute.coordinates.at(-1)[0], (4 * HOUR) / DIRECT_SECONDS);
    expect(failureOf(() => plan({ fields, departAt: T0 - 1 })).code).toBe('OUTSIDE_FORECAST');
  });

  it('finds the way from Palermo to Barcelona, round Sardinia', () => {
    const voyage = planVoyage({ ...request(), from: at(13.39, 38.19), to: at(2.19, 41.35), constraints: {} });
    expect(audit(voyage, [], 0.1).onLand).toBe(0);
    expect(voyage.distanceKm).toBeLessThan(1040);
  });

  it.each([
    [52, 0.8, 20],
    [52, 0.8, -35],
    [72, 0, 60],
  ])('beats at %d° in a cross current of %d m/s, to a mark %d° off the wind', (angle, currentMps, off) => {
    const polar = {
      anglesDegrees: [angle, 180],
      windKnots: [0, 10],
      values: [
        [0, 5],
        [0, 5],
      ],
    };
    const [east, north] = [Math.sin(off * RADIANS_PER_DEGREE), Math.cos(off * RADIANS_PER_DEGREE)];
    // Over the water the wind is from due north, so the progress to the north is the same on both tacks.
    const fields = [madeUp([-1, -1, 1, 1], { WIND: [currentMps, -8], CURRENT: [currentMps, 0] }, { side: 2 })];
    const { durationSeconds } = plan({ to: at(0.3 * east, 0.3 * north), fields, vessel: { polar } });
    within(0.005, durationSeconds, (300 * north * KM_PER_DEGREE) / (5 * KNOT * Math.cos(angle * RADIANS_PER_DEGREE)));
  });

  it.each([0, 47, 90, 183, 315])('tacks to a destination dead upwind on %d', (heading) => {
    const [east, north] = [Math.sin(heading * RADIANS_PER_DEGREE), Math.cos(heading * RADIANS_PER_DEGREE)];
    const fields = [madeUp([-1, -1, 1, 1], { WIND: [-8 * east, -8 * north] }, { side: 2 })];
    const { durationSeconds, legs } = plan({ to: at(0.3 * east, 0.3 * north), fields, vessel: YACHT });
    within(0.005, durationSeconds, (300 * KM_PER_DEGREE) / (6 * KNOT * Math.SQRT1_2));
    expect(legs.every(({ courseDegrees }) => Math.abs(longitudeNear(courseDegrees - heading, 0)) > 40)).toBe(true);
  });
});

describe('currents', () => {
  it('crabs across one at high latitude, on the true bearing', () => {
    const [from, to] = [at(5, 60), at(5.2, 60.1)];
    const voyage = plan({ from, to, fields: [madeUp([4, 59, 6, 61], { CURRENT: [2, 0] })] });
    const [x, y] = [0.2 * Math.cos(60.05 * RADIANS_PER_DEGREE), 0.1].map((degrees) => 1000 * degrees * KM_PER_DEGREE);
    within(2e-4, voyage.durationSeconds, (Math.sqrt(4 * x * x + 21 * (x * x + y * y)) - 2 * x) / 21);
    expect(voyage.legs[5].headingDegrees).toBeLessThan(voyage.legs[5].courseDegrees - 10);
  });

  it('comes within 0.1% of the known optimum in a shear', () => {
    // For u = k·y and ends on y = 0, the heading's tangent falls evenly from q to -q.
    const [k, q] = [5 / (1000 * KM_PER_DEGREE), 1];
    const to = at(q * Math.hypot(1, q) + Math.asinh(q), 0);
    const voyage = plan({ to, fields: [madeUp([-0.3, -0.3, 2.6, 0.8], { CURRENT: (_, y) => [5 * y, 0] })] });
    within(1e-3, voyage.durationSeconds, (2 * q) / k);
    within(0.01, voyage.saving.percent, 100 * (1 - 2 / to.longitude));
  });

  it('says that a stronger one cannot be stemmed', () => {
    expect(failureOf(() => plan({ fields: [madeUp(AREA, { CURRENT: [-6, 0] })] }))).toMatchObject({
      code: 'NO_ROUTE',
      cause: 'HEADWAY',
    });
  });

  it('leaves when the tide is fair', () => {
    const fields = [
      madeUp(
        AREA,
        { CURRENT: (_x, _y, t) => [-2 * Math.cos((Math.PI * t) / (6 * HOUR)), 0] },
        { hours: 12, repeatHours: 12, side: 2 },
      ),
    ];
    const { best, departures } = bestDeparture({
      ...request({ to: at(0.45, 0), fields, search: search('ISOCHRONE') }),
      departBy: T0 + 11 * HOUR,
      stepMinutes: 60,
    });
    expect([departures.length, (best.departAt - T0) / HOUR]).toEqual([12, 5]);
  });
});

describe('depth and tide', () => {
  const bank = (x) => 10 - 9 * Math.exp(-(((x - 0.1) / 0.02) ** 2));
  const level = (_x, _y, t) => -2 * Math.cos((Math.PI * t) / (6 * HOUR));
  const fields = [
    madeUp(
      [-0.05, -0.1, 0.25, 0.1],
      { BED_DEPTH: bank, WATER_LEVEL: level },
      { hours: 12, stepHours: 0.25, repeatHours: 12, side: 31 },
    ),
  ];
  const crossing = {
    to: at(0.2, 0),
    fields,
    vessel: { speedKnots: 8, draughtM: 1.5, underKeelClearanceM: 0.5, fuelKgPerHour: 100 },
  };

  it.each([search('AUTO'), search('GRAPH', { graph: { nodes: 'MESH', timeSlices: true } })])(
    'waits for the flood, burning nothing, with %j',
    (own) => {
      const voyage = plan({ ...crossing, search: own });
      // The bank has 2 m over it from 4 h on, and is 1.5 h of sailing from end to end.
      expect(voyage.durationSeconds / HOUR).toBeGreaterThan(4.7);
      expect(voyage.durationSeconds / HOUR).toBeLessThan(own.graph ? 5.1 : 4.8);
      expect(
        voyage.legs
          .filter(({ kind }) => kind === 'WAIT')
          .every(({ fuelKg, distanceKm }) => fuelKg === 0 && distanceKm === 0),
      ).toBe(true);
      expect(voyage.waitSeconds).toBeGreaterThan(2.5 * HOUR);
      expect(voyage.fuelKg).toBeCloseTo((voyage.durationSeconds - voyage.waitSeconds) / 36);
      expect(audit(voyage, fields, 0.005, null).leastDepthM).toBeGreaterThanOrEqual(2);
    },
  );

  it.each(['ISOFUEL', 'ISOCHRONE'])('waits for it with %s too, and does not sail about', (method) => {
    const voyage = plan({ ...crossing, search: search(method) });
    within(0.005, voyage.durationSeconds / HOUR, 4.75);
    within(0.001, voyage.distanceKm, 0.2 * KM_PER_DEGREE);
    expect(audit(voyage, fields, 0.005, null).leastDepthM).toBeGreaterThanOrEqual(2);
  });

  it('takes a place as always safe only if it is so at every time', () => {
    const gusts = madeUp(AREA, { WIND: (x, _y, t) => [0, t === 5 * HOUR ? -100 * x : 1] }, { hours: 12, side: 17 });
    const limits = new Limits(new Weather([...fields, gusts]), { leastDepthM: 2, maxWindMps: 22 });
    const places = [0, 0.09, 0.1, 0.11, 0.2, 0.24].map((x) => at(x, 0));
    const safe = [true, false, false, false, true, false];
    expect(places.map((place) => limits.isAlwaysSafe(place))).toEqual(safe);
    expect(places.map((place) => !limits.broken(place, place, T0, T0 + 12 * HOUR))).toEqual(safe);
  });

  it('names depth as the cause, and gives the route up to the bank', () => {
    const failure = failureOf(() => plan({ ...crossing, vessel: { speedKnots: 8, draughtM: 4 } }));
    expect(failure).toMatchObject({ code: 'NO_ROUTE', cause: 'DEPTH' });
    expect(failure.partialRoute.coordinates.at(-1)[0]).toBeCloseTo(0.09, 1);
  });

  it('answers from a prepared roadmap, with fewer nodes when reduced', () => {
    const prepare = (more?) =>
      prepareRoadmap({ fields, vessel: crossing.vessel, constraints: { land: false }, ...more });
    const route = prepare().route(at(0, 0), at(0.2, 0), T0 + 24 * HOUR);
    within(0.06, route.durationSeconds / HOUR, 4.75);
    expect(route.stops.some(({ waitSeconds }) => waitSeconds > HOUR)).toBe(true);
    expect(prepare({ reduction: { spacingDegrees: 0.015 } }).nodes.length).toBeLessThan((31 * 31) / 2);
  });

  it("lets a field's depths overrule the land mask", () => {
    const voyage = plan({ fields: [madeUp(AREA, { BED_DEPTH: 9 })], constraints: { land: box(-1, -1, 2, 1) } });
    expect([voyage.from.movedKm, voyage.durationSeconds]).toEqual([0, expect.closeTo(DIRECT_SECONDS, 0)]);
  });

  it('keeps to a mesh, and finds no route to a piece that is cut off', () => {
    const squares = [
      [0, 0],
      [1, 0],
      [1, 1],
      [1, 2],
      [0, 2],
      [3, 0],
    ];
    const corners = squares.flatMap(([x, y]) => [
      [x, y],
      [x + 1, y],
      [x, y + 1],
      [x + 1, y + 1],
    ]);
    const grid = {
      kind: 'MESH',
      longitudes: Float64Array.from(corners, ([x]) => x / 100),
      latitudes: Float64Array.from(corners, ([, y]) => y / 100),
      triangles: Uint32Array.from(squares.flatMap((_, i) => [0, 1, 2, 1, 3, 2].map((corner) => 4 * i + corner))),
    };
    const mesh = { from: at(0.005, 0.005), fields: [fieldFrom(grid, [], { CURRENT: () => [0, 0] })] };
    within(0.005, plan({ ...mesh, to: at(0.005, 0.025) }).distanceKm, (0.01 + 0.01 * Math.SQRT2) * KM_PER_DEGREE);
    expect(failureOf(() => plan({ ...mesh, to: at(0.035, 0.005) }))).toMatchObject({ code: 'NO_ROUTE', cause: 'LAND' });
  });
});

describe('constraints', () => {
  const fields = [madeUp(AREA, { WAVE_HEIGHT: storm }, { side: 41 })];

  it.each(METHODS)('keeps under a wave limit and passes waypoints in order with %s', (method) => {
    const via = [at(0.1, 0.1), at(0.9, -0.1)];
    const voyage = plan({ fields, via, constraints: { maxWaveHeightM: 3 }, search: search(method, { compare: true }) });
    expect(audit(voyage, fields, 0.05, null).mostWaveHeightM).toBeLessThanOrEqual(3);
    const passed = via.map((point) => voyage.legs.findIndex(({ to }) => distanceKm(to, point) < 1e-6));
    expect(passed[0] >= 0 && passed[1] > passed[0]).toBe(true);
    expect(voyage.shortest.brokenLimits).toEqual(['WAVES']);
  });

  it('keeps within bounds and out of forbidden areas, and names them when they close the way', () => {
    const bounds = { west: -0.1, south: -0.05, east: 1.1, north: 0.4 };
    const latitudes = plan({ constraints: { bounds, forbidden: box(0.4, -0.1, 0.6, 0.2) } }).geometry.coordinates.map(
      ([, y]) => y,
    );
    expect([Math.min(...latitudes), Math.max(...latitudes)]).toEqual([0, expect.closeTo(0.2, 2)]);
    expect(failureOf(() => plan({ constraints: { bounds, forbidden: box(0.4, -0.1, 0.6, 0.5) } })).cause).toBe(
      'FORBIDDEN',
    );
    expect(failureOf(() => plan({ constraints: { bounds, land: box(0.4, -0.1, 0.6, 0.5) } })).cause).toBe('BOUNDS');
  });

  it('slows down as far as the latest arrival allows, and says when it cannot be met', () => {
    const thrifty = (arriveBy) =>
      plan({
        objective: 'FUEL',
        vessel: { speedKnots: 12, minSpeedKnots: 6, fuelKgPerHour: 1728 },
        constraints: { arriveBy },
      });
    const { arriveAt, fuelKg, distanceKm: km } = thrifty(T0 + 7 * HOUR);
    expect(arriveAt).toBeLessThanOrEqual(T0 + 7 * HOUR);
    within(0.02, fuelKg, 7 * (km / 1.852 / 7) ** 3);
    expect(failureOf(() => thrifty(T0 + 4 * HOUR))).toMatchObject({
      code: 'NO_ROUTE',
      cause: 'ARRIVAL',
      earliestArrival: expect.stringContaining('T05:00'),
    });
  });

  it('never takes missing data as calm unless told to', () => {
    const half = { fields: [madeUp([-0.3, -0.5, 0.5, 0.5], { CURRENT: [0, 0] })] };
    expect(failureOf(() => plan(half))).toMatchObject({
      code: 'OUTSIDE_FORECAST',
      message: expect.stringContaining('The destination'),
    });
    expect(plan({ ...half, constraints: { allowMissingData: true } }).warnings).toEqual([
      expect.stringMatching(/no current for 5\d km/),
    ]);
    expect(() => plan({ constraints: { maxWaveHeightM: 3 } })).toThrow('none of the fields has waves');
  });
});

describe('objectives and searches', () => {
  const rough = {
    fields: [madeUp(AREA, { WAVE_HEIGHT: storm, WAVE_DIRECTION: [1, 0] })],
    vessel: SHIP,
    objective: 'FUEL',
  };

  it('saves fuel round a storm, and the legs add up to the totals', () => {
    const { legs, fuelKg, co2Kg, cost, durationSeconds, saving, shortest } = plan({
      ...rough,
      factors: { costPerHour: 360, costPerFuelTonne: 1000, co2KgPerFuelKg: 3 },
    });
    expect(legs.reduce((sum, leg) => sum + leg.fuelKg, 0)).toBeCloseTo(fuelKg);
    expect([co2Kg, cost, saving.fuelKg]).toEqual(
      [3 * fuelKg, durationSeconds / 10 + fuelKg, shortest.fuelKg - fuelKg].map((number) => expect.closeTo(number)),
    );
    expect(saving.percent).toBeGreaterThan(5);
    expect(shortest.distanceKm).toBeCloseTo(KM_PER_DEGREE);
  });

  it('chooses the speed by the cost factors, or by a function', () => {
    const vessel = { speedsKnots: [6, 9, 12], fuelKgPerHour: 1728 };
    const speeds = (factors) =>
      new Set(plan({ vessel, objective: 'COST', factors }).legs.map((leg) => Math.round(leg.waterSpeedKnots)));
    // The cost of a mile, a/v + b·v², is least at v³ = a/2b.
    expect(speeds({ costPerHour: 1458, costPerFuelTonne: 1000 })).toEqual(new Set([9]));
    expect(speeds({ cost: ({ seconds }) => seconds })).toEqual(new Set([12]));
  });

  it.each(['LARGER_DIRECTION', 'COURSES', 'BRANCH', 'MULTIPLE_ROUTES'])(
    'gives three routes with %s on either axis',
    (pruneGroups) => {
      for (const pruneAxis of ['GREAT_CIRCLE', 'HEADINGS']) {
        const voyage = plan({ ...rough, search: search('ISOFUEL', { routes: 3, iso: { pruneGroups, pruneAxis } }) });
        const fuels = [voyage, ...voyage.alternatives].map(({ fuelKg }) => fuelKg);
        expect([new Set(fuels).size, fuels]).toEqual([3, fuels.toSorted((a, b) => a - b)]);
      }
    },
  );

  it('breeds the same front from the same seed, in which no route beats another', () => {
    const breed = (seed) => {
      const voyage = plan({
        ...rough,
        vessel: { ...SHIP, minSpeedKnots: 6 },
        search: search('GENETIC', { genetic: { seed, generations: 8, population: 12 } }),
      });
      return [voyage, ...voyage.alternatives]
        .map(({ durationSeconds, fuelKg }) => [durationSeconds, fuelKg])
        .sort((a, b) => a[0] - b[0]);
    };
    const front = breed(7);
    expect(front.length).toBeGreaterThan(8);
    expect(front.every(([, fuelKg], i) => i === 0 || fuelKg < front[i - 1][1])).toBe(true);
    expect(breed(7)).toEqual(front);
    expect(breed(8)).not.toEqual(front);
  });

  it.each(['ISOFUEL', 'ISOCHRONE'])('comes near the shortest way among islands and out of a bay with %s', (method) => {
    const islands = plan({
      constraints: { land: [box(0.2, -0.2, 0.3, 0.05), box(0.6, -0.02, 0.7, 0.3)] },
      search: search(method),
    });
    within(
      0.005,
      islands.distanceKm / KM_PER_DEGREE,
      Math.hypot(0.2, 0.05) + 0.2 + Math.hypot(0.3, 0.07) + Math.hypot(0.3, 0.02),
    );
    const land = [box(-0.3, 0.1, 0.2, 0.11), box(0.2, -0.11, 0.21, 0.11), box(-0.3, -0.11, 0.2, -0.1)];
    const bay = plan({ constraints: { land }, search: search(method) });
    within(0.005, bay.distanceKm / KM_PER_DEGREE, Math.hypot(0.3, 0.1) + 0.52 + Math.hypot(0.79, 0.11));
  });

  describe('seed routes', () => {
    const breed = (seedRoutes, more = {}, seedRoutesOnly = true) =>
      plan({
        constraints: { land: box(0.4, -0.05, 0.6, 0.2) },
        search: search('GENETIC', { genetic: { generations: 3, population: 6, seedRoutes, seedRoutesOnly } }),
        ...more,
      });
    const line = (coordinates) => ({ type: 'LineString', coordinates });
    const north = [
      [0, 0],
      [0.4, 0.25],
      [0.6, 0.25],
      [1, 0],
    ];
    const topOf = ({ geometry }) => Math.max(...geometry.coordinates.map(([, y]) => y));

    it('breeds from them, as lines or points, in either direction and with waypoints put in', () => {
      const points = {
        type: 'FeatureCollection',
        features: north.map((coordinates) => ({ type: 'Feature', geometry: { type: 'Point', coordinates } })),
      };
      const bred = breed([line(north)]);
      expect(topOf(bred)).toBeGreaterThan(0.2);
      expect(bred.distanceKm).toBeLessThan(KM_PER_DEGREE * (0.2 + 2 * Math.hypot(0.4, 0.25)));
      for (const same of [points, line(north.toReversed())]) expect(breed([same]).geometry).toEqual(bred.geometry);
      expect(breed([voyageToGeoJSON(bred)]).distanceKm).toBeLessThanOrEqual(bred.distanceKm + 1e-6);
      const via = at(0.8, 0.2);
      expect(breed([line(north)], { via: [via] }).legs.some(({ to }) => distanceKm(to, via) < 1e-6)).toBe(true);
    });

    it('adds them to its own, and leaves out with a warning one that cannot be sailed', () => {
      const across = line([
        [0, 0],
        [1, 0],
      ]);
      const voyage = breed([line(north), across], {}, false);
      expect(topOf(voyage)).toBeLessThan(0.01);
      expect(voyage.history.generations[0].members.some((member) => member.line.some(([, y]) => y === 0.25))).toBe(
        true,
      );
      expect(voyage.warnings).toContain('Seed route 2 was left out: it crosses land.');
      expect(() => breed([across])).toThrow(/needs a seed route.*crosses land/);
      expect(() => breed([box(0, 0, 1, 1)])).toThrow(/seedRoutes\[0\].*Polygon/);
      expect(() => breed([line(Array(5001).fill([0, 0]))])).toThrow(/5000 points/);
    });
  });

  it('exports, even a voyage of no length', () => {
    const voyage = plan({ via: [at(0.5, 0.2), at(0.5, 0.2)] });
    const { features } = voyageToGeoJSON(voyage);
    expect([features.length, features.at(-1).geometry.coordinates]).toEqual([voyage.legs.length + 2, [1, 0]]);
    expect(voyageToGpx(voyage)).toContain('<rtept lat="0.2000000" lon="0.5000000">');
    expect(voyageToGeoJSON(plan({ to: at(0, 0) })).features[0]).toMatchObject({
      geometry: {
        coordinates: [
          [0, 0],
          [0, 0],
        ],
      },
      properties: { distanceKm: 0 },
    });
  });
});

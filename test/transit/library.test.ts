import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { findRoute, Network, Point, Route, Stop } from '../../src/transit/index.ts';
import { at, branchFile, MANHATTAN, point, thrown } from '../support/town.ts';

const STOPS = { A: [0, 0], B: [5, 0], C: [10, 0], D: [5.3, 0], E: [5, 9] };

describe('findRoute', () => {
  test("answers the specification's example", () => {
    const stops = findRoute(MANHATTAN.branches, MANHATTAN.trip);
    expect(stops.map((stop) => `${stop.name} (${stop.branch_id})`)).toEqual([
      'Stop A (route_1)',
      'Stop B (route_1)',
      'Stop C (route_2)',
      'Stop D (route_2)',
    ]);
    expect(stops[0]).toBeInstanceOf(Stop);
    expect({ ...stops[0] }).toEqual(MANHATTAN.branches[0].stops[0]);
  });

  test('is what the package exports', () => {
    const script = `import { findRoute } from 'wayline';
      console.log(findRoute(...${JSON.stringify([MANHATTAN.branches, MANHATTAN.trip])}).map((stop) => stop.id).join(''));`;
    expect(execFileSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' })).toBe('1234\n');
  });

  test('keeps numeric ids, and follows `order`', () => {
    const stops = [2, 0, 1].map((i) => ({
      id: 10 + i,
      order: i,
      name: `n${i}`,
      branch_id: 7,
      latitude: '0',
      longitude: String(at(i * 5).longitude),
    }));
    const route = findRoute([{ id: 7, stops }], { from: point(0), to: point(10) });
    expect(route.map((stop) => [stop.id, stop.branch_id])).toEqual([
      [10, 7],
      [11, 7],
      [12, 7],
    ]);
  });

  test('lists a shared stop once, with the branch that leaves it', () => {
    const route = findRoute(branchFile(STOPS, { one: 'A B C', two: 'B E' }), { from: point(0), to: point(5, 9) });
    expect(route.map((stop) => `${stop.id} ${stop.branch_id}`)).toEqual(['A one', 'B two', 'E two']);
  });

  test('gives the stop nearest the origin when walking is quickest', () => {
    const route = findRoute(branchFile(STOPS, { one: 'A B D' }), { from: point(5.25), to: point(4.9) });
    expect(route.map((stop) => stop.id)).toEqual(['D']);
  });

  test('takes options, and sees data that changed between calls', () => {
    const data = branchFile(STOPS, { one: 'A B' });
    const trip = { from: point(-1), to: point(5) };
    expect(() => findRoute(data, trip)).toThrow('No existen paradas para empezar');
    expect(findRoute(data, trip, { maxWalkKm: 1.1 })).toHaveLength(2);
    data[0].stops.reverse();
    expect(() => findRoute(data, trip, { maxWalkKm: 1.1 })).toThrow('No hay rutas disponibles');
    expect(() => findRoute([], trip)).toThrow('No existen paradas para empezar');
  });

  test.each([
    [{ from: { lat: '40.7x', lng: 0 }, to: point(0) }, 'routeData.from: latitude "40.7x" is not a number.'],
    [{ from: point(0), to: { lat: 0, lng: '' } }, 'routeData.to: longitude "" is not a number.'],
    [{ from: point(0) }, 'routeData.to must be { lat, lng }, not "undefined".'],
  ])('names what is wrong with %j', (trip, message) => {
    expect(thrown(() => findRoute(MANHATTAN.branches, trip))).toMatchObject({ code: 'BAD_INPUT', message });
  });
});

describe('Route', () => {
  const data = branchFile(STOPS, { one: 'A B C', two: 'D E', three: 'B E' });
  const [a, b] = data[0].stops.map((stop) => new Stop(stop));

  test('is invalid when a stop comes twice', () => {
    expect(new Route([a, b]).isValid()).toBe(true);
    expect(new Route([a, b, new Stop({ ...a, branch_id: 'other' })]).isValid()).toBe(false);
    expect(new Route([new Stop({ ...a, id: 1 }), new Stop({ ...b, id: '1' })]).isValid()).toBe(false);
    expect(new Route([new Point(0, 0), new Point(0, 0)]).isValid()).toBe(true);
  });

  test('equals a route with the same stops in order', () => {
    expect([[a, b], [b, a], [a], [new Point(1, 1), b]].map((p) => new Route([a, b]).isEqual(new Route(p)))).toEqual([
      true,
      false,
      false,
      true,
    ]);
  });

  test('measures from its last point', () => {
    expect(new Route([a, b]).distance(new Point(0, at(8).longitude))).toBeCloseTo(3, 9);
    expect(a.distance(b)).toBeCloseTo(5, 9);
  });

  test('grows by a walk or by one stop of any branch', () => {
    for (const network of [data, new Network(data)]) {
      const [next] = new Route([a], network).getNexRoutes();
      expect(
        next
          .getNexRoutes()
          .map((route) => route.p.map((stop) => stop.id).join(''))
          .sort(),
      ).toEqual(['ABC', 'ABD', 'ABE']);
    }
    expect(() => new Route([a]).getNexRoutes()).toThrow('needs a network');
  });
});

import polyline from '@googlemaps/polyline-codec';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { examples } from '../../src/server/examples.ts';
import { seedSample } from '../../src/store/sample.ts';
import { startApp } from '../support/app.ts';
import { branchFile, importBranches, MANHATTAN, point } from '../support/town.ts';

let server;
beforeAll(async () => {
  server = await startApp();
  await seedSample(server.store);
  await importBranches(server, 'ny', MANHATTAN.branches);
  const stops = { A: [0, 0], B: [10, 0], C: [20, 0] };
  await importBranches(
    server,
    'town',
    branchFile(stops, { first: 'A B', second: 'B C', slow: { stops: 'A C', bus_kmh: 10 } }),
  );
  await importBranches(server, 'other', branchFile({ ...stops, C: [20.1, 0] }, { back: 'C A' }));
});
afterAll(() => server.close());

const route = (fields, extra = '') =>
  `query($from: PlaceInput!, $to: PlaceInput!) { findRoute(from: $from, to: $to ${extra}) { ${fields} } }`;

describe('findRoute', () => {
  test("answers the specification's example, with no token", async () => {
    const fields = `stops { id name } departAt arriveAt durationSeconds transfers distanceKm walkKm geometry polyline
      legs { mode branch { id } from { stop { id } } to { latitude } waitSeconds departAt instruction }`;
    const found = await server.ask(route(fields, 'departAt: "2026-03-01T08:00:00"'), MANHATTAN.trip, {});
    expect(found.stops.map((stop) => stop.id)).toEqual(['ny:1', 'ny:2', 'ny:3', 'ny:4']);
    expect(found).toMatchObject({ departAt: '2026-03-01T08:00:00Z', transfers: 1 });
    expect(found.durationSeconds).toBe(Math.ceil(3600 + (found.distanceKm - found.walkKm) * 60 + found.walkKm * 3600));
    expect(found.walkKm).toBeCloseTo(0.1056, 4);
    expect(Date.parse(found.arriveAt) - Date.parse(found.departAt)).toBe(found.durationSeconds * 1000);
    expect(found.legs.map((leg) => [leg.mode, leg.branch?.id, leg.waitSeconds])).toEqual([
      ['RIDE', 'ny/route_1', 1800],
      ['WALK', undefined, 0],
      ['RIDE', 'ny/route_2', 1800],
    ]);
    expect(found.legs[1].instruction).toBe('Walk 110 m north to Stop C.');
    const stops = MANHATTAN.branches.flatMap((branch) => branch.stops);
    expect(found.geometry).toEqual({
      type: 'LineString',
      coordinates: stops.map((stop) => [stop.longitude, stop.latitude]),
    });
    expect(polyline.decode(found.polyline)).toEqual(stops.map((stop) => [stop.latitude, stop.longitude]));
  });

  test("reads and writes times in the network's zone, and defaults to now", async () => {
    const ends = { from: { stopId: 'barcelona:sarria' }, to: { stopId: 'barcelona:torres' } };
    expect(await server.ask(route('departAt', 'departAt: "2026-07-01T06:00:00Z"'), ends)).toEqual({
      departAt: '2026-07-01T08:00:00+02:00',
    });
    expect(await server.ask(route('arriveAt', 'arriveBy: "2026-01-01T09:00"'), ends)).toEqual({
      arriveAt: '2026-01-01T09:00:00+01:00',
    });
    server.clock.now = Date.parse('2030-01-01T00:00:00Z') / 1000;
    expect(await server.ask(route('departAt'), ends)).toEqual({ departAt: '2030-01-01T01:00:00+01:00' });
  });

  test('of two networks in one place, uses one that has a route', async () => {
    expect(await server.ask(route('network { id }'), { from: point(0), to: point(20) })).toEqual({
      network: { id: 'town' },
    });
    expect(await server.ask(route('network { id }'), { from: point(20), to: point(0) })).toEqual({
      network: { id: 'other' },
    });
  });

  test('says which end has no stop, and how far the nearest is', async () => {
    const error = await server.failure(route('transfers'), {
      from: MANHATTAN.trip.from,
      to: { lat: 40.7, lng: -73.9681 },
    });
    expect(error).toMatchObject({
      message: 'No existen paradas para empezar',
      code: 'NO_STOPS_IN_RANGE',
      end: 'to',
      nearestStopId: 'ny:1',
    });
    expect(error.nearestStopKm).toBeCloseTo(3.497, 2);
    expect(error.detail).toContain('of the destination');
  });

  test.each([
    [{ from: MANHATTAN.trip.to, to: MANHATTAN.trip.from }, '', 'NO_ROUTE', 'No hay rutas disponibles'],
    [{ from: { lat: 95, lng: 0 } }, '', 'BAD_INPUT', 'latitude 95 is outside'],
    [{ from: { lat: 0, lng: 181 } }, '', 'BAD_INPUT', 'longitude 181 is outside'],
    [{ from: { lat: 'north', lng: 0 } }, '', 'BAD_INPUT', 'is not a number'],
    [{ from: { lat: 1 } }, '', 'BAD_INPUT', 'either lat and lng, or stopId'],
    [{ from: { lat: 1, lng: 1, stopId: 'ny:1' } }, '', 'BAD_INPUT', 'either lat and lng, or stopId'],
    [{ from: { stopId: 'ny:9' } }, '', 'NOT_FOUND', '"9"'],
    [{ from: { stopId: 'ny:1' }, to: { stopId: 'town:A' } }, '', 'BAD_INPUT', 'not in the network'],
    [{}, 'network: "nowhere"', 'NOT_FOUND', 'nowhere'],
    [{}, 'departAt: "soon"', 'BAD_INPUT', 'not a date and time'],
    [{}, 'departAt: "2026-01-01T08:00" arriveBy: "2026-01-01T09:00"', 'BAD_INPUT', 'not both'],
    [{}, 'options: { maxWalkKm: 500 }', 'LIMIT_EXCEEDED', 'maxWalkKm'],
    [{}, 'options: { walkKmh: 0 }', 'BAD_INPUT', 'walkKmh'],
  ])('%j %s fails with %s', async (ends, extra, code, message) => {
    expect(await server.failure(route('transfers', extra), { ...MANHATTAN.trip, ...ends })).toMatchObject({
      code,
      message: expect.stringContaining(message),
    });
  });
});

test('findRoutes gives the trade-offs', async () => {
  const query =
    '{ findRoutes(from: { stopId: "town:A" }, to: { stopId: "town:C" }) { laterCursor routes { durationSeconds transfers } } }';
  expect(await server.ask(query)).toEqual({
    laterCursor: null,
    routes: [
      { durationSeconds: 4800, transfers: 1 },
      { durationSeconds: 9000, transfers: 0 },
    ],
  });
});

test.each(examples().map((query) => [/^\w+ (\w+)/m.exec(query)[1], query]))(
  'the example %s runs on the sample',
  async (_, query) => {
    expect(await server.ask(query)).toBeTruthy();
  },
);

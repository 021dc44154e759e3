import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Planner } from '../../src/transit/plan/planner.ts';
import { Traveller } from '../../src/transit/plan/request.ts';
import { exhaustive, km } from '../support/exhaustive.mjs';
import { at, town } from '../support/town.ts';

const STOP_COUNT = 24;
// A coarse grid gives shared positions and exact ties.
const position = fc.tuple(fc.nat(24), fc.nat(12)).map(([x, y]) => [x * 0.23, y * 0.23]);
const branch = fc.record({
  stops: fc.array(fc.nat(STOP_COUNT - 1), { minLength: 2, maxLength: 6 }).map((ids) => ids.join(' ')),
  bus_kmh: fc.constantFrom(undefined, undefined, 3, 25),
  bus_wait_h: fc.constantFrom(undefined, undefined, 0, 0.3),
});
const scenario = fc.record({
  stops: fc.array(position, { minLength: STOP_COUNT, maxLength: STOP_COUNT }),
  branches: fc.array(branch, { minLength: 3, maxLength: 10 }),
  from: position,
  to: position,
  options: fc.record({
    walkKmh: fc.constantFrom(1, 4.8),
    busKmh: fc.constantFrom(15, 60),
    busWaitH: fc.constantFrom(0, 0.05, 0.5),
    maxWalkKm: fc.constantFrom(0.5, 0.8, 1.3),
    chainWalks: fc.boolean(),
    maxTransfers: fc.constantFrom(null, null, 0, 1),
  }),
});

function expectLegal(route, from, to, options) {
  let [place, time] = [from, route.departAt];
  for (const [i, leg] of route.legs.entries()) {
    expect(km(place, leg.from)).toBe(0);
    expect(leg.departAt).toBe(time + leg.waitSeconds);
    if (!leg.ride) {
      expect(km(leg.from, leg.to)).toBeLessThanOrEqual(options.maxWalkKm);
      expect(options.chainWalks || i === 0 || route.legs[i - 1].ride !== null).toBe(true);
    }
    [place, time] = [leg.to, leg.arriveAt];
  }
  expect(km(place, to)).toBe(0);
}

test('the search agrees with an exhaustive one, both ways in time', () => {
  let withTransfers = 0;
  const property = fc.property(scenario, fc.boolean(), ({ stops, branches, options, ...ends }, arriveBy) => {
    const network = town(stops, branches);
    const [from, to] = [at(...ends.from), at(...ends.to)];
    fc.pre([from, to].every((end) => network.stops().some((stop) => km(stop, end) <= options.maxWalkKm)));
    const front = exhaustive(network.data, options)(from, to);
    const planner = new Planner(new Traveller(network, options), { from, to, time: 0, arriveBy });
    if (front.length === 0) {
      expect(() => planner.quickest()).toThrow('No hay rutas disponibles');
      return;
    }
    const summary = (route) => [route.legs.filter((leg) => leg.ride).length, route.arriveAt - route.departAt];
    const expected = front.map(({ rides, seconds }) => [rides, Math.ceil(seconds - 1e-4) + 0]);
    const quickest = planner.quickest();
    expect(summary(quickest)).toEqual(expected.at(-1));
    const routes = planner.tradeOffs();
    expect(routes.map(summary).reverse()).toEqual(expected.slice(expected[1]?.[0] === 1 ? 1 : 0));
    for (const route of [quickest, ...routes]) expectLegal(route, from, to, options);
    withTransfers += Number(quickest.transfers > 0);
  });
  fc.assert(property, { seed: 20261220, numRuns: 3000 });
  expect(withTransfers).toBeGreaterThan(200);
});

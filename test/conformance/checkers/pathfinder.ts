import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { getOrMake } from '../../../src/base/collections.ts';
import { haversineKm } from '../../../src/geo/distance.ts';
import { PathFinder } from '../../../src/paths/index.ts';

const RELATIVE_TOLERANCE = 1e-9;
const SPEEDS_KMH = {
  motorway: 110,
  trunk: 90,
  primary: 80,
  secondary: 70,
  tertiary: 50,
  unclassified: 50,
  residential: 30,
  service: 30,
  living_street: 20,
};

const km = (a, b) => haversineKm(a[1], a[0], b[1], b[0]);
const directed = (cost, { oneway, junction }) => ({
  forward: cost,
  backward: oneway === 'yes' || junction === 'roundabout' ? null : cost,
});
const WEIGHTS = {
  distance: undefined,
  planar: (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]),
  oneway: (a, b, properties) => directed(km(a, b), properties),
  drive: (a, b, properties) =>
    directed((km(a, b) / SPEEDS_KMH[properties.highway?.replace(/_link$/, '')]) * 3600, properties),
};
const point = (coordinates) => ({ type: 'Feature', properties: {}, geometry: { type: 'Point', coordinates } });

export const handles = (name) => name.startsWith('pathfinder');

export async function check({ cases }, run) {
  const [files, finders] = [new Map(), new Map()];
  for (const { id, network, weighting, tolerance, start, finish, weight } of cases) {
    await run.test(id, () => {
      assert.ok(weighting in WEIGHTS, `unknown weighting ${weighting}`);
      const lines = getOrMake(files, network, () =>
        JSON.parse(readFileSync(join(run.data, 'networks', network), 'utf8')),
      );
      const finder = getOrMake(
        finders,
        `${network} ${weighting} ${tolerance}`,
        () => new PathFinder(lines, { tolerance, weight: WEIGHTS[weighting] }),
      );
      const found = finder.findPath(point(start), point(finish))?.weight ?? null;
      if (weight === null || found === null) assert.equal(found, weight);
      else assert.ok(Math.abs(found - weight) <= RELATIVE_TOLERANCE * weight, `${found}, expected ${weight}`);
    });
  }
}

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { EARTH_RADIUS_KM, haversineKm, KM_PER_DEGREE } from '../../../src/geo/distance.ts';
import { startApp } from '../../support/app.ts';
import { importFiles, place } from '../../support/sea.ts';

const TOLERANCE_KM = 0.5;
const UNITS = {
  km: ['KILOMETERS', 1],
  m: ['METERS', 1e-3],
  cen: ['CENTIMETERS', 1e-5],
  mi: ['MILES', 1.609344],
  naut: ['NAUTICAL_MILES', 1.852],
  yd: ['YARDS', 0.9144e-3],
  ft: ['FEET', 0.3048e-3],
  in: ['INCHES', 0.0254e-3],
  deg: ['DEGREES', KM_PER_DEGREE],
  rad: ['RADIANS', EARTH_RADIUS_KM],
};
const QUERY = `query($from: SeaPlaceInput!, $to: SeaPlaceInput!, $avoid: [String!], $speed: Float, $append: Boolean, $choice: PortChoiceInput, $unit: LengthUnit) {
  findSeaRoute(lanes: "reference", refine: false, from: $from, to: $to, avoid: $avoid, speedKnots: $speed, appendEnds: $append, portChoice: $choice) {
    ...all alternatives { ...all }
  }
}
fragment all on SeaRoute { km: length length(unit: $unit) durationSeconds passages from { share port { code } } to { share port { code } } }`;

const km = (a, b) => haversineKm(a[1], a[0], b[1], b[0]);
const near = (what, value, expected, tolerance) =>
  assert.ok(Math.abs(value - expected) <= tolerance, `${what} is ${value}, expected ${expected}`);
const areasOf = (areas) =>
  areas?.map(({ name, ring, preferred_ports }) => ({
    name,
    geometry: { type: 'Polygon', coordinates: [ring] },
    ports: preferred_ports.map(({ port, share }) => ({ code: port, share })),
  }));

function variablesOf(input) {
  const params = input.port_params ?? {};
  const choice = {
    onlyTerminals: params.only_terminals,
    fromCountry: params.country_pol,
    toCountry: params.country_pod,
    countryRestricted: { true: 'PREFER', strict: 'REQUIRE' }[params.country_restricted],
    areas: areasOf(params.ports_in_areas),
    fromAreas: areasOf(params.ports_in_areas_from),
    toAreas: areasOf(params.ports_in_areas_to),
    strictArea: params.strict_area,
  };
  return {
    from: place(input.origin),
    to: place(input.destination),
    avoid: input.restrictions,
    speed: input.speed_knot,
    append: input.append_orig_dest,
    choice: input.include_ports ? choice : null,
    unit: UNITS[input.units ?? 'km'][0],
  };
}

/** The recorded length, or what it would be without the recorded program's faults. Null for no route. */
function rightKm(input, quirks, route, check) {
  if (!route.found || quirks.includes('no-route-line')) return null;
  const planar = quirks.includes('planar-snap');
  if (!planar && !quirks.includes('seam')) return route.length_km;
  const legs = (given, port, vertex) => {
    const points = [...(input.append_orig_dest ? [given] : []), ...(port ? [[port.x, port.y]] : []), vertex];
    return points.slice(1).reduce((sum, point, i) => sum + km(points[i], point), 0);
  };
  const [network, first, last] = planar
    ? [check.sphere_network_km, check.sphere_origin, check.sphere_destination]
    : [check.network_km_seam_welded, route.snapped_origin, route.snapped_destination];
  return network === null
    ? null
    : network + legs(input.origin, route.port_origin, first) + legs(input.destination, route.port_dest, last);
}

function checkRoute(input, quirks, found, route, check) {
  if (quirks.includes('same-node')) return assert.ok(found.km > 0, 'the length is 0');
  const expected = rightKm(input, quirks, route, check);
  const unitKm = UNITS[input.units ?? 'km'][1];
  const kmPerSecond = (1.852 * (input.speed_knot ?? 24)) / 3600;
  near('the length in km', found.km, expected, TOLERANCE_KM);
  near('the length', found.length, expected / unitKm, TOLERANCE_KM / unitKm);
  near('the duration', found.durationSeconds, expected / kmPerSecond, TOLERANCE_KM / kmPerSecond);
  const sorted = (names) => [...new Set(names)].filter((name) => name !== 'dardanelles').sort();
  assert.deepEqual(sorted(found.passages), sorted(route.passages));
  for (const [end, port] of [
    [found.from, route.port_origin],
    [found.to, route.port_dest],
  ]) {
    assert.equal(end.port?.code, port?.port);
    if (port) near('the share', end.share ?? 1, port.share, 1e-9);
  }
}

export const handles = (name) => name.startsWith('searoute');

export async function check({ cases }, run) {
  const server = await startApp();
  try {
    const file = (name) => readFileSync(join(run.data, 'sea', `${name}.geojson`));
    server.dataOf(await importFiles(server, 'importLanes', 'reference', [file('marnet_searoute'), file('segment')]));
    server.dataOf(await importFiles(server, 'importPorts', 'reference', [file('ports')]));
    for (const { id, input, expected, quirks, check: checks } of cases) {
      await run.test(id, async () => {
        const { data, errors } = await server.request(QUERY, variablesOf(input), {});
        const code = errors?.[0].extensions?.code;
        if (!expected.routes)
          return assert.ok(['BAD_INPUT', 'NOT_FOUND'].includes(code), `expected a refusal, got ${code}`);
        if (quirks.includes('port-choice')) {
          const ports = [checks[0].sphere_port_origin, checks[0].sphere_port_dest];
          if (ports.includes(null)) return assert.equal(code, 'NOT_FOUND');
          return assert.deepEqual([data.findSeaRoute?.from.port.code, data.findSeaRoute?.to.port.code], ports);
        }
        const routed = [...expected.routes.keys()].filter(
          (i) => rightKm(input, quirks, expected.routes[i], checks[i]) !== null,
        );
        assert.equal(code, routed.length === 0 ? 'NO_ROUTE' : undefined, errors?.[0].message);
        const found = code ? [] : [data.findSeaRoute, ...data.findSeaRoute.alternatives];
        assert.equal(found.length, routed.length);
        for (const [place, i] of routed.entries())
          checkRoute(input, quirks, found[place], expected.routes[i], checks[i]);
      });
    }
  } finally {
    await server.close();
  }
}

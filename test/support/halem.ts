import Delaunator from 'delaunator';
import { fieldFrom } from '../../src/weather/field.ts';
import { formula } from './formula.ts';
import { KNOT } from './voyage.ts';

/** A case of HALEM's reference file as a field, on all its nodes or on those that `kept` lists. */
export function halemField({ nodes, times, flow, repeat }, kept = [...nodes.keys()], triangles = undefined) {
  const indexOf = new Map(nodes.map(([lat, lng], node) => [`${lng} ${lat}`, node]));
  const reader = (name) => {
    if (!flow.formulas)
      return (lng, lat, time) => flow[name][(time - times.firstUnix) / times.stepSeconds][indexOf.get(`${lng} ${lat}`)];
    const value = formula(flow.formulas[name]);
    return (lon, lat, time) => value({ lon, lat, t: time - times.firstUnix });
  };
  const [u, v, depth] = ['u', 'v', 'depth'].map(reader);
  const grid = {
    kind: 'MESH',
    longitudes: Float64Array.from(kept, (node) => nodes[node][1]),
    latitudes: Float64Array.from(kept, (node) => nodes[node][0]),
    triangles: triangles
      ? Uint32Array.from(triangles.flat(), (node) => kept.indexOf(node))
      : Delaunator.from(kept.map((node) => nodes[node])).triangles,
  };
  const stamps = Array.from({ length: times.count }, (_, i) => times.firstUnix + i * times.stepSeconds);
  const formulas = { CURRENT: (...where) => [u(...where), v(...where)], WATER_DEPTH: depth };
  return fieldFrom(grid, stamps, formulas, { repeatSeconds: repeat ? stamps.at(-1) - stamps[0] : null });
}

/** Its ship, whose weights are kilograms, burning the cube of its speed in kilograms a second. */
export function halemVessel(ship, load) {
  return {
    hull: { lengthM: ship.length, beamM: ship.beam, squatRule: 'HALEM' },
    underKeelClearanceM: ship.ukc,
    loads: ship.speeds.map((speeds, i) => ({
      draughtM: ship.draught[i],
      displacementTonnes: ship.weight[i] / 1000,
      speedsKnots: speeds.map((mps) => mps / KNOT),
    })),
    load,
    fuelKgPerHour: 3600 * Math.max(...ship.speeds[load]) ** 3,
  };
}

export const HALEM_FACTORS = {
  costPerHour: (700_000 / 604_800) * 3600,
  costPerFuelTonne: 8,
  co2KgPerFuelKg: 1,
  burnsWhileWaiting: true,
};

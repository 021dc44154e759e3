// The mesh with its costs and indexes: all that refined routes need, as plain data.
import { type ArcIndex, countTo, indexArcs, indexPoints, type NearArc, nearestArc, zOrder } from '../geo/arc-index.ts';
import type { LandData, LandMask } from '../geo/land.ts';
import { arcKm, toVector } from '../geo/sphere.ts';
import { type Adjacency, adjacencyOf, type Components, componentsOf } from '../paths/graph.ts';
import { PlainSearch } from '../paths/search.ts';
import type { Lanes } from './lanes.ts';
import { LinkKind, Mesh } from './mesh.ts';
import { crossingOf, DEFAULT_AVOID, GATES, PASSAGE_NAMES, PASSAGES } from './passages.ts';
import { ICE_EDGE, SHOALS } from './tighten.ts';

/** Lanes clip many headlands. This toll at the coast keeps routes off them, unless a river is the only way. */
const LANDFALL_KM = 20_000;
const OPEN_FACTOR = 1;
/** Ships shun channels with less room than this, unless a lane runs there. */
const NARROW_KM = 1;
const NARROW_FACTOR = 2;
const ICE_FACTOR = 4;

/** Far corners of the sea, as longitude and latitude. Distances from them guide the search (Goldberg and Harrelson). */
const LANDMARKS = [
  [24, 65],
  [39, 45],
  [49, 29.5],
  [121, 39],
  [-150, 59],
  [-65, -58],
  [168, -48],
  [20, -38],
  [-95, 27],
  [-65, 72],
];

export interface Waters {
  readonly land: LandData;
  readonly xyz: Float64Array;
  readonly adjacency: Adjacency;
  readonly stepCosts: Float64Array;
  /** Each link's passages, as bits in the order of `PASSAGES`. */
  readonly gateBits: Int32Array;
  /** 1 for a link of a canal or river. */
  readonly overland: Uint8Array;
  readonly anchors: Int32Array;
  readonly components: Components;
  readonly wetPoints: ArcIndex;
  readonly overlandLinks: ArcIndex;
  /** Each point's costs from the landmarks: with nothing closed, and with the default passages closed. */
  readonly landmarks: { readonly open: Float32Array; readonly usual: Float32Array };
}

export function bitsOf(names: readonly string[]): number {
  return PASSAGE_NAMES.reduce((bits, name, i) => bits | (Number(names.includes(name)) << i), 0);
}

export function buildWaters(land: LandMask, lanes: Lanes): Waters {
  const mesh = new Mesh(land, lanes);
  // Neighbours on the globe become neighbours in memory, which the search feels.
  const order = zOrder(Float64Array.from(mesh.points.flat()), countTo(mesh.points.length));
  const place = new Int32Array(order.length);
  const xyz = new Float64Array(3 * order.length);
  for (const [i, node] of order.entries()) {
    place[node] = i;
    xyz.set(mesh.points[node], 3 * i);
  }
  const ends = new Int32Array(mesh.ends).map((node) => place[node]);
  const adjacency = adjacencyOf(order.length, ends);
  const overland = new Uint8Array(mesh.kinds).map((kind) => Number(kind === LinkKind.OVERLAND));
  const { stepCosts, gateBits } = weighLinks(mesh, adjacency, overland);
  const inland = countTo(overland.length).filter((link) => overland[link]);
  const wetPoints = indexPoints(
    xyz,
    countTo(order.length).filter((i) => mesh.roomKm[order[i]] > 0),
  );
  const search = new PlainSearch(adjacency, stepCosts);
  const fromLandmarks = (closed: number): Float32Array => {
    const table = new Float32Array(LANDMARKS.length * order.length);
    for (const [mark, [longitude, latitude]] of LANDMARKS.entries()) {
      const vertex = wetPoints.from[(nearestArc(wetPoints, toVector(latitude, longitude)) as NearArc).arc];
      search.start([{ vertex, cost: 0 }], { allows: (link) => (gateBits[link] & closed) === 0 });
      search.costTo([]);
      for (let i = 0; i < order.length; i++)
        table[LANDMARKS.length * i + mark] = search.costs[i] < Infinity ? search.costs[i] : 0;
    }
    return table;
  };
  return {
    land: land.toData(),
    xyz,
    adjacency,
    stepCosts,
    gateBits,
    overland,
    anchors: mesh.anchors.map((node) => (node < 0 ? node : place[node])),
    components: componentsOf(adjacency, (link) => stepCosts[2 * link] < Infinity),
    wetPoints,
    overlandLinks: indexArcs(
      xyz,
      inland.map((link) => ends[2 * link]),
      inland.map((link) => ends[2 * link + 1]),
    ),
    landmarks: { open: fromLandmarks(0), usual: fromLandmarks(bitsOf(DEFAULT_AVOID)) },
  };
}

function weighLinks(
  { points, roomKm, ends, kinds }: Mesh,
  adjacency: Adjacency,
  overland: Uint8Array,
): Pick<Waters, 'stepCosts' | 'gateBits'> {
  const gateBits = new Int32Array(kinds.length);
  const bits = GATES.map(({ name }) => bitsOf([name]));
  for (let link = 0; link < kinds.length; link++) {
    for (let i = 0; i < GATES.length; i++)
      if (crossingOf(GATES[i], points[ends[2 * link]], points[ends[2 * link + 1]])) gateBits[link] |= bits[i];
  }
  // A canal is the whole run of overland links that passes its gate.
  const runs = componentsOf(adjacency, (link) => overland[link] === 1).of;
  const runOf = (link: number): number => runs[adjacency.ends[2 * link]];
  const canalBits = bitsOf(PASSAGES.filter(({ isCanal }) => isCanal).map(({ name }) => name));
  const canals = new Set(
    countTo(kinds.length)
      .filter((link) => overland[link] && gateBits[link] & canalBits)
      .map(runOf),
  );
  const stepCosts = new Float64Array(ends.length);
  for (let link = 0; link < kinds.length; link++) {
    const a = ends[2 * link];
    const b = ends[2 * link + 1];
    let cost = arcKm(points[a], points[b]);
    if (overland[link] && !canals.has(runOf(link))) cost += LANDFALL_KM * (Math.sign(roomKm[a]) + Math.sign(roomKm[b]));
    if (kinds[link] === LinkKind.OPEN) cost *= Math.min(roomKm[a], roomKm[b]) < NARROW_KM ? NARROW_FACTOR : OPEN_FACTOR;
    if (Math.max(points[a][2], points[b][2]) > ICE_EDGE) cost *= ICE_FACTOR;
    for (const shoal of SHOALS) if (crossingOf(shoal, points[a], points[b])) cost = Infinity;
    stepCosts[2 * link] = stepCosts[2 * link + 1] = cost;
  }
  return { stepCosts, gateBits };
}

// The mesh with its costs and indexes: all that refined routes need, as plain data.
import { type ArcIndex, countTo, indexArcs, indexPoints, type NearArc, nearestArc, zOrder } from '../geo/arc-index.ts';
import type { LandData, LandMask } from '../geo/land.ts';
import { alongArc, arcKm, dot, toVector, type Vector } from '../geo/sphere.ts';
import { type Adjacency, adjacencyOf, type Components, componentsOf } from '../paths/graph.ts';
import { PlainSearch } from '../paths/search.ts';
import type { Lanes } from './lanes.ts';
import { LinkKind, Mesh } from './mesh.ts';
import { crossingOf, DEFAULT_AVOID, GATES, gatesOf, PASSAGE_NAMES, PASSAGES } from './passages.ts';
import { isInIce, SHOALS } from './tighten.ts';
import { positionsOf } from './waterways.ts';

/** Lanes clip many headlands. This toll at the coast makes a route from a river stay afloat once it is out. */
const LANDFALL_KM = 20_000;
/** Enough to keep to the water where a canal has any, and to pass by a canal that saves next to nothing. */
const CANAL_LANDFALL_KM = 25;
/** Ships brave an Arctic through-route only for a real saving. */
const ARCTIC_TOLL_KM = 2000;
/** Ships shun channels with less room than this, unless a lane runs there. */
const NARROW_KM = 3;
const NARROW_FACTOR = 4;
const ICE_FACTOR = 4;

/** Far corners of the sea. Distances from them guide the search (Goldberg and Harrelson, 2005). */
const LANDMARKS = positionsOf('24 65, 39 45, 49 29.5, 121 39, -150 59, -65 -58, 168 -48, 20 -38, -95 27, -65 72');

export interface Waters {
  readonly land: LandData;
  readonly xyz: Float64Array;
  readonly adjacency: Adjacency;
  readonly stepCosts: Float64Array;
  /** Each link's passages, as bits in the order of `PASSAGES`. */
  readonly gateBits: Int32Array;
  /** 1 for a link of a canal or river. */
  readonly overland: Uint8Array;
  /** The river system or lagoon that each link belongs to, or -1. A route may use only those at its ends. */
  readonly rivers: Int32Array;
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
  const { stepCosts, gateBits, isRiver } = weighLinks(mesh);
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
    rivers: riversOf(adjacency, isRiver),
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

function weighLinks({
  points,
  roomKm,
  ends,
  kinds,
}: Mesh): Pick<Waters, 'stepCosts' | 'gateBits'> & { isRiver: Uint8Array } {
  const bits = GATES.map(({ name }) => bitsOf([name]));
  const arctic = bitsOf(['northwest']);
  const canals = PASSAGES.filter(({ canalKm }) => canalKm > 0).flatMap((canal) =>
    gatesOf(canal).map(({ a, b }) => ({ middle: alongArc(a, b, 0.5), km: canal.canalKm })),
  );
  const inCanal = (point: Vector): boolean => canals.some(({ middle, km }) => arcKm(middle, point) < km);
  // Which side of each gate's circle each point is on. Most links cross none, and need no closer look.
  const sides = new Int32Array(points.length);
  for (const [i, { normal }] of GATES.entries())
    for (let node = 0; node < points.length; node++) sides[node] |= Number(dot(normal, points[node]) > 0) << i;
  const gateBits = new Int32Array(kinds.length);
  const isRiver = new Uint8Array(kinds.length);
  const stepCosts = new Float64Array(ends.length);
  for (let link = 0; link < kinds.length; link++) {
    const from = ends[2 * link];
    const to = ends[2 * link + 1];
    const a = points[from];
    const b = points[to];
    for (let i = 0, differ = sides[from] ^ sides[to]; differ !== 0; i++, differ >>>= 1)
      if (differ & 1 && crossingOf(GATES[i], a, b)) gateBits[link] |= bits[i];
    let cost = arcKm(a, b);
    if (kinds[link] === LinkKind.OPEN && Math.min(roomKm[from], roomKm[to]) < NARROW_KM) cost *= NARROW_FACTOR;
    if (isInIce(a) || isInIce(b)) cost *= ICE_FACTOR;
    if (gateBits[link] & arctic) cost += ARCTIC_TOLL_KM;
    if (kinds[link] === LinkKind.OVERLAND) {
      isRiver[link] = Number(!inCanal(a));
      cost += (isRiver[link] ? LANDFALL_KM : CANAL_LANDFALL_KM) * (Math.sign(roomKm[from]) + Math.sign(roomKm[to]));
    }
    for (const shoal of SHOALS) if (crossingOf(shoal, a, b)) cost = Infinity;
    stepCosts[2 * link] = stepCosts[2 * link + 1] = cost;
  }
  return { stepCosts, gateBits, isRiver };
}

/** A river system is what hangs together outside the ocean. A link from ocean to ocean over land is one of its own. */
function riversOf(adjacency: Adjacency, isRiver: Uint8Array): Int32Array {
  const { ends } = adjacency;
  const seas = componentsOf(adjacency, (link) => isRiver[link] === 0);
  const isOcean = (step: number): boolean => seas.of[ends[step]] === seas.largest;
  const { of } = componentsOf(adjacency, (link) => !isOcean(2 * link) && !isOcean(2 * link + 1));
  return countTo(isRiver.length).map((link) => {
    if (!isOcean(2 * link)) return of[ends[2 * link]];
    if (!isOcean(2 * link + 1)) return of[ends[2 * link + 1]];
    return isRiver[link] ? of.length + link : -1;
  });
}

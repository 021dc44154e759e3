// The mesh with its costs and indexes: all that refined routes need besides the land, as plain data.
import { type ArcIndex, indexArcs, indexPoints, nearestPoint } from '../geo/arc-index.ts';
import { positionsOf } from '../geo/coordinates.ts';
import type { LandMask } from '../geo/land.ts';
import { countTo, placesIn, zOrder } from '../geo/order.ts';
import { alongArc, arcKm, toVector, type Vector } from '../geo/sphere.ts';
import { type Adjacency, adjacencyOf, type Components, componentsOf, inOrderOf } from '../paths/adjacency.ts';
import { costsFrom, type Landmarks, sideBySide, spreadCosts } from '../paths/landmarks.ts';
import { isInIce, SHOALS } from './hazards.ts';
import { LinkKind, Mesh } from './mesh.ts';
import { bitsOf, crossingOf, DEFAULT_AVOID, gatesAcross, gatesOf, PASSAGES } from './passages.ts';
import type { LaneLines } from './world-lanes.ts';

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

/** Far corners of the sea. Distances from them guide the search. */
const LANDMARKS = positionsOf('24 65, 39 45, 49 29.5, 121 39, -150 59, -65 -58, 168 -48, 20 -38, -95 27, -65 72');

export interface Waters {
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
  /** With nothing closed, and with the default passages closed. */
  readonly landmarks: { readonly open: Landmarks; readonly usual: Landmarks };
}

export function buildWaters(land: LandMask, lanes: LaneLines): Waters {
  const mesh = new Mesh(land, lanes);
  // Neighbours on the globe become neighbours in memory, which the search feels.
  const order = zOrder(flatten(mesh.points), countTo(mesh.points.length));
  const place = placesIn(order);
  const xyz = flatten(Array.from(order, (node) => mesh.points[node]));
  const ends = lookUp(mesh.ends, place);
  const adjacency = adjacencyOf(order.length, ends);
  const gateBits = gatesAcross(xyz, ends);
  const { stepCosts, overland, isRiver } = weighLinks(mesh, gateBits);
  const inland = countTo(overland.length).filter((link) => overland[link]);
  const wetPoints = indexPoints(
    xyz,
    countTo(order.length).filter((i) => mesh.roomKm[order[i]] > 0),
  );
  return {
    xyz,
    adjacency,
    stepCosts,
    gateBits,
    overland,
    rivers: riversOf(adjacency, isRiver),
    anchors: lookUp(mesh.anchors, place),
    components: componentsOf(adjacency, (link) => stepCosts[2 * link] < Infinity),
    wetPoints,
    overlandLinks: indexArcs(
      xyz,
      inland.map((link) => ends[2 * link]),
      inland.map((link) => ends[2 * link + 1]),
    ),
    landmarks: landmarksOf(adjacency, stepCosts, gateBits, wetPoints),
  };
}

function flatten(points: readonly Vector[]): Float64Array {
  const xyz = new Float64Array(3 * points.length);
  for (let i = 0; i < points.length; i++) for (let axis = 0; axis < 3; axis++) xyz[3 * i + axis] = points[i][axis];
  return xyz;
}

/** The places of some points. -1 stays -1. */
function lookUp(nodes: ArrayLike<number>, places: Int32Array): Int32Array {
  const found = new Int32Array(nodes);
  for (let i = 0; i < found.length; i++) if (found[i] >= 0) found[i] = places[found[i]];
  return found;
}

function landmarksOf(
  adjacency: Adjacency,
  stepCosts: Float64Array,
  gateBits: Int32Array,
  wetPoints: ArcIndex,
): Waters['landmarks'] {
  const closed = bitsOf(DEFAULT_AVOID);
  const gated = countTo(gateBits.length).filter((link) => gateBits[link] & closed);
  const usualCosts = stepCosts.slice();
  for (const link of gated) usualCosts.fill(Infinity, 2 * link, 2 * link + 2);
  const [usualOut, openOut] = [usualCosts, stepCosts].map((costs) => inOrderOf(adjacency, costs));
  const columns = LANDMARKS.map(([longitude, latitude]) =>
    costsFrom(adjacency, usualOut, nearestPoint(wetPoints, toVector(latitude, longitude))),
  );
  const landmarks = (): Landmarks => {
    const table = sideBySide(columns, Float32Array);
    return { count: columns.length, from: table, to: table };
  };
  const usual = landmarks();
  // Opening the gates changes only what lies cheaper beyond them.
  const atGates = Array.from(gated).flatMap((link) => [adjacency.ends[2 * link], adjacency.ends[2 * link + 1]]);
  for (const costs of columns) spreadCosts(adjacency, openOut, costs, atGates);
  return { usual, open: landmarks() };
}

function weighLinks(
  { points, roomKm, ends, kinds }: Mesh,
  gateBits: Int32Array,
): Pick<Waters, 'stepCosts' | 'overland'> & { isRiver: Uint8Array } {
  const arctic = bitsOf(['northwest']);
  const canals = PASSAGES.filter(({ canalKm }) => canalKm > 0).flatMap((canal) =>
    gatesOf(canal).map(({ a, b }) => ({ middle: alongArc(a, b, 0.5), km: canal.canalKm })),
  );
  const inCanal = (point: Vector): boolean => canals.some(({ middle, km }) => arcKm(middle, point) < km);
  const overland = new Uint8Array(kinds.length);
  const isRiver = new Uint8Array(kinds.length);
  const stepCosts = new Float64Array(ends.length);
  for (let link = 0; link < kinds.length; link++) {
    const from = ends[2 * link];
    const to = ends[2 * link + 1];
    const a = points[from];
    const b = points[to];
    let cost = arcKm(a, b);
    if (kinds[link] === LinkKind.OPEN && Math.min(roomKm[from], roomKm[to]) < NARROW_KM) cost *= NARROW_FACTOR;
    if (isInIce(a) || isInIce(b)) cost *= ICE_FACTOR;
    if (gateBits[link] & arctic) cost += ARCTIC_TOLL_KM;
    if (kinds[link] === LinkKind.OVERLAND) {
      overland[link] = 1;
      isRiver[link] = Number(!inCanal(a));
      cost += (isRiver[link] ? LANDFALL_KM : CANAL_LANDFALL_KM) * (Math.sign(roomKm[from]) + Math.sign(roomKm[to]));
    }
    for (const shoal of SHOALS) if (crossingOf(shoal, a, b)) cost = Infinity;
    stepCosts[2 * link] = stepCosts[2 * link + 1] = cost;
  }
  return { stepCosts, overland, isRiver };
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

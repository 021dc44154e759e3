import { searchArcs } from '../geo/arc-index.ts';
import { EARTH_RADIUS_KM } from '../geo/distance.ts';
import type { LandMask } from '../geo/land.ts';
import { arcKm, dot, leftOf, type Vector, vectorAt } from '../geo/sphere.ts';
import { boundTo } from '../paths/landmarks.ts';
import { PlainSearch } from '../paths/plain-search.ts';
import type { Seed } from '../paths/search.ts';
import { type Closure, closureOf, isClosed } from './closure.ts';
import { bitsOf, DEFAULT_AVOID } from './passages.ts';
import { nextVertex, offCorner, ringOf } from './shore.ts';
import { OpenWater, pathKm } from './tighten.ts';
import type { Waters } from './waters.ts';

/** A point on land joins a river or canal when the sea is at least this far away, and that lane is clearly nearer. */
const INLAND_KM = 3;
const CLEARLY_NEARER_KM = 30;
/** How many mesh points to try from an end: at least, and at most while fewer than `ENOUGH_WAYS` can be seen. */
const LEAST_TRIED = 16;
const MOST_TRIED = 96;
const ENOUGH_WAYS = 4;
/** A body of water with fewer mesh points than this is a lagoon, whose mouth the map is too coarse to show. */
const LAGOON_POINTS = 40;
/** On a trip this short, the mesh is too coarse to say which side of an island is better. */
const SHORT_KM = 300;

interface Way extends Seed {
  /** The points between the entry and the mesh. */
  readonly through: readonly Vector[];
}

/** Where a route meets the water. */
export interface Entry {
  readonly point: Vector;
  /** The overland link that it is on, or -1 on water. */
  readonly link: number;
  readonly ways: readonly Way[];
}

/** Drops the points at which a lane was only cut into pieces. */
function turnsOf(points: readonly Vector[]): Vector[] {
  return points.filter((point, i) => {
    if (i === 0 || i === points.length - 1) return true;
    const [before, after] = [leftOf(points[i - 1], point), leftOf(point, points[i + 1])];
    return dot(before, after) < 1 - 1e-14;
  });
}

/** Routes over any water. */
export class WaterRouter {
  readonly land: LandMask;
  private readonly waters: Waters;
  private readonly allWater: OpenWater;
  private readonly search: PlainSearch;

  constructor(land: LandMask, waters: Waters) {
    this.waters = waters;
    this.land = land;
    this.allWater = new OpenWater(this.land, closureOf([]));
    this.search = new PlainSearch(waters.adjacency, waters.stepCosts);
  }

  /** `inMainSea` passes over water that is cut off from the oceans, unless the point is afloat on a large such sea. */
  enter(point: Vector, closure: Closure, inMainSea: boolean): Entry {
    const { land } = this;
    const { components, overlandLinks, xyz } = this.waters;
    const water = new OpenWater(land, closure);
    if (!land.holds(point)) {
      const afloat = this.entryAt(point, water);
      if (!inMainSea) return afloat;
      // A closure must not move an end to other water, so the map alone decides.
      const body = this.bodyOf(this.entryAt(point, this.allWater));
      if (body === components.largest || components.sizes[body] >= LAGOON_POINTS) return afloat;
    }
    const coastal = land.searchShore(point, false, (shore, edge) => {
      const anchor = this.anchorFrom(edge, 1);
      if (anchor < 0 || (inMainSea && components.of[anchor] !== components.largest)) return undefined;
      // Pass over a creek that leads nowhere.
      const entry = this.entryAt(shore, water, edge);
      return entry.ways.length > 0 || this.entryAt(shore, this.allWater, edge).ways.length > 0 ? entry : undefined;
    }) as Entry;
    const shoreKm = arcKm(point, coastal.point);
    const river =
      shoreKm > INLAND_KM &&
      searchArcs(overlandLinks, point, (near) => near, Math.max(shoreKm / 2, shoreKm - CLEARLY_NEARER_KM));
    if (!river) return coastal;
    const ways = [overlandLinks.from[river.arc], overlandLinks.to[river.arc]]
      .filter((vertex) => !isClosed(closure, river.point, vectorAt(xyz, vertex)))
      .map((vertex) => ({ vertex, cost: arcKm(river.point, vectorAt(xyz, vertex)), through: [] }));
    return { point: river.point, link: river.arc, ways };
  }

  /** The body of water that an entry is in, or -1. */
  bodyOf({ ways }: Entry): number {
    const { of, largest } = this.waters.components;
    return ways.some(({ vertex }) => of[vertex] === largest) ? largest : ways.length > 0 ? of[ways[0].vertex] : -1;
  }

  isOceanic(entry: Entry): boolean {
    return this.bodyOf(entry) === this.waters.components.largest;
  }

  path(from: Entry, to: Entry, closure: Closure): Vector[] | null {
    const water = new OpenWater(this.land, closure);
    const [a, b] = [from.point, to.point];
    // Always worked out in one direction, so that the way back is as long as the way there.
    if ((a[0] - b[0] || a[1] - b[1] || a[2] - b[2]) > 0) return this.path(to, from, closure)?.reverse() ?? null;
    const afloat = from.link < 0 && to.link < 0;
    if (closure.areas?.holds(a) || closure.areas?.holds(b)) return null;
    if (afloat ? water.isClear(a, b) : from.link === to.link && !isClosed(closure, a, b)) return [a, b];
    let best = this.overMesh(from, to, closure, water);
    if (!afloat || arcKm(a, b) > SHORT_KM) return best;
    for (const side of [1, -1]) {
      const turns = water.round(a, b, side, best ? pathKm(best) : 2 * SHORT_KM);
      if (turns) best = water.tighten([a, ...turns, b]);
    }
    return best;
  }

  private overMesh(from: Entry, to: Entry, closure: Closure, water: OpenWater): Vector[] | null {
    const {
      xyz,
      gateBits,
      overland,
      rivers,
      adjacency: { ends },
    } = this.waters;
    const { areas } = closure;
    const closed = bitsOf(closure.names);
    const ownRivers = [...this.riversAt(from), ...this.riversAt(to)];
    const allows = (link: number): boolean =>
      (gateBits[link] & closed) === 0 &&
      (rivers[link] < 0 || ownRivers.includes(rivers[link])) &&
      (!areas || areas.edgeCrossed(vectorAt(xyz, ends[2 * link]), vectorAt(xyz, ends[2 * link + 1])) < 0);
    if (to.ways.length === 0) return null;
    this.search.start(from.ways, { allows, estimate: this.estimator(to, closure) });
    if (this.search.costTo(to.ways) === Infinity) return null;
    const { first, last, steps } = this.search.trace();
    const through = ({ ways }: Entry, vertex: number): readonly Vector[] =>
      (ways.find((way) => way.vertex === vertex) as Way).through;

    const path: Vector[] = [];
    let run = [from.point];
    const go = (point: Vector, isOverland: boolean): void => {
      if (isOverland) path.push(...water.tighten(run));
      if (isOverland) run = [];
      run.push(point);
    };
    run.push(...through(from, first));
    go(vectorAt(xyz, first), from.link >= 0);
    for (const step of steps) go(vectorAt(xyz, ends[step ^ 1]), overland[step >> 1] === 1);
    run.push(...through(to, last).toReversed());
    go(to.point, to.link >= 0);
    return turnsOf([...path, ...water.tighten(run)]);
  }

  /** The river systems that an entry is in, rather than at the mouth of. */
  private riversAt({ ways }: Entry): number[] {
    const {
      rivers,
      adjacency: { first, steps },
    } = this.waters;
    return ways.flatMap(({ vertex }) => {
      const own = Array.from(steps.subarray(first[vertex], first[vertex + 1]), (step) => rivers[step >> 1]);
      return own.includes(-1) ? [] : own.slice(0, 1);
    });
  }

  /** A lower bound on the cost to an entry, by the straight line and by the landmarks. */
  private estimator({ point: [x, y, z], ways }: Entry, { names }: Closure): (vertex: number) => number {
    const { xyz, landmarks } = this.waters;
    const bound = boundTo(DEFAULT_AVOID.every((name) => names.includes(name)) ? landmarks.usual : landmarks.open, ways);
    return (vertex) => {
      const squared = (xyz[3 * vertex] - x) ** 2 + (xyz[3 * vertex + 1] - y) ** 2 + (xyz[3 * vertex + 2] - z) ** 2;
      return Math.max(Math.sqrt(squared) * EARTH_RADIUS_KM, bound(vertex));
    };
  }

  /** `edge` is the nearest of the coast, when that is known. */
  private entryAt(point: Vector, water: OpenWater, edge?: number): Entry {
    const { wetPoints } = this.waters;
    const ways: Way[] = [];
    let tried = 0;
    searchArcs(wetPoints, point, (near) => {
      if (water.isClear(point, near.point)) ways.push({ vertex: wetPoints.from[near.arc], cost: near.km, through: [] });
      return ++tried >= (ways.length < ENOUGH_WAYS && edge === undefined ? MOST_TRIED : LEAST_TRIED) || undefined;
    });
    if (ways.length >= ENOUGH_WAYS) return { point, link: -1, ways };
    // Deep in an inlet, little may be in sight, but the coast leads out.
    const nearest = edge ?? this.land.searchShore(point, false, (_, at) => at);
    for (const step of nearest === undefined ? [] : [1, -1]) {
      const way = this.alongCoast(point, nearest as number, step, water);
      if (way && !ways.some(({ vertex }) => vertex === way.vertex)) ways.push(way);
    }
    return { point, link: -1, ways };
  }

  /** The first mesh point round the ring from an edge, or -1. The vertices on the way go to `visit`. */
  private anchorFrom(edge: number, step: number, visit?: (vertex: number) => void): number {
    const ring = ringOf(this.land, edge);
    let vertex = step > 0 ? nextVertex(ring, edge, 1) : edge;
    for (let count = 0; count < ring.size; count++, vertex = nextVertex(ring, vertex, step)) {
      visit?.(vertex);
      if (this.waters.anchors[vertex] >= 0) return this.waters.anchors[vertex];
    }
    return -1;
  }

  private alongCoast(point: Vector, edge: number, step: number, water: OpenWater): Way | null {
    const ring = ringOf(this.land, edge);
    const points = [point];
    const reach = (next: Vector | undefined): boolean =>
      next !== undefined && water.isClear(points[points.length - 1], next) && points.push(next) > 0;
    const vertex = this.anchorFrom(
      edge,
      step,
      (corner) =>
        reach(offCorner(this.land, ring, corner, 0.2)?.point) || reach(offCorner(this.land, ring, corner, 0)?.point),
    );
    if (vertex < 0 || !reach(vectorAt(this.waters.xyz, vertex))) return null;
    const taut = water.tighten(points);
    return { vertex, cost: pathKm(taut), through: taut.slice(1, -1) };
  }
}

import { EARTH_RADIUS_KM } from '../geo/distance.ts';
import type { LandMask } from '../geo/land.ts';
import { arcKm, dot, leftOf, pathKm, type Vector, vectorAt } from '../geo/sphere.ts';
import { boundTo } from '../paths/landmarks.ts';
import { PlainSearch } from '../paths/plain-search.ts';
import { type Closure, isClosed } from './closure.ts';
import { Entries, type Entry, type Way } from './entries.ts';
import { OpenWater } from './open-water.ts';
import { bitsOf, DEFAULT_AVOID } from './passages.ts';
import type { Waters } from './waters.ts';

/** On a trip this short, the mesh is too coarse to say which side of an island is better. */
const SHORT_KM = 300;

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
  readonly entries: Entries;
  private readonly waters: Waters;
  private readonly search: PlainSearch;

  constructor(land: LandMask, waters: Waters) {
    this.waters = waters;
    this.land = land;
    this.entries = new Entries(land, waters);
    this.search = new PlainSearch(waters.adjacency, waters.stepCosts);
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
}

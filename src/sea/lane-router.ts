import { LRUCache } from 'lru-cache';
import { getOrMake, lazy } from '../base/collections.ts';
import { nearestPoint } from '../geo/arc-index.ts';
import { type Vector, vectorAt } from '../geo/sphere.ts';
import { PlainSearch } from '../paths/plain-search.ts';
import { searchOf, weigh } from '../paths/prepared.ts';
import { type Search, stepsBetween } from '../paths/search.ts';
import type { Closure } from './closure.ts';
import type { Lanes } from './lanes.ts';

const KEPT_CLOSURES = 16;
/** Customising this many takes about 40 ms. Above it, a search without shortcuts is the smaller pause. */
const MAX_TRIANGLES = 1_000_000;

export interface LanePath {
  readonly points: Vector[];
  readonly steps: readonly number[];
  readonly passages: string[];
}

/** Cheapest paths on the lanes alone, between the vertices nearest to two points. */
export class LaneRouter {
  readonly lanes: Lanes;
  private readonly open: Search;
  /** The passages that some edge goes through. Closing any other changes nothing. */
  private readonly used: ReadonlySet<string>;
  /** 1 for the edges that have a passage, which are too few to look each edge up for. */
  private readonly isLabelled: Uint8Array;
  private readonly closed = new LRUCache<string, Search>({ max: KEPT_CLOSURES });
  private readonly plain = lazy(() => new PlainSearch(this.lanes.prepared.adjacency, this.lanes.open.stepCosts));

  constructor(lanes: Lanes) {
    this.lanes = lanes;
    this.open = searchOf(lanes.prepared, lanes.open);
    this.used = new Set([...lanes.passages.values()].flat());
    this.isLabelled = new Uint8Array(lanes.prepared.edgeKm.length);
    for (const edge of lanes.passages.keys()) this.isLabelled[edge] = 1;
  }

  vertexNear(point: Vector): number {
    return nearestPoint(this.lanes.vertices, point);
  }

  endsOf(step: number): [Vector, Vector] {
    const { ends } = this.lanes.prepared.graph;
    return [vectorAt(this.lanes.xyz, ends[step]), vectorAt(this.lanes.xyz, ends[step ^ 1])];
  }

  path(from: number, to: number, closure: Closure): LanePath | null {
    const steps = this.steps(from, to, closure);
    if (!steps) return null;
    const { xyz, prepared } = this.lanes;
    const points = [vectorAt(xyz, from)];
    const passages: string[] = [];
    for (const step of steps) {
      points.push(vectorAt(xyz, prepared.graph.ends[step ^ 1]));
      if (!this.isLabelled[step >> 1]) continue;
      const names = this.lanes.passages.get(step >> 1) as readonly string[];
      passages.push(...(step & 1 ? names.toReversed() : names));
    }
    return { points, steps, passages };
  }

  isShut(edge: number, { names }: Closure): boolean {
    return this.isLabelled[edge] === 1 && this.lanes.passages.get(edge)?.some((name) => names.includes(name)) === true;
  }

  private steps(from: number, to: number, closure: Closure): number[] | null {
    const steps = stepsBetween(this.searchFor(closure), from, to);
    const allows = (edge: number): boolean =>
      !this.isShut(edge, closure) && !closure.areas?.touches(...this.endsOf(2 * edge));
    // A cheapest path that keeps clear of what the search knew nothing of is still the cheapest.
    if (!steps || steps.every((step) => allows(step >> 1))) return steps;
    const search = this.plain();
    search.start([{ vertex: from, cost: 0 }], { allows });
    return search.costTo([{ vertex: to, cost: 0 }]) < Infinity ? search.trace().steps : null;
  }

  /** A search that keeps out of the closed passages, if that is quick to prepare. */
  private searchFor(closure: Closure): Search {
    const { prepared, open, passages } = this.lanes;
    const names = closure.names.filter((name) => this.used.has(name));
    if (names.length === 0 || (prepared.hierarchy?.triangles ?? Infinity) > MAX_TRIANGLES) return this.open;
    return getOrMake(this.closed, JSON.stringify(names), () => {
      const costs = open.stepCosts.slice();
      for (const edge of passages.keys()) if (this.isShut(edge, closure)) costs.fill(Infinity, 2 * edge, 2 * edge + 2);
      return searchOf(prepared, weigh(prepared, costs));
    });
  }
}

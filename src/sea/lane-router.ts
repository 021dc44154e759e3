import { LRUCache } from 'lru-cache';
import { getOrMake, lazy } from '../base/collections.ts';
import { type NearArc, nearestArc } from '../geo/arc-index.ts';
import { type Vector, vectorAt } from '../geo/sphere.ts';
import { searchOf, weigh } from '../paths/prepared.ts';
import { PlainSearch, type Search } from '../paths/search.ts';
import type { Closure } from './closure.ts';
import type { Lanes } from './lanes.ts';

const KEPT_CLOSURES = 16;
/** Customising this many takes about 20 ms. Above it, a search without shortcuts is the smaller pause. */
const MAX_TRIANGLES = 1_000_000;

export interface LanePath {
  readonly points: Vector[];
  readonly steps: readonly number[];
  readonly passages: string[];
}

/** Cheapest paths on the lanes alone, between the vertices nearest to two points. */
export class LaneRouter {
  readonly lanes: Lanes;
  private readonly searches = new LRUCache<string, Search>({ max: KEPT_CLOSURES });
  private readonly plain = lazy(() => new PlainSearch(this.lanes.prepared.adjacency, this.lanes.stepCosts));

  constructor(lanes: Lanes) {
    this.lanes = lanes;
  }

  vertexNear(point: Vector): number {
    const { vertices } = this.lanes;
    return vertices.from[(nearestArc(vertices, point) as NearArc).arc];
  }

  endsOf(step: number): [Vector, Vector] {
    const { ends } = this.lanes.prepared.graph;
    return [vectorAt(this.lanes.xyz, ends[step]), vectorAt(this.lanes.xyz, ends[step ^ 1])];
  }

  path(from: number, to: number, closure: Closure): LanePath | null {
    const search = this.started(from, closure);
    if (search.costTo([{ vertex: to, cost: 0 }]) === Infinity) return null;
    const { xyz, prepared } = this.lanes;
    const { steps } = search.trace();
    const points = [vectorAt(xyz, from)];
    const passages: string[] = [];
    for (const step of steps) {
      points.push(vectorAt(xyz, prepared.graph.ends[step ^ 1]));
      const names = this.lanes.passages.get(step >> 1);
      if (names) passages.push(...(step & 1 ? names.toReversed() : names));
    }
    return { points, steps, passages };
  }

  isShut(edge: number, { names }: Closure): boolean {
    return this.lanes.passages.get(edge)?.some((name) => names.includes(name)) === true;
  }

  private started(vertex: number, closure: Closure): Search {
    const { prepared, stepCosts, passages } = this.lanes;
    const seeds = [{ vertex, cost: 0 }];
    if (closure.areas || (prepared.hierarchy?.triangles ?? Infinity) > MAX_TRIANGLES) {
      const allows = (edge: number): boolean =>
        !this.isShut(edge, closure) && !closure.areas?.touches(...this.endsOf(2 * edge));
      this.plain().start(seeds, { allows });
      return this.plain();
    }
    const search = getOrMake(this.searches, JSON.stringify(closure.names), () => {
      const costs = stepCosts.slice();
      for (const edge of passages.keys()) if (this.isShut(edge, closure)) costs.fill(Infinity, 2 * edge, 2 * edge + 2);
      return searchOf(prepared, weigh(prepared, costs));
    });
    search.start(seeds);
    return search;
  }
}

// What every search offers.

/** A vertex at which a path may start or end, and what it costs to get there or on from there. */
export interface Seed {
  readonly vertex: number;
  readonly cost: number;
}

export interface Trace {
  readonly first: number;
  readonly last: number;
  readonly steps: number[];
}

/** An exact search. */
export interface Search {
  /** Serves any number of `costTo`, or only the one to `end` if that is given, which can be quicker. */
  start(seeds: readonly Seed[], end?: readonly Seed[]): void;
  /** Infinity when there is no path. */
  costTo(seeds: readonly Seed[]): number;
  /** The path that the last `costTo` found. */
  trace(): Trace;
}

/** The steps of a cheapest path between two vertices, or null. */
export function stepsBetween(search: Search, from: number, to: number): number[] | null {
  return costBetween(search, from, to) < Infinity ? search.trace().steps : null;
}

export function costBetween(search: Search, from: number, to: number): number {
  const end = [{ vertex: to, cost: 0 }];
  search.start([{ vertex: from, cost: 0 }], end);
  return search.costTo(end);
}

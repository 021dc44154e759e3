import { type End, EPSILON, type Journey, mirrorQuery, type Query } from './query.ts';
import { Raptor } from './raptor.ts';

/** The share of the longest walk that the search for a first bound may use between rides. */
const SCOUT_WALK_SHARE = 0.25;

// Searches are synchronous, so one set of arrays serves them all.
let shared = new Raptor(0);

function raptorFor({ timeline }: Query): Raptor {
  if (shared.ready.time.length < timeline.nodeCount) shared = new Raptor(timeline.nodeCount);
  return shared;
}

/** When a journey reaches the far end of its search, on that search's clock. */
function farTime(query: Query, journey: Journey): number {
  return query.timeline.backward ? -journey.departure : journey.arrival;
}

export function isTimed(journey: Journey): boolean {
  return journey.rides.some((ride) => ride.trip >= 0);
}

/**
 * RAPTOR takes the first vehicle it can, even if the rider then waits an hour further on. Searching back from the far
 * end finds the journey that is just as good and spends the least time on the way.
 */
function tighten(query: Query, raptor: Raptor, journeys: Journey[]): Journey[] {
  const movable = (journey: Journey): boolean => (query.flexibleStart ? isTimed(journey) : journey.rides[0]?.trip >= 0);
  if (!journeys.some(movable)) return journeys;
  const ready = raptor.ready.time.slice(0, query.timeline.nodeCount);
  return journeys.map((journey) => {
    if (!movable(journey)) return journey;
    const back: Query = {
      ...mirrorQuery(query, -farTime(query, journey)),
      horizon: Infinity,
      limit: 10 * EPSILON - query.time,
      maxRides: journey.rides.length,
      allowWalkOnly: false,
    };
    return raptor.run(back, ready).findLast(movable) ?? journey;
  });
}

/** The journey that gets there first (on a mirrored timeline, leaves last), with the fewest rides on a tie. */
export function quickest(query: Query): Journey | undefined {
  const raptor = raptorFor(query);
  let { limit } = query;
  if (query.pace.chainWalks) {
    // Unbounded chains of walks flood the whole city, and a search with only short ones gives a bound cheaply.
    const pace = { ...query.pace, chainWalks: false, maxWalkKm: query.pace.maxWalkKm * SCOUT_WALK_SHARE };
    const bound = raptor.run({ ...query, pace }).at(-1);
    if (bound) limit = farTime(query, bound) + 10 * EPSILON;
  }
  return tighten(query, raptor, raptor.run({ ...query, limit }).slice(-1))[0];
}

/** The best journey for each number of transfers that beats fewer, fewest first. */
export function tradeOffs(query: Query): Journey[] {
  const raptor = raptorFor(query);
  const journeys = raptor.run(query);
  // Walking and one ride both make no transfer.
  if (journeys[1]?.rides.length === 1) journeys.shift();
  return tighten(query, raptor, journeys);
}

export interface Spread {
  /** The earliest time at each node, by any means. */
  readonly reached: Float64Array;
  /** The earliest time at each node from which a further walk is allowed. */
  readonly mayWalk: Float64Array;
}

const NOWHERE: End = { near: [], stops: null };

/** The earliest times at all nodes, up to the query's limit. */
export function spread(query: Query): Spread {
  const raptor = raptorFor(query);
  raptor.run({ ...query, to: NOWHERE, allowWalkOnly: false });
  const mayWalk = raptor.alighted.time.slice(0, query.timeline.nodeCount);
  for (const node of query.from.stops ?? []) mayWalk[node] = query.time;
  const reached = mayWalk.map((time, node) => Math.min(time, raptor.ready.time[node]));
  return { reached, mayWalk: query.pace.chainWalks ? reached : mayWalk };
}

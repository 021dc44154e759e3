import { lowerBounds } from './landmarks.ts';
import { type End, EPSILON, type Journey, mirrorQuery, type Query } from './query.ts';
import { Raptor } from './raptor.ts';

/** The share of the longest walk that the search for a first bound may use between rides. */
const SCOUT_WALK_SHARE = 0.25;

/** Most real journeys take less than this many times their lower bound, plus these seconds of waiting. */
const GUESS_FACTOR = 1.6;
const GUESS_SECONDS = 1500;
const MAX_GUESS_SECONDS = 86_400;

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

/**
 * RAPTOR prunes nothing until it first reaches the destination, so it is tried with a guessed limit first. Whatever it
 * finds within a limit is the true best; a guess that is too low only costs another try.
 */
function runWithGuesses(raptor: Raptor, query: Query): Journey | undefined {
  const guess = query.bounds ? GUESS_FACTOR * query.bounds.total + GUESS_SECONDS : Infinity;
  for (const seconds of guess < MAX_GUESS_SECONDS ? [guess, 1.5 * guess] : []) {
    const journey = raptor.run({ ...query, limit: Math.min(query.limit, query.time + seconds) }).at(-1);
    if (journey) return journey;
  }
  return raptor.run(query).at(-1);
}

/** The journey that gets there first (on a mirrored timeline, leaves last), with the fewest rides on a tie. */
export function quickest(asked: Query): Journey | undefined {
  const query = { ...asked, bounds: lowerBounds(asked) };
  const raptor = raptorFor(query);
  let scouted: Journey | undefined;
  if (query.pace.chainWalks && !query.bounds) {
    // Unbounded chains of walks flood the whole city, and a search with only short ones gives a bound cheaply.
    const pace = { ...query.pace, chainWalks: false, maxWalkKm: query.pace.maxWalkKm * SCOUT_WALK_SHARE };
    scouted = raptor.run({ ...query, pace }).at(-1);
  }
  const journey = scouted
    ? raptor.run({ ...query, limit: farTime(query, scouted) + 10 * EPSILON }).at(-1)
    : runWithGuesses(raptor, query);
  return journey && tighten(query, raptor, [journey])[0];
}

/** The best journey for each number of transfers that beats fewer, fewest first. */
export function tradeOffs(asked: Query): Journey[] {
  const query = { ...asked, bounds: lowerBounds(asked) };
  const raptor = raptorFor(query);
  const journeys = raptor.run(query);
  // Walking and one ride both make no transfer.
  if (journeys[1]?.rides.length === 1) journeys.shift();
  return tighten(query, raptor, journeys);
}

export interface Spread {
  /** The least seconds to each node, by any means. */
  readonly reached: Float64Array;
  /** The least seconds to each node after which a further walk is allowed. */
  readonly mayWalk: Float64Array;
}

const NOWHERE: End = { near: [], stops: null };

/** The times to all nodes, up to the query's limit. Nodes from `stopCount` up are for boarding some line or trip only. */
export function spread(query: Query, stopCount: number): Spread {
  const raptor = raptorFor(query);
  raptor.run({ ...query, to: NOWHERE, allowWalkOnly: false });
  const mayWalk = raptor.alighted.time.slice(0, query.timeline.nodeCount).map((time) => time - query.time);
  for (const node of query.from.stops ?? []) mayWalk[node] = 0;
  const reached = mayWalk.map((time, node) =>
    node < stopCount ? Math.min(time, raptor.ready.time[node] - query.time) : time,
  );
  return { reached, mayWalk: query.pace.chainWalks ? reached : mayWalk };
}

import { boundsForNow, lowerBounds } from './landmarks.ts';
import { leastWait } from './last-ride.ts';
import { type End, EPSILON, type Journey, mirrorQuery, type Query, shortestWalk } from './query.ts';
import { Raptor } from './raptor.ts';
import { Sweep } from './sweep.ts';

/** The share of the longest walk that the search for a first limit may use between rides. */
const SCOUT_WALK_SHARE = 0.25;

/** So few rounds cost less than a sweep, whose journey would often have more rides. */
const FEW_RIDES = 2;

// Searches are synchronous, so one set of arrays serves them all.
let shared = new Raptor(0);
let sweep = new Sweep(0);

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

/** Whether the rider may set out later than asked, to catch this journey's vehicles. */
function isMovable(query: Query, journey: Journey): boolean {
  return query.flexibleStart ? isTimed(journey) : journey.rides[0]?.trip >= 0;
}

/** The search from the far end, for whatever gets there by `arrival` and sets out in time. */
function backFrom(query: Query, arrival: number): Query {
  return { ...mirrorQuery(query, -arrival), horizon: Infinity, limit: 10 * EPSILON - query.time };
}

/**
 * RAPTOR takes the first vehicle it can, even if the rider then waits an hour further on. Searching back from the far
 * end finds the journey that is just as good and spends the least time on the way.
 */
function tighten(query: Query, raptor: Raptor, journeys: Journey[]): Journey[] {
  const movable = (journey: Journey): boolean => isMovable(query, journey);
  if (!journeys.some(movable)) return journeys;
  const ready = raptor.ready.time.slice(0, query.timeline.nodeCount);
  return journeys.map((journey) => {
    if (!movable(journey)) return journey;
    const back = { ...backFrom(query, farTime(query, journey)), maxRides: journey.rides.length, allowWalkOnly: false };
    return raptor.run(back, { ready }).findLast(movable) ?? journey;
  });
}

/** The earliest arrival with any number of rides, and the bounds that led to it. */
function earliest(query: Query): { arrival: number; ahead: Float64Array | undefined } {
  if (sweep.ready.length < query.timeline.nodeCount) sweep = new Sweep(query.timeline.nodeCount);
  const now = boundsForNow(query);
  const arrival = now ? sweep.run({ ...query, limit: Math.min(query.limit, now.until) }, now.ahead) : Infinity;
  if (arrival < Infinity) return { arrival, ahead: now?.ahead };
  const ahead = lowerBounds(query)?.ahead ?? undefined;
  return { arrival: sweep.run(query, ahead), ahead };
}

function byRounds(asked: Query, raptor: Raptor): Journey | undefined {
  const query = { ...asked, bounds: lowerBounds(asked) };
  const journey = raptor.run(query).at(-1);
  return journey && tighten(query, raptor, [journey])[0];
}

/**
 * RAPTOR prunes nothing until it first reaches the destination, so it is given a limit. Whatever it finds within one is
 * the true best.
 */
function quickestUntimed(query: Query, raptor: Raptor): Journey | undefined {
  const { from, to, pace, time } = query;
  const threeRides = time + shortestWalk(from, pace) + 3 * leastWait(query) + shortestWalk(to, pace);
  const journey = raptor.run({ ...query, limit: threeRides }).at(-1);
  if (journey) return journey;
  // Unbounded walks flood the whole city, and a search with only short ones gives a limit cheaply.
  const short = { ...pace, chainWalks: false, maxWalkKm: pace.maxWalkKm * SCOUT_WALK_SHARE };
  const scouted = raptor.run({ ...query, pace: short }).at(-1);
  return raptor.run({ ...query, limit: scouted ? farTime(query, scouted) + 10 * EPSILON : query.limit }).at(-1);
}

/** The journey that gets there first (on a mirrored timeline, leaves last), with the fewest rides on a tie. */
export function quickest(query: Query): Journey | undefined {
  const raptor = raptorFor(query);
  if (!query.timeline.hasTrips) return quickestUntimed(query, raptor);
  if (query.maxRides <= FEW_RIDES) return byRounds(query, raptor);
  const { arrival, ahead } = earliest(query);
  if (arrival === Infinity) return undefined;
  // Where a chain of walks can meet a rule, the two directions may judge it differently, and forwards decides.
  if (arrival <= query.horizon && (!query.pace.chainWalks || query.walks === query.walksBack)) {
    // The sweep's times leave RAPTOR a narrow way back, on which it finds the fewest rides and the latest start.
    const back = { ...backFrom(query, arrival), firstOnly: true, bounds: { ahead: null, behind: ahead ?? null } };
    const [journey] = raptor.run(back, {
      ready: sweep.ready,
      present: query.pace.chainWalks ? sweep.ready : sweep.off,
    });
    // There is none when the sweep broke a rule that only RAPTOR knows, such as the number of rides.
    if (!journey) return byRounds(query, raptor);
    if (isMovable(query, journey)) return journey;
  }
  return byRounds({ ...query, limit: arrival + 10 * EPSILON }, raptor) ?? byRounds(query, raptor);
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

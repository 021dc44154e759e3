import { checkNumber } from '../base/checks.ts';
import { limitExceeded, WaylineError } from '../base/errors.ts';
import type { Steps } from '../base/progress.ts';
import { chordBetween, pathKm, type Vector, vectorOf } from '../geo/sphere.ts';
import type { PreferredPort } from './areas.ts';
import { type Closure, closureOf } from './closure.ts';
import type { LaneRouter } from './lane-router.ts';
import { type Leg, type LegFinder, laneLegs, refinedLaneLegs, waterLegs } from './legs.ts';
import { checkAvoid, DEFAULT_AVOID } from './passages.ts';
import { type Located, locate } from './places.ts';
import { choosePorts, type PortList } from './port-choice.ts';
import { DEFAULT_SPEED_KNOTS, MAX_VIA, type SeaOptions, type SeaPlace, type SeaRouteOptions } from './request.ts';
import { routeAlong, SAME_POINT, type SeaRoute } from './route.ts';
import type { WaterRouter } from './water-router.ts';

/** Each is asked for only if the request needs it. */
export interface SeaSources {
  /** Null for the built-in world. */
  readonly ownLanes: LaneRouter | null;
  readonly worldLanes: () => LaneRouter;
  readonly waters: () => WaterRouter;
  readonly ports: () => PortList;
}

/** A route's request, checked, with its places found and its ports chosen. */
interface Itinerary {
  readonly start: Located;
  readonly via: readonly Located[];
  readonly end: Located;
  readonly closure: Closure;
  /** The ports of loading and discharge. With no choice of ports there is one pair, which is empty. */
  readonly pairs: readonly (readonly PreferredPort[])[];
  readonly warnings: readonly string[];
}

function closureFor({ ownLanes }: SeaSources, { avoid, avoidAreas }: SeaOptions): Closure {
  return closureOf(checkAvoid(avoid ?? DEFAULT_AVOID, ownLanes?.lanes.labels ?? []), avoidAreas);
}

function legFinder(
  sources: SeaSources,
  { refine }: SeaOptions,
  closure: Closure,
  stops?: readonly Vector[],
): LegFinder {
  const { ownLanes } = sources;
  if (refine === false) return laneLegs(ownLanes ?? sources.worldLanes(), closure);
  return ownLanes ? refinedLaneLegs(ownLanes, sources.waters(), closure) : waterLegs(sources.waters(), closure, stops);
}

function noRoute({ names, areas }: Closure): WaylineError {
  const closed = [...names, ...(areas ? ['the given areas'] : [])];
  const why = closed.length > 0 ? ` with ${closed.join(', ')} closed` : '';
  return new WaylineError('NO_ROUTE', `No sea route joins these places${why}.`);
}

/** Fails at once on a mistake in the request. Only the steps ask for the world, which may take seconds to load. */
export function planSeaRoute(
  sources: SeaSources,
  from: SeaPlace,
  to: SeaPlace,
  options: SeaRouteOptions,
): Steps<SeaRoute> {
  checkNumber('speedKnots', options.speedKnots ?? DEFAULT_SPEED_KNOTS, 0.1, 1000);
  if ((options.via?.length ?? 0) > MAX_VIA) throw limitExceeded(`A route may have at most ${MAX_VIA} via points.`);
  const [start, end, ...via] = [from, to, ...(options.via ?? [])].map((place) =>
    locate(place, () => sources.ports().book),
  );
  const closure = closureFor(sources, options);
  const { pairs, warnings } =
    (options.includePorts ?? Boolean(options.portChoice))
      ? choosePorts(start, end, sources.ports(), options.portChoice ?? {})
      : { pairs: [[]], warnings: [] };
  return sail(sources, { start, via, end, closure, pairs, warnings }, options);
}

function* sail(sources: SeaSources, itinerary: Itinerary, options: SeaRouteOptions): Steps<SeaRoute> {
  const { start, via, end, closure, pairs, warnings } = itinerary;
  const viaPoints = via.map(vectorOf);
  const masks = [options.refine !== false && sources.waters().land, closure.areas].filter((mask) => !!mask);
  const routes: SeaRoute[] = [];
  const skipped: string[] = [];
  // The legs between via points are the same for every pair of ports.
  const middle: (Leg | null)[] = [];
  for (const [loading, discharge] of pairs) {
    const stops = [vectorOf(loading?.port ?? start), ...viaPoints, vectorOf(discharge?.port ?? end)];
    const findLeg = legFinder(sources, options, closure, stops);
    const legs: Leg[] = [];
    for (let i = 1; i < stops.length && legs.length === i - 1; i++) {
      const isMiddle = i > 1 && i < stops.length - 1;
      const leg = isMiddle && middle[i] !== undefined ? middle[i] : findLeg(stops[i - 1], stops[i]);
      middle[i] = leg;
      if (leg) legs.push(leg);
      yield;
    }
    if (legs.length < stops.length - 1)
      skipped.push(`No route joins ${loading?.port.code} to ${discharge?.port.code}.`);
    else routes.push({ ...routeAlong(legs, [start, loading], via, [end, discharge], options, masks), warnings });
  }
  if (routes.length === 0) throw noRoute(closure);
  return { ...routes[0], alternatives: routes.slice(1), warnings: [...warnings, ...skipped] };
}

/** Kilometres, with a row for each of `from`. Null where there is no route. It too fails before its steps. */
export function planSeaMatrix(
  sources: SeaSources,
  from: readonly SeaPlace[],
  to: readonly SeaPlace[],
  options: SeaOptions,
): Steps<(number | null)[][]> {
  const [starts, ends] = [from, to].map((places) =>
    places.map((place) => vectorOf(locate(place, () => sources.ports().book))),
  );
  return measure(sources, starts, ends, closureFor(sources, options), options);
}

function* measure(
  sources: SeaSources,
  starts: readonly Vector[],
  ends: readonly Vector[],
  closure: Closure,
  options: SeaOptions,
): Steps<(number | null)[][]> {
  const findLeg = legFinder(sources, options, closure);
  const rows: (number | null)[][] = starts.map(() => []);
  for (const [row, start] of starts.entries()) {
    for (const end of ends) {
      const points = chordBetween(start, end) > SAME_POINT ? findLeg(start, end)?.points : [start];
      rows[row].push(points ? pathKm(options.appendEnds ? [start, ...points, end] : points) : null);
      yield;
    }
  }
  return rows;
}

import type { LineString } from 'geojson';
import { checkNumber } from '../base/checks.ts';
import { limitExceeded, WaylineError } from '../base/errors.ts';
import type { Steps } from '../base/progress.ts';
import type { LatLng, LngLat } from '../geo/distance.ts';
import type { LandMask } from '../geo/land.ts';
import { arcKm, chordBetween, type Vector, vectorOf } from '../geo/sphere.ts';
import type { PreferredPort } from './areas.ts';
import { type Closure, closureOf } from './closure.ts';
import { drawLine, drawnClearOf, positionNear } from './geometry.ts';
import type { LaneRouter } from './lane-router.ts';
import { type Leg, type LegFinder, laneLegs, refinedLaneLegs, waterLegs } from './legs.ts';
import { checkAvoid, DEFAULT_AVOID } from './passages.ts';
import { type Located, locate } from './places.ts';
import { choosePorts, type PortList } from './port-choice.ts';
import type { Port } from './ports.ts';
import { DEFAULT_SPEED_KNOTS, MAX_VIA, type SeaOptions, type SeaPlace, type SeaRouteOptions } from './request.ts';
import { pathKm } from './tighten.ts';
import { fromKm } from './units.ts';
import type { WaterRouter } from './water-router.ts';

/** Each is asked for only if the request needs it. */
export interface SeaSources {
  /** Null for the built-in world. */
  readonly ownLanes: LaneRouter | null;
  readonly worldLanes: () => LaneRouter;
  readonly waters: () => WaterRouter;
  readonly ports: () => PortList;
}

/** Where the route meets the water or the lanes for one given place. */
export interface SeaStop extends LatLng {
  /** How far that is from the place, or from its port when ports are included. */
  readonly snapKm: number;
  readonly port: Port | null;
  /** The port's share of its area, and that area's name, when it was a preferred port. */
  readonly share: number | null;
  readonly area: string | null;
}

export interface SeaRoute {
  readonly distanceKm: number;
  readonly durationSeconds: number;
  /** In the order sailed. */
  readonly passages: readonly string[];
  readonly from: SeaStop;
  readonly via: readonly SeaStop[];
  readonly to: SeaStop;
  /** The ends and turning points. Great circles join them. Longitudes go on past ±180 rather than jump. */
  readonly waypoints: LngLat[];
  /** The same line with enough positions to draw. */
  readonly geometry: LineString;
  /** The other routes, when several preferred ports match. */
  readonly alternatives: readonly SeaRoute[];
  readonly warnings: readonly string[];
}

const SAME_POINT = 1e-11;

/** The passages that a request closes. */
export function closedPassages(ownLanes: LaneRouter | null, { avoid }: SeaOptions): string[] {
  return checkAvoid(avoid ?? DEFAULT_AVOID, ownLanes?.lanes.labels ?? []);
}

function closureFor({ ownLanes }: SeaSources, options: SeaOptions): Closure {
  return closureOf(closedPassages(ownLanes, options), options.avoidAreas);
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

/** The points of some runs in turn, with no repeats. A route of no length still has two. */
function joined(runs: readonly (readonly Vector[])[]): Vector[] {
  const kept: Vector[] = [];
  for (const run of runs)
    for (const point of run)
      if (kept.length === 0 || chordBetween(kept[kept.length - 1], point) > SAME_POINT) kept.push(point);
  return kept.length > 1 ? kept : [kept[0], kept[0]];
}

function stopAt(point: Vector, place: Located, chosen?: PreferredPort): SeaStop {
  const [longitude, latitude] = positionNear(point);
  const snapKm = arcKm(point, vectorOf(chosen?.port ?? place));
  const area = chosen?.area ?? null;
  return {
    latitude,
    longitude,
    snapKm,
    port: chosen?.port ?? place.port,
    share: chosen && area ? chosen.share : null,
    area,
  };
}

/** A given end, and the port that was chosen for it. */
type End = readonly [place: Located, chosen: PreferredPort | undefined];

function routeAlong(
  legs: readonly Leg[],
  start: End,
  via: readonly Located[],
  end: End,
  options: SeaRouteOptions,
  masks: readonly LandMask[],
): Omit<SeaRoute, 'warnings'> {
  const landward = ([place, chosen]: End): Vector[] => {
    const points = options.appendEnds ? [vectorOf(place)] : [];
    return chosen ? [...points, vectorOf(chosen.port)] : points;
  };
  const { distanceKm, waypoints, line } = drawLine(
    joined([landward(start), ...legs.map((leg) => leg.points), landward(end).reverse()]),
  );
  const passages: string[] = [];
  for (const leg of legs) passages.push(...leg.passages.filter((name, i) => i === 0 || name !== leg.passages[i - 1]));
  const last = legs[legs.length - 1].points;
  return {
    distanceKm,
    durationSeconds: (fromKm(distanceKm, 'NAUTICAL_MILES') / (options.speedKnots ?? DEFAULT_SPEED_KNOTS)) * 3600,
    passages,
    from: stopAt(legs[0].points[0], ...start),
    via: via.map((place, i) => stopAt(legs[i + 1].points[0], place)),
    to: stopAt(last[last.length - 1], ...end),
    waypoints,
    geometry: { type: 'LineString', coordinates: masks.length > 0 ? drawnClearOf(masks, line) : line },
    alternatives: [],
  };
}

export function* planSeaRoute(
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
      : { pairs: [[undefined, undefined]], warnings: [] };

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

/** Kilometres, with a row for each of `from`. Null where there is no route. */
export function* planSeaMatrix(
  sources: SeaSources,
  from: readonly SeaPlace[],
  to: readonly SeaPlace[],
  options: SeaOptions,
): Steps<(number | null)[][]> {
  const [starts, ends] = [from, to].map((places) =>
    places.map((place) => vectorOf(locate(place, () => sources.ports().book))),
  );
  const findLeg = legFinder(sources, options, closureFor(sources, options));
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

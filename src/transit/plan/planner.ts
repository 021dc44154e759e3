import { checkInteger } from '../../base/checks.ts';
import { limitExceeded, WaylineError } from '../../base/errors.ts';
import type { Steps } from '../../base/progress.ts';
import { formatDate } from '../../base/time.ts';
import type { Query } from '../search/query.ts';
import { quickest, tradeOffs } from '../search/search.ts';
import { type Itinerary, toItinerary } from './itinerary.ts';
import type { PlaceRef, Terminus, Traveller } from './request.ts';

export const MAX_WINDOW_MINUTES = 1440;
/** An untimed route can start at any moment and hide timed ones, so a window is then searched at this step. */
const UNTIMED_STEP_SECONDS = 60;

export interface RouteRequest {
  readonly from: PlaceRef;
  readonly to: PlaceRef;
  /** The instant to leave at, or to arrive by. */
  readonly time: number;
  readonly arriveBy: boolean;
}

export interface Window {
  readonly routes: Itinerary[];
  /** The first departure after the window (the last arrival before it, for `arriveBy`), if one was met. */
  readonly beyond: number | null;
}

const hasRide = (route: Itinerary): boolean => route.legs.some((leg) => leg.ride);
const hasTimedRide = (route: Itinerary): boolean => route.legs.some((leg) => leg.ride?.run);
const duration = (route: Itinerary): number => route.arriveAt - route.departAt;

function beats(a: Itinerary, b: Itinerary): boolean {
  return a.departAt >= b.departAt && a.arriveAt <= b.arriveAt && a.transfers <= b.transfers;
}

/** Answers one pair of ends. */
export class Planner {
  private readonly traveller: Traveller;
  private readonly request: RouteRequest;
  private readonly from: Terminus;
  private readonly to: Terminus;

  constructor(traveller: Traveller, request: RouteRequest) {
    this.traveller = traveller;
    this.request = request;
    this.from = traveller.locateNearStop(request.from, 'from');
    this.to = traveller.locateNearStop(request.to, 'to');
  }

  /** The quickest route, with the fewest rides on a tie. */
  quickest(): Itinerary {
    const { query, schedule } = this.traveller.query(this.from, this.to, this.request.time, this.request.arriveBy);
    const journey = quickest(query);
    return this.found(
      journey ? [toItinerary(this.traveller, schedule, journey, this.from.place, this.to.place)] : [],
    )[0];
  }

  /** The best route for each number of transfers that beats fewer, the quickest first. */
  tradeOffs(): Itinerary[] {
    return this.found(this.search(this.request.time, {})).reverse();
  }

  /**
   * The routes that no other beats on departure, arrival and transfers, among those that leave in the `minutes` from
   * the time asked for, or arrive in the `minutes` up to it. Each search starts just after the first route of the last.
   */
  *window(minutes: number): Steps<Window> {
    if (minutes > MAX_WINDOW_MINUTES)
      throw limitExceeded(`windowMinutes is ${minutes}, and the limit is ${MAX_WINDOW_MINUTES}.`);
    checkInteger('windowMinutes', minutes, 1, MAX_WINDOW_MINUTES);
    if (!this.traveller.network.hasTimetables()) return { routes: this.tradeOffs(), beyond: null };
    const { time, arriveBy } = this.request;
    const sign = arriveBy ? -1 : 1;
    const offsetOf = (route: Itinerary): number => sign * ((arriveBy ? route.arriveAt : route.departAt) - time);

    const met = this.search(time, { maxRides: 0 });
    const walkSeconds = met.length > 0 ? duration(met[0]) : Infinity;
    for (let offset = 0; offset < minutes * 60; ) {
      const routes = this.search(time + sign * offset, { allowWalkOnly: false, flexibleStart: true });
      const timed = routes.filter(hasTimedRide);
      met.push(...(offset === 0 ? routes : timed).filter((route) => duration(route) < walkSeconds));
      const next = Math.max(offset, Math.min(...timed.map(offsetOf))) + 1;
      offset = timed.length < routes.length ? Math.min(next, offset + UNTIMED_STEP_SECONDS) : next;
      yield;
    }
    // Of two equal routes, the first is kept.
    const unbeaten = this.found(met).filter(
      (route, i) => !met.some((other, j) => beats(other, route) && (j < i || !beats(route, other))),
    );
    const later = unbeaten.map(offsetOf).filter((offset) => offset >= minutes * 60);
    return {
      routes: unbeaten
        .filter((route) => offsetOf(route) < minutes * 60)
        .sort((a, b) => a.departAt - b.departAt || a.arriveAt - b.arriveAt),
      beyond: later.length > 0 ? time + sign * Math.min(...later) : null,
    };
  }

  private search(time: number, overrides: Partial<Query>): Itinerary[] {
    const { query, schedule } = this.traveller.query(this.from, this.to, time, this.request.arriveBy);
    return tradeOffs({ ...query, ...overrides }).map((journey) =>
      toItinerary(this.traveller, schedule, journey, this.from.place, this.to.place),
    );
  }

  /** Passes routes on, or says why there are none. A walk is no answer when the cause is a timetable that has run out. */
  private found(routes: Itinerary[]): Itinerary[] {
    if (routes.some(hasRide)) return routes;
    const { network, settings } = this.traveller;
    if (routes.length === 0 || network.onlyTimetables()) checkServicePeriod(this.traveller, this.request.time);
    if (routes.length > 0) return routes;
    const within = network.hasTimetables() ? ' within 24 hours of that time' : '';
    throw new WaylineError('NO_ROUTE', 'No hay rutas disponibles', {
      detail: `Both ends have stops, but nothing joins them${within} with walks of up to ${settings.maxWalkKm} km and these options.`,
    });
  }
}

export function checkServicePeriod({ network }: Traveller, instant: number): void {
  const period = network.hasTimetables() ? network.servicePeriod() : null;
  const day = network.zone.dayOf(instant);
  if (!period || (day >= period.first && day <= period.last)) return;
  const [firstDate, lastDate] = [formatDate(period.first), formatDate(period.last)];
  throw new WaylineError(
    'OUTSIDE_SERVICE_PERIOD',
    `The timetable covers ${firstDate} to ${lastDate}, not ${formatDate(day)}.`,
    { firstDate, lastDate },
  );
}

import { checkNumber } from '../../base/checks.ts';
import { badInput, limitExceeded } from '../../base/errors.ts';
import type { Steps } from '../../base/progress.ts';
import type { Disc } from '../../geo/discs.ts';
import type { StopRecord } from '../model.ts';
import { EPSILON } from '../search/query.ts';
import { type Spread, spread } from '../search/search.ts';
import { roundUp } from './itinerary.ts';
import { checkServicePeriod } from './planner.ts';
import type { PlaceRef, Terminus, Traveller } from './request.ts';

export const MAX_REACH_MINUTES = 1440;
export const MAX_MATRIX_ORIGINS = 250;
export const MAX_MATRIX_DESTINATIONS = 1000;

function secondsOf(name: string, minutes: number): number {
  if (minutes > MAX_REACH_MINUTES) throw limitExceeded(`${name} is ${minutes}, and the limit is ${MAX_REACH_MINUTES}.`);
  return checkNumber(name, minutes, 0, MAX_REACH_MINUTES) * 60;
}

/** How long it takes from one place to everywhere, counted from `instant`, so that the first wait is included. */
export class Reach {
  private readonly traveller: Traveller;
  private readonly from: Terminus;
  private readonly limit: number;
  private readonly times: Spread;

  constructor(traveller: Traveller, from: Terminus, instant: number, limitSeconds: number) {
    if (traveller.hasVias) throw badInput('via applies to routes only.');
    if (traveller.network.onlyTimetables()) checkServicePeriod(traveller, instant);
    this.traveller = traveller;
    this.from = from;
    this.limit = limitSeconds + 10 * EPSILON;
    const { query } = traveller.query(from, from, instant, false);
    this.times = spread({ ...query, limit: query.time + this.limit }, traveller.network.platforms().length);
  }

  static within(traveller: Traveller, from: PlaceRef, instant: number, minutes: number): Reach {
    return new Reach(traveller, traveller.locateNearStop(from, 'from'), instant, secondsOf('minutes', minutes));
  }

  /** Null past the limit. */
  secondsTo(to: Terminus): number | null {
    const times = to.end.stops ? this.times.reached : this.times.mayWalk;
    let least = this.traveller.directSeconds(this.from, to);
    for (const { index, km } of to.end.near)
      least = Math.min(least, times[index] + km * this.traveller.pace.walkSecondsPerKm);
    return least < this.limit ? roundUp(least) : null;
  }

  /** Soonest first. */
  stops(): { stop: StopRecord; seconds: number }[] {
    return this.byStop(this.times.reached, this.limit)
      .map(({ stop, seconds }) => ({ stop, seconds: roundUp(seconds) }))
      .sort((a, b) => a.seconds - b.seconds);
  }

  /** Round the origin and each stop reached, as far as one can still walk within `minutes`, by default the limit. */
  discs(minutes?: number | null): Disc[] {
    const limit =
      minutes === null || minutes === undefined
        ? this.limit
        : checkNumber('minutes', minutes, 0, this.limit / 60) * 60 + EPSILON;
    const { settings, pace } = this.traveller;
    const radiusKm = (seconds: number): number =>
      Math.min(settings.maxWalkKm, (limit - seconds) / pace.walkSecondsPerKm);
    const starts = [{ stop: this.from.place, seconds: 0 }, ...this.byStop(this.times.mayWalk, limit)];
    return [
      ...starts.map(({ stop, seconds }) => ({ centre: stop, radiusKm: radiusKm(seconds) })),
      ...this.byStop(this.times.reached, limit).map(({ stop }) => ({ centre: stop, radiusKm: 0 })),
    ];
  }

  private byStop(times: Float64Array, limit: number): { stop: StopRecord; seconds: number }[] {
    const least = new Map<StopRecord, number>();
    const footpaths = this.traveller.network.footpaths();
    times.forEach((seconds, node) => {
      if (seconds < (least.get(footpaths.stopOf(node)) ?? limit)) least.set(footpaths.stopOf(node), seconds);
    });
    return [...least].map(([stop, seconds]) => ({ stop, seconds }));
  }
}

export function checkMatrixSize(origins: number, destinations: number): void {
  if (origins > MAX_MATRIX_ORIGINS || destinations > MAX_MATRIX_DESTINATIONS) {
    throw limitExceeded(
      `A matrix has at most ${MAX_MATRIX_ORIGINS} origins and ${MAX_MATRIX_DESTINATIONS} destinations.`,
    );
  }
}

/** One search for each origin. A pair with no route, or with an end that has no stop in range, is null. */
export function* travelTimeMatrix(
  traveller: Traveller,
  from: readonly PlaceRef[],
  to: readonly PlaceRef[],
  instant: number,
  maxMinutes: number | null | undefined,
): Steps<(number | null)[][]> {
  const limit = maxMinutes === null || maxMinutes === undefined ? Infinity : secondsOf('maxMinutes', maxMinutes);
  const inRange = ({ end }: Terminus): boolean => end.near.length > 0;
  const destinations: Terminus[] = [];
  for (const place of to) {
    destinations.push(traveller.locate(place));
    yield;
  }
  const rows: (number | null)[][] = [];
  for (const origin of from.map((place) => traveller.locate(place))) {
    const reach = new Reach(traveller, origin, instant, limit);
    rows.push(
      destinations.map((destination) =>
        inRange(origin) && inRange(destination) ? reach.secondsTo(destination) : null,
      ),
    );
    yield;
  }
  return rows;
}

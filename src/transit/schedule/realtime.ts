import { DAY_SECONDS } from '../../base/time.ts';
import type { RunTimes, Trip } from './timetable.ts';

/** A predicted arrival or departure: an instant, or else a delay in seconds. */
export interface Prediction {
  readonly time: number | null;
  readonly delay: number | null;
}

export interface CallUpdate {
  readonly sequence: number | null;
  readonly stopId: string | null;
  readonly arrival: Prediction | null;
  readonly departure: Prediction | null;
  readonly status: 'SCHEDULED' | 'SKIPPED' | 'NO_DATA';
}

export interface TripUpdate {
  /** The id of its entity in the feed. */
  readonly id: string;
  readonly tripId: string;
  readonly serviceDay: number;
  /** Tells apart the runs of a trip that has frequencies. */
  readonly start: number;
  readonly cancelled: boolean;
  readonly delay: number | null;
  readonly calls: readonly CallUpdate[];
  readonly expiresAt: number;
}

export interface Translation {
  readonly language: string | null;
  readonly text: string;
}

/** What an alert is about. Every field that is set must match. */
export interface AlertSubject {
  readonly agencyId: string | null;
  readonly lineId: string | null;
  readonly routeType: number | null;
  readonly direction: number | null;
  readonly tripId: string | null;
  readonly stopId: string | null;
}

export interface Alert {
  readonly id: string;
  readonly header: readonly Translation[];
  readonly description: readonly Translation[];
  readonly url: readonly Translation[];
  readonly cause: string;
  readonly effect: string;
  readonly severity: string;
  /** Empty means always. */
  readonly periods: readonly { readonly start: number | null; readonly end: number | null }[];
  readonly subjects: readonly AlertSubject[];
  readonly expiresAt: number;
}

/** What one source has sent. */
export interface RealtimeFeed {
  readonly updates: readonly TripUpdate[];
  readonly alerts: readonly Alert[];
}

/** What is known of a network right now, beyond its timetable. Immutable, so results are cached by its identity. */
export interface Realtime {
  readonly updates: ReadonlyMap<string, readonly TripUpdate[]>;
  readonly alerts: readonly Alert[];
}

export const NO_REALTIME: Realtime = { updates: new Map(), alerts: [] };

/** Predictions further than this from the timetable are mistakes. */
export const MAX_DELAY_SECONDS = DAY_SECONDS / 2;

/** The position of each call update in the trip, or -1. They come in order, which places them on a loop. */
export function positionsOf(calls: readonly CallUpdate[], trip: Trip, stopIds: readonly string[]): number[] {
  let next = 0;
  return calls.map(({ sequence, stopId }) => {
    let at = sequence === null ? -1 : trip.rules.sequences.indexOf(sequence);
    if (stopId !== null && stopIds[at] !== stopId) {
      const later = stopIds.indexOf(stopId, next);
      const named = later >= 0 ? later : stopIds.indexOf(stopId);
      if (named >= 0) at = named;
    }
    if (at >= 0) next = at + 1;
    return at;
  });
}

/**
 * A run's times under an update, and the calls that it skips. As GTFS-Realtime says, a delay carries on to later calls
 * until another replaces it. Times that would run backwards are held, so the result is always a possible trip.
 */
export function applyUpdate(
  update: TripUpdate,
  trip: Trip,
  stopIds: readonly string[],
  start: number,
): { times: RunTimes; skipped: Uint8Array } {
  const arrivals = trip.times.arrivals.slice();
  const departures = trip.times.departures.slice();
  const skipped = new Uint8Array(arrivals.length);
  const byPosition = new Map(positionsOf(update.calls, trip, stopIds).map((at, i) => [at, update.calls[i]]));
  const delayOf = (prediction: Prediction | null | undefined, planned: number): number | null => {
    const delay = prediction?.time != null ? prediction.time - start - planned : (prediction?.delay ?? null);
    return delay !== null && Math.abs(delay) <= MAX_DELAY_SECONDS ? delay : null;
  };
  let delay = delayOf({ time: null, delay: update.delay }, 0) ?? 0;
  let predicted = -1;
  for (let at = 0; at < arrivals.length; at++) {
    const call = byPosition.get(at);
    if (call?.status === 'SKIPPED') skipped[at] = 1;
    if (call?.status === 'NO_DATA') delay = 0;
    const known = call?.status === 'SCHEDULED' ? call : undefined;
    const arrivalDelay = delayOf(known?.arrival, arrivals[at]);
    const departureDelay = delayOf(known?.departure, departures[at]);
    arrivals[at] += arrivalDelay ?? departureDelay ?? delay;
    delay = departureDelay ?? arrivalDelay ?? delay;
    departures[at] += delay;
    if (arrivalDelay !== null || departureDelay !== null) {
      // A vehicle that has made up time passed the calls since its last prediction sooner too.
      for (let before = at - 1; before > predicted && departures[before] > arrivals[at]; before--) {
        departures[before] = Math.max(arrivals[at], predicted >= 0 ? departures[predicted] : -Infinity);
        arrivals[before] = Math.min(arrivals[before], departures[before]);
      }
      predicted = at;
    }
    if (at > 0) arrivals[at] = Math.max(arrivals[at], departures[at - 1]);
    departures[at] = Math.max(departures[at], arrivals[at]);
  }
  return { times: { arrivals, departures }, skipped };
}

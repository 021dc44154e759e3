import type { Catalog } from '../catalog.ts';
import type { StopRecord } from '../model.ts';
import type { Run } from '../schedule/runs.ts';
import { ALIGHT, BOARD } from '../search/timeline.ts';
import type { Leg } from './itinerary.ts';

export interface StopTime {
  readonly stop: StopRecord;
  readonly arriveAt: number;
  readonly departAt: number;
  readonly scheduledArriveAt: number;
  readonly scheduledDepartAt: number;
  readonly estimated: boolean;
  readonly canBoard: boolean;
  readonly canAlight: boolean;
}

/** The calls of a run from one position to another, by default all. */
export function stopTimesOf(catalog: Catalog, run: Run, first = 0, last = run.flags.length - 1): StopTime[] {
  const { start, times, trip, flags } = run;
  return catalog.stopsOf(run.branch, first, last + 1).map((stop, i) => ({
    stop,
    arriveAt: start + times.arrivals[first + i],
    departAt: start + times.departures[first + i],
    scheduledArriveAt: start + trip.times.arrivals[first + i],
    scheduledDepartAt: start + trip.times.departures[first + i],
    estimated: trip.rules.estimated[first + i] === 1,
    canBoard: (flags[first + i] & BOARD) !== 0 && first + i < flags.length - 1,
    canAlight: (flags[first + i] & ALIGHT) !== 0 && first + i > 0,
  }));
}

/** Empty for a walk. With no timetable, the ride's time is shared out by distance. */
export function stopTimesOfLeg(catalog: Catalog, { ride, stops, departAt, arriveAt }: Leg): StopTime[] {
  if (!ride) return [];
  const { branch, run, first, last } = ride;
  if (run) return stopTimesOf(catalog, run, first, last);
  const km = catalog.kmAlong(branch);
  return stops.map((stop, i) => {
    const at =
      departAt + Math.round(((arriveAt - departAt) * (km[first + i] - km[first])) / (km[last] - km[first]) || 0);
    return {
      stop,
      arriveAt: at,
      departAt: at,
      scheduledArriveAt: at,
      scheduledDepartAt: at,
      estimated: true,
      canBoard: true,
      canAlight: true,
    };
  });
}

import { getOrMake } from '../../base/collections.ts';
import type { Catalog } from '../catalog.ts';
import type { BranchRecord, ClosureRecord } from '../model.ts';
import { ALIGHT, BOARD } from '../search/timeline.ts';
import { runsOn } from './calendar.ts';
import { closuresAlong, isClosed } from './closures.ts';
import { applyUpdate, MAX_DELAY_SECONDS, type Realtime } from './realtime.ts';
import { type CallRules, NOT_AVAILABLE, type RunTimes, startsOf, type Trip } from './timetable.ts';

/** One vehicle making one trip on one day, with realtime data and closures applied. */
export interface Run {
  readonly branch: BranchRecord;
  readonly trip: Trip;
  readonly serviceDay: number;
  /** The instant of the planned first departure, from which `times` count. */
  readonly start: number;
  readonly times: RunTimes;
  /** BOARD and ALIGHT for each call. Runs that follow the timetable's rules share one array. */
  readonly flags: Uint8Array;
  readonly realtime: boolean;
  readonly cancelled: boolean;
}

const plannedFlags = new WeakMap<CallRules, Uint8Array>();
const latestTimes = new WeakMap<readonly Trip[], number>();

export function flagsOf(rules: CallRules): Uint8Array {
  return getOrMake(plannedFlags, rules, () =>
    rules.pickups.map(
      (pickup, at) => (pickup === NOT_AVAILABLE ? 0 : BOARD) | (rules.dropOffs[at] === NOT_AVAILABLE ? 0 : ALIGHT),
    ),
  );
}

export function endOf(run: Run): number {
  return run.start + run.times.arrivals[run.times.arrivals.length - 1];
}

function withClosures(run: Run, closures: ClosureRecord[][]): Run {
  const { start, times } = run;
  const flags = run.flags.map((flag, at) => {
    const noBoarding = isClosed(closures[at], start + times.departures[at]) ? BOARD : 0;
    return flag & ~(noBoarding | (isClosed(closures[at], start + times.arrivals[at]) ? ALIGHT : 0));
  });
  return { ...run, flags };
}

function withRealtime(run: Run, realtime: Realtime, start: number): Run {
  const update = realtime.updates
    .get(run.trip.id)
    ?.find(
      (candidate) => candidate.serviceDay === run.serviceDay && (!run.trip.frequencies || candidate.start === start),
    );
  if (!update) return run;
  if (update.cancelled) return { ...run, flags: run.flags.map(() => 0), realtime: true, cancelled: true };
  const { times, skipped } = applyUpdate(update, run.trip, run.branch.stopIds, run.start);
  return { ...run, times, flags: run.flags.map((flag, at) => (skipped[at] ? 0 : flag)), realtime: true };
}

/** The runs of a branch on one service day, in no particular order. */
export function runsOfDay(catalog: Catalog, branch: BranchRecord, serviceDay: number, realtime: Realtime): Run[] {
  const runs: Run[] = [];
  if (branch.stopIds.length < 2) return runs;
  const dayStart = catalog.zone.serviceDayStart(serviceDay);
  const closures = closuresAlong(catalog, branch);
  const running = new Map<string, boolean>();
  for (const trip of catalog.tripsOf(branch)) {
    const runsToday = getOrMake(running, trip.serviceId, () => {
      const service = catalog.services().get(trip.serviceId);
      return service !== undefined && runsOn(service, serviceDay);
    });
    if (!runsToday) continue;
    const flags = flagsOf(trip.rules);
    for (const start of startsOf(trip)) {
      const planned = {
        branch,
        trip,
        serviceDay,
        start: dayStart + start,
        times: trip.times,
        flags,
        realtime: false,
        cancelled: false,
      };
      const run = realtime.updates.size > 0 ? withRealtime(planned, realtime, start) : planned;
      runs.push(closures ? withClosures(run, closures) : run);
    }
  }
  return runs;
}

/** The runs of a branch that are under way at some time between two instants, whatever their service day. */
export function runsBetween(
  catalog: Catalog,
  branch: BranchRecord,
  from: number,
  until: number,
  realtime: Realtime,
): Run[] {
  const trips = catalog.tripsOf(branch);
  const latest = getOrMake(latestTimes, trips, () =>
    trips.reduce((most, { start, frequencies, times }) => {
      const lastStart = frequencies ? Math.max(...frequencies.map((entry) => entry.end)) : start;
      return Math.max(most, lastStart + (times.arrivals.at(-1) ?? 0));
    }, 0),
  );
  const late = realtime.updates.size > 0 ? MAX_DELAY_SECONDS : 0;
  const runs: Run[] = [];
  // A service day starts within an hour or two of midnight, so one more day each way covers it.
  for (let day = catalog.zone.dayOf(from - latest - late) - 1; day <= catalog.zone.dayOf(until + late) + 1; day++) {
    const dayStart = catalog.zone.serviceDayStart(day);
    if (dayStart + latest + late < from || dayStart - late > until) continue;
    for (const run of runsOfDay(catalog, branch, day, realtime)) {
      if (endOf(run) >= from && run.start + run.times.departures[0] <= until) runs.push(run);
    }
  }
  return runs;
}

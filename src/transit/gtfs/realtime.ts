// GTFS-Realtime feeds, matched to a network's trips.

import { badInput, quote } from '../../base/errors.ts';
import { dayNumber, MAX_INSTANT, parseClock } from '../../base/time.ts';
import type { Catalog } from '../catalog.ts';
import type { BranchRecord } from '../model.ts';
import { Report } from '../report.ts';
import { runsOn } from '../schedule/calendar.ts';
import {
  type Alert,
  type CallUpdate,
  type Prediction,
  positionsOf,
  type RealtimeFeed,
  type Translation,
  type TripUpdate,
} from '../schedule/realtime.ts';
import { startsOf, type Trip } from '../schedule/timetable.ts';
import {
  type AlertMessage,
  type Descriptor,
  decodeMessage,
  type Event,
  type Translated,
  type UpdateMessage,
} from './realtime-message.ts';

/** CANCELED, and DELETED, which is newer than the bindings and so comes as its number. */
const CANCELLED: readonly unknown[] = ['CANCELED', 7];
const RUNNING: readonly unknown[] = [undefined, 'SCHEDULED', 'UNSCHEDULED'];

interface Match {
  readonly branch: BranchRecord;
  readonly trip: Trip;
  readonly serviceDay: number;
  readonly start: number;
}

/** The run that a descriptor means. With no date, it is the one whose time is nearest to `now`. */
function matchRun(
  catalog: Catalog,
  { tripId, routeId, directionId, startTime, startDate }: Descriptor,
  now: number,
): Match | undefined {
  const time = parseClock(startTime ?? '');
  const branches = tripId
    ? [catalog.branchOfTrip(tripId) ?? []].flat()
    : catalog
        .branches()
        .filter((branch) => branch.lineId === routeId && (directionId ?? branch.direction) === branch.direction);
  const date = /^(\d{4})(\d\d)(\d\d)$/.exec(startDate ?? '');
  const today = catalog.zone.dayOf(now);
  const days = date ? [dayNumber(+date[1], +date[2], +date[3])] : [today - 2, today - 1, today, today + 1];
  let best: { match: Match; gap: number } | undefined;
  for (const branch of branches) {
    for (const trip of catalog.tripsOf(branch)) {
      if (tripId ? trip.id !== tripId : !startsOf(trip).includes(time)) continue;
      if (trip.frequencies && Number.isNaN(time)) continue;
      // A vehicle on a headway reports when it really left, which need not be a planned start.
      const start = startsOf(trip).reduce((a, b) => (Math.abs(b - time) < Math.abs(a - time) ? b : a));
      const service = catalog.services().get(trip.serviceId);
      for (const serviceDay of days.filter((day) => service && runsOn(service, day))) {
        const leaves = catalog.zone.serviceDayStart(serviceDay) + start;
        const gap = Math.max(0, leaves - now, now - leaves - (trip.times.arrivals.at(-1) ?? 0));
        if (!best || gap < best.gap) best = { match: { branch, trip, serviceDay, start }, gap };
      }
    }
  }
  return best?.match;
}

function predictionOf(event: Event | undefined): Prediction | null {
  return event && (event.time || event.delay !== undefined)
    ? { time: event.time || null, delay: event.delay ?? null }
    : null;
}

function readUpdate(
  catalog: Catalog,
  id: string,
  message: UpdateMessage,
  now: number,
  report: Report,
): Omit<TripUpdate, 'expiresAt'> | null {
  const descriptor = message.trip ?? {};
  const note = (text: string): null => {
    report.note('SKIPPED', text, null, { line: null, detail: `trip ${quote(descriptor.tripId ?? id)}` });
    return null;
  };
  const cancelled = CANCELLED.includes(descriptor.scheduleRelationship);
  if (!cancelled && !RUNNING.includes(descriptor.scheduleRelationship))
    return note('Added, duplicated and replacement trips are not used.');
  const match = matchRun(catalog, descriptor, now);
  if (!match) return note('An update matches no trip that runs on its day.');
  const calls = (message.stopTimeUpdate ?? []).map(
    (call): CallUpdate => ({
      sequence: call.stopSequence ?? null,
      stopId: call.stopId || null,
      arrival: predictionOf(call.arrival),
      departure: predictionOf(call.departure),
      status:
        call.scheduleRelationship === 'SKIPPED' || call.scheduleRelationship === 'NO_DATA'
          ? call.scheduleRelationship
          : 'SCHEDULED',
    }),
  );
  if (positionsOf(calls, match.trip, match.branch.stopIds).includes(-1))
    note('A stop time update names a stop that is not on its trip.');
  return {
    id,
    tripId: match.trip.id,
    serviceDay: match.serviceDay,
    start: match.start,
    cancelled,
    delay: message.delay ?? null,
    calls,
  };
}

function readAlert(id: string, message: AlertMessage): Omit<Alert, 'expiresAt'> {
  const texts = (value: Translated | undefined): Translation[] =>
    (value?.translation ?? []).map(({ text, language }) => ({ text: text ?? '', language: language || null }));
  const instant = (value: number | undefined): number | null => (value && Math.abs(value) < MAX_INSTANT ? value : null);
  return {
    id,
    header: texts(message.headerText),
    description: texts(message.descriptionText),
    url: texts(message.url),
    cause: String(message.cause ?? 'UNKNOWN_CAUSE'),
    effect: String(message.effect ?? 'UNKNOWN_EFFECT'),
    severity: String(message.severityLevel ?? 'UNKNOWN_SEVERITY'),
    periods: (message.activePeriod ?? []).map(({ start, end }) => ({ start: instant(start), end: instant(end) })),
    subjects: (message.informedEntity ?? []).map((entity) => ({
      agencyId: entity.agencyId || null,
      lineId: entity.routeId || entity.trip?.routeId || null,
      routeType: entity.routeType ?? null,
      direction: entity.directionId ?? null,
      tripId: entity.trip?.tripId || null,
      stopId: entity.stopId || null,
    })),
  };
}

export interface RealtimeReading {
  readonly feed: RealtimeFeed;
  /** For a differential feed, the entities that it replaces or deletes. Null when it replaces all. */
  readonly touched: ReadonlySet<string> | null;
  readonly expiresAt: number;
  readonly report: Report;
}

/** What it says holds for `maxAgeSeconds` from the feed's own timestamp. */
export function readRealtime(catalog: Catalog, input: unknown, now: number, maxAgeSeconds: number): RealtimeReading {
  const { header, entity: entities = [] } = decodeMessage(input);
  const made = Math.min(now, header?.timestamp || now);
  const expiresAt = Math.ceil(made + maxAgeSeconds);
  if (expiresAt <= now)
    throw badInput(`The feed is ${Math.round(now - made)} s old, and realtime data expires after ${maxAgeSeconds} s.`);
  const report = new Report();
  const updates: TripUpdate[] = [];
  const alerts: Alert[] = [];
  for (const { id = '', isDeleted, tripUpdate, alert } of entities) {
    if (isDeleted) continue;
    const update = tripUpdate && readUpdate(catalog, id, tripUpdate, made, report);
    if (update) updates.push({ ...update, expiresAt });
    if (alert) alerts.push({ ...readAlert(id, alert), expiresAt });
  }
  const touched = header?.incrementality === 'DIFFERENTIAL' ? new Set(entities.map(({ id = '' }) => id)) : null;
  return { feed: { updates, alerts }, touched, expiresAt, report };
}

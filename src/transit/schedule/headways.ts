import { checkNumber } from '../../base/checks.ts';
import { badInput, limitExceeded, quote } from '../../base/errors.ts';
import { DAY_SECONDS, formatClock, parseClock } from '../../base/time.ts';
import { PackedFormat } from '../../formats/packed.ts';
import type { ServiceRecord } from '../model.ts';
import { WEEKDAYS, type Weekday, weekdayMask } from './calendar.ts';
import type { Frequency, Trip } from './timetable.ts';

const MAX_HEADWAYS = 50;

/** Hours of service on a hand-made branch, as an admin writes them. */
export interface Headway {
  readonly days: readonly Weekday[];
  /** The first departure from the first stop, as HH:MM:SS. */
  readonly from: string;
  /** Departures stop before this. It passes 24:00 for service after midnight. */
  readonly until: string;
  readonly everyMinutes: number;
}

export interface HeadwayInput extends Omit<Headway, 'days'> {
  readonly days?: readonly string[] | null | undefined;
}

const FORMAT = new PackedFormat<Headway[]>('HDWY', 1);

function clock(name: string, text: string): number {
  const seconds = parseClock(text.trim());
  if (seconds <= 2 * DAY_SECONDS) return seconds;
  throw badInput(`${name} must be a time from 00:00 to 48:00, not ${quote(text)}.`);
}

function checkHeadway({ days, from, until, everyMinutes }: HeadwayInput): Headway {
  const unknown = days?.find((day) => !WEEKDAYS.includes(day as Weekday));
  if (unknown !== undefined) throw badInput(`${quote(unknown)} is not one of ${WEEKDAYS.join(', ')}.`);
  if (days?.length === 0) throw badInput('A headway needs at least one day.');
  const start = clock('from', from);
  const written = clock('until', until);
  // 22:00 until 02:00 runs through midnight.
  const end = written <= start ? written + DAY_SECONDS : written;
  if (end <= start || end > start + DAY_SECONDS)
    throw badInput(`${from} until ${until} is not a span of up to 24 hours.`);
  return {
    days: WEEKDAYS.filter((day) => days?.includes(day) ?? true),
    from: formatClock(start),
    until: formatClock(end),
    everyMinutes: checkNumber('everyMinutes', everyMinutes, 0.5, 1440),
  };
}

export function packHeadways(headways: readonly HeadwayInput[]): Uint8Array | null {
  if (headways.length > MAX_HEADWAYS) throw limitExceeded(`A branch has at most ${MAX_HEADWAYS} headways.`);
  return headways.length > 0 ? FORMAT.pack(headways.map(checkHeadway)) : null;
}

export function unpackHeadways(bytes: Uint8Array | null): Headway[] {
  return bytes ? FORMAT.unpack(bytes) : [];
}

/** The calendar of the trips that a headway makes: some weekdays, for ever. */
export function weeklyService(days: readonly Weekday[]): ServiceRecord {
  const localId = `weekly-${WEEKDAYS.map((day) => Number(days.includes(day))).join('')}`;
  return { localId, weekdays: weekdayMask(days), firstDay: null, lastDay: null, exceptions: null, version: 1 };
}

export function frequencyOf({ from, until, everyMinutes }: Headway): Frequency {
  return { start: parseClock(from), end: parseClock(until), headway: Math.round(everyMinutes * 60), exact: true };
}

/** A trip that covers `km` (from the first stop to each) at a steady speed. The total is rounded, never a hop. */
export function steadyTrip(id: string, serviceId: string, km: Float64Array, kmh: number, frequency: Frequency): Trip {
  const seconds = Int32Array.from(km, (distance) => Math.round((distance * 3600) / kmh));
  const zeros = new Uint8Array(km.length);
  const sequences = seconds.map((_, at) => at + 1);
  return {
    id,
    serviceId,
    start: frequency.start,
    times: { arrivals: seconds, departures: seconds },
    rules: {
      pickups: zeros,
      dropOffs: zeros,
      estimated: zeros.map((_, at) => Number(at > 0)),
      sequences,
      headsigns: null,
    },
    headsign: null,
    name: null,
    blockId: null,
    wheelchair: null,
    frequencies: [frequency],
  };
}

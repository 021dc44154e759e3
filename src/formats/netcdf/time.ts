import { badInput, quote, within } from '../../base/errors.ts';
import { DAY_SECONDS, dayNumber } from '../../base/time.ts';
import type { NetcdfVariable } from './model.ts';

const UNIT_SECONDS: readonly (readonly [RegExp, number])[] = [
  [/^(nanoseconds?|ns)$/, 1e-9],
  [/^(microseconds?|us)$/, 1e-6],
  [/^(milliseconds?|msecs?|ms)$/, 1e-3],
  [/^(seconds?|secs?|s)$/, 1],
  [/^(minutes?|mins?)$/, 60],
  [/^(hours?|hrs?|h)$/, 3600],
  [/^(days?|d)$/, DAY_SECONDS],
  [/^weeks?$/, 7 * DAY_SECONDS],
];
const UNITS =
  /^(\w+)\s+(?:since|after|from)\s+(-?\d{1,4})-(\d\d?)-(\d\d?)(?:[t\s_]+(\d\d?)(?::(\d\d?)(?::(\d\d?(?:\.\d*)?))?)?)?\s*(?:z|utc|gmt)?\s*(?:([+-]?)(\d\d?):?(\d\d)?)?$/;
const NO_LEAP = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const ALL_LEAP = NO_LEAP.with(1, 29);
const MODEL_MONTHS = new Map([
  ['noleap', NO_LEAP],
  ['365_day', NO_LEAP],
  ['all_leap', ALL_LEAP],
  ['366_day', ALL_LEAP],
  ['360_day', NO_LEAP.map(() => 30)],
]);

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

function julianCalendarDay(year: number, month: number, day: number): number {
  const [y, m] = month < 3 ? [year - 1, month + 9] : [year, month - 3];
  return 365 * y + Math.floor(y / 4) + Math.floor((153 * m + 2) / 5) + day - 719_471;
}

/** Maps a count of days after a date of a calendar to a real day number, or NaN when there is no such day. */
function dayCounter(calendar: string, year: number, month: number, day: number): (days: number) => number {
  const months = MODEL_MONTHS.get(calendar);
  if (months) {
    // A model's date stands for the real date of the same name.
    return (days) => {
      const count = sum(months.slice(0, month - 1)) + day - 1 + days;
      const years = Math.floor(count / sum(months));
      let left = count - years * sum(months);
      let at = 0;
      while (left >= months[at]) left -= months[at++];
      return dayNumber(year + years, at + 1, left + 1);
    };
  }
  const mixed = ['', 'standard', 'gregorian'].includes(calendar);
  if (!mixed && calendar !== 'julian' && calendar !== 'proleptic_gregorian') {
    throw badInput(`The calendar ${quote(calendar)} is not known.`);
  }
  const isJulian = calendar === 'julian' || (mixed && year * 10_000 + month * 100 + day < 1582_10_15);
  const origin = (isJulian ? julianCalendarDay : dayNumber)(year, month, day);
  if (Number.isNaN(origin)) throw badInput(`There is no date ${year}-${month}-${day}.`);
  return (days) => origin + days;
}

export function isTimeUnits(units: string): boolean {
  return /^\w+\s+(since|after|from)\s+-?\d/i.test(units.trim());
}

/**
 * Seconds since 1970 UTC, to the millisecond, for values in CF units such as `hours since 1900-01-01`. NaN stays NaN,
 * and a date that only a model's calendar has (30 February) becomes NaN.
 */
export function decodeTimes(values: ArrayLike<number>, units: string, calendar = ''): Float64Array {
  const match = UNITS.exec(units.trim().toLowerCase());
  const unit = match && UNIT_SECONDS.find(([pattern]) => pattern.test(match[1]));
  if (!match || !unit)
    throw badInput(`The time units ${quote(units)} are not of the form "hours since 2020-01-31 00:00".`);
  const [, , year, month, day, hour = '0', minute = '0', second = '0', sign, zoneHour = '0', zoneMinute = '0'] = match;
  const zone = (sign === '-' ? -60 : 60) * (+zoneHour * 60 + +zoneMinute);
  const dayAfter = dayCounter(calendar.toLowerCase(), +year, +month, +day);
  return Float64Array.from(values, (value) => {
    const seconds = value * unit[1] + +hour * 3600 + +minute * 60 + +second - zone;
    const days = Math.floor(seconds / DAY_SECONDS);
    return Math.round(((dayAfter(days) - days) * DAY_SECONDS + seconds) * 1000) / 1000;
  });
}

/** `decodeTimes` on a variable, by its own `units` and `calendar`. */
export function readTimes(variable: NetcdfVariable): Float64Array {
  const values = variable.read();
  return within(`Variable ${quote(variable.name)}`, () =>
    decodeTimes(values, variable.text('units'), variable.text('calendar')),
  );
}

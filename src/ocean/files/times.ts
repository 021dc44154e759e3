import { badInput, quote } from '../../base/errors.ts';
import { DAY_SECONDS, dayNumber, TimeZone } from '../../base/time.ts';
import type { ReadOptions } from './input.ts';

const WRITTEN =
  /^(\d{1,4})[-/.](\d\d?|[a-z]{3})[-/.](\d{1,4})(?:(?:t|,? +)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? *([ap]m)?)? *(?:(z|utc|gmt)|([+-])(\d\d):?(\d\d)?)?$/i;
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];

/** "1 February 2024" and "Feb 1, 2024" are read as 1-Feb-2024. */
function match(cell: string): RegExpExecArray | null {
  return (
    WRITTEN.exec(cell) ??
    WRITTEN.exec(
      cell.replace(/^(\d\d?) ([a-z]{3})[a-z]*\.?,? /i, '$1-$2-').replace(/^([a-z]{3})[a-z]*\.? (\d\d?),? /i, '$2-$1-'),
    )
  );
}

export const isWrittenTime = (cell: string): boolean => match(cell) !== null;

/** Whether the day comes first, where the year comes last. One date past the 12th settles it for the column. */
function isDayFirst(dates: readonly (RegExpExecArray | null)[], { dateOrder }: ReadOptions): boolean {
  if (dateOrder) return dateOrder === 'DAY_FIRST';
  const open = dates.flatMap((date) =>
    date && date[1].length < 4 && date[3].length === 4 && +date[2] > 0 ? [date] : [],
  );
  if (open.some((date) => +date[1] > 12)) return true;
  const unclear = open.find((date) => +date[1] !== +date[2]);
  if (!unclear || open.some((date) => +date[2] > 12)) return false;
  throw badInput(`${quote(unclear[0])} may have the day or the month first. Say which with --date-order (dateOrder).`);
}

/** Seconds since 1970 UTC for a column of dates and times as people write them. `placeOf` names a row in a message. */
export function parseTimes(
  cells: readonly string[],
  placeOf: (row: number) => string,
  options: ReadOptions,
): Float64Array {
  const zone = TimeZone.of(options.timeZone ?? 'UTC');
  const dates = cells.map(match);
  const dayFirst = isDayFirst(dates, options);
  return Float64Array.from(dates, (date, row) => {
    const [
      ,
      a = '',
      b = '',
      c = '',
      hour = '0',
      minute = '0',
      second = '0',
      half,
      utc,
      sign,
      zoneHour,
      zoneMinute = '0',
    ] = date ?? [];
    const named = MONTHS.indexOf(b.toLowerCase()) + 1;
    const [year, month, day] = a.length === 4 ? [a, named || b, c] : named || dayFirst ? [c, named || b, a] : [c, a, b];
    const hours = half ? (+hour % 12) + (/p/i.test(half) ? 12 : 0) : +hour;
    const seconds = Number(second.replace(',', '.'));
    const wallSeconds = dayNumber(+year, +month, +day) * DAY_SECONDS + hours * 3600 + +minute * 60 + seconds;
    if (year.length !== 4 || Number.isNaN(wallSeconds) || +hour > 24 || +minute > 59 || seconds >= 61) {
      throw badInput(`${placeOf(row)}: ${quote(cells[row])} is not a date and time such as 2026-03-31 08:30:00.`);
    }
    const offsetSeconds = sign ? (sign === '-' ? -60 : 60) * (+zoneHour * 60 + +zoneMinute) : utc ? 0 : null;
    return zone.instantOf({ wallSeconds, offsetSeconds });
  });
}

import { checkNumber } from '../base/checks.ts';
import { MAX_INSTANT, parseDateTime, TimeZone } from '../base/time.ts';

/** Seconds since 1970, a `Date`, or RFC 3339 text, which is UTC unless it has an offset. */
export type Instant = number | string | Date;

export function secondsOf(name: string, instant: Instant): number {
  if (typeof instant === 'string') return TimeZone.UTC.instantOf(parseDateTime(instant));
  return checkNumber(name, instant instanceof Date ? instant.getTime() / 1000 : instant, -6e10, MAX_INSTANT);
}

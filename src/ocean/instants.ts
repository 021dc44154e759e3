import { badInput } from '../base/errors.ts';
import { indexesWhere } from './numbers.ts';

/** RFC 3339 in UTC, with the decimals of a second that it needs, up to six. */
export function formatInstant(seconds: number): string {
  const micros = Math.round(seconds * 1e6);
  const whole = Math.floor(micros / 1e6);
  const decimals = ((micros - whole * 1e6) / 1e6)
    .toFixed(6)
    .slice(1)
    .replace(/\.?0+$/, '');
  return `${new Date(whole * 1000).toISOString().slice(0, -5)}${decimals}Z`;
}

/** Instants in seconds since 1970 UTC. Both ends are included. */
export interface Period {
  readonly from?: number;
  readonly to?: number;
}

export function inPeriod({ from = -Infinity, to = Infinity }: Period): (time: number) => boolean {
  if (from > to) throw badInput('The period ends before it starts.');
  return (time) => time >= from && time <= to;
}

export function rowsInPeriod(times: Float64Array, period: Period): number[] {
  const keep = inPeriod(period);
  return indexesWhere(times.length, (i) => keep(times[i]));
}

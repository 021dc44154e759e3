import { limitExceeded } from '../../base/errors.ts';

const MAX_INT = 2 ** 31 - 1;

/** A duration as GraphQL's Int. */
export function wholeSeconds(seconds: number): number {
  if (seconds > MAX_INT) throw limitExceeded('At that speed the route takes more than 68 years.');
  return Math.round(seconds);
}

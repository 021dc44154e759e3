import { badInput, quote } from '../base/errors.ts';
import type { LngLat } from './distance.ts';

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function degrees(name: string, value: unknown, most: number): number {
  const number = typeof value === 'string' && DECIMAL.test(value.trim()) ? Number(value) : value;
  if (typeof number !== 'number' || Number.isNaN(number)) throw badInput(`${name} ${quote(value)} is not a number.`);
  if (Math.abs(number) > most) throw badInput(`${name} ${number} is outside -${most} to ${most}.`);
  // Adding 0 turns -0 into 0, which is what a database gives back.
  return number + 0;
}

/** Degrees from a number or a numeric string. */
export function checkLatitude(value: unknown): number {
  return degrees('latitude', value, 90);
}

export function checkLongitude(value: unknown): number {
  return degrees('longitude', value, 180);
}

/** For where a longitude may run on past the antimeridian, as it does along a route at sea. */
export function checkRunningLongitude(value: unknown): number {
  return degrees('longitude', value, 360);
}

/** Positions written as "longitude latitude, ...". */
export function positionsOf(text: string): LngLat[] {
  return text.split(',').map((pair) => pair.trim().split(' ').map(Number) as LngLat);
}

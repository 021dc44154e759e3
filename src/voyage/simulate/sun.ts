import {
  Body,
  EquatorFromVector,
  GeoVector,
  MakeTime,
  RotateVector,
  Rotation_EQJ_EQD,
  SiderealTime,
} from 'astronomy-engine';
import { LRUCache } from 'lru-cache';
import { getOrMake } from '../../base/collections.ts';
import { DAY_SECONDS } from '../../base/time.ts';
import { type LatLng, longitudeNear, RADIANS_PER_DEGREE } from '../../geo/distance.ts';
import { TWILIGHTS, type Twilight } from './request.ts';

const SECONDS_PER_DEGREE = DAY_SECONDS / 360;

export interface Daylight {
  /** Null when the sun does not cross that height on that side of noon. */
  readonly start: number | null;
  readonly end: number | null;
  readonly noon: number;
  readonly kind: 'NORMAL' | 'POLAR_DAY' | 'POLAR_NIGHT';
}

const days = new LRUCache<number, readonly [declination: number, ahead: number]>({ max: 4096 });

/** At 00:00 UTC: the sun's declination, and by how many degrees it is ahead of the mean sun. Both change slowly. */
function sunOn(day: number): readonly [number, number] {
  return getOrMake(days, day, () => {
    const time = MakeTime(new Date(day * DAY_SECONDS * 1000));
    const { ra, dec } = EquatorFromVector(RotateVector(Rotation_EQJ_EQD(time), GeoVector(Body.Sun, time, true)));
    return [dec, longitudeNear(15 * (SiderealTime(time) - ra) - 180, 0)];
  });
}

function sunAt(time: number): [declination: number, ahead: number] {
  const day = Math.floor(time / DAY_SECONDS);
  const [before, after, share] = [sunOn(day), sunOn(day + 1), time / DAY_SECONDS - day];
  return [before[0] + share * (after[0] - before[0]), before[1] + share * (after[1] - before[1])];
}

export function isDay({ latitude, longitude }: LatLng, time: number, twilight: Twilight): boolean {
  const [declination, ahead] = sunAt(time);
  const hourAngle = (time % DAY_SECONDS) / SECONDS_PER_DEGREE - 180 + ahead + longitude;
  const [lat, dec] = [latitude * RADIANS_PER_DEGREE, declination * RADIANS_PER_DEGREE];
  const sine = Math.sin(lat) * Math.sin(dec) + Math.cos(lat) * Math.cos(dec) * Math.cos(hourAngle * RADIANS_PER_DEGREE);
  return sine >= Math.sin(TWILIGHTS[twilight] * RADIANS_PER_DEGREE);
}

/** The day round local noon of a calendar date, given as days since 1970. Times are whole seconds since 1970. */
export function daylightOn(place: LatLng, day: number, twilight: Twilight): Daylight {
  const meanNoon = (day + 0.5) * DAY_SECONDS - longitudeNear(place.longitude, 0.000001) * SECONDS_PER_DEGREE;
  const noon = Math.round(meanNoon - sunAt(meanNoon)[1] * SECONDS_PER_DEGREE);
  if (!isDay(place, noon, twilight)) return { start: null, end: null, noon, kind: 'POLAR_NIGHT' };
  const [start, end] = [noon - DAY_SECONDS / 2, noon + DAY_SECONDS / 2].map((midnight) => {
    if (isDay(place, midnight, twilight)) return null;
    let [light, dark] = [noon, midnight];
    while (Math.abs(light - dark) > 1) {
      const middle = Math.round((light + dark) / 2);
      if (isDay(place, middle, twilight)) light = middle;
      else dark = middle;
    }
    return light;
  });
  return { start, end, noon, kind: start === null && end === null ? 'POLAR_DAY' : 'NORMAL' };
}

/** When a crew sets out: at dawn, at midnight if it never gets dark, and at noon if it never gets light. */
export function startOfDay(place: LatLng, day: number, twilight: Twilight): number {
  const { start, noon, kind } = daylightOn(place, day, twilight);
  return start ?? (kind === 'POLAR_NIGHT' ? noon : noon - DAY_SECONDS / 2);
}

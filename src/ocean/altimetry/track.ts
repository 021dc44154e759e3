import type { LatLng } from '../../geo/distance.ts';
import { wrapLongitude } from '../../geo/geojson.ts';
import { type Period, rowsInPeriod } from '../instants.ts';
import { checkComplete, checkRange, checkSize, pick, risingOrder, sameLength, type Values } from '../numbers.ts';

/** Places at times, in seconds since 1970 UTC. */
export interface Fixes<T = Float64Array> {
  readonly times: T;
  readonly latitudes: T;
  /** Given from −180 to 360, and held from −180 to 180. */
  readonly longitudes: T;
}

export function checkFixes({ times, latitudes, longitudes }: Fixes<Values>): Fixes {
  checkSize(sameLength({ times, latitudes, longitudes }));
  return {
    times: checkRange('times', checkComplete('times', times), -1e11, 1e11),
    latitudes: checkRange('latitudes', checkComplete('latitudes', latitudes), -90, 90),
    longitudes: checkRange('longitudes', checkComplete('longitudes', longitudes), -180, 360).map(wrapLongitude),
  };
}

export function pickFixes({ times, latitudes, longitudes }: Fixes, rows: readonly number[]): Fixes {
  return { times: pick(times, rows), latitudes: pick(latitudes, rows), longitudes: pick(longitudes, rows) };
}

export function placeAt({ latitudes, longitudes }: Fixes, row: number): LatLng {
  return { latitude: latitudes[row], longitude: longitudes[row] };
}

export function* placesOf(fixes: Fixes): Generator<LatLng> {
  for (let row = 0; row < fixes.times.length; row++) yield placeAt(fixes, row);
}

/** The path of a cyclone, in order of time. */
export class CycloneTrack {
  readonly data: Fixes;

  constructor(input: Fixes<Values>) {
    const fixes = checkFixes(input);
    this.data = pickFixes(fixes, risingOrder(fixes.times));
  }

  select(period: Period): CycloneTrack {
    return new CycloneTrack(pickFixes(this.data, rowsInPeriod(this.data.times, period)));
  }
}

import { checkChoice, checkInteger } from '../../base/checks.ts';
import { groupBy } from '../../base/collections.ts';
import { badInput } from '../../base/errors.ts';
import { plural } from '../../base/text.ts';
import { DAY_SECONDS, formatDate } from '../../base/time.ts';
import { type Bounds, boundsOf, contains } from '../../geo/bounds.ts';
import { longitudeNear } from '../../geo/distance.ts';
import { wrapLongitude } from '../../geo/geojson.ts';
import { inPeriod, type Period } from '../instants.ts';
import { ALTIMETER_QUANTITIES, type AltimeterQuantity } from '../names.ts';
import {
  checkPositive,
  concat,
  floats,
  indexesWhere,
  pick,
  risingOrder,
  sameLength,
  tabulate,
  type Values,
} from '../numbers.ts';
import { statistics } from '../statistics.ts';
import { type MatchOptions, matchTrack, type TrackMatch } from './matches.ts';
import {
  altimeterPeriodSeconds,
  deepGroupSpeedMps,
  energyDensityJPerM2,
  type PowerOptions,
  wavePowerKwPerM,
} from './sea-state.ts';
import { type SeasonalTable, seasonalTable } from './seasons.ts';
import { type CycloneTrack, checkFixes, type Fixes, pickFixes, placesOf } from './track.ts';

/** A file that samples came from. */
export interface AltimeterSource {
  readonly satellite: string | null;
  /** Whether its rows are daily medians already. */
  readonly isDaily: boolean;
}

interface Samples<T> extends Fixes<T> {
  readonly heightsM: T;
  readonly windsMps: T;
}

export interface AltimeterData extends Samples<Float64Array> {
  /** 0 unchecked, 1 good, 2 probably good, 3 and 4 bad, 5 changed, 9 missing. */
  readonly qualities: Float64Array;
  /** For each sample, its place in `sources`. */
  readonly sourceIndexes: Float64Array;
  readonly sources: readonly AltimeterSource[];
}

export interface AltimeterInput extends Samples<Values> {
  readonly qualities?: Values;
  readonly sourceIndexes?: Values;
  readonly sources?: readonly AltimeterSource[];
}

export interface AltimeterFilter extends Period {
  /** Longitudes may run from −180 to 180 or from 0 to 360. */
  readonly bounds?: Bounds;
  /** The worst flag to keep; 2 by default. */
  readonly maxQuality?: number;
  readonly satellites?: readonly string[];
}

const COLUMNS = ['times', 'latitudes', 'longitudes', 'heightsM', 'windsMps', 'qualities', 'sourceIndexes'] as const;
type Columns = Record<(typeof COLUMNS)[number], Float64Array>;

function columnsOf(make: (name: keyof Columns) => Float64Array): Columns {
  return Object.fromEntries(COLUMNS.map((name) => [name, make(name)])) as Columns;
}

function signedBounds(bounds: Bounds): Bounds {
  if (!(bounds.south <= bounds.north)) throw badInput('The box has its southern edge north of its northern one.');
  if (bounds.east - bounds.west >= 360) return { ...bounds, west: -180, east: 180 };
  return { ...bounds, west: wrapLongitude(bounds.west), east: wrapLongitude(bounds.east) };
}

/** Wave height and wind along satellite tracks, in order of time. Samples with no height above 0 are dropped. */
export class AltimeterRecord {
  readonly data: AltimeterData;
  private readonly reason: string;

  constructor(input: AltimeterInput, emptyReason = 'No sample has a wave height above 0.') {
    const { heightsM, windsMps, qualities, sourceIndexes, sources = [{ satellite: null, isDaily: true }] } = input;
    const count = sameLength({ times: input.times, heightsM, windsMps, qualities, sourceIndexes });
    const all: Columns = {
      ...checkFixes(input),
      heightsM: floats(heightsM),
      windsMps: floats(windsMps),
      qualities: floats(qualities ?? new Float64Array(count)),
      sourceIndexes: floats(sourceIndexes ?? new Float64Array(count)),
    };
    const rows = risingOrder(all.times).filter((i) => all.heightsM[i] > 0);
    this.data = { ...columnsOf((name) => pick(all[name], rows)), sources };
    this.reason = emptyReason;
  }

  static join(...records: AltimeterRecord[]): AltimeterRecord {
    if (records.length === 1) return records[0];
    const sources: AltimeterSource[] = [];
    const parts = records.map(({ data }) => {
      const sourceIndexes = data.sourceIndexes.map((index) => index + sources.length);
      for (const source of data.sources) sources.push(source);
      return { ...data, sourceIndexes };
    });
    return new AltimeterRecord({ ...columnsOf((name) => concat(parts.map((part) => part[name]))), sources });
  }

  count(): number {
    return this.data.times.length;
  }

  /** Why there are no samples, or null when there are some. */
  emptyReason(): string | null {
    return this.count() > 0 ? null : this.reason;
  }

  satellites(): string[] {
    const used = [...new Set(this.data.sourceIndexes)];
    return [...new Set(used.flatMap((index) => this.data.sources[index].satellite ?? []))].sort();
  }

  bounds(): Bounds | null {
    return boundsOf(placesOf(this.data));
  }

  select({ bounds, maxQuality = 2, satellites, ...period }: AltimeterFilter = {}): AltimeterRecord {
    const { data } = this;
    checkInteger('maxQuality', maxQuality, 0, 9);
    const [box, during] = [bounds && signedBounds(bounds), inPeriod(period)];
    const wanted = satellites?.map((name) => name.toUpperCase());
    const inBox = (i: number, turn: number): boolean =>
      !box || contains(box, { latitude: data.latitudes[i], longitude: turn * data.longitudes[i] });
    const day = (row: number): string => formatDate(Math.floor(data.times[row] / DAY_SECONDS));
    const filters: [keep: (row: number) => boolean, why: (rows: number[]) => string][] = [
      [
        (i) => wanted?.includes(data.sources[data.sourceIndexes[i]].satellite ?? '') ?? true,
        () => `is from those satellites. The record has: ${this.satellites().join(', ') || 'no named satellite'}`,
      ],
      [
        (i) => inBox(i, 1) || (Math.abs(data.longitudes[i]) === 180 && inBox(i, -1)),
        (rows) => {
          const edges = Object.entries(boundsOf(placesOf(pickFixes(data, rows))) ?? {});
          return `is in the box. They span ${edges.map(([side, degrees]) => `${side} ${degrees.toFixed(2)}`).join(', ')}`;
        },
      ],
      [
        (i) => during(data.times[i]),
        (rows) => `is in the period. They run from ${day(rows[0])} to ${day(rows[rows.length - 1])}`,
      ],
      [(i) => data.qualities[i] <= maxQuality, () => `has a quality flag of ${maxQuality} or better`],
    ];
    let rows = indexesWhere(this.count(), () => true);
    let { reason } = this;
    for (const [keep, why] of filters) {
      const kept = rows.filter(keep);
      if (rows.length > 0 && kept.length === 0) reason = `None of ${plural(rows.length, 'sample')} ${why(rows)}.`;
      rows = kept;
    }
    return new AltimeterRecord({ ...columnsOf((name) => pick(data[name], rows)), sources: data.sources }, reason);
  }

  /** One row for each file and UTC day, with the separate medians of its samples. */
  dailyMedians(): AltimeterRecord {
    const { data } = this;
    const dayOf = (i: number): string | number =>
      data.sources[data.sourceIndexes[i]].isDaily
        ? i
        : `${data.sourceIndexes[i]} ${Math.floor(data.times[i] / DAY_SECONDS)}`;
    const days = [...groupBy(data.times.keys(), dayOf).values()];
    const medians = columnsOf((name) =>
      Float64Array.from(days, (rows) => {
        const first = data[name][rows[0]];
        if (rows.length === 1) return first;
        const values = pick(data[name], rows);
        if (name !== 'longitudes') return statistics(values)[name === 'qualities' ? 'max' : 'median'];
        return wrapLongitude(statistics(values.map((degrees) => longitudeNear(degrees, first))).median);
      }),
    );
    const sources = data.sources.map((source) => ({ ...source, isDaily: true }));
    return new AltimeterRecord({ ...medians, sources }, this.reason);
  }

  /** In m, s, J/m², m/s or kW/m. */
  values(quantity: AltimeterQuantity = 'HEIGHT', options: PowerOptions = {}): Float64Array {
    const { heightsM, windsMps } = this.data;
    const period = (i: number): number => altimeterPeriodSeconds(heightsM[i], windsMps[i], options);
    const formulas: Record<AltimeterQuantity, (row: number) => number> = {
      HEIGHT: (i) => heightsM[i],
      WIND: (i) => windsMps[i],
      PERIOD: period,
      ENERGY: (i) => energyDensityJPerM2(heightsM[i], options),
      SPEED: (i) => deepGroupSpeedMps(period(i), options),
      POWER: (i) => wavePowerKwPerM(heightsM[i], period(i), options),
    };
    return tabulate(this.count(), formulas[checkChoice('quantity', quantity, ALTIMETER_QUANTITIES)]);
  }

  /** For each row, the mean of it and the rows less than `days` before it. */
  rolling(quantity?: AltimeterQuantity, options: PowerOptions & { readonly days?: number } = {}): Float64Array {
    const span = checkPositive('days', options.days ?? 30) * DAY_SECONDS;
    const [{ times }, values] = [this.data, this.values(quantity, options)];
    let [first, sum, count] = [0, 0, 0];
    const add = (row: number, sign: number): void => {
      if (Number.isNaN(values[row])) return;
      count += sign;
      sum = count > 0 ? sum + sign * values[row] : 0;
    };
    return times.map((time, row) => {
      while (first < row && times[first] <= time - span) add(first++, -1);
      add(row, 1);
      return sum / count;
    });
  }

  seasons(quantity?: AltimeterQuantity, options: PowerOptions & { readonly alpha?: number } = {}): SeasonalTable {
    return seasonalTable(this.data.times, this.values(quantity, options), options.alpha);
  }

  /** Every pair of a point of the track and a row near it in place and time, by the cyclone's time and then the row's. */
  nearTrack(track: CycloneTrack, options: MatchOptions = {}): TrackMatch[] {
    return matchTrack(this.data, track.data, options);
  }
}

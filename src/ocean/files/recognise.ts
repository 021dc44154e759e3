// What a table holds, told from its headings.
import { badInput, quote } from '../../base/errors.ts';
import { plural } from '../../base/text.ts';
import { DAY_SECONDS, dayNumber } from '../../base/time.ts';
import { AltimeterRecord } from '../altimetry/record.ts';
import { CycloneTrack } from '../altimetry/track.ts';
import type { OceanContent } from '../dataset.ts';
import type { DatasetKind, SpeedUnit } from '../names.ts';
import { indexesWhere, pick, wrapDegrees } from '../numbers.ts';
import { extent } from '../statistics.ts';
import { type Column, OceanTable, type TableData } from '../table.ts';
import { CurrentRecord } from '../tides/currents.ts';
import { countIn } from '../units.ts';
import type { ReadOptions } from './input.ts';
import { keyOf, LATITUDE, LONGITUDE } from './tables.ts';

/** RADWave's tables count days from here. */
export const ALTIMETER_EPOCH = dayNumber(1985, 1, 1) * DAY_SECONDS;

const HEADINGS = {
  latitude: LATITUDE,
  longitude: LONGITUDE,
  height: /^(wh|swh|hs|waveheight|significantwaveheight)$/,
  wind: /^(ws|wspd|wind|windspeed)$/,
  speed: /^(s|speed|currentspeed|velocidad)$/,
  direction: /^(d|dir|direction|currentdirection|direccion)$/,
  bin: /^(b|bin)$/,
  major: /^velocitymajor$/,
  flood: /^meanflooddir$/,
  ebb: /^meanebbdir$/,
};
type Role = keyof typeof HEADINGS;
const NEEDS: readonly (readonly [DatasetKind, readonly Role[]])[] = [
  ['ALTIMETER', ['latitude', 'longitude', 'height', 'wind']],
  ['CURRENTS', ['speed', 'direction']],
  ['CURRENTS', ['major', 'flood', 'ebb']],
  ['TRACK', ['latitude', 'longitude']],
];
const SPEED_NAMES = { CENTIMETRES_PER_SECOND: 'cm/s', METRES_PER_SECOND: 'm/s', KNOTS: 'knots' } satisfies Record<
  SpeedUnit,
  string
>;
/** Hardly any stream passes this in knots, and hardly any record stays under it in cm/s. */
const FASTEST_KNOTS = 12;

export interface TableSource extends TableData {
  /** Whether it is from CO-OPS, whose metric speeds are in cm/s. */
  readonly isCoops?: boolean;
}

function speedsInMps(speeds: Column, isCoops: boolean, given: SpeedUnit | undefined, notes: string[]): Float64Array {
  let unit = speeds.unit ?? (given && SPEED_NAMES[given]);
  if (!unit && isCoops && extent(speeds.values.map(Math.abs))[1] > FASTEST_KNOTS) {
    unit = 'cm/s';
    notes.push('The file names no unit of speed. It was taken as cm/s, which CO-OPS gives for metric.');
  }
  const count = unit && countIn('m/s', unit);
  if (count) return speeds.values.map((speed) => speed / count);
  throw badInput(
    unit
      ? `The unit of speed ${quote(unit)} is not known. Use m/s, cm/s or knots.`
      : 'The file names no unit of speed. Give it with --speed-unit (speedUnit): m/s, cm/s or knots.',
  );
}

/** Makes a record of a table that has its columns, and otherwise leaves it a table. Remarks are added to `notes`. */
export function recognise(table: TableSource, options: ReadOptions, notes: string[]): OceanContent {
  const find = (role: Role): Column | undefined =>
    table.columns.find((column) => !column.texts && HEADINGS[role].test(keyOf(column)));
  const asked = NEEDS.filter(([kind]) => !options.kind || kind === options.kind);
  const [kind, roles] = asked.find(([, needs]) => needs.every(find)) ?? [];
  if (!kind || !roles) {
    if (asked.length > 0 && options.kind)
      throw badInput(`${options.kind} needs columns of numbers for ${asked[0][1].join(', ')}.`);
    return { kind: 'TABLE', value: new OceanTable(table) };
  }
  if (!table.dated && kind !== 'ALTIMETER') {
    throw badInput(
      `By its columns this is ${kind}, which needs dates and times. To keep it as it is, use --kind table.`,
    );
  }
  const columns = roles.map((role) => find(role) as Column);
  const rows = indexesWhere(table.times.length, (i) => columns.every(({ values }) => !Number.isNaN(values[i])));
  if (rows.length < table.times.length)
    notes.push(`Left out ${plural(table.times.length - rows.length, 'row')} with a missing value.`);
  const times = pick(table.times, rows);
  const [first, second, third, fourth] = columns.map((column) => ({ ...column, values: pick(column.values, rows) }));
  if (kind === 'CURRENTS') {
    const isCoops = table.isCoops ?? find('bin') !== undefined;
    const speeds = rows.length > 0 ? speedsInMps(first, isCoops, options.speedUnit, notes) : first.values;
    // A prediction gives a signed speed along the mean flood and ebb directions.
    const directionsDegrees = third
      ? speeds.map((speed, i) => wrapDegrees((speed < 0 ? third : second).values[i]))
      : second.values;
    const bins = find('bin')?.values;
    const speedsMps = third ? speeds.map(Math.abs) : speeds;
    return { kind, value: new CurrentRecord({ times, speedsMps, directionsDegrees, bins: bins && pick(bins, rows) }) };
  }
  const fixes = { times, latitudes: first.values, longitudes: second.values };
  if (kind === 'TRACK') return { kind, value: new CycloneTrack(fixes) };
  const measured = new OceanTable({ sampleRateHz: 1, columns: [third, fourth] });
  const value = new AltimeterRecord({
    ...fixes,
    times: table.dated ? times : times.map((days) => ALTIMETER_EPOCH + days * DAY_SECONDS),
    heightsM: measured.values(third.name, 'm'),
    windsMps: measured.values(fourth.name, 'm/s'),
  });
  return { kind: 'ALTIMETER', value };
}

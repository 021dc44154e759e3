// Small made-up files in each format, whose right answers can be worked out by hand.
import { expect } from 'vitest';
import { writeNetcdf } from '../../src/formats/write-netcdf.ts';
import { readOceanFiles } from '../../src/ocean/index.ts';

export const at = (text) => Date.parse(`${text}Z`) / 1000;
export const count = (length, valueAt) => Array.from({ length }, (_, i) => valueAt(i));
const iso = (seconds) => new Date(seconds * 1000).toISOString();

/** Reads files given as `{ name: content }`, or one file's content. */
export function read(files, options) {
  const named = typeof files === 'string' || files instanceof Uint8Array ? { file: files } : files;
  return readOceanFiles(
    Object.entries(named).map(([name, content]) => ({ name, bytes: Buffer.from(content) })),
    options,
  );
}

export function expectClose(actual, expected, digits = 9) {
  expect(Array.from(actual)).toEqual(
    expected.map((value) => (Number.isNaN(value) ? value : expect.closeTo(value, digits))),
  );
}

/** Hm0 is 2 m, 4 m, missing and 1 m; the last is in February. */
export const BUOY = `YY MM DD hh   .050   .100   .150
96 01 01 00   1.00   3.00   1.00
96 01 01 01   4.00  12.00   4.00
96 01 01 02 999.00 999.00 999.00
96 02 01 00    .25    .75    .25
`;

export const CONVERTER = 'time,power (kW)\n1996-01-01 00:00,40\n1996-01-01 01:00,160\n1996-02-01 00:00,10\n';

/** Two days of a 12-hour tide of 1 m/s that runs to 170° and 350°, and is slack at 03:00, 09:00 and so on. */
export function tideRows(day = '2017-12-01', days = 2) {
  return count(days * 48, (i) => {
    const velocity = Math.cos((2 * Math.PI * i) / 24);
    const t = iso(at(`${day}T00:00`) + 1800 * i)
      .slice(0, 16)
      .replace('T', ' ');
    return { t, s: Math.abs(100 * velocity).toFixed(3), d: velocity > 0 ? '170' : '350', b: '4' };
  });
}

const STATION = { id: 's08010', name: 'Shoal <Channel>', lat: '37.9', lon: '-122.4' };
export const coopsReply = (data) => JSON.stringify({ metadata: STATION, data });

/** Four minutes: two at 0.55 m/s and two at -1.05 m/s at every height, with the power of a 4 m rotor at Cp 0.4. */
export const ADCP = `time,power_W,3.4,4.4,5.4,6.4,7.4\n${count(240, (i) => {
  const speed = i < 120 ? 0.55 : -1.05;
  return [
    iso(at('2012-06-12T12:00') + i),
    0.4 * 0.5 * 1025 * 4 * Math.PI * Math.abs(speed) ** 3,
    ...count(5, () => speed),
  ].join();
}).join('\n')}\n`;

const daysSince1985 = (seconds) => (seconds - at('1985-01-01T00:00')) / 86_400;

/** One row a month for five years, rising by 0.1 m a year. */
export const SYDNEY = `lat lon wh time ws\n${count(60, (i) => {
  const [year, month] = [Math.floor(i / 12), i % 12];
  return [
    -35 + month / 20,
    152 + year / 2,
    2 + month / 10 + year / 10,
    daysSince1985(Date.UTC(2000 + year, month, 15) / 1000),
    8,
  ].join(' ');
}).join('\n')}\n`;

export const TRACK = 'name,datetime,lat,lon\nX,2011-01-28 10:00:00+10,-13,-179.5\nX,2011-01-29 00:00:00+00,-14,175\n\n';

/** An IMOS tile of rows of [time, latitude, longitude, height, wind, flag]. */
export function tile(rows, band = 'KU') {
  const names = ['TIME', 'LATITUDE', 'LONGITUDE', `SWH_${band}_CAL`, 'WSPD_CAL', `SWH_${band}_quality_control`];
  const variables = names.map((name, i) => ({
    name,
    dimensions: ['TIME'],
    attributes: i === 0 ? { units: 'days since 1985-01-01 00:00:00 UTC' } : {},
    values: rows.map((row) => (i === 0 ? daysSince1985(at(row[0])) : row[i])),
  }));
  return writeNetcdf({ dimensions: { TIME: rows.length }, attributes: {}, variables });
}

export const tileName = (satellite) => `IMOS_SRS-Surface-Waves_MW_${satellite}_FV02_014S-180E-DM00.nc`;

/** Just east of 180°, written from 0 to 360. */
export const CORAL_SEA = tile([
  ['2011-01-28T01:00:00', -13.1, 180.2, 2, 6, 1],
  ['2011-01-28T01:00:01', -13.2, 180.3, 3, NaN, 1],
  ['2011-01-28T01:00:02', -13.3, 180.4, 7, 8, 2],
  ['2011-01-28T01:00:03', -13.4, 180.5, 25, 9, 4],
  ['2011-02-05T12:00:00', -13.5, 180.6, 1.5, 5, 1],
]);

export const SWAN_2D = `SWAN   1   Swan standard spectral file
$ made up
TIME
  1
LONLAT
  2
  4.0 52.0
  4.5 52.2
AFREQ
  2
  0.1
  0.2
NDIR
  4
  270
  180
  90
  0
QUANT
  1
VaDens
m2/Hz/degr
  -99
20200101.060000   date and time
FACTOR
  0.001
  20 0 0 5
  10 0
  0 0
ZERO
20200101.120000
NODATA
FACTOR
  0.002
  0 10 0 0
  0 5 0 0
`;

/** Files by the ids that the docs give their datasets, but for `buoy`, which needs a position. */
export const DATASETS = {
  converter: CONVERTER,
  s08010: coopsReply(tideRows()),
  adcp: ADCP,
  sydney: SYDNEY,
  'coral-sea': CORAL_SEA,
  yasi: TRACK,
};

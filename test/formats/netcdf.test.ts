import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Guard, loadHdf5 } from '../../src/formats/netcdf/hdf5-guard.ts';
import { decodeTimes, readNetcdf, readTimes } from '../../src/formats/netcdf/index.ts';
import { netcdf3, netcdf4 } from '../support/field-files.ts';

const DIMENSIONS = { time: 2, x: 3 };
const VARIABLES = {
  time: [['time'], [0, 6], { units: 'hours since 2026-03-01 00:00' }],
  x: [['x'], [1, 2, 3]],
  level: [['time', 'x'], [10, -99, 30, -32767, 50, 60], { scale_factor: 0.5, add_offset: 1, _FillValue: -99 }, 'short'],
};

describe.each([
  ['3', () => netcdf3(DIMENSIONS, VARIABLES)],
  ['3 with records', () => netcdf3(DIMENSIONS, VARIABLES, 'time')],
  ['4', () => netcdf4(DIMENSIONS, VARIABLES)],
])('NetCDF %s', (_, write) => {
  it('unpacks values, one slice at a time too, and decodes times', async () => {
    await readNetcdf(await write(), ({ variables, dimensions }) => {
      const level = variables.get('level');
      expect([level.dimensions, dimensions.get('x')]).toEqual([['time', 'x'], 3]);
      expect([...level.read()]).toEqual([6, NaN, 16, -16382.5, 26, 31]);
      expect([...level.read([null, 2])]).toEqual([16, 31]);
      expect(readTimes(variables.get('time'))[1]).toBe(Date.UTC(2026, 2, 1, 6) / 1000);
    });
  });

  it('refuses a file that is cut short', async () => {
    const whole = await write();
    for (const length of [30, whole.length - 6]) {
      await expect(
        readNetcdf(whole.slice(0, length), (file) => file.variables.get('level').read()),
      ).rejects.toMatchObject({ code: 'BAD_INPUT', message: /cut short/ });
    }
  });
});

describe('damaged NetCDF 4', () => {
  const sound = readFileSync(new URL('../weather/made/staggered-regular.nc', import.meta.url));
  const readAll = (bytes) =>
    readNetcdf(bytes, ({ variables }) => [...variables.values()].map((variable) => variable.read()));

  it('is refused when a heap would send the library round in circles', async () => {
    const bytes = Buffer.from(sound);
    bytes[bytes.indexOf('GCOL') + 72] ^= 0xff;
    await expect(readAll(bytes)).rejects.toMatchObject({
      code: 'BAD_INPUT',
      message: expect.stringContaining('damaged'),
    });
  });

  it('has any other loop ended, after which sound files are still read', async () => {
    const [before, h5] = [await readAll(sound), await loadHdf5()];
    const bytes = Buffer.from(sound);
    bytes[bytes.indexOf('GCOL') + 72] ^= 0xff;
    h5.FS.writeFile('/loop.nc', bytes);
    const loop = () => new h5.File('/loop.nc', 'r').get('uo').get_attached_scales(0);
    expect(() => new Guard(0, 1).run('The header', loop)).toThrow('The header was not read within 1 s');
    expect(await readAll(sound)).toEqual(before);
    expect(await loadHdf5()).not.toBe(h5);
  });
});

it('reads a lone record variable of bytes, which is not padded, signed or unsigned', async () => {
  const read = (attributes) =>
    readNetcdf(netcdf3({ t: 2, x: 3 }, { b: [['t', 'x'], [1, -2, 3, 4, -5, 6], attributes, 'byte'] }, 't'), (file) => [
      ...file.variables.get('b').read(),
    ]);
  expect(await read({})).toEqual([1, -2, 3, 4, -5, 6]);
  expect(await read({ _Unsigned: 'true' })).toEqual([1, 254, 3, 4, 251, 6]);
});

it('blanks the default fill, missing values and what is outside the valid range', async () => {
  const file = netcdf3(
    { x: 4 },
    { v: [['x'], [9.969209968386869e36, 0.1, 7, 200], { missing_value: 0.1, valid_range: [0, 100] }, 'float'] },
  );
  expect(await readNetcdf(file, ({ variables }) => [...variables.get('v').read()])).toEqual([NaN, NaN, 7, NaN]);
});

it.each([
  [1.5, 'days since 2000-1-1', '', '2000-01-02T12:00:00'],
  [0, 'seconds since 2020-06-01 03:00:00 -3:00', '', '2020-06-01T06:00:00'],
  [17_522_904, 'hours since 1-1-1 00:00:0.0', 'standard', '2000-01-01T00:00:00'],
  [730_119, 'days since 0001-01-01', 'proleptic_gregorian', '2000-01-01T00:00:00'],
  [59, 'days since 2024-01-01', 'noleap', '2024-03-01T00:00:00'],
  [390, 'days since 2023-01-01', '360_day', '2024-02-01T00:00:00'],
  [0, 'days since 2000-01-01', 'julian', '2000-01-14T00:00:00'],
])('takes %d %s (%s) as %s', (value, units, calendar, expected) => {
  expect(decodeTimes([value], units, calendar)[0]).toBe(Date.parse(`${expected}Z`) / 1000);
});

it('has no instant for 30 February, and refuses units and calendars that it does not know', () => {
  expect(decodeTimes([59], 'days since 2023-01-01', '360_day')[0]).toBeNaN();
  expect(() => decodeTimes([1], 'months since 2023-01-01')).toThrow(/months since/);
  expect(() => decodeTimes([1], 'days since 2023-01-01', 'lunar')).toThrow(/lunar/);
});

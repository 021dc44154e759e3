import { createRequire } from 'node:module';
import { expect, it } from 'vitest';
import { readGrib } from '../../src/formats/grib/index.ts';
import { bits, GRIB_GRIDS, grib1, grib2, joinBytes, packed, uint } from '../support/field-files.ts';

const message = (count, more) =>
  grib2({
    code: [10, 0, 3],
    grid: GRIB_GRIDS.latLng(count / 2, 2, [0, 0], [1, 1], 0x40),
    values: Array(count).fill(0),
    ...more,
  });
const decode = async (count, packing) => [...(await readGrib(message(count, { packing }))[0].values())];

it('reads both editions from one file, past a heading, with their times', async () => {
  const [first, second] = readGrib(
    joinBytes(
      [...Buffer.from('HTXA GRIB\r\n')],
      grib1(33, [0, 1, 16, 63], 300),
      message(4, { values: [1.25, null, -3, 4], hours: 6 }),
    ),
  );
  expect([first.code, first.time(), [...(await first.values())]]).toEqual([
    '2:33',
    Date.UTC(2026, 2, 13, 12) / 1000,
    [-8, -7.5, 0, 23.5],
  ]);
  expect([second.code, second.time(), [...(await second.values())]]).toEqual([
    '10.0.3',
    Date.UTC(2026, 2, 1, 6) / 1000,
    [1.25, NaN, -3, 4],
  ]);
});

it.each([
  [0x20, [1, 3, 5, 2, 4, 6]],
  [0x10, [1, 2, 3, 6, 5, 4]],
])('puts scan mode %d into rows', async (scan, rows) => {
  const [field] = readGrib(
    message(6, { values: [1, 2, 3, 4, 5, 6], grid: GRIB_GRIDS.latLng(3, 2, [0, 1], [2, 0], scan) }),
  );
  expect([...(await field.values())]).toEqual(rows);
});

// Two groups: four values of 2 bits above 1, and two of no width.
const groups = (missing, order) => [1, missing, uint(0, 8), uint(2, 4), 0, 2, uint(0, 4), 2, uint(2, 4), 2, order];
const GROUP_DATA = [packed([1, 5], 3), packed([2, 0], 2), packed([2, 1], 2), packed([0, 1, 2, 3], 2)];

it('reads complex packing, with missing values and with spatial differences', async () => {
  const packing = { template: 2, width: 3, reference: 10, data: GROUP_DATA };
  expect(await decode(6, { ...packing, more: groups(0, []) })).toEqual([11, 12, 13, 14, 15, 15]);
  expect(await decode(6, { ...packing, more: groups(1, []) })).toEqual([11, 12, 13, NaN, 15, 15]);
  // The first values are 7 and 9, and the least difference is -3.
  expect(await decode(6, { ...packing, template: 3, more: groups(0, [1, 1]), data: [7, 0x83, GROUP_DATA] })).toEqual([
    17, 16, 16, 17, 19, 21,
  ]);
  expect(await decode(6, { ...packing, template: 3, more: groups(0, [2, 1]), data: [7, 9, 0x83, GROUP_DATA] })).toEqual(
    [17, 19, 21, 24, 29, 36],
  );
});

it('reads each kind of CCSDS block', async () => {
  const split = '010 01100100 1 01 001 1 1 1 1 0 0 1 1 0 0 0';
  const zeros = '000 0 01';
  const pairs = '000 1 1 001 000001 1';
  const raw = `111 ${[200, 255, 0, 0, 0, 0, 0, 2].map((value) => value.toString(2).padStart(8, '0')).join(' ')}`;
  const values = await decode(40, {
    template: 42,
    width: 8,
    reference: 0,
    more: [8, 8, uint(16, 2)],
    data: bits(split + zeros + pairs + raw),
  });
  expect(values.slice(0, 24)).toEqual([100, 100, 101, 98, ...Array(20).fill(97)]);
  expect(values.slice(24)).toEqual([97, 97, 97, 96, 96, 97, 97, 97, 200, 0, 0, 0, 0, 0, 0, 2]);
});

it('reads JPEG 2000 of more than 8 bits', async () => {
  const quiet = () => undefined;
  const encoder = new (
    await createRequire(import.meta.url)('@cornerstonejs/codec-openjpeg/wasmjs')({ print: quiet, printErr: quiet })
  ).J2KEncoder();
  const samples = Uint16Array.from({ length: 64 * 64 }, (_, i) => (i * 37) % 4096);
  encoder
    .getDecodedBuffer({ width: 64, height: 64, bitsPerSample: 12, componentCount: 1, isSigned: false })
    .set(new Uint8Array(samples.buffer));
  encoder.encode();
  const packing = {
    template: 40,
    width: 12,
    reference: 0,
    more: [0, 255],
    data: Uint8Array.from(encoder.getEncodedBuffer()),
  };
  expect(await decode(samples.length, packing)).toEqual([...samples]);
  await expect(decode(samples.length, { ...packing, data: [1, 2, 3] })).rejects.toThrow(/JPEG 2000/);
});

it('names what it cannot read, and never gives zeros for it', async () => {
  await expect(decode(4, { template: 200, width: 8, reference: 0, more: [], data: [0] })).rejects.toThrow('5.200');
  await expect(decode(4, { template: 0, width: 8, reference: 0, more: [], data: [0] })).rejects.toThrow('cut short');
  expect(() => readGrib(message(4, { grid: GRIB_GRIDS.latLng(2, 2, [0, 0], [1, 1], 0, 90) }))[0].grid()).toThrow(
    '3.90',
  );
  expect(() => readGrib(message(4, {}).slice(0, -9))).toThrow('Message 1');
});

// The files in made/ were written by ecCodes and netCDF4, which also say what value lies where.
import { readFileSync } from 'node:fs';
import { mean } from 'd3-array';
import { expect, it } from 'vitest';
import { readGrib } from '../../src/formats/grib/index.ts';
import { reducedRows, spreadRows } from '../../src/formats/grib/reduced.ts';
import { longitudeNear } from '../../src/geo/distance.ts';
import { conditionsAt, readField } from '../../src/voyage/index.ts';
import { netcdf3 } from '../support/field-files.ts';
import { at, HOUR, T0 } from '../support/voyage.ts';

const made = (name) => readFileSync(new URL(`made/${name}`, import.meta.url));
const read = (name, bytes = made(name)) => readField([{ name, bytes }]);
const EXPECTED = made('expected.jsonl').toString().trim().split('\n').map(JSON.parse);
const MISSING = 9999;
// Reduced rows and staggered components are interpolated, which on these coarse grids costs up to this much.
const INTERPOLATED = {
  'reduced-gaussian': 0.005,
  'reduced-gaussian-part': 0.03,
  reduced: 0.02,
  'reduced-part': 0.005,
  'staggered-roms': 0.01,
  'staggered-regular': 0.02,
};

it.each(EXPECTED)('places the values of %s', async (name, points) => {
  const field = await read(name);
  const middleLng = mean(points, ([lng]) => longitudeNear(lng, points[0][0]));
  const middleLat = mean(points, ([, lat]) => lat);
  for (const [lng, lat, value] of points) {
    // A little inward, since a rounded position on the rim may lie outside it.
    const place = at(lng + 1e-4 * longitudeNear(middleLng - lng, 0), lat + 1e-4 * (middleLat - lat));
    const found = conditionsAt([field], place, T0);
    if (value === MISSING) {
      expect(found.waveHeightM).toBeNull();
      continue;
    }
    const flow = name.startsWith('wind') ? 'wind' : name.startsWith('staggered') ? 'current' : null;
    const miss = flow
      ? Math.hypot(found[`${flow}EastMps`] - 0.6 * value, found[`${flow}NorthMps`] + 0.8 * value)
      : Math.abs(found.waveHeightM - value);
    expect(miss, `at ${lng}, ${lat}`).toBeLessThan(INTERPOLATED[name.split('.')[0]] ?? 0.0015);
  }
});

it('reads the later records of CDF-5, with their fill', async () => {
  const field = await read('cdf5.nc');
  const height = (lng) => conditionsAt([field], at(lng, 51), T0 + 6 * HOUR).waveHeightM;
  expect([height(3), height(4)]).toEqual([expect.closeTo(3, 3), null]);
});

it('closes the seam of a reduced grid, and turns its directions the short way', async () => {
  const height = conditionsAt([await read('reduced-gaussian.grib2')], at(-2, 0), T0).waveHeightM;
  expect(height).toBeCloseTo(5 + 2 * Math.sin((-2 * Math.PI) / 180), 2);
  const values = Float32Array.of(350, 10, 1, 2, 3);
  expect([...spreadRows(values, reducedRows([2, 3], 0, 10, false), true)]).toEqual([350, 360, 10, 1, 2, 3]);
});

it("reads ECMWF's lengths for large GRIB1 messages", async () => {
  const plain = made('gaussian.grib1');
  const large = Buffer.from(plain);
  const grid = 8 + plain.readUIntBE(8, 3);
  const units = Math.ceil((plain.length - 4) / 120);
  large.writeUIntBE(0x80_0000 + units, 4, 3);
  large.writeUIntBE(120 * units - plain.length + 4, grid + plain.readUIntBE(grid, 3), 3);
  const [first, second] = readGrib(Buffer.concat([large, plain]));
  expect(await first.values()).toEqual(await second.values());
});

it('keeps the current in staggered channels one cell wide, whichever way they run', async () => {
  const file = (east, north) =>
    netcdf3(
      { xu: 3, x: 4, yv: 3, y: 4 },
      {
        xu: [['xu'], [0.5, 1.5, 2.5], { units: 'degrees_east' }],
        x: [['x'], [0, 1, 2, 3], { units: 'degrees_east' }],
        yv: [['yv'], [0.5, 1.5, 2.5], { units: 'degrees_north' }],
        y: [['y'], [0, 1, 2, 3], { units: 'degrees_north' }],
        uo: [['y', 'xu'], Array.from({ length: 12 }, (_, i) => east(Math.floor(i / 3)))],
        vo: [['yv', 'x'], Array.from({ length: 12 }, (_, i) => north(i % 4))],
      },
    );
  const [channel, land] = [(index) => (index === 1 ? 2 : NaN), () => NaN];
  // A lone pond in the far corner gives the other component a value.
  const pond = (index) => (index === 3 ? 0 : land());
  const flow = async (bytes) => conditionsAt([await read('channel', bytes)], at(1, 1), T0);
  expect(await flow(file(channel, pond))).toMatchObject({ currentEastMps: 2, currentNorthMps: 0 });
  expect(await flow(file(pond, channel))).toMatchObject({ currentEastMps: 0, currentNorthMps: 2 });
});

import { gzipSync } from 'node:zlib';
import proj4 from 'proj4';
import { describe, expect, it } from 'vitest';
import { conditionsAt, Field, readField } from '../../src/voyage/index.ts';
import { GRIB_GRIDS, grib1, grib2, joinBytes, netcdf3, netcdf4 } from '../support/field-files.ts';
import { at, failureOf, HOUR, KNOT, madeUp, T0 } from '../support/voyage.ts';

const read = (files, options?) =>
  readField(
    [files].flat().map((bytes, i) => ({ name: `file${i + 1}`, bytes })),
    options,
  );
const value = (field, lng, lat, hours = 0) => conditionsAt([field], at(lng, lat), T0 + hours * HOUR);
const close = (number, digits = 4) => expect.closeTo(number, digits);
const HOURS = { units: 'hours since 2026-03-01' };

/** A file of 2 by 2 points at one time for each of `hours`. */
function small(variables, { lon = [10, 11], lat = [50, 51], hours = [0] } = {}) {
  const own = Object.entries(variables).map(([name, [values, attributes]]) => [
    name,
    [
      ['time', 'lat', 'lon'],
      typeof values === 'number' ? Array(hours.length * lat.length * lon.length).fill(values) : values,
      attributes,
    ],
  ]);
  return netcdf3(
    { time: hours.length, lat: lat.length, lon: lon.length },
    { time: [['time'], hours, HOURS], lat: [['lat'], lat], lon: [['lon'], lon], ...Object.fromEntries(own) },
  );
}

describe('reading', () => {
  it('handles descending latitudes, longitudes past 180, units and gzip', async () => {
    const field = await read(
      gzipSync(
        small(
          { swh: [[100, 200, 300, 400], { units: 'cm' }], u10: [10, { units: 'knots' }], v10: [0, { units: 'kt' }] },
          { lon: [350, 351], lat: [51, 50] },
        ),
      ),
    );
    expect(field.summary().bounds).toEqual({ west: -10, south: 50, east: -9, north: 51 });
    expect(value(field, -10, 50)).toMatchObject({
      waveHeightM: 3,
      windSpeedMps: close(10 * KNOT),
      windFromDegrees: 270,
      currentSpeedMps: null,
    });
    expect(value(field, -9.5, 50.75).waveHeightM).toBeCloseTo(2);
  });

  it('joins files over time in any order, and components from different files', async () => {
    const field = await read([
      small({ uo: [3] }, { hours: [6] }),
      small({ vo: [1] }, { hours: [0, 6] }),
      small({ uo: [1] }),
    ]);
    expect(value(field, 10.2, 50.2, 1.5)).toMatchObject({ currentEastMps: close(1.5), currentNorthMps: close(1) });
    expect(field.data.notes).toContain('uo states no units, so m/s is assumed.');
  });

  it('interpolates directions as vectors, whichever way they are counted', async () => {
    const field = await read(
      small({
        a: [[350, 10, 350, 10], { standard_name: 'sea_surface_wave_to_direction' }],
        si10: [5],
        wdir10: [[350, 10, 350, 10]],
      }),
    );
    expect(value(field, 10.5, 50.5)).toMatchObject({
      waveFromDegrees: close(180),
      windEastMps: close(0),
      windNorthMps: close(-4.924, 3),
    });
  });

  it('takes the 10 m wind and the top current from NetCDF 4, whatever the order of dimensions', async () => {
    const layers = (a, b) => [Array(4).fill(a), Array(4).fill(b)];
    const file = await netcdf4(
      { time: 1, height: 2, depth: 2, lat: 2, lon: 2 },
      {
        time: [['time'], [0], HOURS, 'int64'],
        height: [['height'], [100, 10], { units: 'm' }],
        depth: [['depth'], [30, 0.5], { units: 'm' }],
        lat: [['lat'], [50, 51]],
        lon: [['lon'], [10, 11]],
        a: [['time', 'height', 'lat', 'lon'], layers(20, 8), { standard_name: 'eastward_wind' }],
        b: [['time', 'height', 'lat', 'lon'], layers(0, 0), { standard_name: 'northward_wind' }],
        uo: [
          ['depth', 'time', 'lon', 'lat'],
          [Array(4).fill(9), [1, 2, 3, 4]],
        ],
        vo: [['depth', 'time', 'lon', 'lat'], layers(0, 0)],
      },
    );
    expect(value(await read(file), 11, 50)).toMatchObject({ windEastMps: 8, currentEastMps: 3, depthM: null });
    expect(value(await read(file, { levelDepthM: 25 }), 11, 50).currentEastMps).toBe(9);
  });

  it('gives no value on land, and leaves land out of the mean beside it', async () => {
    const field = await read(small({ VHM0: [[2, -1, 4, -1], { _FillValue: -1 }] }));
    expect([value(field, 11, 50).waveHeightM, value(field, 10.5, 50.5).waveHeightM]).toEqual([null, 3]);
  });

  it('closes the seam of a global GRIB grid, and prefers the wind at 10 m', async () => {
    const grid = GRIB_GRIDS.latLng(4, 2, [0, 10], [270, -10], 0);
    const wind = (number, values, level?) =>
      grib2({ code: [0, 2, number], grid, values: [...values, ...values], level });
    const field = await read(
      joinBytes(wind(2, [9, 9, 9, 9], [100, 85_000]), wind(2, [2, 0, 0, 4]), wind(3, [0, 0, 0, 0])),
    );
    expect(value(field, -45, 0).windEastMps).toBeCloseTo(3);
    expect(field.summary().bounds).toMatchObject({ west: -180, east: 180 });
  });

  it('reads GRIB1 over time', async () => {
    const field = await read(
      joinBytes(
        [0, 6].map((hours) => [grib1(33, Array(4).fill(16 + hours), hours), grib1(34, Array(4).fill(16), hours)]),
      ),
    );
    expect(value(field, 10.5, 50.5, 2).windEastMps).toBeCloseTo(1);
  });

  it('keeps all of a field through packing', async () => {
    const field = await read(small({ VHM0: [[1, 2, 3, 4, 5, 6, 7, 8]] }, { hours: [0, 1] }), { repeat: true });
    expect(Field.unpack(field.pack()).data).toEqual(field.data);
  });
});

describe('projected grids', () => {
  const LAMBERT = '+proj=lcc +lat_0=60 +lat_1=60 +lat_2=60 +lon_0=0 +a=6371229 +b=6371229';
  const [x, y] = proj4(LAMBERT).forward([20, 60]);
  // There, the grid's x axis points 20° × sin 60° south of east.
  const TURNED = { windEastMps: close(9.5466, 2), windNorthMps: close(-2.9772, 2) };
  const projected = (
    east,
    north,
    mapping = {
      grid_mapping_name: 'lambert_conformal_conic',
      standard_parallel: 60,
      latitude_of_projection_origin: 60,
      longitude_of_central_meridian: 0,
      earth_radius: 6_371_229,
    },
  ) =>
    netcdf3(
      { y: 2, x: 2 },
      {
        x: [['x'], [x / 1000 - 1, x / 1000 + 1], { standard_name: 'projection_x_coordinate', units: 'km' }],
        y: [['y'], [y / 1000 + 1, y / 1000 - 1], { standard_name: 'projection_y_coordinate', units: 'km' }],
        ...(mapping && { crs: [[], [0], mapping] }),
        a: [['y', 'x'], [10, 10, 10, 10], { standard_name: east }],
        b: [['y', 'x'], [0, 0, 0, 0], { standard_name: north }],
      },
    );

  it('rotates only components that follow the grid', async () => {
    expect(value(await read(projected('x_wind', 'y_wind')), 20, 60)).toMatchObject(TURNED);
    expect(value(await read(projected('eastward_wind', 'northward_wind')), 20, 60)).toMatchObject({
      windEastMps: close(10),
      windNorthMps: 0,
    });
    expect(value(await read(projected('x_wind', 'y_wind'), { gridRelative: false }), 20, 60).windNorthMps).toBe(0);
  });

  it.each([true, false])('does the same in GRIB, when its flag is %s', async (gridRelative) => {
    const grid = GRIB_GRIDS.lambert(2, 2, proj4(LAMBERT).inverse([x - 1000, y - 1000]), 0, 60, 2000, gridRelative);
    const field = await read(
      joinBytes(
        [2, 3].map((number) => grib2({ code: [0, 2, number], grid, values: Array(4).fill(number === 2 ? 10 : 0) })),
      ),
    );
    expect(value(field, 20, 60)).toMatchObject(gridRelative ? TURNED : { windNorthMps: 0 });
  });

  it('places a rotated grid', async () => {
    const grid = GRIB_GRIDS.latLng(3, 3, [359, -1], [1, 1], 0x40, 1, GRIB_GRIDS.rotation([10, -40]));
    const field = await read(grib2({ code: [10, 0, 3], level: [1, 0], grid, values: [1, 2, 3, 4, 5, 6, 7, 8, 9] }));
    expect([value(field, 10, 50).waveHeightM, value(field, 10, 50.5).waveHeightM]).toEqual([close(5), close(6.5)]);
  });

  it('asks for a projection that the file does not give, and takes one', async () => {
    await expect(read(projected('x_wind', 'y_wind', null))).rejects.toThrow(/file1: Variable "a".*--projection/);
    expect(value(await read(projected('x_wind', 'y_wind', null), { projection: LAMBERT }), 20, 60)).toMatchObject(
      TURNED,
    );
  });
});

it('reads a mesh with currents on its triangles and depths on its nodes', async () => {
  const field = await read(
    netcdf3(
      { time: 1, node: 6, nele: 4, three: 3, length: 19 },
      {
        Times: [['time', 'length'], ['2026-03-01T00:00:00'], {}, 'char'],
        lon: [['node'], [0, 3, 0, 3, 6, 6]],
        lat: [['node'], [0, 0, 3, 3, 0, 3]],
        nv: [
          ['three', 'nele'],
          [
            [1, 2, 2, 5],
            [2, 4, 5, 6],
            [3, 3, 4, 4],
          ],
          {},
          'int',
        ],
        h: [['node'], [10, 16, 10, 16, 22, 22]],
        zeta: [['time', 'node'], Array(6).fill(0.5)],
        u: [
          ['time', 'nele'],
          [1, 2, 3, 4],
        ],
        v: [
          ['time', 'nele'],
          [0, 0, 0, 0],
        ],
      },
    ),
  );
  expect(value(field, 1, 1)).toMatchObject({ currentEastMps: close(1), bedDepthM: close(12), depthM: close(12.5) });
  expect(value(field, 3, 0).currentEastMps).toBeCloseTo(2);
  expect(failureOf(() => value(field, 7, 1)).code).toBe('OUTSIDE_FORECAST');
});

describe('time', () => {
  const tide = (repeatHours?) =>
    madeUp([0, 0, 1, 1], { WATER_LEVEL: (_x, _y, t) => t / HOUR }, { hours: 10, repeatHours });

  it('repeats from the first time, and across the gap to the next period', () => {
    expect([3, 15, -9, 11].map((hours) => value(tide(12), 0.5, 0.5, hours).waterLevelM)).toEqual(
      [3, 3, 3, 5].map((level) => close(level)),
    );
  });

  it('is given in seconds, as text or as a Date, and a place by its full names', () => {
    const level = (time, place = at(0.5, 0.5)) => conditionsAt([tide()], place, time).waterLevelM;
    expect(['2026-03-01T04:00+01:00', new Date('2026-03-01T03:00Z')].map((time) => level(time))).toEqual([3, 3]);
    expect(() => level(1000 * T0)).toThrow('The time must be');
    expect(() => level(T0, { lat: 0.5, lng: 0.5 })).toThrow(/latitude/);
  });

  it('is otherwise an error with the dates', () => {
    expect(failureOf(() => value(tide(), 0.5, 0.5, 10.1))).toMatchObject({
      code: 'OUTSIDE_FORECAST',
      forecastStart: '2026-03-01T00:00:00Z',
      forecastEnd: '2026-03-01T10:00:00Z',
    });
  });
});

it.each([
  [() => read(small({ foo: [1] })), /No wind.*The files hold: foo/],
  [() => read(small({ foo: [1] }), { variables: { waveHeight: 'bar' } }), /no variable "bar" for waveHeight/],
  [() => read(small({ u10: [1] })), /u10 gives windEast, but nothing gives windNorth/],
  [
    () => read(small({ a: [1, { standard_name: 'sea_surface_wave_significant_height', units: 'furlongs' }] })),
    /"a".*furlongs/,
  ],
  [() => read(small({ VHM0: [NaN] })), /"VHM0".*no values/],
  [() => read(small({ VHM0: [1] }, { lon: [500_000, 501_000] })), /not degrees/],
  [() => read(small({ VHM0: [1] }), { repeat: true }), /two or more times/],
  [
    () =>
      read(
        grib2({
          code: [10, 0, 3],
          grid: GRIB_GRIDS.latLng(2, 2, [0, 0], [1, 1], 0),
          values: [0, 0, 0, 0],
          packing: { template: 41, width: 8, reference: 0, more: [], data: [] },
        }),
      ),
    /GRIB 10.0.3.*5.41/,
  ],
  [() => read(Buffer.from('<html>Not found</html>')), /neither NetCDF nor GRIB/],
])('says what it cannot read: %#', async (work, message) => {
  await expect(work()).rejects.toMatchObject({ code: 'BAD_INPUT', message: expect.stringMatching(message) });
});

it('takes a variable named by hand, and refuses a vast grid before decoding it', async () => {
  expect(
    value(await read(small({ foo: [2], VHM0: [1] }), { variables: { waveHeight: 'foo' } }), 10, 50).waveHeightM,
  ).toBe(2);
  const vast = grib2({ code: [10, 0, 3], grid: GRIB_GRIDS.latLng(100_000, 100_000, [0, 0], [1, 1], 0), values: [0] });
  await expect(read(vast)).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
});

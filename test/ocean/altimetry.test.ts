import { describe, expect, test } from 'vitest';
import * as ocean from '../../src/ocean/index.ts';
import { at, BUOY, CORAL_SEA, count, expectClose, read, SYDNEY, TRACK, tile, tileName } from './fixtures.ts';

const coral = (await read({ [tileName('JASON-2')]: CORAL_SEA })).value;
const sydney = await read(SYDNEY);

describe('filters', () => {
  test('daily medians skip bad samples, and keep a day that lacks one wind', () => {
    const { heightsM, windsMps, longitudes } = coral.select().dailyMedians().data;
    expectClose([...heightsM, ...windsMps, ...longitudes], [3, 1.5, 7, 5, -179.7, -179.4]);
  });

  test('each file has its own daily median', async () => {
    const other = tile([['2011-01-28T05:00:00', -13, 179.9, 9, 6, 1]], 'KA');
    const { value } = await read({ [tileName('JASON-2')]: CORAL_SEA, [tileName('SARAL')]: other });
    expectClose(value.select().dailyMedians().values(), [3, 9, 1.5]);
    expectClose(value.select({ satellites: ['saral'] }).values(), [9]);
  });

  test.each([
    [-179.75, -179.5],
    [180.25, 180.5],
  ])('a box from %s to %s matches data written from 0 to 360', (west, east) => {
    expectClose(coral.select({ bounds: { west, east, south: -14, north: -13 } }).values(), [3, 7]);
  });

  test('a box may cross 180° or 0°', async () => {
    expect(coral.select({ bounds: { west: 170, east: -179.75, south: -14, north: -13 } }).count()).toBe(1);
    const { value } = await read(
      tile([
        ['2011-01-01T00:00:00', 50, 359.5, 1, 5, 1],
        ['2011-01-02T00:00:00', 50, 0.5, 2, 5, 1],
      ]),
    );
    expect(value.select({ bounds: { west: -1, east: 1, south: 49, north: 51 } }).count()).toBe(2);
  });

  test.each([
    [{ maxQuality: 0 }, 'None of 5 samples has a quality flag of 0 or better.'],
    [{ bounds: { west: 0, east: 1, south: 0, north: 1 } }, 'is in the box. They span west -179.80, south -13.50'],
    [{ from: at('2020-01-01T00:00') }, 'They run from 2011-01-28 to 2011-02-05'],
    [{ satellites: ['GFO'] }, 'The record has: JASON-2'],
  ])('%j leaves an empty result that says why', (filter, reason) => {
    const empty = coral.select(filter).dailyMedians();
    expect(empty.emptyReason()).toContain(reason);
    expect([empty.count(), empty.rolling().length, empty.seasons().years, empty.seasons().trend]).toEqual([
      0,
      0,
      [],
      null,
    ]);
  });
});

test("power is the textbook's, and four times that by RADWave's convention", () => {
  const textbook = (1000 * 100 * 4 * 8) / (64 * Math.PI) / 1000;
  const water = { gravityMps2: 10, densityKgPerM3: 1000 };
  expect(ocean.wavePowerKwPerM(2, 8, water)).toBeCloseTo(textbook, 9);
  expect(ocean.wavePowerKwPerM(2, 8, { ...water, convention: 'RADWAVE' })).toBeCloseTo(4 * textbook, 9);
  // With H·g = U², the wave age is 3.25.
  expect(ocean.altimeterPeriodSeconds(2.5, 5, water)).toBeCloseTo(-2.53 / (3.25 + 5 / 11.25) + 8.2, 9);
  expect(ocean.altimeterPeriodSeconds(2, 0)).toBeNaN();
});

test('a rolling mean looks back less than its days', () => {
  const zeros = [0, 0, 0, 0];
  const times = [0, 1, 2, 9].map((day) => day * 86_400);
  const record = new ocean.AltimeterRecord({
    times,
    latitudes: zeros,
    longitudes: zeros,
    heightsM: [1, 3, 5, 7],
    windsMps: zeros,
  });
  expectClose(record.rolling('HEIGHT', { days: 2 }), [1, 2, 4, 7]);
});

describe('trend', () => {
  test('a rise of 0.1 m a year is found', () => {
    const { years, monthMeans, trend } = sydney.value.seasons();
    expect(years).toEqual([2000, 2001, 2002, 2003, 2004]);
    expect(monthMeans[0]).toBeCloseTo(2.2, 9);
    expect(trend).toMatchObject({
      direction: 'INCREASING',
      s: 120,
      tau: 1,
      varianceOfS: expect.closeTo(200, 9),
      slopePerCycle: expect.closeTo(0.1, 9),
    });
  });

  test('gaps keep their place, and ties lower the variance', () => {
    const trend = ocean.seasonalMannKendall([1, 9, null, 9, 5, 8], { period: 2 });
    expect(trend).toMatchObject({ direction: 'NONE', s: -1, z: 0, p: 1, slopePerCycle: -0.25 });
    expect(trend.varianceOfS).toBeCloseTo(1 + 66 / 18 - 1, 9);
    expect(ocean.seasonalMannKendall([1, 2, 3, 4, 5], { period: 1 }).p).toBeCloseTo(0.027486, 6);
  });
});

test("matches cross 180°, and a track's time zone is converted", async () => {
  const track = (await read(TRACK.replace('-179.5', '179.7'))).value;
  const matches = coral.select().dailyMedians().nearTrack(track);
  expect(matches).toMatchObject([
    { heightM: 3, cyclone: { time: at('2011-01-28T00:00') }, hoursAfter: expect.closeTo(1, 3) },
  ]);
  expect(matches[0].distanceKm).toBeCloseTo(Math.hypot(0.6 * 108.45, 0.2 * 110.63), 1);
});

describe('the wave climate of a route', () => {
  const route = [
    { latitude: 0, longitude: 178 },
    { latitude: 0, longitude: -178 },
  ];
  const buoy = read(BUOY, { position: { latitude: 0.5, longitude: 178.5 } });
  const passes = read(tile(count(4, (i) => [`200${i}-01-10T00:00:00`, i === 3 ? 5 : 0, 181.5, 6, 5, 1])));
  const climate = async (options) =>
    ocean.waveClimate(
      route,
      [
        ['passes', await passes],
        ['buoy', await buoy],
        ['far', sydney],
      ],
      options,
    );

  test('weighs each section the same, across 180°', async () => {
    const january = await climate({ month: 1, sectionKm: 150 });
    expect(january).toMatchObject({
      samples: 5,
      years: 4,
      meanHeightM: 4.5,
      maxHeightM: 6,
      overLimitPercent: 50,
      coverage: 2 / 3,
      emptyReason: null,
    });
    expectClose(
      january.sections.map(({ meanHeightM }) => meanHeightM),
      [3, NaN, 6],
    );
    expect(january.sources).toMatchObject([
      { id: 'buoy', alongKm: expect.closeTo(55.6, 1), offKm: expect.closeTo(55.6, 1) },
      { id: 'passes', samples: 3 },
    ]);
    expect((await climate({ month: 2 })).meanHeightM).toBeCloseTo(1, 9);
  });

  test('says why it is empty', async () => {
    expect((await climate({ month: 7 })).emptyReason).toContain('nothing for month 7');
    expect(ocean.waveClimate(route, [['far', sydney]], { month: 1 }).emptyReason).toContain(
      'No buoy or altimeter record lies within 100 km',
    );
  });
});

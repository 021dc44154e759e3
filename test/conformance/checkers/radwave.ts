import { ALTIMETER_EPOCH } from '../../../src/ocean/files/recognise.ts';
import * as ocean from '../../../src/ocean/index.ts';
import { checkerOf, given, stamp } from '../ocean-cases.ts';

const { statistics } = ocean;
const RADWAVE = { convention: 'RADWAVE' };
const SERIES = { wh: 'HEIGHT', period: 'PERIOD', power: 'POWER', energy: 'ENERGY', speed: 'SPEED' };
const LETTERS = { H: 'HEIGHT', T: 'PERIOD', P: 'POWER', E: 'ENERGY', Cg: 'SPEED' };
const MONTHS = Array.from({ length: 12 }, (_, i) =>
  new Date(Date.UTC(2000, i)).toLocaleString('en', { month: 'long', timeZone: 'UTC' }),
);

const water = ({ grav, seadensity }) => given({ ...RADWAVE, gravityMps2: grav, densityKgPerM3: seadensity });
const instant = (year, month = 1, day = 1) => Date.UTC(year, month - 1, day) / 1000;
const boxOf = (box) => (box ? { west: box[0], east: box[1], south: box[2], north: box[3] } : undefined);
const years = (first, last) => ({ from: instant(first), to: instant(last + 1) - 1e-6 });
const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));
/** RADWave writes longitudes from 0 to 360 where its input does. */
const like = (expected, longitudes) =>
  expected?.some((degrees) => degrees > 180) ? longitudes.map((degrees) => (degrees + 360) % 360) : longitudes;

async function seasonsOf({ file, series, time, lonlat }, { dataset }) {
  const record = (await dataset(file)).select({ ...(time && years(...time)), bounds: boxOf(lonlat) });
  return record.seasons(SERIES[series], RADWAVE);
}

const trendOf = ({ direction, p, z, tau, s, varianceOfS, slopePerCycle }) => ({
  trend: direction === 'NONE' ? 'no trend' : direction.toLowerCase(),
  p,
  z,
  Tau: tau,
  s,
  var_s: varianceOfS,
  slope: slopePerCycle,
});

export const handles = (name) => name.startsWith('radwave');

export const check = checkerOf({
  wavePeriod: (input) => input.H.map((height, i) => ocean.altimeterPeriodSeconds(height, input.U[i], water(input))),
  meanEnergy: (input) => input.H.map((height) => ocean.energyDensityJPerM2(height, water(input))),
  waveGroupVelocity: (input) => input.T.map((period) => ocean.deepGroupSpeedMps(period, water(input))),
  waveEnergyFlux: (input) => input.H.map((height, i) => ocean.wavePowerKwPerM(height, input.T[i], water(input))),
  async processAltimeterData({ files, bbox, stime, etime, max_qc }, { dataset, expected }) {
    const filter = { bounds: boxOf(bbox), from: instant(...stime), to: instant(...etime), maxQuality: max_qc };
    const { times, latitudes, longitudes, heightsM, windsMps } = (await dataset(files))
      .select(filter)
      .dailyMedians().data;
    const time = times.map((seconds) => (seconds - ALTIMETER_EPOCH) / 86_400);
    return {
      rows: times.length,
      lat: latitudes,
      lon: like(expected.lon, longitudes),
      wh: heightsM,
      ws: windsMps,
      time,
    };
  },
  async readAltimeterData({ file }, { dataset }) {
    const { heightsM, windsMps } = (await dataset(file)).data;
    return { rows: heightsM.length, meanWh: statistics(heightsM).mean, meanWs: statistics(windsMps).mean };
  },
  async generateTimeSeries({ file, days, at }, { dataset }) {
    const record = await dataset(file);
    const columns = { lat: record.data.latitudes, lon: record.data.longitudes };
    for (const [name, quantity] of Object.entries(SERIES)) {
      columns[name] = record.values(quantity, RADWAVE);
      columns[`${name}_rolling`] = record.rolling(quantity, { ...RADWAVE, days });
    }
    return {
      rows: record.count(),
      mean: mapValues(columns, (values) => statistics(values).mean),
      date: at.map((row) => stamp(record.data.times[row])),
      ...mapValues(columns, (values) => at.map((row) => values[row])),
    };
  },
  async 'plotTimeSeries: statistics'({ file, time, series }, { dataset }) {
    const period = Array.isArray(time) ? years(time[0] + 1, time[1] - 1) : {};
    return statistics((await dataset(file)).select(period).values(LETTERS[series], RADWAVE));
  },
  async computeSeasonalCharacteristics(input, item) {
    const table = await seasonsOf(input, item);
    // RADWave has a column only for the months that have data.
    const months = [...table.monthMeans.keys()].filter((month) => !Number.isNaN(table.monthMeans[month]));
    return {
      years: table.years,
      columns: [...months.map((month) => MONTHS[month]), 'mean'],
      values: table.monthlyMeans.map((row, i) => [...months.map((month) => row[month]), table.yearMeans[i]]),
      monthlyStd: months.map((month) => table.monthStds[month]),
    };
  },
  'computeSeasonalCharacteristics: trend': async (input, item) => trendOf((await seasonsOf(input, item)).trend),
  'seasonal Mann-Kendall': ({ x, period, alpha }) => trendOf(ocean.seasonalMannKendall(x, given({ period, alpha }))),
  async close2Track({ file, cycloneCSV, radius, dtmax }, { dataset, expected }) {
    const matches = (await dataset(file)).nearTrack(await dataset(cycloneCSV), {
      ...RADWAVE,
      radiusDegrees: radius,
      maxHours: dtmax,
    });
    const each = (read) => matches.map(read);
    return {
      rows: matches.length,
      cdate: each(({ cyclone }) => stamp(cyclone.time)),
      clon: like(
        expected.clon,
        each(({ cyclone }) => cyclone.longitude),
      ),
      clat: each(({ cyclone }) => cyclone.latitude),
      lon: like(
        expected.lon,
        each((match) => match.longitude),
      ),
      ...mapValues(
        {
          lat: 'latitude',
          wH: 'heightM',
          period: 'periodSeconds',
          speed: 'speedMps',
          power: 'powerKwPerM',
          energy: 'energyJPerM2',
          dist: 'distanceKm',
          hours: 'hoursAfter',
        },
        (field) => each((match) => match[field]),
      ),
    };
  },
});

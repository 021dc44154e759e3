import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { distanceKm } from '../../dist/geo/distance.js';
import { worldLand } from '../../dist/geo/land-world.js';
import {
  conditionsAt,
  planVoyage,
  prepareRoadmap,
  readField,
  readPolar,
  simulateEnsemble,
} from '../../dist/voyage/index.js';
import { figure, median, show, showTimes } from '../measure.mjs';

const KNOT = 1852 / 3600;
const at = (longitude, latitude) => ({ latitude, longitude });
/** Milliseconds of CPU, which is what the other programs' times are. */
function cpuMs(work) {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}
const repeat = (count, work) => Array.from({ length: count }, () => cpuMs(work));
const SHIP = {
  hull: { lengthM: 180, beamM: 32 },
  draughtM: 10,
  underKeelClearanceM: 2,
  engine: { powerKw: 9000, serviceSpeedKnots: 14, fuelGramsPerKwh: 167, heightM: 30 },
};

/** From and to, as longitude and latitude. */
const AMONG_ISLANDS = [
  [23.6, 37.9, 27.3, 36.7],
  [25.1, 35.4, 24.4, 40.8],
  [10.2, 54.5, 11.8, 57.6],
  [14.4, 45.3, 16.4, 43.45],
  [-5.5, 55.9, -6.3, 58.2],
  [120.8, 14.5, 124, 10.3],
  [13.1, 54.6, 13.8, 54.2],
  [13.39, 38.25, 2.25, 41.3],
  [19, 59.3, 22, 60.2],
  [-80, 25.7, -75, 23.5],
  [104, 1.2, 112.7, -6.8],
  [9, 44.2, 13, 45.3],
];

/** Samples every leg densely, with none of the planner's own tests. */
function resample({ legs }, fields, stepKm) {
  const found = { samples: 0, ashore: 0, depthM: Infinity, waveM: 0, windKnots: 0 };
  for (const { from, to, departAt, arriveAt } of legs) {
    const count = Math.max(10, Math.ceil(distanceKm(from, to) / stepKm));
    for (let i = 0; i <= count; i++) {
      const mix = (a, b) => a + ((b - a) * i) / count;
      const point = at(mix(from.longitude, to.longitude), mix(from.latitude, to.latitude));
      const { depthM, waveHeightM, windSpeedMps } = conditionsAt(fields, point, mix(departAt, arriveAt));
      found.samples++;
      found.ashore += +(depthM === null ? worldLand().isLand(point.latitude, point.longitude) : depthM <= 0);
      found.depthM = Math.min(found.depthM, depthM ?? Infinity);
      found.waveM = Math.max(found.waveM, waveHeightM ?? 0);
      found.windKnots = Math.max(found.windKnots, (windSpeedMps ?? 0) / KNOT);
    }
  }
  return Object.entries(found)
    .map(([name, value]) => `${name} ${+value.toFixed(3)}`)
    .join(', ');
}

export async function realRuns(data) {
  const field = (...names) =>
    readField(names.map((name) => ({ name, bytes: readFileSync(join(data, 'fields', name)) })));
  const polar = readPolar(readFileSync(join(data, 'polars', 'class40.pol')));
  return {
    'storm Gloria': {
      from: at(2.2, 39),
      to: at(5.4, 41.9),
      departAt: '2020-01-20T12:00Z',
      constraints: { maxWaveHeightM: 6.5 },
      fields: [
        await field('balearic-waves-20200120.nc', 'balearic-waves-20200121.nc'),
        await field('westmed-depth.nc'),
      ],
      vessel: SHIP,
      objective: 'FUEL',
    },
    'San Francisco Bay': {
      from: at(-122.495, 37.872),
      to: at(-122.462, 37.862),
      departAt: '2024-05-23T02:00Z',
      fields: [await field('sfbay-tide-mesh.nc')],
      vessel: { speedKnots: 3, draughtM: 1.2, underKeelClearanceM: 0.3, hull: { lengthM: 14, beamM: 4 } },
    },
    Madagascar: {
      from: at(49.6, -18.15),
      to: at(55.2, -20.9),
      departAt: '2016-03-01T12:00Z',
      fields: [await field('madagascar-wind.grb', 'madagascar-waves.grb')],
      vessel: { polar },
      constraints: { maxWindKnots: 30 },
    },
  };
}

export async function run({ data, reference }) {
  const field = (name) => readField([{ name, bytes: readFileSync(join(data, 'fields', name)) }]);
  const recorded = (name) => JSON.parse(readFileSync(join(reference, `${name}.json`), 'utf8'));
  const place = ([latitude, longitude]) => ({ latitude, longitude });
  console.log('  CPU times. Those of the Python programs are as recorded in the reference files, not from this run.');

  const bay = recorded('halem').cases.find(({ name }) => name === 'sfbay-real');
  const { ship, queries, times } = bay;
  const vessel = {
    speedsKnots: ship.speeds[0].map((mps) => mps / KNOT),
    draughtM: ship.draught[0],
    underKeelClearanceM: ship.ukc,
    hull: { lengthM: ship.length, beamM: ship.beam },
  };
  const prepare = { fields: [await field('sfbay-tide-mesh.nc')], vessel, neighbourLayers: bay.neighbourLayers };
  const prepared = repeat(15, () => prepareRoadmap(prepare));
  show(
    `San Francisco, ${bay.nodes.length} nodes: prepare`,
    `median ${figure(median(prepared))} ms, first ${figure(prepared[0])} ms; HALEM ${figure(1000 * bay.preprocessCpuSeconds)} ms`,
  );
  const roadmap = prepareRoadmap(prepare);
  const OBJECTIVES = { time: 'TIME', space: 'DISTANCE', cost: 'COST', co2: 'CO2' };
  const ask = ({ start, stop, departAfterFirstSeconds, objective }) =>
    roadmap.route(place(start), place(stop), times.firstUnix + departAfterFirstSeconds, OBJECTIVES[objective]);
  const asked = repeat(9, () => queries.map(ask)).map((ms) => ms / queries.length);
  show(
    'San Francisco: query',
    `median ${figure(median(asked))} ms; HALEM ${figure(median(queries.map(({ halem }) => halem.queryCpuMs)))} ms`,
  );

  const round = recorded('wrt').isofuel.find(({ name }) => name === 'round Ruegen');
  const isofuel = {
    from: place(round.start),
    to: place(round.finish),
    departAt: round.departure,
    fields: [await field('ruegen-wind-wave-current.nc')],
    vessel: { hull: SHIP.hull, engine: { ...SHIP.engine, powerKw: 6502, serviceSpeedKnots: round.speed / KNOT } },
    objective: 'FUEL',
  };
  for (const compare of [false, true]) {
    const taken = repeat(9, () =>
      planVoyage({ ...isofuel, search: { method: 'ISOFUEL', iso: { stepFuelKg: round.fuelPerStepKg }, compare } }),
    );
    show(
      `Rügen by isofuel${compare ? ', and the shortest route' : ''}`,
      `median ${figure(median(taken))} ms, first ${figure(taken[0])} ms${compare ? '' : `; WeatherRoutingTool ${figure(1000 * round.cpuSeconds)} ms`}`,
    );
  }

  const excesses = AMONG_ISLANDS.map(([lng1, lat1, lng2, lat2]) => {
    const calm = { from: at(lng1, lat1), to: at(lng2, lat2), departAt: 0, fields: [], vessel: { speedKnots: 10 } };
    return -planVoyage({ ...calm, search: { method: 'ISOFUEL' } }).saving.percent;
  });
  show(
    `isofuel over the shortest route, on ${excesses.length} coasts`,
    `median ${median(excesses).toFixed(1)}%, worst ${Math.max(...excesses).toFixed(1)}%`,
  );

  const long = {
    from: at(-94.5, 29),
    to: at(-79.5, 32.5),
    departAt: '2023-08-23T19:00Z',
    fields: [await field('atlantic-wind-waves.grib2')],
    vessel: SHIP,
    objective: 'FUEL',
  };
  const miles = figure(planVoyage(long).distanceKm / 1.852);
  showTimes(
    `Galveston to Charleston, ${miles} nautical miles`,
    repeat(3, () => planVoyage(long)),
  );

  const polar = (name) => readPolar(readFileSync(join(data, 'polars', `hjortspring-${name}.tsv`)));
  const season = {
    from: at(43.2, -22),
    to: at(35.8, -22),
    fields: [await field('madagascar-wind.grb')],
    vessel: { polar: polar('speed'), leewayPolar: polar('leeway') },
    firstDate: '2016-03-02',
    lastDate: '2016-03-05',
    seeds: 250,
    options: { maxHours: 50, stepMinutes: 15, navigationErrorDegrees: 10 },
  };
  let ensemble;
  const sailed = repeat(3, () => {
    ensemble = simulateEnsemble(season);
  });
  const full = ensemble.trips.filter(({ underWaySeconds }) => underWaySeconds === 50 * 3600).length;
  showTimes(`${figure(ensemble.trips.length)} simulated trips on one thread, ${figure(full)} of a full 50 h`, sailed);

  for (const [name, request] of Object.entries(await realRuns(data))) {
    let voyage;
    const [ms] = repeat(1, () => {
      voyage = planVoyage(request);
    });
    const totals = ({ distanceKm: km, durationSeconds, fuelKg }) =>
      `${km.toFixed(2)} km, ${(durationSeconds / 3600).toFixed(2)} h${fuelKg ? `, ${(fuelKg / 1000).toFixed(2)} t` : ''}`;
    show(
      name,
      `${figure(ms)} ms: ${totals(voyage)}; shortest ${totals(voyage.shortest)} ${voyage.shortest.brokenLimits}; saves ${voyage.saving.percent.toFixed(1)}%`,
    );
    show('  resampled', resample(voyage, request.fields, voyage.distanceKm / 20_000));
  }
}

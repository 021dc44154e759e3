// Each figure stands beside a baseline in the same run: the same sums written the plain way.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import FFT from 'fft.js';
import { linearWaves, principalDirections, readOceanFiles, statistics, welch } from '../../dist/ocean/index.js';
import { figure, median, seeded, show, showTimes, timeEach, withDatabase } from '../measure.mjs';

const RUNS = Array.from({ length: 15 });
const DEPTH_M = 60;
const SEGMENT = 1024;

async function timed(work) {
  const before = process.cpuUsage();
  const [wall] = await timeEach([null], work);
  const { user, system } = process.cpuUsage(before);
  return { wall, cpu: (user + system) / 1000 };
}

/** The two take turns, so that a busy machine slows both alike. */
async function compare(label, targetMs, ours, baseline) {
  const [own, plain] = [[], []];
  for (const _ of RUNS) {
    own.push(await timed(ours));
    plain.push(await timed(baseline.run));
  }
  const [ownCpu, plainCpu] = [own, plain].map((runs) => median(runs.map(({ cpu }) => cpu)));
  showTimes(
    `${label} (target ${targetMs} ms)`,
    own.map(({ wall }) => wall),
  );
  show('  first run; median CPU', `${figure(own[0].wall)} ms; ${figure(ownCpu)} ms`);
  show(
    `  baseline: ${baseline.name}`,
    `median ${figure(median(plain.map(({ wall }) => wall)))} ms; CPU ${figure(plainCpu)} ms, ${figure(plainCpu / ownCpu)} times as much`,
  );
  const [mine, theirs] = [await ours(), await baseline.run()];
  assert.ok(Math.abs(mine / theirs - 1) < 1e-6, `${label}: ${mine} against the baseline's ${theirs}`);
}

async function yearOfSpectra(file) {
  const { value } = await readOceanFiles([{ name: '46042w1996.txt.gz', bytes: readFileSync(file) }]);
  const { significantHeightM, energyPeriodSeconds } = value.parameters();
  return [significantHeightM, energyPeriodSeconds, value.energyFluxWPerM({ depthM: DEPTH_M })]
    .map((values) => values.reduce((sum, each) => sum + (each || 0), 0))
    .reduce((a, b) => a * b);
}

function plainYear(file) {
  const [header, ...rows] = gunzipSync(readFileSync(file))
    .toString()
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).slice(4).map(Number));
  const speeds = linearWaves(header, { depthM: DEPTH_M }).groupSpeedsMps;
  const sums = [0, 0, 0];
  for (const row of rows.filter(([first]) => first !== 999)) {
    const sum = (factor) => row.reduce((total, density, i) => total + density * factor(i) * 0.01, 0);
    sums[0] += 4 * Math.sqrt(sum(() => 1));
    sums[1] += sum((i) => 1 / header[i]) / sum(() => 1);
    sums[2] += 1025 * 9.80665 * sum((i) => speeds[i]);
  }
  return sums.reduce((a, b) => a * b);
}

function plainDirection(directions) {
  const fullest = (values, low, high, bins) => {
    const counts = Array(bins).fill(0);
    for (const value of values) counts[Math.min(bins - 1, Math.floor(((value - low) * bins) / (high - low)))]++;
    return low + ((counts.indexOf(Math.max(...counts)) + 0.5) * (high - low)) / bins;
  };
  const split =
    (fullest(
      directions.map((degrees) => degrees % 180),
      0,
      180,
      180,
    ) +
      89.5) %
    180;
  const isFirst = (degrees) => degrees >= split && degrees <= split + 180;
  const sides = [
    directions.filter(isFirst),
    directions.filter((degrees) => !isFirst(degrees)).map((degrees) => (degrees + 180) % 360),
  ];
  return sides.reduce((sum, side) => sum + fullest(side, Math.min(...side), Math.max(...side), 180), 180);
}

function plainWelch(samples) {
  const fft = new FFT(SEGMENT);
  const window = Array.from({ length: SEGMENT }, (_, i) => 0.54 - 0.46 * Math.cos((2 * Math.PI * i) / SEGMENT));
  const [out, power] = [fft.createComplexArray(), Array(SEGMENT / 2).fill(0)];
  let segments = 0;
  for (let start = 0; start + SEGMENT <= samples.length; start += SEGMENT / 2, segments++) {
    const segment = samples.slice(start, start + SEGMENT);
    const mean = segment.reduce((a, b) => a + b) / SEGMENT;
    fft.realTransform(
      out,
      segment.map((value, i) => (value - mean) * window[i]),
    );
    for (let k = 0; k < power.length; k++) power[k] += out[2 * k] ** 2 + out[2 * k + 1] ** 2;
  }
  return (2 * power[100]) / (segments * 4 * window.reduce((sum, weight) => sum + weight ** 2, 0));
}

async function overHttp(spectra, currents) {
  await withDatabase(async ({ wayline, serve }) => {
    wayline('import', 'ocean', spectra, '--name', 'buoy');
    wayline('import', 'ocean', currents, '--name', 'station');
    const { ask } = await serve();
    const queries = {
      'mean Hm0 and flux of the year over HTTP': `{ waveSpectrum(dataset: "buoy") {
        parameters { significantHeightM { statistics { mean } } } energyFluxWPerM(depthM: 60) { statistics { mean } } } }`,
      'a rose over HTTP': '{ currentRecord(dataset: "station") { plot } }',
      'baseline: { __typename } over HTTP': '{ __typename }',
    };
    for (const [label, query] of Object.entries(queries)) {
      assert.equal((await ask(query)).errors, undefined);
      showTimes(label, await timeEach(RUNS, () => ask(query)));
    }
  });
}

export async function run({ data }) {
  const [spectra, currents] = ['ndbc/46042w1996.txt.gz', 'coops/s08010.json'].map((name) => join(data, 'ocean', name));
  await compare('a year of spectra to Hm0, Te and flux', 150, () => yearOfSpectra(spectra), {
    name: 'split, Number and reduce',
    run: () => plainYear(spectra),
  });

  const { directionsDegrees } = (await readOceanFiles([{ name: 's08010.json', bytes: readFileSync(currents) }])).value
    .data;
  const directions = [...directionsDegrees];
  await compare('principal directions of s08010', 10, () => statistics(principalDirections(directionsDegrees)).sum, {
    name: 'filter and count on arrays',
    run: () => plainDirection(directions),
  });

  const random = seeded(1);
  const samples = Float64Array.from({ length: 1e6 }, (_, i) => Math.sin(i / 5) + random() - 0.5);
  const list = [...samples];
  await compare(
    'Welch on a million samples',
    50,
    () => welch(samples, 4, { segmentLength: SEGMENT }).data.energy[100],
    {
      name: 'fft.js on each segment',
      run: () => plainWelch(list),
    },
  );
  await overHttp(spectra, currents);
}

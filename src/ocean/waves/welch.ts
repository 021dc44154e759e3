import { checkInteger } from '../../base/checks.ts';
import { badInput } from '../../base/errors.ts';
import { WINDOWS, type WindowName } from '../names.ts';
import { checkChoice, checkComplete, checkPositive, floats, present, tabulate, type Values } from '../numbers.ts';
import type { OceanTable } from '../table.ts';
import { fourierTransform } from './fourier.ts';
import { Spectrum } from './spectrum.ts';

export interface WelchOptions {
  /** Samples in a segment, of any number. By default 256, or all of them if there are fewer. */
  readonly segmentLength?: number;
  /** Samples that two segments share. Half a segment by default. */
  readonly overlap?: number;
  /** HAMMING by default; or a weight for each sample of a segment. */
  readonly window?: WindowName | Values;
  /** True by default: missing samples are dropped, and a straight line is taken off the whole record. */
  readonly detrend?: boolean;
}

const MAX_SEGMENT = 2 ** 20;
const COSINE_TERMS = {
  HAMMING: [0.54, -0.46],
  HANN: [0.5, -0.5],
  BLACKMAN: [0.42, -0.5, 0.08],
  BLACKMAN_HARRIS: [0.35875, -0.48829, 0.14128, -0.01168],
  FLAT_TOP: [0.21557895, -0.41663158, 0.277263158, -0.083578947, 0.006947368],
  BOXCAR: [1],
};

/** Periodic, as suits spectral analysis. */
function windowOf(window: WindowName | Values, size: number): Float64Array {
  if (typeof window !== 'string') {
    if (window.length !== size)
      throw badInput(`The window has ${window.length} weights, and a segment ${size} samples.`);
    return checkComplete('window', window);
  }
  checkChoice('window', window, WINDOWS);
  if (window === 'BARTLETT') return tabulate(size, (i) => 1 - Math.abs((2 * i) / size - 1));
  return tabulate(size, (i) =>
    COSINE_TERMS[window].reduce((sum, term, k) => sum + term * Math.cos((2 * Math.PI * k * i) / size), 0),
  );
}

/** The least-squares slope, per sample. */
function slopeOf(samples: Float64Array): number {
  const n = samples.length;
  const middle = (n - 1) / 2;
  let sum = 0;
  for (let i = 0; i < n; i++) sum += (i - middle) * (samples[i] - samples[0]);
  return (12 * sum) / (n * (n * n - 1));
}

/** Writes a segment, less its mean and the slope, to every other place of `into`. False if it has a gap. */
function load(into: Float64Array, part: number, segment: Float64Array, window: Float64Array, slope: number): boolean {
  const size = window.length;
  let sum = 0;
  for (let i = 0; i < size; i++) sum += segment[i];
  if (Number.isNaN(sum)) return false;
  const first = sum / size - (slope * (size - 1)) / 2;
  for (let i = 0; i < size; i++) into[2 * i + part] = (segment[i] - first - slope * i) * window[i];
  return true;
}

function addPower(power: Float64Array, transformed: Float64Array): void {
  for (let k = 0; k < power.length; k++) {
    power[k] += transformed[2 * k] * transformed[2 * k] + transformed[2 * k + 1] * transformed[2 * k + 1];
  }
}

/** The spectrum of a surface elevation in metres, by Welch's method. */
export function welch(elevationM: Values, sampleRateHz: number, options: WelchOptions = {}): Spectrum {
  checkPositive('sampleRateHz', sampleRateHz);
  const { detrend = true } = options;
  const samples = detrend ? present(elevationM) : floats(elevationM);
  if (samples.length < 2) throw badInput(`A spectrum needs at least 2 samples, and there are ${samples.length}.`);
  const longest = Math.min(samples.length, MAX_SEGMENT);
  const size = checkInteger('segmentLength', options.segmentLength ?? Math.min(256, longest), 2, longest);
  const step = size - checkInteger('overlap', options.overlap ?? Math.floor(size / 2), 0, size - 1);
  const window = windowOf(options.window ?? 'HAMMING', size);
  const slope = detrend ? slopeOf(samples) : 0;
  const transform = fourierTransform(size);
  // Two real segments go through one complex transform: their powers sum to the mean of bins k and −k.
  const pair = new Float64Array(2 * size);
  const power = new Float64Array(size);
  let segments = 0;
  for (let start = 0; start + size <= samples.length; start += step) {
    if (!load(pair, segments % 2, samples.subarray(start, start + size), window, slope)) continue;
    if (++segments % 2 === 0) addPower(power, transform(pair));
  }
  if (segments === 0) throw badInput('Every segment has a missing sample. Use detrend, which drops them.');
  if (segments % 2 === 1) addPower(power, transform(pair.map((value, i) => (i % 2 === 0 ? value : 0))));
  const scale = segments * sampleRateHz * window.reduce((sum, weight) => sum + weight * weight, 0);
  const bins = Math.floor(size / 2) + 1;
  return new Spectrum({
    frequenciesHz: tabulate(bins, (k) => (k * sampleRateHz) / size),
    energy: tabulate(bins, (k) => (power[k] + (k === 0 || 2 * k === size ? 0 : power[size - k])) / scale),
  });
}

/** `welch` on a column of a table, at the table's own rate unless one is given. */
export function tableSpectrum(
  table: OceanTable,
  options: WelchOptions & { readonly column?: string; readonly sampleRateHz?: number } = {},
): Spectrum {
  return welch(table.values(options.column, 'm'), options.sampleRateHz ?? table.sampleRateHz(), options);
}

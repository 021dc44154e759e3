import { range } from 'd3-array';
import { checkChoice, checkInteger } from '../../base/checks.ts';
import { badInput } from '../../base/errors.ts';
import { WINDOWS, type WindowName } from '../names.ts';
import { checkComplete, checkPositive, floats, present, tabulate, type Values } from '../numbers.ts';
import type { OceanTable } from '../table.ts';
import { powerSum } from './fourier.ts';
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
  const first = samples[0];
  let sum = 0;
  for (let i = 0; i < n; i++) sum += (i - middle) * (samples[i] - first);
  return (12 * sum) / (n * (n * n - 1));
}

/** Writes the segments that start at `a` and `b` as real and imaginary parts, each less its mean and the slope. */
function load(
  re: Float64Array,
  im: Float64Array,
  samples: Float64Array,
  a: number,
  b: number,
  window: Float64Array,
  slope: number,
): void {
  const size = window.length | 0;
  let lineA = 0;
  let lineB = 0;
  for (let i = 0; i < size; i++) {
    lineA += samples[(a + i) | 0];
    lineB += samples[(b + i) | 0];
  }
  lineA = lineA / size - (slope * (size - 1)) / 2;
  lineB = lineB / size - (slope * (size - 1)) / 2;
  for (let i = 0; i < size; i++, lineA += slope, lineB += slope) {
    const weight = window[i];
    re[i] = (samples[(a + i) | 0] - lineA) * weight;
    im[i] = (samples[(b + i) | 0] - lineB) * weight;
  }
}

/** The spectrum of a surface elevation in metres, by Welch's method. */
export function welch(elevationM: Values, sampleRateHz: number, options: WelchOptions = {}): Spectrum {
  checkPositive('sampleRateHz', sampleRateHz);
  const { detrend = true } = options;
  let samples = floats(elevationM);
  let slope = detrend ? slopeOf(samples) : 0;
  if (Number.isNaN(slope)) {
    samples = present(samples);
    slope = slopeOf(samples);
  }
  if (samples.length < 2) throw badInput(`A spectrum needs at least 2 samples, and there are ${samples.length}.`);
  const longest = Math.min(samples.length, MAX_SEGMENT);
  const size = checkInteger('segmentLength', options.segmentLength ?? Math.min(256, longest), 2, longest);
  const step = size - checkInteger('overlap', options.overlap ?? Math.floor(size / 2), 0, size - 1);
  const window = windowOf(options.window ?? 'HAMMING', size);
  const sum = powerSum(size);
  // Two real segments go through one complex transform: their powers sum to the mean of bins k and −k.
  const [re, im] = [new Float64Array(size), new Float64Array(size)];
  const hasGaps = !detrend && samples.includes(NaN);
  const starts = range(0, samples.length - size + 1, step).filter(
    (start) => !hasGaps || !samples.subarray(start, start + size).includes(NaN),
  );
  if (starts.length === 0) throw badInput('Every segment has a missing sample. Use detrend, which drops them.');
  for (let i = 0; i < starts.length; i += 2) {
    load(re, im, samples, starts[i], starts[i + 1] ?? starts[i], window, slope);
    sum.add(re, i + 1 < starts.length ? im : im.fill(0));
  }
  const power = sum.total();
  const scale = starts.length * sampleRateHz * window.reduce((total, weight) => total + weight * weight, 0);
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

// Model spectra in m²/Hz, each at the frequencies in the order given.
import { checkChoice, checkNumber } from '../../base/checks.ts';
import { badInput } from '../../base/errors.ts';
import { checkComplete, checkPositive, checkRange, pick, risingOrder, type Values } from '../numbers.ts';
import { type AngleUnit, directionWeights, frequencyWeights, fullCircle, integrateRows } from './weights.ts';

export interface SeaState {
  readonly peakPeriodSeconds: number;
  readonly significantHeightM: number;
}

/**
 * How a JONSWAP spectrum gets its height. EXACT rescales it so that its trapezoid integral over the given frequencies
 * is Hs²/16. The others are closed-form factors: that of IEC 62600-2, Yamaguchi's and Goda's.
 */
export type JonswapScaling = 'EXACT' | 'IEC' | 'YAMAGUCHI' | 'GODA';

export interface JonswapShape {
  /** EXACT by default. */
  readonly scaling?: JonswapScaling;
  /** 3.3 by default; with IEC scaling it follows from the steepness. */
  readonly gamma?: number;
  readonly sigmaLow?: number;
  readonly sigmaHigh?: number;
}

const PHILLIPS = (0.0081 * 9.81 ** 2) / (2 * Math.PI) ** 4;
const ALPHAS = {
  EXACT: () => 1,
  IEC: (gamma) => (5 / 16) * (1 - 0.287 * Math.log(gamma)),
  YAMAGUCHI: (gamma) => 1 / (16 * (0.06533 * gamma ** 0.8015 + 0.13467)),
  GODA: (gamma) => 1 / (16 * (0.23 + 0.03 * gamma - 0.185 / (1.9 + gamma))),
} satisfies Record<JonswapScaling, (gamma: number) => number>;

const peakOf = (peakPeriodSeconds: number): number => 1 / checkPositive('peakPeriodSeconds', peakPeriodSeconds);
const heightOf = (metres: number): number => checkNumber('significantHeightM', metres, 0, 1000);

function shape(frequenciesHz: Values, a: number, b: number): Float64Array {
  const frequencies = checkRange('frequenciesHz', checkComplete('frequenciesHz', frequenciesHz), 0, 1e6);
  return frequencies.map((f) => {
    const decay = Math.exp(-b / f ** 4);
    return decay > 0 ? (a / f ** 5) * decay : 0;
  });
}

/** With no height, the fully developed sea of that period. */
export function piersonMoskowitz(
  frequenciesHz: Values,
  { peakPeriodSeconds, significantHeightM }: Pick<SeaState, 'peakPeriodSeconds'> & Partial<SeaState>,
): Float64Array {
  const b = 1.25 * peakOf(peakPeriodSeconds) ** 4;
  return shape(
    frequenciesHz,
    significantHeightM === undefined ? PHILLIPS : (b * heightOf(significantHeightM) ** 2) / 4,
    b,
  );
}

export function bretschneider(frequenciesHz: Values, sea: SeaState): Float64Array {
  const b = (1.057 * peakOf(sea.peakPeriodSeconds)) ** 4;
  return shape(frequenciesHz, (b * heightOf(sea.significantHeightM) ** 2) / 4, b);
}

function gammaOfSteepness({ peakPeriodSeconds, significantHeightM }: SeaState): number {
  const ratio = peakPeriodSeconds / Math.sqrt(significantHeightM);
  return ratio <= 3.6 ? 5 : ratio > 5 ? 1 : Math.exp(5.75 - 1.15 * ratio);
}

export function jonswap(frequenciesHz: Values, options: SeaState & JonswapShape): Float64Array {
  const { scaling = 'EXACT', sigmaLow = 0.07, sigmaHigh = 0.09 } = options;
  checkChoice('scaling', scaling, Object.keys(ALPHAS));
  const [peak, height] = [peakOf(options.peakPeriodSeconds), heightOf(options.significantHeightM)];
  const gamma = checkNumber('gamma', options.gamma ?? (scaling === 'IEC' ? gammaOfSteepness(options) : 3.3), 0.1, 30);
  const sigmas = [checkPositive('sigmaLow', sigmaLow), checkPositive('sigmaHigh', sigmaHigh)];
  const frequencies = checkComplete('frequenciesHz', frequenciesHz);
  const unit = shape(frequencies, ALPHAS[scaling](gamma) * peak ** 4, 1.25 * peak ** 4).map((density, i) => {
    const f = frequencies[i];
    return density * gamma ** Math.exp(-((f - peak) ** 2) / (2 * (sigmas[Number(f > peak)] * peak) ** 2));
  });
  let scale = height ** 2;
  if (scaling === 'EXACT' && frequencies.length > 0) {
    const order = risingOrder(frequencies);
    const [variance] = integrateRows(pick(unit, order), frequencyWeights(pick(frequencies, order), 'TRAPEZOID'));
    if (!(variance > 1e-300)) throw badInput(`The frequencies hold none of a sea that peaks at ${peak} Hz.`);
    scale /= 16 * variance;
  }
  return unit.map((density) => density * scale);
}

export interface SpreadingOptions {
  /** In `directionUnit`; 0 by default. */
  readonly peakDirection?: number;
  /** The s of cos^s; 20 by default. */
  readonly exponent?: number;
  readonly directionUnit?: AngleUnit;
  /** True by default: the weights then integrate to 1. Otherwise those in degrees carry a factor of 180/π. */
  readonly normalize?: boolean;
}

/** The share of energy in each direction, per unit of angle: max(0, cos(θ − peak))^s. */
export function cosineSpreading(directions: Values, options: SpreadingOptions = {}): Float64Array {
  const angles = checkComplete('directions', directions);
  const unit = options.directionUnit ?? 'DEGREES';
  const weights = (options.normalize ?? true) ? directionWeights(angles, unit) : null;
  return spreadOver(angles, fullCircle(unit), weights, options.peakDirection ?? 0, options.exponent ?? 20);
}

/** `cosineSpreading` for callers that spread many spectra over the same directions. */
export function spreadOver(
  angles: Float64Array,
  turn: number,
  weights: Float64Array | null,
  peak: number,
  exponent: number,
): Float64Array {
  checkNumber('exponent', exponent, 0, 10_000);
  const radians = (2 * Math.PI) / turn;
  const shares = angles.map((angle) => {
    const cosine = Math.cos((angle - peak) * radians);
    return cosine <= 0 ? 0 : cosine ** exponent;
  });
  const total = weights ? integrateRows(shares, weights)[0] : radians;
  if (total === 0) throw badInput(`None of the directions is near the peak direction ${peak}.`);
  return shares.map((share) => share / total);
}

import { checkNumber } from '../../base/checks.ts';
import { checkPositive, floats, type Values, type Water, waterOf } from '../numbers.ts';

/** In radians a metre, from ω² = g·k·tanh(kh). With no depth the water is deep. NaN at 0 Hz. */
export function waveNumberPerM(frequencyHz: number, depthM?: number, water?: Water): number {
  const omega = 2 * Math.PI * checkNumber('A frequency', frequencyHz, 0, 1e6);
  const deep = omega === 0 ? NaN : omega ** 2 / waterOf(water).g;
  if (depthM === undefined) return deep;
  const target = deep * checkPositive('depthM', depthM);
  // Eckart's estimate of kh is within 5%, from which Newton's method reaches full precision in four steps.
  let kh = target / Math.sqrt(Math.tanh(target));
  for (let step = 0; step < 5; step++) {
    const tanh = Math.tanh(kh);
    kh -= (kh * tanh - target) / (tanh + kh * (1 - tanh * tanh));
  }
  return kh / depthM;
}

/** The speed at which energy travels, for a wave of known wave number. */
export function groupSpeedMps(frequencyHz: number, waveNumber: number, depthM?: number): number {
  const twice = depthM === undefined ? Infinity : 2 * waveNumber * checkPositive('depthM', depthM);
  return ((Math.PI * frequencyHz) / waveNumber) * (1 + (twice > 700 ? 0 : twice / Math.sinh(twice)));
}

export interface LinearWaves {
  readonly waveNumbersPerM: Float64Array;
  readonly wavelengthsM: Float64Array;
  readonly phaseSpeedsMps: Float64Array;
  readonly groupSpeedsMps: Float64Array;
}

export function linearWaves(frequenciesHz: Values, options: Water & { readonly depthM?: number } = {}): LinearWaves {
  const hertz = floats(frequenciesHz);
  const k = hertz.map((f) => waveNumberPerM(f, options.depthM, options));
  return {
    waveNumbersPerM: k,
    wavelengthsM: k.map((value) => (2 * Math.PI) / value),
    phaseSpeedsMps: k.map((value, i) => (2 * Math.PI * hertz[i]) / value),
    groupSpeedsMps: k.map((value, i) => groupSpeedMps(hertz[i], value, options.depthM)),
  };
}

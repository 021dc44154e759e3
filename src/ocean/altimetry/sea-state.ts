import { checkChoice } from '../../base/checks.ts';
import { badInput } from '../../base/errors.ts';
import { POWER_CONVENTIONS, type PowerConvention } from '../names.ts';
import { checkRange, floats, sameLength, type Values, type Water, waterOf } from '../numbers.ts';

export interface PowerOptions extends Water {
  /**
   * TEXTBOOK, the default, is linear theory for a random sea in deep water. RADWAVE has twice the energy and twice the
   * speed, and so four times the power.
   */
  readonly convention?: PowerConvention;
}

function factorOf({ convention = 'TEXTBOOK' }: PowerOptions): number {
  return checkChoice('convention', convention, POWER_CONVENTIONS) === 'RADWAVE' ? 2 : 1;
}

/** The fit of Remya and others (2010), from wave age. NaN with no wind. */
export function altimeterPeriodSeconds(heightM: number, windMps: number, water?: Water): number {
  const age = 3.25 * ((heightM * waterOf(water).g) ** 2 / windMps ** 4) ** 0.31;
  return (age - 5.78) / (age + windMps / (heightM * (windMps / heightM + heightM))) + heightM + 5.7;
}

/** ρgH²/16 for a significant height. */
export function energyDensityJPerM2(heightM: number, options: PowerOptions = {}): number {
  const { g, rho } = waterOf(options);
  return (factorOf(options) * rho * g * heightM ** 2) / 16;
}

/** gT/4π. */
export function deepGroupSpeedMps(periodSeconds: number, options: PowerOptions = {}): number {
  return (factorOf(options) * waterOf(options).g * periodSeconds) / (4 * Math.PI);
}

export function wavePowerKwPerM(heightM: number, periodSeconds: number, options: PowerOptions = {}): number {
  return (energyDensityJPerM2(heightM, options) * deepGroupSpeedMps(periodSeconds, options)) / 1000;
}

export interface WavePower {
  readonly periodsSeconds: Float64Array;
  readonly energyJPerM2: Float64Array;
  readonly speedsMps: Float64Array;
  readonly powerKwPerM: Float64Array;
}

/** All of the above for a list of heights, with either their periods or the winds to estimate those from. */
export function wavePower(
  seas: { readonly heightsM: Values; readonly periodsSeconds?: Values; readonly windsMps?: Values },
  options: PowerOptions = {},
): WavePower {
  const { periodsSeconds: given, windsMps } = seas;
  if (!given === !windsMps) throw badInput('Give one of periodsSeconds and windsMps.');
  sameLength({ heightsM: seas.heightsM, periodsSeconds: given, windsMps });
  const heights = checkRange('heightsM', seas.heightsM, 0, 1000);
  const periodsSeconds = given
    ? floats(given)
    : heights.map((height, i) => altimeterPeriodSeconds(height, windsMps?.[i] ?? NaN, options));
  return {
    periodsSeconds,
    energyJPerM2: heights.map((height) => energyDensityJPerM2(height, options)),
    speedsMps: periodsSeconds.map((period) => deepGroupSpeedMps(period, options)),
    powerKwPerM: heights.map((height, i) => wavePowerKwPerM(height, periodsSeconds[i], options)),
  };
}

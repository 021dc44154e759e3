import { badInput } from '../../base/errors.ts';
import { checkPositive, floats, oneOrEach, type Values, type Water, waterOf } from '../numbers.ts';

/** Flow is subcritical below 1. */
export function froudeNumber(speedMps: number, depthM: number, water?: Water): number {
  return speedMps / Math.sqrt(waterOf(water).g * checkPositive('depthM', depthM));
}

/** One of: a circle (a rotor or a duct), several circles side by side, or a rectangle. */
export interface RotorShape {
  readonly diameterM?: number;
  readonly diametersM?: readonly number[];
  readonly heightM?: number;
  readonly widthM?: number;
}

/** The area that a tidal turbine sweeps. */
export class Rotor {
  readonly captureAreaM2: number;
  readonly equivalentDiameterM: number;
  /** From its lowest point to its highest. */
  readonly heightM: number;
  private readonly radii: readonly number[];

  constructor({ diameterM, diametersM, heightM, widthM }: RotorShape) {
    const shapes = [diameterM, diametersM, heightM ?? widthM].filter((given) => given !== undefined);
    if (shapes.length !== 1 || diametersM?.length === 0) {
      throw badInput('A rotor has one of: diameterM, diametersM, or heightM with widthM.');
    }
    const diameters = diametersM ?? (diameterM === undefined ? [] : [diameterM]);
    this.radii = diameters.map((diameter) => checkPositive('A diameter', diameter) / 2);
    const isRound = this.radii.length > 0;
    this.heightM = isRound ? 2 * this.radii.reduce((a, b) => Math.max(a, b)) : checkPositive('heightM', heightM);
    const squares = this.radii.reduce((sum, radius) => sum + radius ** 2, 0);
    this.captureAreaM2 = isRound ? Math.PI * squares : this.heightM * checkPositive('widthM', widthM);
    this.equivalentDiameterM = 2 * Math.sqrt(isRound ? squares : this.captureAreaM2 / Math.PI);
  }

  /** The area between two heights above the hub. */
  areaBetweenM2(lowM: number, highM: number): number {
    if (this.radii.length === 0) return (this.captureAreaM2 * (highM - lowM)) / this.heightM;
    const below = (radius: number, height: number): number => {
      const sine = Math.max(-1, Math.min(1, height / radius));
      return radius ** 2 * (sine * Math.sqrt(1 - sine * sine) + Math.asin(sine));
    };
    return this.radii.reduce((sum, radius) => sum + below(radius, highM) - below(radius, lowM), 0);
  }
}

const finite = (value: number): number => (Number.isFinite(value) ? value : NaN);

/** The speed of the blade tips over that of the water. Missing in still water. */
export function tipSpeedRatio(
  revolutionsPerSecond: Values,
  inflowMps: number | Values,
  diameterM: number,
): Float64Array {
  const inflow = oneOrEach('inflowMps', inflowMps, revolutionsPerSecond.length);
  const circumference = Math.PI * checkPositive('diameterM', diameterM);
  return floats(revolutionsPerSecond).map((rate, i) => finite((circumference * rate) / inflow[i]));
}

/** Power over that of the water passing through the area, ½ρAU³. Missing in still water. */
export function powerCoefficient(
  powerW: Values,
  inflowMps: number | Values,
  areaM2: number,
  water?: Water,
): Float64Array {
  const inflow = oneOrEach('inflowMps', inflowMps, powerW.length);
  const factor = 0.5 * waterOf(water).rho * checkPositive('areaM2', areaM2);
  return floats(powerW).map((watts, i) => finite(watts / (factor * inflow[i] ** 3)));
}

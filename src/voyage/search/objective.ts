import { DEFAULT_FACTORS, type Factors, type ObjectiveName, type Stretch } from '../request.ts';
import type { Vessel } from '../vessel/vessel.ts';

/** What a search minimises. */
export class Objective {
  readonly name: ObjectiveName;
  readonly factors: Factors;
  /** The speeds worth trying. */
  readonly speedsMps: readonly number[];
  /** The value of a second at full speed, which puts time on the scale of any objective. */
  readonly perSecond: number;
  private readonly vessel: Vessel;
  private readonly stretch: Stretch = { seconds: 0, distanceKm: 0, speedMps: 0, fuelKg: 0, isWait: false };

  constructor(name: ObjectiveName, vessel: Vessel, factors: Factors = {}) {
    const top = vessel.topSpeedMps;
    this.name = name;
    this.vessel = vessel;
    this.factors = factors;
    this.speedsMps = name === 'TIME' || name === 'DISTANCE' ? [top] : vessel.speedsMps;
    this.perSecond = this.sailing(1, top / 1000, top, vessel.calmFuelKgPerSecond(top)) || 1;
  }

  sailing(seconds: number, distanceKm: number, speedMps: number, fuelKg: number, isWait = false): number {
    const { name, factors, stretch } = this;
    if (name === 'TIME') return seconds;
    if (name === 'DISTANCE') return distanceKm;
    if (name === 'FUEL') return fuelKg;
    const own = name === 'COST' ? factors.cost : factors.co2Kg;
    if (own) return own(Object.assign(stretch, { seconds, distanceKm, speedMps, fuelKg, isWait }));
    if (name === 'CO2') return fuelKg * (factors.co2KgPerFuelKg ?? DEFAULT_FACTORS.co2KgPerFuelKg);
    const { costPerHour = DEFAULT_FACTORS.costPerHour, costPerFuelTonne = DEFAULT_FACTORS.costPerFuelTonne } = factors;
    return (seconds * costPerHour) / 3600 + (fuelKg * costPerFuelTonne) / 1000;
  }

  waitingFuelKg(seconds: number, speedMps: number): number {
    return this.factors.burnsWhileWaiting ? seconds * this.vessel.calmFuelKgPerSecond(speedMps) : 0;
  }

  waiting(seconds: number, speedMps: number): number {
    return seconds > 0 ? this.sailing(seconds, 0, speedMps, this.waitingFuelKg(seconds, speedMps), true) : 0;
  }
}

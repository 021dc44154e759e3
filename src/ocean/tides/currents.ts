import { checkNumber } from '../../base/checks.ts';
import { badInput } from '../../base/errors.ts';
import { RADIANS_PER_DEGREE } from '../../geo/distance.ts';
import { inPeriod, type Period } from '../instants.ts';
import { MAX_BINS } from '../names.ts';
import {
  checkComplete,
  checkRange,
  checkSize,
  degreesApart,
  floats,
  indexesWhere,
  interpolate,
  pick,
  risingOrder,
  sameLength,
  tabulate,
  type Values,
  type Water,
  wrapDegrees,
} from '../numbers.ts';
import { EvenBins, exceedancePercent, extent, mean } from '../statistics.ts';
import { froudeNumber } from './devices.ts';
import { isEbb, type Phases, principalDirections } from './directions.ts';
import { type SlackOptions, type SlackWindow, slackWindows } from './slack.ts';

export interface CurrentData {
  /** Seconds since 1970 UTC. */
  readonly times: Float64Array | null;
  readonly speedsMps: Float64Array;
  /** Where the water flows to, clockwise from true north. */
  readonly directionsDegrees: Float64Array;
  /** The depth cell of each sample. */
  readonly bins: Float64Array | null;
  /** Where it was measured, in words, for the titles of plots. */
  readonly station: string | null;
}

export interface CurrentInput {
  readonly times?: Values | null;
  readonly speedsMps: Values;
  readonly directionsDegrees: Values;
  readonly bins?: Values | null;
  readonly station?: string | null;
}

export interface JointOptions {
  /** 10 by default. */
  readonly directionWidthDegrees?: number;
  /** 0.25 by default. */
  readonly speedWidthMps?: number;
}

export interface JointProbability {
  readonly directionEdgesDegrees: Float64Array;
  readonly speedEdgesMps: Float64Array;
  /** A row for each direction, and in it the percentage of all samples at each speed. */
  readonly percent: readonly Float64Array[];
}

export interface PhaseOptions extends Partial<Phases> {
  /** 0.1 by default. */
  readonly speedWidthMps?: number;
}

export interface PhaseCurves {
  readonly speedsMps: Float64Array;
  readonly flood: Float64Array;
  readonly ebb: Float64Array;
}

const MAX_SPEED_MPS = 1000;

function rowsOf({ times, speedsMps, directionsDegrees, bins, station }: CurrentData, rows: number[]): CurrentData {
  return {
    times: times && pick(times, rows),
    speedsMps: pick(speedsMps, rows),
    directionsDegrees: pick(directionsDegrees, rows),
    bins: bins && pick(bins, rows),
    station,
  };
}

/** The speed and direction of a current, in order of time. Samples that lack either are dropped. */
export class CurrentRecord {
  readonly data: CurrentData;

  constructor({ times, speedsMps, directionsDegrees, bins, station = null }: CurrentInput) {
    const count = checkSize(sameLength({ speedsMps, directionsDegrees, times, bins }));
    const data = {
      times: times ? checkComplete('times', times) : null,
      speedsMps: checkRange('speedsMps', speedsMps, 0, MAX_SPEED_MPS),
      directionsDegrees: checkRange('directionsDegrees', directionsDegrees, 0, 360),
      bins: bins ? floats(bins) : null,
      station,
    };
    const order = data.times ? risingOrder(data.times) : indexesWhere(count, () => true);
    const whole = order.filter((i) => !Number.isNaN(data.speedsMps[i] + data.directionsDegrees[i]));
    this.data = rowsOf(data, whole);
  }

  count(): number {
    return this.data.speedsMps.length;
  }

  /** The depth cells that it holds. */
  bins(): number[] {
    return [...new Set(this.data.bins)].filter(Number.isFinite).sort((a, b) => a - b);
  }

  select({ bin, ...period }: Period & { readonly bin?: number }): CurrentRecord {
    const times = period.from === undefined && period.to === undefined ? null : this.times();
    if (!times && bin === undefined) return this;
    if (bin !== undefined && !this.bins().includes(bin)) {
      throw badInput(`There is no bin ${bin}. The record has: ${this.bins().join(', ') || 'none'}.`);
    }
    const keep = inPeriod(period);
    const rows = indexesWhere(
      this.count(),
      (i) => keep(times?.[i] ?? 0) && (bin === undefined || this.data.bins?.[i] === bin),
    );
    return new CurrentRecord(rowsOf(this.data, rows));
  }

  /** Fails when the record has none. */
  times(): Float64Array {
    if (this.data.times) return this.data.times;
    throw badInput('That needs the time of each sample.');
  }

  principalDirections(binWidthDegrees?: number): [number, number] {
    return principalDirections(this.data.directionsDegrees, binWidthDegrees);
  }

  /** Fills in what is not given from the principal directions, taking the first for the flood unless told. */
  phases({ floodDegrees, ebbDegrees }: Partial<Phases> = {}): Phases {
    if (floodDegrees !== undefined) checkNumber('floodDegrees', floodDegrees, 0, 360);
    if (ebbDegrees !== undefined) checkNumber('ebbDegrees', ebbDegrees, 0, 360);
    if (floodDegrees !== undefined && ebbDegrees !== undefined) return { floodDegrees, ebbDegrees };
    const principal = this.principalDirections().filter(Number.isFinite);
    const opposite = (known: number): number =>
      principal.find((degrees) => degreesApart(degrees, known) > 90) ?? wrapDegrees(known + 180);
    const flood = floodDegrees ?? (ebbDegrees === undefined ? (principal[0] ?? NaN) : opposite(ebbDegrees));
    return { floodDegrees: flood, ebbDegrees: ebbDegrees ?? opposite(flood) };
  }

  isEbb(given?: Partial<Phases>): boolean[] {
    const phases = this.phases(given);
    return Array.from(this.data.directionsDegrees, (degrees) => isEbb(degrees, phases));
  }

  /** The signed velocity along a direction, by default the flood. */
  velocityAlongMps(directionDegrees = this.phases().floodDegrees): Float64Array {
    const { speedsMps, directionsDegrees } = this.data;
    return speedsMps.map(
      (speed, i) => speed * Math.cos((directionsDegrees[i] - directionDegrees) * RADIANS_PER_DEGREE),
    );
  }

  exceedancePercent(): Float64Array {
    return exceedancePercent(this.data.speedsMps);
  }

  /** Of the mean speed. */
  froudeNumber(depthM: number, water?: Water): number {
    return froudeNumber(mean(this.data.speedsMps), depthM, water);
  }

  /** Bins are narrowed as needed to divide the circle, and the speeds up to the next whole m/s. */
  jointProbability({ directionWidthDegrees = 10, speedWidthMps = 0.25 }: JointOptions = {}): JointProbability {
    const { speedsMps, directionsDegrees } = this.data;
    const top = Math.max(1, Math.ceil(extent(speedsMps)[1]));
    const sectors = Math.ceil(360 / checkNumber('directionWidthDegrees', directionWidthDegrees, 0.1, 360));
    const steps = Math.ceil(top / checkNumber('speedWidthMps', speedWidthMps, 0.001, 100));
    checkSize(sectors * steps, MAX_BINS, 'bins');
    const [directions, speeds] = [new EvenBins(0, 360, sectors), new EvenBins(0, top, steps)];
    const counts = Array.from({ length: sectors }, () => new Float64Array(steps));
    for (const [i, speed] of speedsMps.entries())
      counts[directions.indexOf(directionsDegrees[i])][speeds.indexOf(speed)]++;
    const percent = counts.map((row) => row.map((count) => (100 * count) / speedsMps.length));
    return { directionEdgesDegrees: directions.edges, speedEdgesMps: speeds.edges, percent };
  }

  /** For each bin of speed, by its centre, the shares of flood and of ebb, which sum to 1. */
  phaseProbability(options: PhaseOptions = {}): PhaseCurves {
    const { width, high, sides } = this.split(options);
    const bins = new EvenBins(...extent(this.data.speedsMps), Math.max(1, Math.floor(high / width)));
    const [flood, ebb] = sides.map((speeds) => bins.histogram(speeds));
    const speedsMps = tabulate(this.count() > 0 ? bins.count : 0, (i) => bins.centre(i));
    const shares = (counts: Float64Array): Float64Array => speedsMps.map((_, i) => counts[i] / (flood[i] + ebb[i]));
    return { speedsMps, flood: shares(flood), ebb: shares(ebb) };
  }

  /** The exceedance within each phase at even speeds, in percent, scaled so that the two maxima sum to 100. */
  phaseExceedance(options: PhaseOptions = {}): PhaseCurves {
    const { width, low, high, sides } = this.split(options);
    const speedsMps = tabulate(this.count() > 0 ? Math.ceil((high + width - low) / width) : 0, (i) => low + i * width);
    const curves = sides.map((speeds) => {
      const percent = exceedancePercent(speeds.sort());
      return speedsMps.map((speed) => interpolate(speeds, percent, speed));
    });
    const total = curves.reduce((sum, curve) => sum + Math.max(0, extent(curve)[1]), 0);
    const [flood, ebb] = curves.map((curve) => curve.map((percent) => (100 * percent) / total));
    return { speedsMps, flood, ebb };
  }

  slackWindows(options: SlackOptions = {}): SlackWindow[] {
    if (this.bins().length > 1) throw badInput(`Select one bin. The record has: ${this.bins().join(', ')}.`);
    return slackWindows(this.times(), this.data.speedsMps, this.data.directionsDegrees, options);
  }

  /** The speeds of the flood and of the ebb, and the range of all speeds rounded as MHKiT rounds it. */
  private split(options: PhaseOptions): { width: number; low: number; high: number; sides: Float64Array[] } {
    const width = checkNumber('speedWidthMps', options.speedWidthMps ?? 0.1, 0.001, 100);
    const { speedsMps } = this.data;
    const tenths = width / 0.1;
    // Halves go to the even number. Narrow bins get no decimals, which must not round a slow current down to nothing.
    const rounded = Math.min(12, tenths % 2 === 0.5 ? Math.floor(tenths) : Math.round(tenths));
    const decimals = rounded === 0 && extent(speedsMps)[1] < 0.5 ? 3 : rounded;
    const [low, high] = extent(speedsMps).map((speed) => (this.count() > 0 ? Number(speed.toFixed(decimals)) : 0));
    checkSize(Math.ceil(high / width), MAX_BINS, 'bins');
    const ebbing = this.isEbb(options);
    return { width, low, high, sides: [false, true].map((side) => speedsMps.filter((_, i) => ebbing[i] === side)) };
  }
}

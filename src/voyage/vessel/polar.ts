import { RADIANS_PER_DEGREE } from '../../geo/distance.ts';
import type { PolarTable } from './spec.ts';

const PINCH_DEGREES = 4;

const cos = (degrees: number): number => Math.cos(degrees * RADIANS_PER_DEGREE);

/** The first index whose value is at least `value`, or else the last. */
function ceiling(axis: readonly number[], value: number): number {
  let at = 0;
  while (at < axis.length - 1 && axis[at] < value - 1e-9) at++;
  return at;
}

function share(axis: readonly number[], upper: number, value: number): number {
  return upper === 0 ? 1 : Math.min(1, (value - axis[upper - 1]) / (axis[upper] - axis[upper - 1]));
}

export class Polar {
  readonly table: PolarTable;
  private readonly roundsUp: boolean;
  private readonly cosines: readonly number[];
  private readonly firstAbaft: number;
  private readonly fastest: readonly number[];

  constructor(table: PolarTable, roundsUp = false) {
    this.table = table;
    this.roundsUp = roundsUp;
    this.cosines = table.anglesDegrees.map(cos);
    this.firstAbaft = this.cosines.filter((cosine) => cosine > 0).length;
    this.fastest = table.values.map((row) => Math.max(...row));
  }

  /** The table's value, with anything beyond its edges taken at the edge. */
  at(angleDegrees: number, windKnots: number): number {
    const { anglesDegrees, windKnots: winds } = this.table;
    const row = ceiling(anglesDegrees, angleDegrees);
    const column = ceiling(winds, windKnots);
    return this.within(row, share(anglesDegrees, row, angleDegrees), column, share(winds, column, windKnots));
  }

  /**
   * As `at`, for boat speed. The boat stops within 4° above the first angle. Below the last it keeps the same progress
   * downwind, and under the lightest wind it slows in proportion.
   */
  speedKnots(angleDegrees: number, windKnots: number): number {
    const { anglesDegrees, windKnots: winds } = this.table;
    const pinched = Math.min(1, 1 - (anglesDegrees[0] - angleDegrees) / PINCH_DEGREES);
    if (pinched <= 0) return 0;
    const last = anglesDegrees[anglesDegrees.length - 1];
    const deep = angleDegrees > last ? Math.max(0, last > 90 ? cos(last) / cos(angleDegrees) : 0) : 1;
    return this.at(angleDegrees, windKnots) * pinched * deep * (windKnots < winds[0] ? windKnots / winds[0] : 1);
  }

  /** The speed along a course for a boat that may make short tacks or gybes to either side of it. */
  madeGoodKnots(angleDegrees: number, windKnots: number): number {
    let best = this.speedKnots(angleDegrees, windKnots);
    const own = cos(angleDegrees);
    const { windKnots: winds } = this.table;
    const column = ceiling(winds, windKnots);
    const across = share(winds, column, windKnots);
    const light = windKnots < winds[0] ? windKnots / winds[0] : 1;
    const { cosines } = this;
    // Only a row that lies nearer to the beam than the course, on the same side of it, makes a tack or a gybe.
    const [first, step] = own > 0 ? [this.firstAbaft - 1, -1] : [this.firstAbaft, 1];
    for (let row = first; row >= 0 && row < cosines.length; row += step) {
      const ratio = cosines[row] / own;
      if (!(ratio < 1)) break;
      if (this.fastest[row] * ratio > best) best = Math.max(best, this.within(row, 1, column, across) * light * ratio);
    }
    return best;
  }

  /** The value `down` of the way to a row from the one before, and `across` of the way to a column. */
  private within(row: number, down: number, column: number, across: number): number {
    const { values } = this.table;
    if (this.roundsUp) return values[row][column];
    const above = values[Math.max(0, row - 1)];
    const left = Math.max(0, column - 1);
    const upper = above[left] + across * (above[column] - above[left]);
    return upper + down * (values[row][left] + across * (values[row][column] - values[row][left]) - upper);
  }
}

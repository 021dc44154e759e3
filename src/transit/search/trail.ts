import { doubled } from '../../base/collections.ts';
import { POINT, type Ride } from './query.ts';
import type { Pattern } from './timeline.ts';

const [PREVIOUS, NODE, PATTERN, TRIP, BOARDED, LEFT] = [0, 1, 2, 3, 4, 5];
const [SINCE, DEPARTURE, ARRIVAL] = [0, 1, 2];
const INTS = 6;
const FLOATS = 3;
const NONE = -1;

/**
 * Every step that a search has taken, each pointing at the one before, so that a label is one integer and a journey
 * is read back from its last step.
 *
 *   ints     | previous, node, pattern (-1 on foot), trip, position boarded, position left | ...
 *   floats   | on foot since, departure, arrival | ...
 */
export class Trail {
  private size = 0;
  private ints = new Int32Array(INTS * 4096);
  private floats = new Float64Array(FLOATS * 4096);

  clear(): void {
    this.size = 0;
  }

  start(node: number, time: number): number {
    return this.add(NONE, node, NONE, time);
  }

  walkTo(previous: number, node: number): number {
    return this.add(previous, node, NONE, this.onFootSince(previous));
  }

  /** A ride to `node`, from which the rider can go on at `since`. `setRide` gives the rest. */
  add(previous: number, node: number, pattern: number, since: number): number {
    if (this.size * INTS === this.ints.length) this.grow();
    const step = this.size++;
    this.ints[step * INTS + PREVIOUS] = previous;
    this.ints[step * INTS + NODE] = node;
    this.ints[step * INTS + PATTERN] = pattern;
    this.floats[step * FLOATS + SINCE] = since;
    return step;
  }

  setRide(step: number, trip: number, board: number, alight: number, departure: number, arrival: number): void {
    this.ints[step * INTS + TRIP] = trip;
    this.ints[step * INTS + BOARDED] = board;
    this.ints[step * INTS + LEFT] = alight;
    this.floats[step * FLOATS + DEPARTURE] = departure;
    this.floats[step * FLOATS + ARRIVAL] = arrival;
  }

  onFootSince(step: number): number {
    return this.floats[step * FLOATS + SINCE];
  }

  /** The node at which the walk that holds `step` began, or POINT. */
  walkStart(step: number): number {
    const { ints } = this;
    let at = step;
    while (ints[at * INTS + PATTERN] === NONE && ints[at * INTS + PREVIOUS] !== NONE) at = ints[at * INTS + PREVIOUS];
    return ints[at * INTS + NODE];
  }

  /** The rides up to `last`, and the nodes passed on foot before each and after the last. */
  read(last: number, patterns: readonly Pattern[]): { rides: Ride[]; paths: number[][] } {
    const { ints, floats } = this;
    const rides: Ride[] = [];
    const paths: number[][] = [[]];
    for (let step = last; step !== NONE; step = ints[step * INTS + PREVIOUS]) {
      const at = step * INTS;
      prepend(paths[0], ints[at + NODE]);
      if (ints[at + PATTERN] === NONE) continue;
      const { id, nodes } = patterns[ints[at + PATTERN]];
      rides.unshift({
        pattern: id,
        trip: ints[at + TRIP],
        board: ints[at + BOARDED],
        alight: ints[at + LEFT],
        departure: floats[step * FLOATS + DEPARTURE],
        arrival: floats[step * FLOATS + ARRIVAL],
      });
      paths.unshift([nodes[ints[at + BOARDED]]]);
    }
    return { rides, paths };
  }

  private grow(): void {
    this.ints = doubled(this.ints);
    this.floats = doubled(this.floats);
  }
}

function prepend(path: number[], node: number): void {
  if (node === POINT || path[0] !== node) path.unshift(node);
}

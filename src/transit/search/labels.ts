import { MARGIN } from './query.ts';

/** The earliest time known at each node, the step of the trail that gave it, and which changed in this round. */
export class Labels {
  readonly time: Float64Array;
  readonly step: Int32Array;
  readonly isFresh: Uint8Array;
  readonly fresh: Int32Array;
  freshCount = 0;

  constructor(capacity: number) {
    this.time = new Float64Array(capacity);
    this.step = new Int32Array(capacity);
    this.isFresh = new Uint8Array(capacity);
    this.fresh = new Int32Array(capacity);
  }

  /** Given the times of a mirrored search, only labels that can meet them will be kept. */
  reset(nodeCount: number, opposite?: Float64Array): void {
    const { time } = this;
    if (opposite) for (let node = 0; node < nodeCount; node++) time[node] = MARGIN - opposite[node];
    else time.fill(Infinity, 0, nodeCount);
    this.endRound();
  }

  endRound(): void {
    for (let i = 0; i < this.freshCount; i++) this.isFresh[this.fresh[i]] = 0;
    this.freshCount = 0;
  }

  set(node: number, time: number, step: number): void {
    this.time[node] = time;
    this.step[node] = step;
    if (this.isFresh[node] === 0) {
      this.isFresh[node] = 1;
      this.fresh[this.freshCount++] = node;
    }
  }
}

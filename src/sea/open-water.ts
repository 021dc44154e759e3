import type { LandMask } from '../geo/land.ts';
import { arcKm, dot, leftOf, pathKm, type Vector, vectorAt } from '../geo/sphere.ts';
import type { Closure } from './closure.ts';
import { cutsThroughIce, SHOALS } from './hazards.ts';
import { crossingOf, type Gate } from './passages.ts';
import { nextVertex, OFFING_KM, ringOf, standOff } from './shore.ts';

/** How many hidden points to look past for one that can be seen. */
const LOOK_AHEAD = 6;
/** Among islands, the end that a path is pulled from decides which side it takes. On a short one, that shows. */
const BOTH_WAYS_KM = 1500;
const MAX_PASSES = 12;
const MAX_DEPTH = 10;
const LEAST_GAIN_KM = 0.02;

/** The water that is open to one request. Every point given to it must be in that water. */
export class OpenWater {
  private readonly masks: readonly LandMask[];
  private readonly gates: readonly Gate[];

  constructor(land: LandMask, { areas, gates }: Closure) {
    this.masks = areas ? [land, areas] : [land];
    this.gates = [...gates, ...SHOALS];
  }

  isClear(a: Vector, b: Vector): boolean {
    for (const mask of this.masks) if (mask.edgeCrossed(a, b) >= 0) return false;
    return !this.isBarred(a, b);
  }

  /** A path between the same ends that is no longer. Each new leg is tested whole. */
  tighten(points: readonly Vector[]): Vector[] {
    const forward = this.pull(points);
    if (forward.length < 3 || pathKm(forward) > BOTH_WAYS_KM) return forward;
    const backward = this.pull(points.toReversed()).reverse();
    return pathKm(backward) < pathKm(forward) ? backward : forward;
  }

  private pull(points: readonly Vector[]): Vector[] {
    let path = this.skipAhead(points);
    const taut = new Set<Vector>();
    for (let pass = 0, changed = true; changed && pass < MAX_PASSES && path.length > 2; pass++) {
      changed = false;
      const next = [path[0]];
      for (let i = 1; i < path.length - 1; i++) {
        const [a, corner, b] = [next[next.length - 1], path[i], path[i + 1]];
        const better = taut.has(corner) ? null : this.cutCorner(a, corner, b);
        next.push(...(better ?? [corner]));
        if (better) {
          taut.delete(a);
          taut.delete(b);
          changed = true;
        } else taut.add(corner);
      }
      path = [...next, path[path.length - 1]];
    }
    return path;
  }

  /**
   * The turning points of a way from `a` to `b` that passes what is between them on the left (`side` 1) or the right
   * (-1): the hull of the coast, found as in Quickhull. Null if there is none under `mostKm`.
   */
  round(a: Vector, b: Vector, side: number, mostKm: number, depth = 0): Vector[] | null {
    for (const mask of this.masks) {
      const edge = mask.edgeCrossed(a, b);
      if (edge < 0) continue;
      const out = side > 0 ? leftOf(a, b) : leftOf(b, a);
      const cape = depth < MAX_DEPTH ? furthestOut(mask, edge, out) : null;
      const turn =
        cape && standOff(mask, cape, out, Math.min(OFFING_KM, arcKm(a, cape) / 2, arcKm(cape, b) / 2))?.point;
      if (!turn || arcKm(a, turn) + arcKm(turn, b) >= mostKm) return null;
      const before = this.round(a, turn, side, mostKm - arcKm(turn, b), depth + 1);
      const after = before && this.round(turn, b, side, mostKm - pathKm([a, ...before, turn]), depth + 1);
      return after && [...before, turn, ...after];
    }
    return this.isBarred(a, b) ? null : [];
  }

  private isBarred(a: Vector, b: Vector): boolean {
    for (const gate of this.gates) if (crossingOf(gate, a, b)) return true;
    // No one great circle joins opposite points.
    return dot(a, b) < -0.9999 || cutsThroughIce(a, b);
  }

  private cutCorner(a: Vector, corner: Vector, b: Vector): Vector[] | null {
    return this.round(
      a,
      b,
      dot(leftOf(a, b), corner) > 0 ? 1 : -1,
      arcKm(a, corner) + arcKm(corner, b) - LEAST_GAIN_KM,
    );
  }

  private skipAhead(points: readonly Vector[]): Vector[] {
    const path = [points[0]];
    for (let at = 0; at < points.length - 1; ) {
      let seen = at + 1;
      for (let i = at + 2; i < points.length && i <= seen + LOOK_AHEAD; i++)
        if (this.isClear(points[at], points[i])) seen = i;
      path.push(points[seen]);
      at = seen;
    }
    return path;
  }
}

/** Follows the coast from an edge that crosses a line until it crosses back, and gives its corner furthest `out`. */
function furthestOut(mask: LandMask, edge: number, out: Vector): Vector | null {
  const { xyz } = mask.coast;
  const [x, y, z] = out;
  const ring = ringOf(mask, edge);
  const step = dot(vectorAt(xyz, edge), out) > 0 ? -1 : 1;
  let best = -1;
  for (let i = step > 0 ? nextVertex(ring, edge, 1) : edge, count = 0, most = 0; count < ring.size; count++) {
    const height = xyz[3 * i] * x + xyz[3 * i + 1] * y + xyz[3 * i + 2] * z;
    if (height <= 0) break;
    if (height > most) {
      most = height;
      best = i;
    }
    i = nextVertex(ring, i, step);
  }
  return best < 0 ? null : vectorAt(xyz, best);
}

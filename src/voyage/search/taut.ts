// Takes the slack out of a route from a search by fronts, which zigzags in whole steps and sails about where it could wait.
import { distanceKm } from '../../geo/distance.ts';
import { lengthKmOf } from '../world/lines.ts';
import { type Passage, resail, sailWaiting, scoreOf, subdivided } from './passage.ts';
import type { Sailor } from './sailor.ts';

/** About how many legs the route is cut into before each pull. Later pulls cut the corners that earlier ones left. */
const PULLS = [1, 32, 48, 96, 128];
/** Each shortcut that is tried is this much of the one before. */
const SHRINK = 0.7;
/** A run of legs this much longer than its shortcut is worth waiting for the shortcut to open. */
const DETOUR = 1.02;
const NEGLIGIBLE = 1e-7;
const LEAST_CUT_SECONDS = 5;

/** Waits are found in whole steps, so each may be shorter. */
function withShorterWaits(sailor: Sailor, passage: Passage): Passage {
  let best = passage;
  for (let i = 0; !best.cause && i < best.marks.length - 1; i++) {
    const waited = best.marks[i].notBefore - best.times[i];
    for (let cut = Math.min(waited, sailor.waitStepSeconds) / 2; cut > LEAST_CUT_SECONDS; cut /= 2) {
      const { marks } = best;
      const sooner = resail(sailor, marks.with(i, { ...marks[i], notBefore: marks[i].notBefore - cut }), best, i);
      if (scoreOf(sooner) < scoreOf(best)) best = sooner;
    }
  }
  return best;
}

/** The passage with a straight leg from `first` to `last`, if that is better. */
function shortcut(sailor: Sailor, passage: Passage, first: number, last: number): Passage | null {
  const { marks, times, scores } = passage;
  const run = marks.slice(first, last + 1);
  if (run.slice(1, -1).some((mark) => mark.isFixed)) return null;
  if (sailor.crew.waters.refusal(marks[first], marks[last])) return null;
  const direct = sailor.leg(marks[first], marks[last], marks[first].speedMps, times[first]);
  const allowance = NEGLIGIBLE * scoreOf(passage);
  if (direct < Infinity && direct > scores[last] - scores[first] + allowance) return null;
  const cut = marks.toSpliced(first + 1, last - first - 1);
  let shorter = resail(sailor, cut, passage, first);
  const isDetour = lengthKmOf(run) > DETOUR * distanceKm(marks[first], marks[last]);
  if (shorter.cause && isDetour && !sailor.crew.vessel.sails)
    shorter = withShorterWaits(sailor, sailWaiting(sailor, cut, times[0]));
  return scoreOf(shorter) < scoreOf(passage) + allowance ? shorter : null;
}

/** From each corner in turn, takes the longest shortcut ahead, or with `isBackward` behind. */
function pull(sailor: Sailor, passage: Passage, isBackward: boolean): Passage {
  let pulled = passage;
  for (let done = 0; done < pulled.marks.length - 2; done++) {
    let longest = pulled.marks.length - 1 - done;
    for (let span = longest; span > 1; ) {
      const first = isBackward ? pulled.marks.length - 1 - done - span : done;
      const shorter = shortcut(sailor, pulled, first, first + span);
      pulled = shorter ?? pulled;
      // After a success, the corners that were passed over on the way down to it are tried.
      longest = shorter ? longest - span + 1 : span - 1;
      span = shorter ? longest : Math.floor(SHRINK * span);
    }
  }
  return pulled;
}

/** A passage that is no worse, made by leaving corners out. Unlike the smoothing, it never moves one aside. */
export function taut(sailor: Sailor, passage: Passage): Passage {
  let best = passage;
  for (const [i, legs] of PULLS.entries()) {
    const cut = resail(sailor, subdivided(best.marks, sailor.crew.scaleKm / legs), best, 0);
    const pulled = cut.cause ? cut : pull(sailor, cut, i % 2 === 1);
    if (scoreOf(pulled) < scoreOf(best)) best = pulled;
  }
  return best;
}

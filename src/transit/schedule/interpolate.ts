/** Marks a call with no time. */
export const UNTIMED = -0x40000000;

/**
 * Fills the UNTIMED calls between timed ones in proportion to `along`, the distance from the first call to each.
 * Every hop gets at least a second where the gap has enough to go round.
 */
export function interpolateTimes(arrivals: Int32Array, departures: Int32Array, along: ArrayLike<number>): void {
  let from = -1;
  for (let to = 0; to < arrivals.length; to++) {
    if (arrivals[to] === UNTIMED) continue;
    if (from >= 0 && to > from + 1) {
      const seconds = arrivals[to] - departures[from];
      const distance = along[to] - along[from];
      const least = seconds >= to - from ? 1 : 0;
      for (let at = from + 1; at < to; at++) {
        const share = distance > 0 ? (along[at] - along[from]) / distance : (at - from) / (to - from);
        const time = Math.max(departures[from] + Math.round(share * seconds), departures[at - 1] + least);
        arrivals[at] = Math.min(time, arrivals[to] - least * (to - at));
        departures[at] = arrivals[at];
      }
    }
    from = to;
  }
}

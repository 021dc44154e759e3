// The routing model for branches with no timetable, written as plainly as possible and sharing no code with the search.

export function km(a, b) {
  const radians = (degrees) => (degrees * Math.PI) / 180;
  const h =
    Math.sin(radians(b.latitude - a.latitude) / 2) ** 2 +
    Math.cos(radians(a.latitude)) *
      Math.cos(radians(b.latitude)) *
      Math.sin(radians(b.longitude - a.longitude) / 2) ** 2;
  return 2 * 6371.0088 * Math.asin(Math.sqrt(h));
}

/** Gives a function from two points to the least seconds for each number of rides that improves on fewer. */
export function exhaustive(data, settings) {
  const stops = [...data.stops.values()];
  const numbers = new Map(stops.map((stop, i) => [stop.localId, i]));
  const walk = (a, b) => {
    const distance = km(a, b);
    return distance <= settings.maxWalkKm ? (distance / settings.walkKmh) * 3600 : Infinity;
  };
  const walks = stops.map((a) =>
    settings.maxWalkKm === 0 ? [] : stops.map((b, j) => [j, walk(a, b)]).filter(([, s]) => s < Infinity),
  );

  const walkOn = (times) => {
    const next = [...times];
    for (const [i, list] of walks.entries())
      for (const [j, seconds] of list) next[j] = Math.min(next[j], times[i] + seconds);
    return settings.chainWalks && next.some((time, i) => time < times[i]) ? walkOn(next) : next;
  };
  const ride = (ready) => {
    const off = stops.map(() => Infinity);
    for (const branch of data.branches.values()) {
      const calls = branch.stopIds.map((id) => numbers.get(id));
      let aboard = Infinity;
      for (const [at, stop] of calls.entries()) {
        if (at > 0) aboard += (km(stops[calls[at - 1]], stops[stop]) / (branch.busKmh ?? settings.busKmh)) * 3600;
        off[stop] = Math.min(off[stop], aboard);
        aboard = Math.min(aboard, ready[stop] + (branch.busWaitH ?? settings.busWaitH) * 3600);
      }
    }
    return off;
  };

  return (from, to) => {
    const finish = (times) => times.reduce((least, time, i) => Math.min(least, time + walk(stops[i], to)), Infinity);
    let ready = stops.map((stop) => walk(from, stop));
    if (settings.chainWalks) ready = walkOn(ready);
    const front = [];
    const offer = (rides, seconds) =>
      seconds < (front.at(-1)?.seconds ?? Infinity) - 1e-6 && front.push({ rides, seconds });
    offer(0, Math.min(walk(from, to), settings.chainWalks ? finish(ready) : Infinity));
    for (let rides = 1; rides <= (settings.maxTransfers ?? Infinity) + 1; rides++) {
      const off = ride(ready);
      const walked = walkOn(off);
      offer(rides, finish(settings.chainWalks ? walked : off));
      if (!walked.some((time, i) => time < ready[i] - 1e-9)) break;
      ready = ready.map((time, i) => Math.min(time, walked[i]));
    }
    return front;
  };
}

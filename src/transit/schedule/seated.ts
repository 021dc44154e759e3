import { groupBy } from '../../base/collections.ts';
import { TRANSFER, type TransferRecord } from '../model.ts';
import { endOf, type Run } from './runs.ts';

// Trains that split again and again would otherwise make a number of chains that doubles with each split.
const MAX_CHAINS_FROM_ONE_RUN = 32;

/** The longest chains of runs that a rider can stay seated through, by the rows of transfers.txt with type 4. */
export function seatedChains(runs: readonly Run[], transfers: Iterable<TransferRecord>): Run[][] {
  const links = groupBy(
    [...transfers].filter((rule) => rule.type === TRANSFER.SEATED),
    (rule) => rule.fromTripId,
  );
  if (links.size === 0) return [];
  const byTrip = groupBy(runs, (run): string | null => run.trip.id);
  const startOf = (run: Run): number => run.start + run.times.arrivals[0];
  const plannedEnd = (run: Run): number => run.start + (run.trip.times.arrivals.at(-1) ?? 0);

  const following = (run: Run): Run[] =>
    (links.get(run.trip.id) ?? []).flatMap(({ toTripId }) => {
      // The next trip belongs to the next service day when it is timed before this one ends.
      const [next] = (byTrip.get(toTripId) ?? [])
        .filter((other) => other.start > run.start && other.start >= plannedEnd(run))
        .sort((a, b) => a.start - b.start);
      if (!next) return [];
      const day = run.serviceDay + Number(next.trip.start < run.trip.start + plannedEnd(run) - run.start);
      const sameVehicle = next.serviceDay === day || next.trip.frequencies !== null;
      return sameVehicle && startOf(next) + (next.times.departures[0] - next.times.arrivals[0]) >= endOf(run)
        ? [next]
        : [];
    });

  const successors = new Map(runs.filter((run) => links.has(run.trip.id)).map((run) => [run, following(run)]));
  const continued = new Set([...successors.values()].flat());
  const chains: Run[][] = [];
  for (const head of successors.keys()) {
    if (continued.has(head)) continue;
    const most = chains.length + MAX_CHAINS_FROM_ONE_RUN;
    for (const open = [[head]]; open.length > 0 && chains.length < most; ) {
      const chain = open.pop() as Run[];
      const next = successors.get(chain[chain.length - 1]) ?? [];
      if (next.length === 0 && chain.length > 1) chains.push(chain);
      for (const run of next) open.push([...chain, run]);
    }
  }
  return chains;
}

import type { Catalog } from '../catalog.ts';
import type { BranchRecord, ClosureRecord, StopRecord } from '../model.ts';

/** The closures of a stop and of its station. */
export function closuresAt(catalog: Catalog, stop: StopRecord): ClosureRecord[] {
  return [...catalog.data.closures.values()].filter(
    ({ stopId }) => stopId !== null && (stopId === stop.localId || stopId === stop.parentId),
  );
}

export function closuresOf(catalog: Catalog, branch: BranchRecord): ClosureRecord[] {
  return [...catalog.data.closures.values()].filter(({ branchId }) => branchId === branch.localId);
}

/** For each call of a branch, the closures that bear on it. Null when there are none at all. */
export function closuresAlong(catalog: Catalog, branch: BranchRecord): ClosureRecord[][] | null {
  if (catalog.data.closures.size === 0) return null;
  const own = closuresOf(catalog, branch);
  const calls = catalog.stopsOf(branch).map((stop) => [...own, ...closuresAt(catalog, stop)]);
  return calls.some((closures) => closures.length > 0) ? calls : null;
}

export function isClosed(closures: readonly ClosureRecord[], instant: number): boolean {
  return closures.some(({ startsAt, endsAt }) => instant >= startsAt && instant < (endsAt ?? Infinity));
}

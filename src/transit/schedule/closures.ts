import type { Catalog } from '../catalog.ts';
import type { BranchRecord, ClosureRecord } from '../model.ts';

/** For each call of a branch, the closures that bear on it. Null when there are none at all. */
export function closuresAlong(catalog: Catalog, branch: BranchRecord): ClosureRecord[][] | null {
  if (catalog.data.closures.size === 0) return null;
  const own = catalog.closuresOf(branch);
  const calls = catalog.stopsOf(branch).map((stop) => [...own, ...catalog.closuresAt(stop)]);
  return calls.some((closures) => closures.length > 0) ? calls : null;
}

export function isClosed(closures: readonly ClosureRecord[], instant: number): boolean {
  return closures.some(({ startsAt, endsAt }) => instant >= startsAt && instant < (endsAt ?? Infinity));
}

import type { Catalog } from '../catalog.ts';
import type { BranchRecord, LineRecord, StopRecord } from '../model.ts';
import type { Alert, AlertSubject, Realtime, Translation } from './realtime.ts';

/** What a rider is looking at, and when. An alert applies if it names nothing beyond this. */
export interface Topic {
  readonly line?: LineRecord | undefined;
  readonly branch?: BranchRecord | undefined;
  readonly tripId?: string | undefined;
  readonly stops?: readonly StopRecord[];
}

function isAbout(subject: AlertSubject, { line, branch, tripId, stops }: Topic): boolean {
  const agrees = <T>(named: T | null, actual: T | null | undefined): boolean => named === null || named === actual;
  return (
    Object.values(subject).some((value) => value !== null) &&
    // A feed with one agency need not give it an id, so the agency is checked only when it is all that is named.
    (subject.lineId !== null ||
      subject.stopId !== null ||
      subject.tripId !== null ||
      agrees(subject.agencyId, line?.agencyId)) &&
    agrees(subject.lineId, line?.localId) &&
    agrees(subject.routeType, line?.routeType) &&
    agrees(subject.direction, branch?.direction) &&
    agrees(subject.tripId, tripId) &&
    (subject.stopId === null ||
      (stops ?? []).some((stop) => stop.localId === subject.stopId || stop.parentId === subject.stopId))
  );
}

/** The alerts in force at some time from `from` to `until` that bear on any of `topics`, or with null, on anything. */
export function alertsFor(realtime: Realtime, topics: readonly Topic[] | null, from: number, until = from): Alert[] {
  return realtime.alerts.filter(
    ({ periods, subjects }) =>
      (periods.length === 0 ||
        periods.some(({ start, end }) => (start ?? -Infinity) <= until && from < (end ?? Infinity))) &&
      (!topics || subjects.some((subject) => topics.some((topic) => isAbout(subject, topic)))),
  );
}

/** The stop itself, and each branch as it calls there. */
export function topicsAt(catalog: Catalog, stop: StopRecord): Topic[] {
  const stops = [stop, ...catalog.childrenOf(stop)];
  return [{ stops }, ...catalog.branchesAt(stop).map((branch) => ({ stops, branch, line: catalog.lineOf(branch) }))];
}

/** The text in the wanted language, or else the one with no language, or else the first. */
export function translated(texts: readonly Translation[], language: string | null | undefined): string | undefined {
  const base = (tag: string | null | undefined): string | undefined => tag?.toLowerCase().split('-')[0];
  const exact = texts.find((text) => text.language?.toLowerCase() === language?.toLowerCase());
  return (
    exact ??
    texts.find((text) => base(text.language) === base(language)) ??
    texts.find((text) => text.language === null) ??
    texts.at(0)
  )?.text;
}

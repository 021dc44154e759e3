import { type ErrorCode, quote, WaylineError } from '../../base/errors.ts';
import { type NetworkData, NOUNS, type TableName } from '../model.ts';

/** Fails with `code` when a record refers to one that is missing or of the wrong kind. */
export function checkIntegrity(data: NetworkData, code: ErrorCode): void {
  const fail = (message: string): never => {
    throw new WaylineError(code, message);
  };
  const need = (owner: string, localId: string, table: TableName, id: string | null): void => {
    if (id !== null && !data[table].has(id))
      fail(`${owner} ${quote(localId)} needs ${NOUNS[table]} ${quote(id)}, which is not in the network.`);
  };
  for (const { localId, agencyId } of data.lines.values()) need('Line', localId, 'agencies', agencyId);
  for (const { localId, parentId, kind } of data.stops.values()) {
    if (parentId === null) continue;
    need('Stop', localId, 'stops', parentId);
    if (kind === 'STATION' || data.stops.get(parentId)?.kind !== 'STATION') {
      fail(
        `Stop ${quote(localId)} cannot be part of ${quote(parentId)}: only a station has parts, and it is part of nothing.`,
      );
    }
  }
  for (const { localId, lineId, stopIds } of data.branches.values()) {
    need('Branch', localId, 'lines', lineId);
    for (const stopId of stopIds) {
      if (data.stops.get(stopId)?.kind === 'STOP') continue;
      need('Branch', localId, 'stops', stopId);
      fail(
        `Branch ${quote(localId)} cannot call at ${quote(stopId)}, which is a station or an entrance. Use one of its platforms.`,
      );
    }
  }
  for (const rule of data.transfers.values()) {
    for (const stopId of [rule.fromStopId, rule.toStopId]) need('Transfer', rule.localId, 'stops', stopId);
    for (const lineId of [rule.fromLineId, rule.toLineId]) need('Transfer', rule.localId, 'lines', lineId);
  }
  for (const { localId, stopId, branchId } of data.closures.values()) {
    need('Closure', localId, 'stops', stopId);
    need('Closure', localId, 'branches', branchId);
  }
}

import type { JsonObject } from '../../formats/json.ts';
import { type Cell, writeCsv } from '../../formats/table.ts';
import { toLngLat } from '../../geo/distance.ts';
import type { BranchRecord, LineRecord, NetworkInfo, StopRecord } from '../model.ts';
import type { TransitNetwork } from '../network.ts';
import { unpackHeadways } from '../schedule/headways.ts';
import { compact } from './fields.ts';

function networkFields(info: NetworkInfo): JsonObject {
  return compact({
    name: info.name === info.id ? null : info.name,
    description: info.description,
    time_zone: info.timeZone,
    walk_kmh: info.walkKmh,
    bus_kmh: info.busKmh,
    bus_wait_h: info.busWaitH,
    max_walk_km: info.maxWalkKm,
    chain_walks: info.chainWalks,
    transfer_slack_seconds: info.transferSlackSeconds,
    max_transfers: info.maxTransfers,
  });
}

function lineFields(line: LineRecord): JsonObject {
  const { localId, name, number, color, textColor, routeType } = line;
  return compact({ id: localId, name, number, color, text_color: textColor, route_type: routeType });
}

function stopFields(stop: StopRecord): JsonObject {
  const { localId, name, latitude, longitude, code, platform, kind, parentId, wheelchair } = stop;
  return compact({
    id: localId,
    name,
    latitude,
    longitude,
    code,
    platform,
    kind: kind === 'STOP' ? null : kind,
    parent_id: parentId,
    wheelchair,
  });
}

function branchFields(network: TransitNetwork, branch: BranchRecord): JsonObject {
  const line = network.lineOf(branch);
  return compact({
    branch_id: branch.localId,
    name: branch.name,
    line: line && lineFields(line),
    headsign: branch.headsign,
    direction_id: branch.direction,
    bus_kmh: branch.busKmh,
    bus_wait_h: branch.busWaitH,
    wheelchair: branch.wheelchair,
    headways: branch.headways && unpackHeadways(branch.headways),
  });
}

/** What no branch mentions, and so needs a place of its own. */
function leftOver(network: TransitNetwork): { stops: StopRecord[]; lines: LineRecord[] } {
  const served = new Set(network.branches().flatMap((branch) => branch.stopIds));
  return {
    stops: network.stops().filter((stop) => !served.has(stop.localId)),
    lines: network.lines().filter((line) => network.branchesOf(line).length === 0),
  };
}

const listOrNull = <T>(list: T[]): T[] | null => (list.length > 0 ? list : null);
const onePerLine = (items: readonly unknown[]): string =>
  `[\n${items.map((item) => JSON.stringify(item)).join(',\n')}\n]`;

/** The list of branches that `findRoute` takes. The first one also carries what belongs to the whole network. */
export function writeJson(network: TransitNetwork): string {
  const { stops, lines } = leftOver(network);
  const whole = compact({
    ...networkFields(network.data.info),
    stops: listOrNull(stops.map(stopFields)),
    lines: listOrNull(lines.map(lineFields)),
  });
  const branches = network.branches().map((branch, i) => ({
    ...branchFields(network, branch),
    ...(i === 0 && { network: whole }),
    stops: network.stopsOf(branch).map((stop) => ({ ...stopFields(stop), branch_id: branch.localId })),
  }));
  return `${branches.length > 0 ? onePerLine(branches) : JSON.stringify({ network: whole, branches })}\n`;
}

export function writeGeoJson(network: TransitNetwork): string {
  const stops = network.stops().map((stop) => {
    const { latitude: _latitude, longitude: _longitude, ...properties } = stopFields(stop);
    return { type: 'Feature', properties, geometry: { type: 'Point', coordinates: toLngLat(stop) } };
  });
  const branches = network.branches().map((branch) => ({
    type: 'Feature',
    properties: { ...branchFields(network, branch), stop_ids: branch.stopIds },
    geometry: branch.stopIds.length > 1 ? { type: 'LineString', coordinates: network.lineAlong(branch) } : null,
  }));
  const whole = compact({
    ...networkFields(network.data.info),
    lines: listOrNull(leftOver(network).lines.map(lineFields)),
  });
  return `{"type":"FeatureCollection","network":${JSON.stringify(whole)},"features":${onePerLine([...stops, ...branches])}}\n`;
}

const FIRST_COLUMNS = ['branch_id', 'branch_name', 'stop_sequence', 'stop_id', 'stop_name', 'latitude', 'longitude'];

function prefixed(prefix: string, fields: unknown): JsonObject {
  return Object.fromEntries(Object.entries(fields ?? {}).map(([key, value]) => [`${prefix}_${key}`, value]));
}

function stopCells(stop: StopRecord): JsonObject {
  const { latitude, longitude, ...rest } = stopFields(stop);
  return { ...prefixed('stop', rest), latitude, longitude };
}

export function writeBranchCsv(network: TransitNetwork): string {
  const rows = network.branches().flatMap((branch): JsonObject[] => {
    const { name, line, wheelchair, headways, ...rest } = branchFields(network, branch);
    const cells = {
      ...rest,
      ...prefixed('branch', { name, wheelchair }),
      ...prefixed('line', line),
      headways: JSON.stringify(headways),
    };
    if (branch.stopIds.length === 0) return [{ ...cells, standalone: true }];
    return network.stopsOf(branch).map((stop, i) => ({ ...cells, stop_sequence: i + 1, ...stopCells(stop) }));
  });
  const { stops, lines } = leftOver(network);
  for (const stop of stops) rows.push({ ...stopCells(stop), standalone: true });
  for (const line of lines) rows.push({ ...prefixed('line', lineFields(line)), standalone: true });
  rows[0] = { ...(rows[0] ?? { standalone: true }), ...prefixed('network', networkFields(network.data.info)) };
  const header = [...new Set([...FIRST_COLUMNS, ...rows.flatMap((row) => Object.keys(compact(row)))])];
  return writeCsv(
    header,
    rows.map((row) => header.map((column) => row[column] as Cell)),
  );
}

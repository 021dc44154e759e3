// A network as plain, immutable records. Fields have the names of their database columns.

export interface RouteSettings {
  readonly walkKmh: number;
  readonly busKmh: number;
  readonly busWaitH: number;
  readonly maxWalkKm: number;
  readonly chainWalks: boolean;
  readonly transferSlackSeconds: number;
  readonly maxTransfers: number | null;
}

export interface NetworkInfo extends RouteSettings {
  readonly id: string;
  readonly name: string;
  readonly description: string | null;
  readonly timeZone: string;
  readonly publisher: string | null;
  readonly publisherUrl: string | null;
  readonly language: string | null;
  readonly feedVersion: string | null;
  readonly version: number;
}

export interface Entity {
  readonly localId: string;
  readonly version: number;
}

export interface AgencyRecord extends Entity {
  readonly name: string;
  readonly url: string | null;
  readonly phone: string | null;
}

export interface LineRecord extends Entity {
  readonly name: string;
  readonly number: string | null;
  /** #RRGGBB. */
  readonly color: string | null;
  readonly textColor: string | null;
  /** The GTFS route_type, basic or extended. */
  readonly routeType: number;
  readonly agencyId: string | null;
}

export const STOP_KINDS = ['STOP', 'STATION', 'ENTRANCE'] as const;
export type StopKind = (typeof STOP_KINDS)[number];

export interface StopRecord extends Entity {
  readonly name: string;
  readonly latitude: number;
  readonly longitude: number;
  /** Vehicles call only at a STOP, which is a platform when it has a parent. */
  readonly kind: StopKind;
  readonly parentId: string | null;
  readonly code: string | null;
  readonly platform: string | null;
  readonly wheelchair: boolean | null;
}

export interface BranchRecord extends Entity {
  readonly name: string;
  readonly stopIds: readonly string[];
  readonly lineId: string | null;
  readonly headsign: string | null;
  readonly direction: number | null;
  readonly busKmh: number | null;
  readonly busWaitH: number | null;
  readonly wheelchair: boolean | null;
  readonly timetable: Uint8Array | null;
  readonly headways: Uint8Array | null;
  readonly shape: Uint8Array | null;
}

export interface ServiceRecord extends Entity {
  /** Bit 0 is Monday. */
  readonly weekdays: number;
  readonly firstDay: number | null;
  readonly lastDay: number | null;
  readonly exceptions: Uint8Array | null;
}

/** The values of GTFS transfer_type. */
export const TRANSFER = { RECOMMENDED: 0, TIMED: 1, MINIMUM: 2, FORBIDDEN: 3, SEATED: 4, REBOARD: 5 } as const;

export interface TransferRecord extends Entity {
  readonly type: number;
  readonly seconds: number | null;
  readonly fromStopId: string | null;
  readonly toStopId: string | null;
  readonly fromLineId: string | null;
  readonly toLineId: string | null;
  readonly fromTripId: string | null;
  readonly toTripId: string | null;
}

export interface ClosureRecord extends Entity {
  readonly stopId: string | null;
  readonly branchId: string | null;
  readonly startsAt: number;
  /** Null is until further notice. */
  readonly endsAt: number | null;
  readonly reason: string | null;
}

export interface Records {
  agencies: AgencyRecord;
  lines: LineRecord;
  stops: StopRecord;
  services: ServiceRecord;
  branches: BranchRecord;
  transfers: TransferRecord;
  closures: ClosureRecord;
}
export type TableName = keyof Records;

/** What one record of each table is called. A table comes after those that it refers to. */
export const NOUNS = {
  agencies: 'agency',
  lines: 'line',
  stops: 'stop',
  services: 'service',
  branches: 'branch',
  transfers: 'transfer',
  closures: 'closure',
} as const satisfies Record<TableName, string>;
export const TABLES = Object.keys(NOUNS) as TableName[];

export type Tables = { readonly [T in TableName]: ReadonlyMap<string, Records[T]> };

export interface NetworkData extends Tables {
  readonly info: NetworkInfo;
}

/** Some of a record's fields, as a caller gives them: undefined keeps a value, and null clears it. */
export type Patch<T> = { readonly [K in keyof T]?: T[K] | null | undefined };

export function byLocalId<T extends Entity>(records: Iterable<T>): Map<string, T> {
  const map = new Map<string, T>();
  for (const record of records) map.set(record.localId, record);
  return map;
}

export function networkOf(
  info: NetworkInfo,
  lists: { readonly [T in TableName]?: Iterable<Records[T]> } = {},
): NetworkData {
  const tables = Object.fromEntries(TABLES.map((table) => [table, byLocalId<Entity>(lists[table] ?? [])]));
  return { info, ...(tables as unknown as Tables) };
}

export function isTimetabled(branch: BranchRecord): boolean {
  return branch.timetable !== null || branch.headways !== null;
}

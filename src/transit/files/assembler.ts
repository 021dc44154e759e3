import { getOrMake } from '../../base/collections.ts';
import { badInput, limitExceeded, quote, within } from '../../base/errors.ts';
import { isObject, parseJson } from '../../formats/json.ts';
import { distanceKm } from '../../geo/distance.ts';
import { checkIntegrity } from '../edit/integrity.ts';
import {
  type BranchRecord,
  type LineRecord,
  type NetworkInfo,
  networkOf,
  type Patch,
  STOP_KINDS,
  type StopRecord,
} from '../model.ts';
import { MAX_STOPS, makeBranch, makeInfo, makeLine, makeStop } from '../records.ts';
import { type ImportedNetwork, Report } from '../report.ts';
import { type HeadwayInput, packHeadways } from '../schedule/headways.ts';
import type { Fields } from './fields.ts';

/** One id may be written with coordinates rounded differently. */
const SAME_PLACE_KM = 0.001;

export type StopField =
  'id' | 'name' | 'latitude' | 'longitude' | 'order' | 'code' | 'platform' | 'kind' | 'parentId' | 'wheelchair';
export type BranchField = 'id' | 'name' | 'headsign' | 'direction' | 'busKmh' | 'busWaitH' | 'wheelchair' | 'headways';
export type LineField = 'id' | 'name' | 'number' | 'color' | 'textColor' | 'routeType';
export type NetworkField =
  | 'name'
  | 'description'
  | 'timeZone'
  | 'walkKmh'
  | 'busKmh'
  | 'busWaitH'
  | 'maxWalkKm'
  | 'chainWalks'
  | 'transferSlackSeconds'
  | 'maxTransfers';

/** The readers that JSON, GeoJSON and CSV have in common, for the fields of one kind of record. */
export type Source<K extends string> = Pick<Fields<K>, 'raw' | 'text' | 'number' | 'degrees' | 'boolean'>;

/** `place` says where in the file something is, such as "row 7". */
interface Placed<T> {
  readonly place: string;
  value: T;
}

interface Call {
  readonly place: string;
  readonly stopId: string;
  readonly order: number | undefined;
}

function headwaysOf(value: unknown): Uint8Array | undefined {
  const list = typeof value === 'string' ? parseJson(value) : value;
  if (list === undefined) return undefined;
  const valid = (item: unknown): item is HeadwayInput =>
    isObject(item) && typeof item.from === 'string' && typeof item.until === 'string' && Array.isArray(item.days ?? []);
  if (Array.isArray(list) && list.every(valid)) return packHeadways(list) ?? undefined;
  throw badInput('headways must be a list of objects with from, until, everyMinutes and optional days.');
}

/** Collects the stops, lines and branches of a file, in whatever order and however often it repeats them. */
export class Assembler {
  readonly report = new Report();
  private info: Patch<NetworkInfo> = {};
  private readonly stops = new Map<string, Placed<Patch<StopRecord>>>();
  private readonly lines = new Map<string, Placed<Patch<LineRecord>>>();
  private readonly branches = new Map<string, Placed<Patch<BranchRecord>>>();
  private readonly calls = new Map<string, Call[]>();

  addNetwork(fields: Source<NetworkField>): void {
    const stated = {
      name: fields.text('name'),
      description: fields.text('description'),
      timeZone: fields.text('timeZone'),
      walkKmh: fields.number('walkKmh'),
      busKmh: fields.number('busKmh'),
      busWaitH: fields.number('busWaitH'),
      maxWalkKm: fields.number('maxWalkKm'),
      chainWalks: fields.boolean('chainWalks'),
      transferSlackSeconds: fields.number('transferSlackSeconds'),
      maxTransfers: fields.number('maxTransfers'),
    };
    if (Object.values(stated).every((value) => value === undefined)) return;
    this.info = merge('the network', { place: 'an earlier row', value: this.info }, stated);
    makeInfo({ ...this.info, id: 'check' });
  }

  /** Returns the stop's id. With no id in the file, the same name at the same place is the same stop. */
  addStop(place: string, fields: Source<StopField>): string {
    const name = fields.text('name');
    const latitude = fields.degrees('latitude', 'NS');
    const longitude = fields.degrees('longitude', 'EW');
    const localId = fields.text('id') ?? `${name ?? ''}@${latitude},${longitude}`;
    const kind = fields.text('kind')?.toUpperCase();
    const known = STOP_KINDS.find((candidate) => candidate === kind);
    if (kind && !known) throw badInput(`a stop's kind is one of ${STOP_KINDS.join(', ')}, not ${quote(kind)}.`);
    const details = {
      kind: known,
      parentId: fields.text('parentId'),
      code: fields.text('code'),
      platform: fields.text('platform'),
      wheelchair: fields.boolean('wheelchair'),
    };
    const stop = makeStop({ localId, name: name ?? localId, latitude, longitude, ...details });
    const earlier = this.stops.get(localId);
    if (!earlier) {
      if (this.stops.size === MAX_STOPS) throw limitExceeded(`A network has at most ${MAX_STOPS} stops.`);
      this.stops.set(localId, { place, value: { localId, name, latitude, longitude, ...details } });
      return localId;
    }
    const first = earlier.value as StopRecord;
    if (distanceKm(first, stop) > SAME_PLACE_KM) {
      throw badInput(
        `stop ${quote(localId)} is at ${latitude}, ${longitude}, but ${earlier.place} puts it at ${first.latitude}, ${first.longitude}. Give each place its own id.`,
      );
    }
    if (name && first.name && name !== first.name) {
      this.report.note('MENDED', 'A stop has several names, and the first is used.', null, {
        line: null,
        detail: `${place}: ${quote(name)}`,
      });
    }
    earlier.value = merge(`stop ${quote(localId)}`, earlier, { ...details, name: first.name ?? name });
    return localId;
  }

  /** Returns the line's id, or undefined when the fields name none. */
  addLine(place: string, fields: Source<LineField>): string | undefined {
    const [name, number] = [fields.text('name'), fields.text('number')];
    const localId = fields.text('id') ?? number ?? name;
    if (localId === undefined) return undefined;
    const line = {
      localId,
      name,
      number,
      color: fields.text('color'),
      textColor: fields.text('textColor'),
      routeType: fields.number('routeType'),
    };
    makeLine({ ...line, name: name ?? localId });
    const earlier = getOrMake(this.lines, localId, () => ({ place, value: line }));
    earlier.value = merge(`line ${quote(localId)}`, earlier, line);
    return localId;
  }

  /** Where the branch was first met, if it was. */
  placeOfBranch(localId: string): string | undefined {
    return this.branches.get(localId)?.place;
  }

  addBranch(place: string, localId: string, fields: Source<BranchField>, lineId: string | undefined): void {
    const branch = {
      localId,
      lineId,
      name: fields.text('name'),
      headsign: fields.text('headsign'),
      direction: fields.number('direction'),
      busKmh: fields.number('busKmh'),
      busWaitH: fields.number('busWaitH'),
      wheelchair: fields.boolean('wheelchair'),
    };
    makeBranch({ ...branch, name: branch.name ?? localId });
    const earlier = getOrMake(this.branches, localId, () => ({ place, value: branch }));
    const headways = earlier.value.headways ?? headwaysOf(fields.raw('headways'));
    earlier.value = { ...merge(`branch ${quote(localId)}`, earlier, branch), headways };
  }

  addCall(place: string, branchId: string, stopId: string, order: number | undefined): void {
    getOrMake(this.calls, branchId, () => []).push({ place, stopId, order });
  }

  finish(id: string): ImportedNetwork {
    for (const [localId, { place, value }] of this.stops) {
      if (!value.name)
        this.report.note('MENDED', 'A stop has no name, and is called by its id.', null, {
          line: null,
          detail: `${place}: ${quote(localId)}`,
        });
    }
    const stops = [...this.stops].map(([localId, { value }]) => makeStop({ ...value, name: value.name ?? localId }));
    const lines = [...this.lines].map(([localId, { value }]) =>
      makeLine({ ...value, name: value.name ?? value.number ?? localId }),
    );
    const branches = [...this.branches].map(([localId, { place, value }]) => {
      const stopIds = inOrder(localId, this.calls.get(localId) ?? []);
      if (stopIds.length < 2)
        this.report.note('NOTE', 'A branch has fewer than two stops, so nobody can ride it.', null, {
          line: null,
          detail: `${place}: ${quote(localId)}`,
        });
      return within(place, () => makeBranch({ ...value, name: value.name ?? localId, stopIds }));
    });
    const data = networkOf(makeInfo({ ...this.info, id }), { stops, lines, branches });
    checkIntegrity(data, 'BAD_INPUT');
    return { data, stated: this.info, findings: this.report.findings() };
  }
}

/** Adds what `next` says to what was said before. A blank agrees with anything. */
function merge<T extends object>(what: string, earlier: Placed<Patch<T>>, next: Patch<T>): Patch<T> {
  const merged: Record<string, unknown> = { ...earlier.value };
  for (const [key, value] of Object.entries(next)) {
    merged[key] ??= value;
    if (value !== undefined && merged[key] !== value) {
      throw badInput(`${what} has the ${key} ${quote(value)}, but ${earlier.place} gives ${quote(merged[key])}.`);
    }
  }
  return merged as Patch<T>;
}

function inOrder(branchId: string, calls: Call[]): string[] {
  if (calls.some((call) => call.order !== undefined)) {
    const missing = calls.find((call) => call.order === undefined);
    if (missing)
      throw badInput(`${missing.place}: the stop has no order, but other stops of branch ${quote(branchId)} do.`);
    calls.sort((a, b) => (a.order as number) - (b.order as number));
    const twice = calls.findIndex((call, i) => i > 0 && call.order === calls[i - 1].order);
    if (twice > 0) {
      throw badInput(
        `${calls[twice].place}: branch ${quote(branchId)} has the order ${calls[twice].order} twice, also at ${calls[twice - 1].place}. Each direction needs its own branch id.`,
      );
    }
  }
  return calls.map((call) => call.stopId);
}

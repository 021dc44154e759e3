import { badInput, quote, within } from '../../base/errors.ts';
import { isObject, type JsonObject } from '../../formats/json.ts';
import type { Assembler } from './assembler.ts';
import { objectReader } from './fields.ts';

export const LATITUDE = 'latitude lat latitud stoplat stoplatitude breitengrad|y';
export const LONGITUDE = 'longitude lon lng long longitud stoplon stoplng stoplongitude langengrad|x';
export const ORDER = 'order sequence seq stopsequence stoporder orden ordem secuencia sequencia|position';

const stopOf = objectReader('a stop', {
  id: 'id|stopid',
  name: 'name|stopname nombre nome',
  latitude: LATITUDE,
  longitude: LONGITUDE,
  order: ORDER,
  branchId: 'branchid',
  code: 'code',
  platform: 'platform',
  kind: 'kind',
  parentId: 'parentid',
  wheelchair: 'wheelchair',
});
const branchOf = objectReader('a branch', {
  id: 'branchid|id',
  name: 'name|branchname nombre nome',
  stops: 'stops|paradas',
  line: 'line',
  network: 'network',
  headsign: 'headsign',
  direction: 'directionid',
  busKmh: 'buskmh',
  busWaitH: 'buswaith',
  wheelchair: 'wheelchair',
  headways: 'headways',
});
const lineOf = objectReader('a line', {
  id: 'id',
  name: 'name',
  number: 'number',
  color: 'color colour',
  textColor: 'textcolor textcolour',
  routeType: 'routetype',
});
const networkOf = objectReader('the network', {
  name: 'name',
  description: 'description',
  timeZone: 'timezone',
  walkKmh: 'walkkmh',
  busKmh: 'buskmh',
  busWaitH: 'buswaith',
  maxWalkKm: 'maxwalkkm',
  chainWalks: 'chainwalks',
  transferSlackSeconds: 'transferslackseconds',
  maxTransfers: 'maxtransfers',
  stops: 'stops',
  lines: 'lines',
});
const documentOf = objectReader('a list of branches', {
  branches: 'branches|busstopsdata',
  network: 'network',
  stops: 'stops',
});

function each(list: readonly unknown[] | undefined, name: string, read: (item: unknown, place: string) => void): void {
  for (const [i, item] of (list ?? []).entries()) within(`${name} ${i + 1}`, () => read(item, `${name} ${i + 1}`));
}

function readNetwork(value: unknown, into: Assembler): void {
  if (!isObject(value)) return;
  const fields = networkOf(value);
  within('network', () => into.addNetwork(fields));
  each(fields.list('stops'), 'network, stop', (stop, place) => into.addStop(place, stopOf(stop)));
  each(fields.list('lines'), 'network, line', (line, place) => into.addLine(place, lineOf(line)));
}

function readBranch(value: unknown, position: number, into: Assembler): void {
  const place = `branch ${position}`;
  const { fields, stops, localId } = within(place, () => {
    const fields = branchOf(value);
    const stops = fields.list('stops');
    if (!stops) throw badInput('it has no list of "stops".');
    const localId =
      fields.text('id') ?? (isObject(stops[0]) ? stopOf(stops[0]).text('branchId') : undefined) ?? String(position);
    const earlier = into.placeOfBranch(localId);
    if (earlier) throw badInput(`the id ${quote(localId)} is also that of ${earlier}.`);
    const line = fields.raw('line');
    into.addBranch(place, localId, fields, into.addLine(place, lineOf(isObject(line) ? line : { number: line })));
    return { fields, stops, localId };
  });
  readNetwork(fields.raw('network'), into);
  each(stops, `${place} (${quote(localId)}), stop`, (item, stopPlace) => {
    const stop = stopOf(item);
    into.addCall(stopPlace, localId, into.addStop(stopPlace, stop), stop.number('order'));
  });
}

/** Rewrites exported GeoJSON as a branch file: points are stops, and features with `stop_ids` are branches. */
function fromGeoJson(collection: JsonObject): JsonObject {
  const stops = new Map<string, JsonObject>();
  const routes: JsonObject[] = [];
  each(Array.isArray(collection.features) ? collection.features : [], 'feature', (feature) => {
    const { geometry, properties } = isObject(feature) ? feature : ({} as JsonObject);
    if (isObject(properties) && Array.isArray(properties.stop_ids)) routes.push(properties);
    else if (
      isObject(properties) &&
      isObject(geometry) &&
      geometry.type === 'Point' &&
      Array.isArray(geometry.coordinates)
    ) {
      const [longitude, latitude] = geometry.coordinates;
      const id = stopOf(properties).text('id');
      if (id === undefined || stops.has(id)) throw badInput('a stop needs an "id" of its own.');
      stops.set(id, { ...properties, latitude, longitude });
    } else throw badInput('it is neither a stop (a Point) nor a branch (with "stop_ids").');
  });
  const stopWith = (id: unknown): JsonObject => {
    const stop = stops.get(String(id).trim().normalize('NFC'));
    if (!stop) throw badInput(`A branch calls at ${quote(id)}, but no Point has that id.`);
    return stop;
  };
  return {
    network: { ...(isObject(collection.network) ? collection.network : {}), stops: [...stops.values()] },
    branches: routes.map((route) => ({ ...route, stops: (route.stop_ids as unknown[]).map(stopWith) })),
  };
}

/** A list of branches, an object with `branches`, one branch alone, or exported GeoJSON. */
export function readJsonBranches(json: unknown, into: Assembler): void {
  let branches = json;
  if (!Array.isArray(json)) {
    const document = documentOf(isObject(json) && json.type === 'FeatureCollection' ? fromGeoJson(json) : json);
    branches = document.list('branches') ?? (document.raw('stops') ? [json] : undefined);
    readNetwork(document.raw('network'), into);
  }
  if (!Array.isArray(branches)) throw badInput('Expected a list of branches, each with its "stops".');
  for (const [i, branch] of branches.entries()) readBranch(branch, i + 1, into);
}

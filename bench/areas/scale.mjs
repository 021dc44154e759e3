// How import and search grow: Brooklyn beside ten copies of it, laid in two rows that overlap enough to walk across.
import { appendFileSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import Papa from 'papaparse';
import { COMMAND, figure, show, showTimes, showUsage, timeEach, usageOnce, withDatabase } from '../measure.mjs';
import { asInput, doorToDoor } from './branches.mjs';

const COPIES = 10;
const SHARED_FILES = /^(agency|calendar|calendar_dates|feed_info)\.txt$/;
const OWN_IDS = /^(stop_id|route_id|trip_id|shape_id|block_id|parent_station)$/;
/** Stands for a copy's number, so that a file with no positions is formatted once. */
const MARK = '§';
const ROUTE = `query($from: PlaceInput!, $to: PlaceInput!) {
  findRoute(from: $from, to: $to, departAt: "2026-09-23T08:00") { arriveAt }
}`;

const shift = (copy) => ({ lat: 0.12 * (copy % 2), lon: 0.13 * Math.floor(copy / 2) });

/** Appends a file's rows for each copy to the folders that hold that many. */
function writeCopies(name, text, folders) {
  const append = (copy, lines) => {
    for (const { path, copies } of folders) if (copy < copies) appendFileSync(join(path, name), lines);
  };
  if (SHARED_FILES.test(name)) return append(0, text);
  const [header, ...rows] = Papa.parse(text, { skipEmptyLines: true }).data;
  const axes = header.map((column) => /_(lat|lon)$/.exec(column)?.[1]);
  const isId = header.map((column) => OWN_IDS.test(column));
  const format = (copy) => {
    const cell = (value, i) => {
      if (axes[i]) return (Number(value) + shift(copy)[axes[i]]).toFixed(6);
      return isId[i] && value ? `${value}-${MARK}` : value;
    };
    return `${Papa.unparse(rows.map((row) => row.map(cell)))}\r\n`;
  };
  const same = axes.some(Boolean) ? null : format(0);
  append(0, `${header.join(',')}\r\n`);
  for (let copy = 0; copy < COPIES; copy++) append(copy, (same ?? format(copy)).replaceAll(MARK, copy));
}

function measure({ path, copies }) {
  return withDatabase(async ({ env, serve }) => {
    const usage = usageOnce([COMMAND, 'import', 'gtfs', path, '--name', 'city'], env);
    showUsage(`${copies} × Brooklyn: import and store`, usage);
    const stops = Papa.parse(readFileSync(join(path, 'stops.txt'), 'utf8'), {
      header: true,
      skipEmptyLines: true,
    }).data;
    const places = stops.map((stop) => ({ latitude: Number(stop.stop_lat), longitude: Number(stop.stop_lon) }));
    const pairs = doorToDoor(places, 200, 1);
    const { ask } = await serve();
    let found = 0;
    const route = async ({ from, to }) => {
      const { errors } = await ask(ROUTE, { from: asInput(from), to: asInput(to) });
      if (errors && errors[0].extensions.code !== 'NO_ROUTE') throw new Error(errors[0].message);
      found += Number(!errors);
    };
    showTimes('  the first route, which loads it', await timeEach(pairs.slice(0, 1), route));
    await timeEach(pairs.slice(100), route);
    found = 0;
    const times = await timeEach(pairs.slice(0, 100), route);
    showTimes(`  door to door over HTTP (${found} found)`, times);
    return usage;
  });
}

export const run = ({ data }) =>
  withDatabase(async ({ folder }) => {
    const folders = [1, COPIES].map((copies) => ({ copies, path: join(folder, `feed-${copies}`) }));
    for (const { path } of folders) mkdirSync(path);
    for (const [name, bytes] of Object.entries(unzipSync(readFileSync(join(data, 'gtfs/brooklyn-bus.zip')))))
      writeCopies(name, new TextDecoder().decode(bytes), folders);
    const [one, many] = [await measure(folders[0]), await measure(folders[1])];
    const ratio = (key) => figure(many[key] / one[key]);
    show('growth of the import: CPU, time, memory', ['cpuSeconds', 'wallSeconds', 'peakMb'].map(ratio).join(', '));
  });

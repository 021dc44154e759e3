import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readBranchFile } from '../../dist/transit/files/read.js';
import { TransitNetwork } from '../../dist/transit/network.js';
import { Planner } from '../../dist/transit/plan/planner.js';
import { Traveller } from '../../dist/transit/plan/request.js';
import { exhaustive } from '../../test/support/exhaustive.mjs';
import { figure, median, seeded, show, showTimes, timeEach, withDatabase } from '../measure.mjs';

const ROUTE =
  'query($from: PlaceInput!, $to: PlaceInput!) { findRoute(from: $from, to: $to) { durationSeconds legs { mode } } }';
const MOVE =
  'mutation($id: ID!, $latitude: Latitude) { updateStop(id: $id, input: { latitude: $latitude }) { version } }';

/** Pairs of points, each within about 300 m of a random stop. */
export function doorToDoor(stops, count, seed) {
  const random = seeded(seed);
  const door = () => {
    const stop = stops[Math.floor(random() * stops.length)];
    return { latitude: stop.latitude + (random() - 0.5) * 0.004, longitude: stop.longitude + (random() - 0.5) * 0.004 };
  };
  return Array.from({ length: count }, () => ({ from: door(), to: door() }));
}

export const asInput = ({ latitude, longitude }) => ({ lat: latitude, lng: longitude });

/** Times routes and the emptiest query in turns, so that a busy moment of the machine falls on both alike. */
export async function besideTypename(label, ask, route, warmUps, pairs) {
  const typename = () => ask('{ __typename }');
  const [routes, baseline] = [[], []];
  for (const work of [route, typename]) await timeEach(warmUps, work);
  for (let i = 0; i < pairs.length; i += 100) {
    routes.push(...(await timeEach(pairs.slice(i, i + 100), route)));
    baseline.push(...(await timeEach(pairs.slice(i, i + 100), typename)));
  }
  showTimes(label, routes);
  showTimes('baseline: { __typename } over HTTP', baseline);
  show('  times the baseline', figure(median(routes) / median(baseline)));
}

function seconds(network, pair) {
  try {
    const route = new Planner(new Traveller(network), { ...pair, time: 0, arriveBy: false }).quickest();
    return route.arriveAt - route.departAt;
  } catch (error) {
    if (error.code !== 'NO_ROUTE') throw error;
    return Infinity;
  }
}

async function inProcess(network, pairs) {
  for (const pair of doorToDoor(network.stops(), 500, 2)) seconds(network, pair);
  const times = await timeEach(pairs, (pair) => seconds(network, pair));
  showTimes('search, default settings', times);
  const baseline = exhaustive(network.data, network.data.info);
  let same = 0;
  const few = pairs.slice(0, 20);
  const answers = [];
  const plain = await timeEach(few, (pair) => answers.push(baseline(pair.from, pair.to).at(-1)?.seconds ?? Infinity));
  for (const [i, pair] of few.entries()) same += Number(Math.ceil(answers[i] - 1e-4) === seconds(network, pair));
  showTimes('baseline: plain search with no pruning', plain);
  show('same answers, and times faster', `${same} of ${few.length}, ${figure(median(plain) / median(times))}`);
}

async function overHttp(file, stops, pairs) {
  await withDatabase(async ({ wayline, serve }) => {
    wayline('import', 'branches', file, '--name', 'brooklyn');
    const { ask } = await serve();
    const route = ({ from, to }) => ask(ROUTE, { from: asInput(from), to: asInput(to) });
    await besideTypename('findRoute over HTTP', ask, route, doorToDoor(stops, 1000, 3), pairs);
    const [edits, firsts] = [[], []];
    for (const [i, pair] of pairs.slice(0, 30).entries()) {
      const stop = stops[i * 100];
      const move = async () =>
        (await ask(MOVE, { id: `brooklyn:${stop.localId}`, latitude: stop.latitude + 0.001 })).data.updateStop;
      edits.push(...(await timeEach([stop], move)));
      firsts.push(...(await timeEach([pair], route)));
    }
    showTimes('moving a stop', edits);
    showTimes('first route after the move', firsts);
    show('slowest first route after a move', `${figure(Math.max(...firsts))} ms`);
  });
}

export async function run({ data }) {
  const file = join(data, 'branches/brooklyn-bus.json');
  const network = new TransitNetwork(readBranchFile(readFileSync(file), 'brooklyn').data);
  const pairs = doorToDoor(network.stops(), 1000, 1);
  await inProcess(network, pairs);
  await overHttp(file, network.stops(), pairs);
}

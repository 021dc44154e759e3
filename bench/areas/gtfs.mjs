import { createReadStream, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseDate } from '../../dist/base/time.js';
import { readFeed } from '../../dist/jobs/transit/tasks.js';
import { TransitNetwork } from '../../dist/transit/network.js';
import { Planner } from '../../dist/transit/plan/planner.js';
import { Traveller } from '../../dist/transit/plan/request.js';
import {
  COMMAND,
  figure,
  median,
  seeded,
  show,
  showTimes,
  showUsage,
  timeEach,
  usagesInTurns,
  withDatabase,
} from '../measure.mjs';
import { asInput, besideTypename, doorToDoor } from './branches.mjs';

export const peers = true;

const DATE = '2026-09-23';
const PAIRS = 500;
const ROUTE = `query($from: PlaceInput!, $to: PlaceInput!, $at: DateTime) {
  findRoute(from: $from, to: $to, departAt: $at) { arriveAt transfers legs { mode } }
}`;
// The peer lets one footpath follow another, and has no slack.
const OPTIONS = { maxWalkKm: 0.4, transferSlackSeconds: 0, chainWalks: true };

async function peerPlanner(file, network) {
  const { loadGTFS, createNetwork, DepartAfterQuery, JourneyFactory } = await import('raptor-journey-planner');
  const feed = await loadGTFS(createReadStream(file));
  const stops = network.platforms();
  const transfers = {};
  for (const [node, stop] of stops.entries()) {
    const near = network
      .platformIndex()
      .within(stop, OPTIONS.maxWalkKm)
      .filter(({ index }) => index !== node);
    transfers[stop.localId] = near.map(({ index, km }) => ({
      origin: stop.localId,
      destination: stops[index].localId,
      duration: Math.ceil((km / network.data.info.walkKmh) * 3600),
      startTime: 0,
      endTime: Number.MAX_SAFE_INTEGER,
    }));
  }
  show('footpaths of up to 400 m', Object.values(transfers).flat().length);
  const date = () => new Date(`${DATE}T12:00:00`);
  const feedInfo = { startDate: 20260901, endDate: 20261231 };
  const query = new DepartAfterQuery(createNetwork({ ...feed, transfers, feedInfo }, date()), new JourneyFactory(), 1);
  return ({ from, to, seconds }) => {
    const arrivals = query
      .plan(from, to, date(), seconds)
      .map(({ legs }) => legs.reduce((time, leg) => leg.stopTimes?.at(-1).arrivalTime ?? time + leg.duration, seconds));
    return Math.min(...arrivals);
  };
}

async function besidePeer(file, network) {
  const dayStart = network.zone.serviceDayStart(parseDate(DATE));
  const ours =
    (options) =>
    ({ from, to, seconds }) => {
      try {
        const request = { from: { stopId: from }, to: { stopId: to }, time: dayStart + seconds, arriveBy: false };
        return new Planner(new Traveller(network, options), request).quickest().arriveAt - dayStart;
      } catch (error) {
        if (error.code !== 'NO_ROUTE') throw error;
        return Infinity;
      }
    };
  const random = seeded(1);
  const served = network.platforms().filter((stop) => network.branchesAt(stop).length > 0);
  const stop = () => served[Math.floor(random() * served.length)].localId;
  const cases = Array.from({ length: 2 * PAIRS }, () => ({
    from: stop(),
    to: stop(),
    seconds: 6 * 3600 + Math.floor(random() * 13 * 60) * 60,
  }));
  const planners = [await peerPlanner(file, network), ours(OPTIONS), ours({ ...OPTIONS, chainWalks: false })].map(
    (plan) => ({ plan, times: [], answers: [] }),
  );
  for (const { plan } of planners) cases.slice(PAIRS).forEach(plan);
  // In turns, so that a busy moment of the machine falls on all alike.
  for (let i = 0; i < PAIRS; i += 50) {
    for (const { plan, times, answers } of planners)
      times.push(...(await timeEach(cases.slice(i, i + 50), (item) => answers.push(plan(item)))));
  }
  const [peer, ...mine] = planners;
  showTimes('raptor-journey-planner', peer.times);
  for (const [i, { times, answers }] of mine.entries()) {
    showTimes(`Wayline, chainWalks ${i === 0}`, times);
    // The peer's footpaths are whole seconds, so a few seconds' difference is the same answer.
    const gaps = answers.map((arrival, j) =>
      arrival === peer.answers[j] || (arrival > 86_400 && peer.answers[j] === Infinity) ? 0 : arrival - peer.answers[j],
    );
    const count = (test) => gaps.filter(test).length;
    show('  times faster', figure(median(peer.times) / median(times)));
    show(
      '  arrivals: within 5 s, earlier, later',
      `${count((gap) => Math.abs(gap) <= 5)}, ${count((gap) => gap < -5)}, ${count((gap) => gap > 5)}`,
    );
  }
}

async function serving(file, network) {
  await withDatabase(async ({ folder, env, serve }) => {
    const empty = () => readdirSync(folder).map((name) => rmSync(join(folder, name)));
    const load = `import { loadGTFS } from 'raptor-journey-planner'; import fs from 'node:fs'; await loadGTFS(fs.createReadStream(process.argv[1]));`;
    const read = `import { readFeed } from '../dist/jobs/transit/tasks.js'; await readFeed({ source: process.argv[1], id: 'b', encoding: null }, () => {});`;
    const usages = usagesInTurns(
      [
        ['--input-type=module', '-e', load, file],
        ['--input-type=module', '-e', read, file],
        [COMMAND, 'import', 'gtfs', file, '--name', 'brooklyn'],
      ],
      env,
      empty,
    );
    showUsage('raptor-journey-planner: load', usages[0]);
    for (const [i, label] of ['read, checked and packed', 'the whole command, which also stores it'].entries()) {
      showUsage(`Wayline: ${label}`, usages[i + 1]);
      show('  times faster, by the clock', figure(usages[0].wallSeconds / usages[i + 1].wallSeconds));
    }

    const pairs = doorToDoor(network.stops(), 2000, 1).map(({ from, to }, i) => ({
      from: asInput(from),
      to: asInput(to),
      at: `${DATE}T${10 + (i % 9)}:${10 + (i % 50)}`,
    }));
    let server;
    const restart = async () => {
      server = await serve();
      const { data, errors } = await server.ask(ROUTE, pairs[0]);
      if (!data?.findRoute) throw new Error(JSON.stringify(errors));
    };
    const starts = [];
    for (let i = 0; i < 5; i++) {
      await server?.stop();
      starts.push(...(await timeEach([i], restart)));
    }
    showTimes('from starting the server to its first route', starts);
    const route = (pair) => server.ask(ROUTE, pair);
    await besideTypename(
      'door to door over HTTP, default settings',
      server.ask,
      route,
      pairs.slice(1000),
      pairs.slice(0, 1000),
    );

    const after = (mutation, variables) => async (i) => {
      const { errors } = await server.ask(mutation, variables(i));
      if (errors) throw new Error(JSON.stringify(errors));
      await route(pairs[i]);
    };
    const rounds = [...Array(10).keys()];
    const move =
      'mutation($id: ID!, $latitude: Latitude) { updateStop(id: $id, input: { latitude: $latitude }) { id } }';
    const moved = (i) => ({
      id: `brooklyn:${network.stops()[i].localId}`,
      latitude: network.stops()[i].latitude + 0.001,
    });
    showTimes('moving a stop, and the first route after', await timeEach(rounds, after(move, moved)));
    const trips = network
      .branches()
      .flatMap((branch) => network.tripsOf(branch))
      .filter((_, i) => i % 20 === 0);
    const entity = (delay) =>
      trips.map(({ id }) => ({ id, tripUpdate: { trip: { tripId: id, startDate: DATE.replaceAll('-', '') }, delay } }));
    const push = 'mutation($json: JSON) { pushRealtime(network: "brooklyn", json: $json) { tripUpdates } }';
    const feed = (i) => ({ json: { header: {}, entity: entity(60 * (i + 1)) } });
    const { tripUpdates } = (await server.ask(push, feed(10))).data.pushRealtime;
    showTimes(`pushing ${tripUpdates} delays, and the first route after`, await timeEach(rounds, after(push, feed)));
  });
}

export async function run({ data }) {
  const file = join(data, 'gtfs/brooklyn-bus.zip');
  const network = new TransitNetwork(
    (await readFeed({ source: file, id: 'brooklyn', encoding: null }, () => undefined)).data,
  );
  await serving(file, network);
  await besidePeer(file, network);
}

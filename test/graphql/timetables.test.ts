import bindings from 'gtfs-realtime-bindings';
import { afterAll, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { Store } from '../../src/store/store.ts';
import { ADMIN, startApp } from '../support/app.ts';
import { feedFiles, frequencies, IMPORT_GTFS, importGtfs, STOPS, zipOf } from '../support/gtfs.ts';
import { mockServer } from '../support/mock-server.ts';
import { at, point } from '../support/town.ts';

const FEED = feedFiles({
  stops: { ...STOPS, S: [10, 0, '1'], B: [10, 0, '0,S,2'] },
  trips: { red1: 'A 8:00, B 8:10-8:11, C 8:20', red2: 'A 8:30, B 8:40-8:41, C 8:50', blue1: 'C 0:00, D 0:10' },
  ...frequencies('blue1,08:25:00,10:00:00,1800'),
});
const time = (clock) => `2026-06-01T${clock}:00-04:00`;
const seconds = (clock) => Date.parse(time(clock)) / 1000;
const clock = (text) => text.slice(11, 16);

let server;
let report;
beforeAll(async () => {
  server = await startApp();
  report = await importGtfs(server, 't', { ...FEED, 'fares.txt': 'x' });
});
beforeEach(() => {
  server.clock.now = seconds('07:55');
});
afterAll(() => server.close());

const arrival = async (from, to, on = server) =>
  clock(
    (await on.ask(`{ findRoute(from: { stopId: "t:${from}" }, to: { stopId: "t:${to}" }) { arriveAt } }`)).arriveAt,
  );
const departures = async (stop, args = 'first: 2') =>
  (
    await server.ask(`{ stop(id: "t:${stop}") { departures(${args}) { departAt delaySeconds cancelled } } }`)
  ).departures.map((d) => `${clock(d.departAt)} ${d.delaySeconds}${d.cancelled ? ' off' : ''}`);

describe('importing', () => {
  test('the job ends with a report', () => {
    expect(report).toMatchObject({
      stops: 6,
      branches: 2,
      trips: 3,
      firstDate: '2026-01-01',
      lastDate: '2026-12-31',
      findings: [{ action: 'NOT_UNDERSTOOD', examples: [{ detail: '"fares.txt"' }] }],
    });
  });

  const start = async (network, file) =>
    server.dataOf(await server.upload(IMPORT_GTFS, { network, replace: true }, { file })).id;
  const revision = async () => (await server.ask('{ network(id: "t") { revision } }')).revision;

  test('a subscription follows it to the end', async () => {
    const body = JSON.stringify({
      query: `subscription { job(id: "${await start('followed', zipOf(FEED))}") { state progress } }`,
    });
    const follow = async (headers) =>
      (
        await server.fetch('/graphql', {
          method: 'POST',
          body,
          headers: { 'content-type': 'application/json', accept: 'text/event-stream', ...headers },
        })
      ).text();
    const events = [...(await follow(ADMIN)).matchAll(/^data: (.+)/gm)].map(([, json]) => JSON.parse(json).data.job);
    expect([events[0].progress < 1, events.at(-1)]).toEqual([true, { state: 'SUCCEEDED', progress: 1 }]);
    expect(await follow({})).toContain('UNAUTHENTICATED');
    await server.ask('mutation { deleteNetwork(id: "followed") }');
  });

  test('a cancelled or failed one changes nothing', async () => {
    const before = await revision();
    const other = zipOf(feedFiles({ trips: { odd1: 'A 8:00, E 9:00' } }));
    expect(await server.ask(`mutation { cancelJob(id: "${await start('t', other)}") { state } }`)).toEqual({
      state: 'CANCELLED',
    });
    expect(await server.finished(await start('t', zipOf({ ...FEED, 'trips.txt': null })))).toEqual({
      state: 'FAILED',
      error: { code: 'BAD_INPUT', message: 'The feed lacks trips.txt.' },
    });
    expect((await server.upload(IMPORT_GTFS, { network: 't' }, { file: other })).errors[0].extensions.code).toBe(
      'CONFLICT',
    );
    expect(await revision()).toBe(before);
    expect((await server.ask('{ jobs(first: 2) { state } }')).map((job) => job.state)).toEqual(['FAILED', 'CANCELLED']);
  });

  test('what was stored is what was read, and its export imports as no change', async () => {
    const other = await Store.open(server.config.DATABASE_URL);
    expect((await other.networks.get('t')).data).toEqual((await server.store.networks.get('t')).data);
    await other.close();
    const before = await revision();
    const file = await server.ask('{ exportNetwork(network: "t") { fileName base64 } }');
    await importGtfs(server, 't', Buffer.from(file.base64, 'base64'), true);
    expect([file.fileName, await revision()]).toEqual(['t.zip', before]);
  });
});

test('a ride leg has its line, headsign, mode, platform and the time at each stop', async () => {
  const { legs } = await server.ask(`{ findRoute(from: { stopId: "t:S" }, to: { stopId: "t:C" }) {
    legs { line { number agency { name } } headsign transitMode platform trip { tripId serviceDate } stopTimes { stop { localId } arriveAt departAt } } } }`);
  expect(legs).toEqual([
    {
      line: { number: 'red', agency: { name: 'Town Transit' } },
      headsign: 'Stop C',
      transitMode: 'BUS',
      platform: '2',
      trip: { tripId: 'red1', serviceDate: '2026-06-01' },
      stopTimes: [
        { stop: { localId: 'B' }, arriveAt: time('08:10'), departAt: time('08:11') },
        { stop: { localId: 'C' }, arriveAt: time('08:20'), departAt: time('08:20') },
      ],
    },
  ]);
});

describe('paging', () => {
  const page = async (args) => {
    const list = await server.ask(
      `{ findRoutes(from: { stopId: "t:C" }, to: { stopId: "t:D" }, ${args}) { earlierCursor laterCursor routes { departAt } } }`,
    );
    return {
      times: list.routes.map((route) => clock(route.departAt)).join(' '),
      earlier: () => page(`cursor: "${list.earlierCursor}"`),
      later: () => page(`cursor: "${list.laterCursor}"`),
    };
  };

  test.each([
    [`departAt: "${time('08:55')}", windowMinutes: 60`, '08:25', '08:55 09:25', '09:55'],
    [`arriveBy: "${time('09:35')}", windowMinutes: 60`, '08:25', '08:55 09:25', '09:55'],
    [`departAt: "${time('08:30')}"`, '08:25', '08:55', '09:25 09:55'],
    [`arriveBy: "${time('09:40')}"`, '08:25 08:55', '09:25', '09:55'],
  ])('%s', async (args, earlier, times, later) => {
    const first = await page(args);
    expect([(await first.earlier()).times, first.times, (await first.later()).times]).toEqual([earlier, times, later]);
  });

  test('steps over a stretch with no service', async () => {
    const empty = await page(`departAt: "${time('12:00')}", windowMinutes: 20`);
    expect([empty.times, (await empty.later()).times]).toEqual(['', '08:25']);
  });
});

test("departures list a station's platforms, and not a trip's last stop", async () => {
  expect(await departures('S', 'first: 3')).toEqual(['08:11 0', '08:41 0']);
  expect(await departures('C', `from: "${time('08:20')}", withinMinutes: 40`)).toEqual(['08:25 0', '08:55 0']);
});

test("a branch's timetable spells out its frequencies", async () => {
  const { nodes } = await server.ask(
    '{ branches(search: "blue") { nodes { on: timetable(date: "2026-06-01") { stopTimes { departAt } } off: timetable(date: "2027-06-01") { tripId } } } }',
  );
  expect(nodes[0].on.map((trip) => trip.stopTimes.map((call) => clock(call.departAt)).join('-'))).toEqual([
    '08:25-08:35',
    '08:55-09:05',
    '09:25-09:35',
    '09:55-10:05',
  ]);
  expect(nodes[0].off).toEqual([]);
});

test('reachable gives the stops and the area', async () => {
  const { stops, isochrone, sooner } = await server.ask(
    '{ reachable(from: { stopId: "t:A" }, minutes: 30) { stops { stop { localId } durationSeconds } isochrone sooner: isochrone(minutes: 10) } }',
  );
  expect(stops.map(({ stop, durationSeconds }) => [stop.localId, durationSeconds / 60])).toEqual([
    ['A', 0],
    ['B', 15],
    ['C', 25],
  ]);
  const kmPerDegree = 1 / at(1).longitude;
  const area = (ring) =>
    ring.slice(1).reduce((sum, [x, y], i) => sum + ring[i][0] * y - x * ring[i][1], 0) * 0.5 * kmPerDegree ** 2;
  // A full walk round A and B, and five minutes' walk round C.
  const radii = isochrone.coordinates.map(([ring]) => Math.sqrt(area(ring) / Math.PI)).sort();
  expect(radii.map((km) => km.toFixed(2))).toEqual(['0.40', '0.80', '0.80']);
  expect(sooner.coordinates).toHaveLength(1);
});

test('travelTimeMatrix counts from the time asked, and has null for no route', async () => {
  const query =
    'query($from: [PlaceInput!]!, $to: [PlaceInput!]!, $max: Float) { travelTimeMatrix(from: $from, to: $to, maxMinutes: $max) { durationSeconds } }';
  const places = { from: [point(-0.4), { stopId: 't:C' }], to: [{ stopId: 't:S' }, point(30.08), point(35)] };
  expect((await server.ask(query, places)).durationSeconds).toEqual([
    [900, 2460, null],
    [null, 2460, null],
  ]);
  expect((await server.ask(query, { ...places, max: 15 })).durationSeconds[0]).toEqual([900, null, null]);
  expect((await server.failure(query, { from: Array(251).fill(point(0)), to: places.to })).code).toBe('LIMIT_EXCEEDED');
});

test('a closure and headways are set, shown and lifted', async () => {
  const closure = await server.ask(
    `mutation { createClosure(input: { stopId: "t:S", endsAt: "2026-06-01T08:30", reason: "Works" }) { id startsAt endsAt } }`,
  );
  expect(closure).toMatchObject({ startsAt: time('07:55'), endsAt: time('08:30') });
  expect([await arrival('A', 'B'), await departures('B', 'first: 2, includeCancelled: true')]).toEqual([
    '08:40',
    ['08:11 0 off', '08:41 0'],
  ]);
  await server.ask(`mutation { deleteClosure(id: "${closure.id}") }`);
  expect(await arrival('A', 'B')).toBe('08:10');

  await server.ask(
    'mutation { createBranch(input: { network: "t", localId: "new", name: "New", stopIds: ["t:D", "t:E"] }) { id } }',
  );
  const branch = await server.ask(
    'mutation { setBranchHeadways(id: "t/new", headways: [{ from: "9:00", until: "10:00", everyMinutes: 20 }]) { headways { from } } }',
  );
  expect([branch.headways, await arrival('A', 'E')]).toEqual([[{ from: '09:00:00' }], '09:10']);
  await server.ask('mutation { deleteBranch(id: "t/new") }');
});

describe('realtime', () => {
  const message = (...entity) => ({
    header: { gtfsRealtimeVersion: '2.0', timestamp: server.clock.now },
    entity: entity.map((item, i) => ({ id: `e${i}`, ...item })),
  });
  const update = (trip, ...stopTimeUpdate) => ({ tripUpdate: { trip, stopTimeUpdate } });
  const { FeedMessage } = bindings.transit_realtime;
  const encode = (feed) => Buffer.from(FeedMessage.encode(FeedMessage.fromObject(feed)).finish());
  const PUSH =
    'mutation($base64: String, $json: JSON, $source: String) { pushRealtime(network: "t", base64: $base64, json: $json, source: $source) { tripUpdates findings { message } } }';
  const push = (...entity) => server.ask(PUSH, { base64: encode(message(...entity)).toString('base64') });
  beforeEach(() => server.ask('mutation { clearRealtime(network: "t") }'));

  test('a delay carries on down the trip, costs a connection, and expires', async () => {
    expect(await arrival('A', 'D')).toBe('08:35');
    await push(update({ tripId: 'red1' }, { stopSequence: 2, arrival: { delay: 600 } }));
    expect([await arrival('A', 'C'), await arrival('A', 'D'), await departures('A'), await departures('B')]).toEqual([
      '08:30',
      '09:05',
      ['08:00 0', '08:30 0'],
      ['08:21 600', '08:41 0'],
    ]);
    server.clock.now += 300;
    expect(await arrival('A', 'D')).toBe('08:35');
  });

  test('a late vehicle can be caught after its planned time, by a predicted time and a stop id', async () => {
    server.clock.now = seconds('08:15');
    await push(
      update({ tripId: 'red1', startDate: '20260601' }, { stopId: 'B', departure: { time: seconds('08:16') } }),
    );
    expect(await arrival('B', 'C')).toBe('08:25');
  });

  test("a cancellation and a skipped stop take that day's run only", async () => {
    await push(
      update({ tripId: 'red1', scheduleRelationship: 'CANCELED' }),
      update({ tripId: 'red2' }, { stopId: 'B', scheduleRelationship: 'SKIPPED' }),
    );
    expect([
      await arrival('A', 'C'),
      await departures('B', `from: "${time('08:11')}", includeCancelled: true`),
    ]).toEqual(['08:50', ['08:11 0 off', '08:41 0 off', '08:11 0']]);
  });

  test('one run of a frequency is told by its start time, in JSON too', async () => {
    const entity = [
      { id: 'a', trip_update: { trip: { route_id: 'blue', start_time: '08:55:00' }, delay: 120 } },
      { id: 'b', trip_update: { trip: { trip_id: 'none' } } },
    ];
    expect(await server.ask(PUSH, { json: { header: {}, entity } })).toEqual({
      tripUpdates: 1,
      findings: [{ message: 'An update matches no trip that runs on its day.' }],
    });
    expect(await departures('C')).toEqual(['08:25 0', '08:57 120']);
  });

  test('a full feed replaces its own source only, and a differential one its own entities', async () => {
    const late = (tripId, id) => ({ id, tripUpdate: { trip: { tripId }, delay: 60 } });
    await push(late('red1', 'one'));
    await server.ask(PUSH, { json: message(), source: 'other' });
    await server.ask(PUSH, { json: { header: { incrementality: 'DIFFERENTIAL' }, entity: [late('red2', 'two')] } });
    expect(await departures('A')).toEqual(['08:01 60', '08:31 60']);
    await push();
    expect(await departures('A')).toEqual(['08:00 0', '08:30 0']);
  });

  test('alerts reach the legs, stops and lines that they name, in their period and language', async () => {
    const alert = (text, informedEntity, activePeriod = []) => ({
      alert: {
        informedEntity,
        activePeriod,
        headerText: { translation: [{ text }, { text: `${text} (es)`, language: 'es' }] },
      },
    });
    await push(
      alert('Blue', [{ routeId: 'blue' }]),
      alert('Lift', [{ stopId: 'S' }]),
      alert('Later', [{ routeId: 'red' }], [{ start: seconds('08:15') }]),
    );
    const found =
      await server.ask(`{ findRoute(from: { stopId: "t:A" }, to: { stopId: "t:D" }) { legs { alerts { header } } }
      stop(id: "t:B") { alerts { header(language: "es-AR") } } line(id: "t~blue") { alerts { header } } network(id: "t") { alerts { header } } }`);
    const headers = ({ alerts }) => alerts.map(({ header }) => header).join();
    expect([...found.findRoute.legs, found.stop, found.line, found.network].map(headers)).toEqual([
      'Later',
      'Blue',
      'Lift (es)',
      'Blue',
      'Blue,Lift',
    ]);
  });

  test.each([
    [{ base64: Buffer.from('<html>').toString('base64') }, 'not a GTFS-Realtime feed'],
    [{ json: { header: { timestamp: 5 } } }, 'expires after 300 s'],
    [{}, 'exactly one of'],
  ])('%j is refused', async (variables, text) => {
    expect(await server.failure(PUSH, variables)).toMatchObject({
      code: 'BAD_INPUT',
      message: expect.stringContaining(text),
    });
  });

  test('a configured URL is polled, past a failure, and other processes see it', async () => {
    let requests = 0;
    const feed = encode(message(update({ tripId: 'red1' }, { stopSequence: 3, arrival: { delay: 240 } })));
    const mock = await mockServer((_, response) =>
      requests++ === 0 ? response.writeHead(500).end() : response.end(feed),
    );
    const poller = await startApp({
      DATABASE_URL: server.config.DATABASE_URL,
      REALTIME_FEEDS: `t=${mock.url}/updates?key=a=b`,
      REALTIME_POLL_SECONDS: '1',
      LOG_LEVEL: 'silent',
    });
    poller.clock.now = server.clock.now;
    await vi.waitFor(
      async () => expect([await arrival('A', 'C', poller), await arrival('A', 'C')]).toEqual(['08:24', '08:24']),
      60_000,
    );
    await poller.close();
    mock.close();
  });
});

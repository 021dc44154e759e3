import assert from 'node:assert/strict';
import { exec } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { ADD_STOP, ROUTE, until, withSite } from './site.ts';

const START =
  'mutation($places: [PlaceInput!]!) { startTravelTimeMatrix(network: "barcelona", from: $places, to: $places, departAt: "2027-03-01T08:00") { id } }';
const DIRECT =
  'query($from: [PlaceInput!]!, $places: [PlaceInput!]!) { travelTimeMatrix(from: $from, to: $places, departAt: "2027-03-01T08:00") { durationSeconds } }';
const JOB = 'query($id: ID!) { job(id: $id) { state error { message } travelTimeMatrix { durationSeconds } } }';

const postgres = (action) => promisify(exec)(process.env[`TEST_POSTGRES_${action}`]);

export function run() {
  assert.ok(process.env.TEST_POSTGRES_STOP, 'This drill restarts Postgres, so run it under scripts/with-postgres.sh.');
  return withSite(
    async (site) => {
      // Started together on an empty database, so they race to migrate and to seed.
      const [a, b, first] = await Promise.all([site.serve(), site.serve(), site.worker()]);
      assert.equal((await a.ask('{ edits { totalCount } }')).totalCount, 1);
      for (const server of [a, b]) await until('the sample', async () => !(await server.request(ROUTE)).errors);

      const load = { on: true, answered: 0, failed: [] };
      const loops = [a, b].map(async (server) => {
        for (const deadline = Date.now() + 300_000; load.on && Date.now() < deadline; await sleep(20)) {
          const { errors } = await server.request(ROUTE);
          if (errors) load.failed.push(errors[0].message);
          else load.answered++;
        }
      });
      try {
        const lags = [];
        for (let i = 0; i < 10; i++) {
          await a.ask(ADD_STOP, { id: `n${i}` });
          const start = performance.now();
          await until('an edit to show on the other replica', () => b.ask(`{ stop(id: "barcelona:n${i}") { id } }`), 2);
          lags.push(performance.now() - start);
        }

        const places = Array.from({ length: 600 }, (_, i) => ({
          lat: 41.378 + (i % 25) / 1000,
          lng: 2.13 + i / 10_000,
        }));
        const { id } = await a.ask(START, { places });
        await until('the job to start', async () => (await b.ask(JOB, { id })).state === 'RUNNING', 5);
        await first.stop('SIGKILL');
        await postgres('STOP');
        for (const server of [a, b]) {
          const { errors } = await server.admin(ADD_STOP, { id: 'during' });
          assert.deepEqual(
            [errors[0].extensions.code, errors[0].message.split('.')[0]],
            ['UNAVAILABLE', 'The database is not answering'],
          );
          assert.deepEqual(
            [(await fetch(`${server.url}/ready`)).status, (await fetch(`${server.url}/health`)).status],
            [503, 200],
          );
        }
        await sleep(2000);
        await postgres('START');
        await until('writes to recover', async () => !(await b.admin(ADD_STOP, { id: 'after' })).errors);
        await until('that edit to show on the other replica', () => a.ask('{ stop(id: "barcelona:after") { id } }'));

        await Promise.all([site.worker(), site.worker()]);
        const job = await until(
          'the job to end',
          async () => [(await a.admin(JOB, { id })).data?.job].find((one) => one && !/QUEUED|RUNNING/.test(one.state)),
          500,
        );
        assert.deepEqual([job.state, job.error], ['SUCCEEDED', null]);
        const direct = await a.ask(DIRECT, { from: places.slice(-3), places });
        assert.deepEqual(job.travelTimeMatrix.durationSeconds.slice(597), direct.durationSeconds);
        assert.deepEqual(load.failed, []);
        return `${load.answered} routes answered and none failed; writes were refused and recovered; the killed worker's job finished; an edit reached the other replica within ${Math.ceil(Math.max(...lags))} ms`;
      } finally {
        load.on = false;
        await Promise.all(loops);
      }
    },
    { RUN_JOBS: 'false' },
  );
}

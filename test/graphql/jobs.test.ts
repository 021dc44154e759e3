import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { seedSample } from '../../src/store/sample.ts';
import { startApp } from '../support/app.ts';

const START =
  'mutation($from: [PlaceInput!]!, $to: [PlaceInput!]!) { startTravelTimeMatrix(network: "barcelona", from: $from, to: $to, departAt: "2027-03-01T08:00") { id } }';
const DIRECT =
  'query($from: [PlaceInput!]!, $to: [PlaceInput!]!) { travelTimeMatrix(from: $from, to: $to, departAt: "2027-03-01T08:00") { departAt durationSeconds } }';
const places = (count) =>
  Array.from({ length: count }, (_, i) => ({ lat: 41.38 + (i % 20) / 1000, lng: 2.13 + (0.06 * i) / count }));

let server;
beforeAll(async () => {
  server = await startApp();
  await seedSample(server.store);
});
afterAll(() => server.close());

test('a matrix split into parts equals the one made at once', async () => {
  const variables = { from: places(230), to: places(5) };
  const job = await server.finished(
    (await server.ask(START, variables)).id,
    'travelTimeMatrix { departAt durationSeconds }',
  );
  expect(job.travelTimeMatrix).toEqual(await server.ask(DIRECT, variables));
  expect(await server.ask('{ jobs { kind } }')).toEqual([{ kind: 'startTravelTimeMatrix' }]);
});

test('a part that fails gives the job its error', async () => {
  const { id } = await server.ask(START, { from: [{ stopId: 'barcelona:none' }], to: places(1) });
  expect(await server.finished(id)).toMatchObject({ state: 'FAILED', error: { code: 'NOT_FOUND' } });
});

test('a job is cancelled from another process', async () => {
  const other = await startApp({ DATABASE_URL: server.config.DATABASE_URL, RUN_JOBS: 'false' });
  // Real work could end before the heartbeat that notices the request.
  const endless = vi.spyOn(server.app.services.workers, 'run').mockImplementation(async (_task, _input, { signal }) => {
    if (!signal.aborted) await once(signal, 'abort');
    throw signal.reason;
  });
  onTestFinished(() => endless.mockRestore());
  const { id } = await server.ask(START, { from: places(200), to: places(2) });
  await expect.poll(() => endless.mock.calls.length, { timeout: 30_000 }).toBeGreaterThan(0);
  await other.ask(`mutation { cancelJob(id: "${id}") { id } }`);
  expect((await other.finished(id)).state).toBe('CANCELLED');
  await other.close();
});

test('a job whose process has gone for good is marked failed at the next start', async () => {
  const id = randomUUID();
  const left = {
    id,
    kind: 'importGtfs',
    state: 'RUNNING',
    progress: 0.5,
    attempt: 3,
    owner: `${process.pid} an earlier start`,
    createdAt: new Date(),
    aliveAt: new Date(Date.now() - 20_000),
  };
  await server.store.jobs.create(left);
  const restarted = await startApp({ DATABASE_URL: server.config.DATABASE_URL });
  expect(await restarted.ask(`{ job(id: "${id}") { state error { message } } }`)).toEqual({
    state: 'FAILED',
    error: { message: 'The server stopped before the job finished.' },
  });
  await restarted.close();
});

import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { freshDatabase } from '../support/app.ts';
import { serve, wayline } from '../support/cli.ts';
import { MANHATTAN } from '../support/town.ts';

let database;
let server;
beforeEach(() => {
  database = freshDatabase();
});
afterEach(async () => {
  await server?.stop();
  database.remove();
});

const run = (...args) => wayline(args, database.env);
function write(name, content) {
  writeFileSync(join(database.folder, name), content);
  return join(database.folder, name);
}

test('a first start seeds, makes a private token, and prints a query that works', async () => {
  server = await serve(database.env);
  const { query } = JSON.parse(/-d '(.*)'/.exec(server.banner)[1]);
  expect((await server.request(query)).data.findRoute.legs.length).toBeGreaterThan(1);

  const path = /cat (.*)/.exec(server.banner)[1];
  const token = readFileSync(path, 'utf8').trim();
  expect(statSync(path).mode & 0o777).toBe(0o600);
  expect(token.length).toBeGreaterThanOrEqual(43);
  expect(server.banner).not.toContain(token);
  expect(await server.stop()).toBe(0);

  server = await serve(database.env);
  const answer = await server.request(
    'mutation { deleteNetwork(id: "barcelona") }',
    {},
    { authorization: `Bearer ${token}` },
  );
  expect(answer).toEqual({ data: { deleteNetwork: 'barcelona' } });
});

test('a running server routes on what the command imports', async () => {
  server = await serve(database.env);
  const imported = await run(
    'import',
    'branches',
    write('ny.json', JSON.stringify(MANHATTAN.branches)),
    '--name',
    'ny',
  );
  expect(imported).toMatchObject({ code: 0, stdout: 'Imported ny: 4 stops, 0 lines, 2 branches.\n' });
  const query = 'query($from: PlaceInput!, $to: PlaceInput!) { findRoute(from: $from, to: $to) { transfers } }';
  await vi.waitFor(
    async () => expect(await server.request(query, MANHATTAN.trip)).toEqual({ data: { findRoute: { transfers: 1 } } }),
    30_000,
  );

  const taken = await wayline(['serve'], { ...database.env, PORT: new URL(server.url).port });
  expect(taken).toMatchObject({ code: 1, stderr: expect.stringContaining('is in use') });
});

test('a failed import exits non-zero, says why, and changes nothing', async () => {
  await run('import', 'branches', 'samples/barcelona.json', '--name', 'city');
  const before = await run('export', 'city');
  const bad = write('bad.csv', 'branch,id,lat,lon\nb,1,95,0');
  for (const [args, message] of [
    [[bad, '--replace'], 'Row 2: latitude 95 is outside -90 to 90.'],
    [['samples/barcelona.json'], '--replace'],
    [['missing.csv', '--replace'], 'Cannot read missing.csv: there is no such file or folder.'],
  ]) {
    expect(await run('import', 'branches', '--name', 'city', ...args)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(message),
    });
  }
  expect(await run('export', 'city')).toEqual(before);

  const out = join(database.folder, 'city.geojson');
  await run('export', 'city', '--out', out);
  expect(JSON.parse(readFileSync(out, 'utf8')).type).toBe('FeatureCollection');
  await run('import', 'branches', out, '--name', 'copy');
  expect((await run('export', 'copy')).stdout).toBe(before.stdout);
});

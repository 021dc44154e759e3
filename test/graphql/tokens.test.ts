import { afterAll, beforeAll, expect, test } from 'vitest';
import { startApp } from '../support/app.ts';
import { feedFiles, IMPORT_GTFS, zipOf } from '../support/gtfs.ts';
import { importBranches, MANHATTAN } from '../support/town.ts';

let server;
let limited;
const create = async (args) => ({
  authorization: `Bearer ${await server.ask(`mutation { createAdminToken(${args}) }`)}`,
});
const rename = (network, name) => `mutation { updateStop(id: "${network}:1", input: { name: "${name}" }) { id } }`;

beforeAll(async () => {
  server = await startApp();
  for (const network of ['mine', 'theirs']) await importBranches(server, network, MANHATTAN.branches);
  limited = await create('name: "planner", network: "mine"');
});
afterAll(() => server.close());

test('a named token edits under its name until it is revoked, and only its hash is stored', async () => {
  const headers = await create('name: "night shift"');
  await server.ask(rename('theirs', 'Night'), {}, headers);
  expect((await server.ask('{ edits(first: 1) { nodes { author } } }')).nodes).toEqual([{ author: 'night shift' }]);
  expect(JSON.stringify(await server.store.db.client.adminToken.findMany())).not.toContain(
    headers.authorization.slice(7),
  );
  await server.ask('mutation { revokeAdminToken(name: "night shift") }');
  expect((await server.failure(rename('theirs', 'Day'), {}, headers)).code).toBe('UNAUTHENTICATED');
  for (const name of ['night shift', 'admin'])
    expect((await server.failure(`mutation { createAdminToken(name: "${name}") }`)).code).toBe('CONFLICT');
});

test('a limited token edits, reverts and imports its own network', async () => {
  expect(await server.ask('{ admin { name networkId } }', {}, limited)).toEqual({ name: 'planner', networkId: 'mine' });
  await server.ask(rename('mine', 'Renamed'), {}, limited);
  const { nodes } = await server.ask('{ edits(network: "mine", first: 1) { nodes { id } } }', {}, limited);
  await server.ask(`mutation { revertEdit(id: ${nodes[0].id}) { id } }`, {}, limited);
  const file = zipOf(feedFiles({ trips: { red1: 'A 8:00, B 8:10' } }));
  const { id } = server.dataOf(await server.upload(IMPORT_GTFS, { network: 'mine', replace: true }, { file }, limited));
  await server.finished(id);
  expect(await server.ask(`{ job(id: "${id}") { state } }`, {}, limited)).toEqual({ state: 'SUCCEEDED' });
});

test.each([
  rename('theirs', 'Taken'),
  'mutation { createStop(input: { network: "theirs", name: "S", latitude: 0, longitude: 0 }) { id } }',
  'mutation { createClosure(input: { branchId: "theirs/route_1" }) { id } }',
  'mutation { revertEdit(id: 2) { id } }',
  'mutation { deleteNetwork(id: "mine") }',
  'mutation { createNetwork(input: { id: "new", name: "New" }) { id } }',
  'mutation { createAdminToken(name: "wider") }',
  'mutation { deleteGraph(id: "mine") }',
  '{ edits { totalCount } }',
  '{ exportNetwork(network: "theirs") { text } }',
  '{ adminTokens { name } }',
  '{ jobs { id } }',
])('a limited token may not %s', async (operation) => {
  expect(await server.failure(operation, {}, limited)).toMatchObject({
    code: 'UNAUTHENTICATED',
    message: 'This token may only edit the network "mine".',
  });
});

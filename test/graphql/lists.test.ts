import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { seedSample } from '../../src/store/sample.ts';
import { startApp } from '../support/app.ts';
import { importBranches } from '../support/town.ts';

let server;
beforeAll(async () => {
  server = await startApp();
  await seedSample(server.store);
  const stops = ['Av. São João', 'SAO JOAO', 'João de São Bento', 'Ørsta Straße', '100%_x', 'ΟΔΟΣ'];
  await importBranches(
    server,
    'n',
    `branch,id,name,lat,lon\n${stops.map((name, i) => `b,${i},${name},0,${[179.99, -179.99, 179.9, 0, 1, 2][i]}`).join('\n')}`,
  );
});
afterAll(() => server.close());

const names = async (args) =>
  (await server.ask(`{ stops(${args}) { nodes { name } } }`)).nodes.map((stop) => stop.name);

test.each([
  ['search: "são joao"', ['SAO JOAO', 'Av. São João', 'João de São Bento']],
  ['search: "orsta strasse"', ['Ørsta Straße']],
  ['search: "οδός"', ['ΟΔΟΣ']],
  ['search: "%"', ['100%_x']],
  ['search: "GLORIES"', ['Glòries']],
  ['search: "glories" network: "n"', []],
  ['near: { lat: 0, lng: -179.995 } radiusKm: 2', ['SAO JOAO', 'Av. São João']],
  ['near: { lat: 0, lng: 179 } search: "joao" first: 2', ['João de São Bento', 'Av. São João']],
  ['bounds: { west: 179.95, south: -1, east: 0.5, north: 1 }', ['Av. São João', 'Ørsta Straße', 'SAO JOAO']],
])('stops(%s)', async (args, expected) => {
  expect(await names(args)).toEqual(expected);
});

test('pages cover a list once, forwards and backwards, even when it changes meanwhile', async () => {
  const query = `query($first: Int, $after: String, $last: Int, $before: String) {
    stops(network: "barcelona", first: $first, after: $after, last: $last, before: $before) {
      totalCount edges { cursor node { id } } pageInfo { hasNextPage hasPreviousPage endCursor } } }`;
  const ids = (page) => page.edges.map((edge) => edge.node.id);
  const all = await server.ask(query);
  expect(ids(all)).toHaveLength(all.totalCount);
  expect(ids(await server.ask(query, { last: 2, before: all.edges[5].cursor }))).toEqual(ids(all).slice(3, 5));
  let page = await server.ask(query, { first: 7 });
  const seen = ids(page);
  await server.ask(`mutation { deleteStop(id: "${seen[6]}") }`);
  while (page.pageInfo.hasNextPage) {
    page = await server.ask(query, { first: 7, after: page.pageInfo.endCursor });
    expect(page.pageInfo.hasPreviousPage).toBe(true);
    seen.push(...ids(page));
  }
  expect(seen).toEqual(ids(all));
});

test.each([
  ['first: 5001', 'LIMIT_EXCEEDED'],
  ['first: -1', 'BAD_INPUT'],
  ['after: "nonsense"', 'BAD_INPUT'],
  ['radiusKm: 1', 'BAD_INPUT'],
  ['network: "none"', 'NOT_FOUND'],
])('stops(%s) fails with %s', async (args, code) => {
  expect((await server.failure(`{ stops(${args}) { totalCount } }`)).code).toBe(code);
});

test('lines have a name, number and colour, and are found by either', async () => {
  const expected = {
    nodes: [
      {
        id: 'barcelona~2',
        name: 'Gran Via',
        number: '2',
        color: '#0057B8',
        branches: [{ id: 'barcelona/2-a' }, { id: 'barcelona/2-b' }],
      },
    ],
  };
  for (const search of ['2', 'gran']) {
    expect(
      await server.ask(`{ lines(search: "${search}") { nodes { id name number color branches { id } } } }`),
    ).toEqual(expected);
  }
});

test('an unknown id is null', async () => {
  expect(await server.ask('{ stop(id: "n:none") { id } branch(id: "none") { id } line(id: "x~y") { id } }')).toEqual({
    stop: null,
    branch: null,
    line: null,
  });
});

test('a nested query on a loaded network reads nothing from the database', async () => {
  const read = vi.spyOn(server.store.db, 'read');
  const page = await server.ask(
    '{ branches(network: "barcelona") { nodes { stops { branches { line { name } } } } } }',
  );
  expect(page.nodes).toHaveLength(12);
  expect(read).not.toHaveBeenCalled();
});

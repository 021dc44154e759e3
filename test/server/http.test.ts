import { buildClientSchema, getIntrospectionQuery } from 'graphql';
import { serverAudits } from 'graphql-http';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { readConfig } from '../../src/server/config.ts';
import { seedSample } from '../../src/store/sample.ts';
import { startApp } from '../support/app.ts';
import { IMPORT_BRANCHES, importBranches } from '../support/town.ts';

let server;
beforeAll(async () => {
  server = await startApp({ MAX_UPLOAD_BYTES: '100000', LOG_LEVEL: 'silent' });
  await seedSample(server.store);
});
afterAll(() => server.close());

describe('the GraphQL over HTTP audit', () => {
  const audits = serverAudits({
    url: 'http://localhost/graphql',
    fetchFn: (...args) => server.app.yoga.fetch(...args),
  });
  test.each(audits.map((audit) => [audit.name, audit]))('%s', async (_, audit) => {
    expect(await audit.fn()).toMatchObject({ status: 'ok' });
  });
});

test('fields come in the order asked, whichever resolves first', async () => {
  const { data } = await server.request('{ stops(first: 1) { totalCount } __typename }');
  expect(Object.keys(data)).toEqual(['stops', '__typename']);
});

test('/health answers', async () => {
  expect(await (await server.fetch('/health')).json()).toEqual({ status: 'ok' });
});

test('GraphiQL loads nothing from another host', async () => {
  const page = await (await server.fetch('/graphql', { headers: { accept: 'text/html' } })).text();
  expect(page).toContain('query FindRoute');
  expect(page.replace(/(<script[^>]*>).*?<\/script>/gs, '$1').match(/(src|href)="(https?:)?\/\/[^"]*/g)).toBeNull();
});

test('introspection works, and every type, field, argument and enum value has a description', async () => {
  const schema = buildClientSchema({
    __schema: await server.ask(getIntrospectionQuery({ inputValueDeprecation: true })),
  });
  const undescribed = (part, path) => [
    ...(part.description?.trim() ? [] : [path]),
    ...Object.values(part.getFields?.() ?? part.getValues?.() ?? part.args ?? []).flatMap((inner) =>
      undescribed(inner, `${path}.${inner.name}`),
    ),
  ];
  const types = Object.values(schema.getTypeMap()).filter((type) => !type.name.startsWith('__'));
  expect(types.flatMap((type) => undescribed(type, type.name))).toEqual([]);
});

test('an unexpected error is masked', async () => {
  vi.spyOn(server.store.networks, 'list').mockImplementationOnce(() => {
    throw new Error('secret');
  });
  expect(await server.failure('{ networks { id } }')).toEqual({
    message: 'Unexpected error.',
    code: 'INTERNAL_SERVER_ERROR',
  });
});

describe('limits', () => {
  const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join(' ');
  const doubling = times(40, (i) => `fragment F${i} on Query { ...F${i + 1} ...F${i + 1} }`);

  test.each([
    ['depth', `{ stop(id: "x") { ${'station { '.repeat(15)} id ${'}'.repeat(15)} } }`],
    ['aliases', `{ ${times(101, (i) => `a${i}: __typename`)} }`],
    ['cost', '{ stops(first: 5000) { nodes { branches { stops { branches { id } } } } } }'],
    ['cost', `{ ...F0 } ${doubling} fragment F40 on Query { __typename }`],
    [
      'cost',
      '{ findRoutes(from: { stopId: "a" }, to: { stopId: "b" }, windowMinutes: 600, options: { maxWalkKm: 5 }) { laterCursor } }',
    ],
    ['tokens', `{ ${times(10_001, () => '__typename')} }`],
    ['nested too deeply', `{ stop(id: ${'['.repeat(9000)}) }`],
  ])('%s', async (what, query) => {
    expect(await server.failure(query)).toMatchObject({
      code: 'LIMIT_EXCEEDED',
      message: expect.stringContaining(what),
    });
  });

  test('cost counts a page size given as a variable', async () => {
    const query = 'query($n: Int) { stops(first: $n) { nodes { branches { stops { branches { id } } } } } }';
    expect((await server.ask(query, { n: 2 })).nodes).toHaveLength(2);
    expect((await server.failure(query, { n: 5000 })).code).toBe('LIMIT_EXCEEDED');
  });

  test('lists that are longer than guessed are counted as they are made', async () => {
    await importBranches(server, 'long', `branch,id,lat,lon\n${'b,1,0,0\n'.repeat(600)}`);
    const error = await server.failure('{ branch(id: "long/b") { stops { branches { stops { id } } } } }');
    expect(error).toMatchObject({ code: 'LIMIT_EXCEEDED', message: expect.stringContaining('250000 items') });
  });

  test('a whole city fits in one query', async () => {
    const { stops } = await server.ask(
      '{ stops(first: 5000) { nodes { id name latitude longitude lines { color } } } branches(first: 1000) { nodes { id polyline stops { id name } } } }',
    );
    expect(stops.nodes.length).toBeGreaterThan(50);
  });

  test('body size, stated or not', async () => {
    const body = JSON.stringify({ query: '{ __typename }', variables: { padding: 'x'.repeat(2 ** 20) } });
    for (const stated of [{ 'content-length': String(body.length) }, {}]) {
      const response = await server.fetch('/graphql', {
        method: 'POST',
        body,
        headers: { 'content-type': 'application/json', ...stated },
      });
      expect([response.status, (await response.json()).errors[0].extensions.code]).toEqual([413, 'LIMIT_EXCEEDED']);
    }
    const { errors } = await server.upload(IMPORT_BRANCHES, { network: 'big' }, { file: Buffer.alloc(100_001) });
    expect(errors[0].message).toContain('MAX_UPLOAD_BYTES');
  });
});

describe('CORS', () => {
  const allowed = async (app, origin) => {
    const headers = {
      origin,
      'access-control-request-method': 'POST',
      'access-control-request-headers': 'authorization',
    };
    const response = await app.fetch('/graphql', { method: 'OPTIONS', headers });
    return (
      response.headers.get('access-control-allow-origin') === origin &&
      response.headers.get('access-control-allow-headers') === 'authorization'
    );
  };

  test('by default, any port of this machine and nothing else', async () => {
    expect(await allowed(server, 'http://localhost:5173')).toBe(true);
    expect(await allowed(server, 'http://localhost.example.org')).toBe(false);
  });

  test('or else the origins given', async () => {
    const other = await startApp({ CORS_ORIGINS: 'https://a.example, https://b.example/' });
    expect([await allowed(other, 'https://b.example'), await allowed(other, 'http://localhost:5173')]).toEqual([
      true,
      false,
    ]);
    await other.close();
  });
});

test('configuration is checked, and defaults to loopback', () => {
  expect(readConfig({ PORT: '' })).toMatchObject({ HOST: '127.0.0.1', PORT: 4000 });
  expect(() => readConfig({ PORT: 'http' })).toThrow('PORT: must be a whole number from 0 to 65535.');
  expect(() => readConfig({ CORS_ORIGINS: 'example.org' })).toThrow('CORS_ORIGINS: must be');
});

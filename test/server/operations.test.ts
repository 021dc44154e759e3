import { afterEach, expect, test } from 'vitest';
import { clientOf, subscriberOf } from '../../src/server/clients.ts';
import { ADMIN, startApp } from '../support/app.ts';

let server;
afterEach(() => server?.close());

const from = (address) => ({ 'x-forwarded-for': address });
const post = (query, headers) =>
  server.fetch('/graphql', {
    method: 'POST',
    body: JSON.stringify({ query }),
    headers: { 'content-type': 'application/json', ...headers },
  });
const statuses = async (...senders) => {
  const all = [];
  for (const headers of senders) all.push((await post('{ __typename }', headers)).status);
  return all;
};

test('each client has its own rate limit, which refills, and admins have none', async () => {
  server = await startApp({ RATE_LIMIT_PER_MINUTE: '2', TRUSTED_PROXIES: '1' });
  server.clock.now = 1000;
  const [ann, bob] = [from('192.0.2.1'), from('192.0.2.2')];
  expect(await statuses(ann, ann, ann, from('192.0.2.9, 192.0.2.1'), bob, { ...ann, ...ADMIN })).toEqual([
    200, 200, 429, 429, 200, 200,
  ]);
  expect((await post('{ __typename }', ann)).headers.get('retry-after')).toBe('30');
  server.clock.now += 30;
  expect(await statuses(ann, ann)).toEqual([200, 429]);
});

test('a forwarded address counts for nothing unless a proxy is configured, and a costly query counts as many', async () => {
  server = await startApp({ RATE_LIMIT_PER_MINUTE: '5' });
  server.clock.now = 1000;
  expect(
    (await post('{ stops(first: 5000) { nodes { branches { id name localId } } } }', from('192.0.2.1'))).status,
  ).toBe(200);
  expect(await statuses(from('192.0.2.2'))).toEqual([429]);
});

test('the addresses of one IPv6 subscriber are one client', () => {
  server = undefined;
  const key = (address) =>
    subscriberOf(clientOf(new Request('http://localhost'), { req: { socket: { remoteAddress: address } } }, 0));
  expect(key('2001:db8::1')).toBe(key('2001:0DB8:0:0:ffff::2'));
  expect(key('2001:db8::1')).not.toBe(key('2001:db8:0:1::1'));
  expect(key('::ffff:192.0.2.1')).toBe('192.0.2.1');
});

test('/ready turns to no while draining, and requests still get answers', async () => {
  server = await startApp();
  expect((await server.fetch('/ready')).status).toBe(200);
  server.app.drain();
  expect([
    (await server.fetch('/ready')).status,
    (await server.fetch('/health')).status,
    ...(await statuses({})),
  ]).toEqual([503, 200, 200]);
});

test('metrics count requests and errors, and need the token from elsewhere', async () => {
  server = await startApp();
  await post('{ stops(network: "none") { totalCount } }');
  const text = await (await server.fetch('/metrics')).text();
  expect(text).toContain('wayline_http_request_duration_seconds_count{route="/graphql",status="200"} 1');
  expect(text).toContain('wayline_graphql_errors_total{code="NOT_FOUND"} 1');
  const remote = async (headers) =>
    (await server.fetch('/metrics', { headers: { ...from('192.0.2.1'), ...headers } })).status;
  expect([await remote({}), await remote(ADMIN)]).toEqual([401, 200]);
});

test("a response carries its request's id, or a new one in place of an odd one", async () => {
  server = await startApp();
  const idOf = async (id) => (await post('{ __typename }', { 'x-request-id': id })).headers.get('x-request-id');
  expect([await idOf('abc-1'), await idOf('"} bad')]).toEqual(['abc-1', expect.stringMatching(/^[\da-f-]{36}$/)]);
});

test('a thousand aliased searches are refused before any runs', async () => {
  server = await startApp({ MAX_QUERY_ALIASES: '5000', MAX_QUERY_TOKENS: '50000' });
  const searches = Array.from({ length: 1000 }, (_, i) => `a${i}: findRoute(from: $a, to: $a) { transfers }`);
  expect(
    await server.failure(`query($a: PlaceInput!) { ${searches.join(' ')} }`, { a: { lat: 0, lng: 0 } }),
  ).toMatchObject({ code: 'LIMIT_EXCEEDED', message: expect.stringContaining('cost') });
});

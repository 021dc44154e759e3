import { afterAll, beforeAll, expect, test } from 'vitest';
import { download } from '../../src/jobs/download.ts';
import { mockServer } from '../support/mock-server.ts';

let mock;
let other;
let failures = 0;
beforeAll(async () => {
  other = await mockServer((_, response) => response.end('other'));
  mock = await mockServer(({ url }, response) => {
    if (url === '/flaky' && failures++ < 2) response.writeHead(503).end();
    else if (url === '/near') response.writeHead(302, { location: '/fine' }).end();
    else if (url === '/far') response.writeHead(302, { location: other.url }).end();
    else if (url === '/missing') response.writeHead(404).end();
    else if (url === '/big') response.end('x'.repeat(101));
    else if (url !== '/silent?key=secret') response.end('fine');
  });
});
afterAll(() => {
  mock.close();
  other.close();
});

const get = (path, options) => download(mock.url + path, { maxBytes: 100, retrySeconds: 0, ...options });

test('retries, follows a redirect within the host, and hands over other statuses', async () => {
  expect(String((await get('/flaky')).bytes)).toBe('fine');
  expect(String((await get('/near')).bytes)).toBe('fine');
  expect((await get('/missing')).status).toBe(404);
});

test('refuses another host, too much, and silence', async () => {
  await expect(get('/far')).rejects.toThrow('Put the final URL in the configuration');
  await expect(get('/big')).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  await expect(get('/silent?key=secret', { timeoutSeconds: 0.05 })).rejects.toThrow(
    /^Cannot fetch from [\d.:]+: no answer came within 0.05 s\.$/,
  );
});

import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { seedSample } from '../../src/store/sample.ts';
import { readBranchFile } from '../../src/transit/files/read.ts';
import { startApp } from '../support/app.ts';

const blocks = (page, language) =>
  [...readFileSync(page, 'utf8').matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map(([, code]) => code);

let server;
beforeAll(async () => {
  server = await startApp();
  await seedSample(server.store);
});
afterAll(() => server.close());

test.each(['routing', 'timetables', 'editing'])('the GraphQL in docs/%s.md runs on the sample', async (page) => {
  const operations = blocks(`docs/${page}.md`, 'graphql');
  expect(operations.length).toBeGreaterThan(1);
  for (const operation of operations)
    expect(JSON.stringify(await server.ask(operation))).not.toMatch(
      /"(routes|nodes|departures|timetable)":\[\]|"tripUpdates":0/,
    );
});

test("the README's query finds a route", async () => {
  const { query } = JSON.parse(/-d '(.*)'/.exec(readFileSync('README.md', 'utf8'))[1]);
  expect((await server.ask(query)).legs.length).toBeGreaterThan(1);
});

test.each(['csv', 'json'])('the %s branch file is read', (language) => {
  const [file] = blocks('docs/branch-files.md', language);
  expect(readBranchFile(Buffer.from(file), 'n').data.branches.get('1-north').stopIds).toEqual(['10', '11']);
});

test('the library example prints what it says', () => {
  const [script] = blocks('docs/library.md', 'js');
  expect(execFileSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' })).toBe(
    'Harbour > Park\n',
  );
});

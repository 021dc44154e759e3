import { readFileSync } from 'node:fs';

/** The moment at which a release's data is written and asked about, so that its realtime feed is still fresh. */
export const RELEASE_TIME = Date.parse('2026-06-01T07:00:00-04:00') / 1000;

/** Numbers are cut to nine digits, since the last ones depend on the version of Node. */
export async function answersOf(server, folder) {
  server.clock.now = RELEASE_TIME;
  const answers = await server.ask(readFileSync(`${folder}/question.graphql`, 'utf8'));
  return JSON.parse(
    JSON.stringify(answers, (_, value) => (typeof value === 'number' ? Number(value.toPrecision(9)) : value)),
  );
}

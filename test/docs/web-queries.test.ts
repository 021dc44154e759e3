import { readdirSync, readFileSync } from 'node:fs';
import { NoUnusedFragmentsRule, parse, specifiedRules, validate } from 'graphql';
import { expect, test } from 'vitest';
import { schema } from '../../src/graphql/schema.ts';

// The type checker gives a field that does not exist the type `unknown`, and does not complain.
test("the browser app's operations are valid", () => {
  const sources = readdirSync('src/web', { recursive: true })
    .filter((file) => /\.tsx?$/.test(file))
    .map((file) => readFileSync(`src/web/${file}`, 'utf8'));
  const documents = sources.flatMap((source) =>
    [...source.matchAll(/\bgraphql\(\s*([`'])(.*?)\1/gs)].map((match) => match[2]),
  );
  expect(documents.length).toBeGreaterThan(20);
  expect(
    validate(
      schema,
      parse(documents.join('\n')),
      specifiedRules.filter((rule) => rule !== NoUnusedFragmentsRule),
    ).map(String),
  ).toEqual([]);
});

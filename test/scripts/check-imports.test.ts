import { expect, test } from 'vitest';
import { faultsOf } from '../../scripts/check-imports.mjs';

test.each([
  ['geo/a.ts', "import { x } from '../transit/b.ts';", 'geo/ may not import transit/'],
  ['transit/a.ts', "await import('../store/b.ts');", 'transit/ may not import store/'],
  ['transit/search/a.ts', "import type { X } from '../model.ts';", 'the search knows nothing'],
  ['graphql/a.ts', "import { P } from '@prisma/client';", 'only store/ talks to the database'],
  ['sea/a.ts', "import { G } from 'graphql';", 'a pure layer loads no server code'],
  ['ocean/a.ts', 'const now = Date.now();', 'neither the environment nor the clock'],
  ['web/a.ts', "import { x } from '../geo/b.ts';", 'talks GraphQL only'],
])('%s with %s is a fault', (file, text, fault) => {
  expect(faultsOf(file, text)).toEqual([expect.stringContaining(fault)]);
});

test('an import that points up is none', () => {
  expect(faultsOf('store/transit/a.ts', "import { x } from '../../transit/b.ts';")).toEqual([]);
});

import { mkdtempSync, rmSync, truncateSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { LandMask } from '../../src/geo/land.ts';
import { Prebuilt } from '../../src/geo/world-data.ts';
import { box } from '../support/sea.ts';

it('reads back what a build wrote, and nothing from a missing or broken file', () => {
  const folder = mkdtempSync(join(tmpdir(), 'wayline-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const prebuilt = new Prebuilt('land', pathToFileURL(join(folder, 'world/')));
  expect(prebuilt.read()).toBeNull();

  const made = LandMask.fromPolygons([box(10, 10, 12, 12).coordinates]);
  prebuilt.write(made.toData());
  const read = new LandMask(prebuilt.read());
  const inland = { latitude: 11, longitude: 11.9 };
  expect([read.isLand(11, 11), read.isLand(11, 13)]).toEqual([true, false]);
  expect(read.nearestWater(inland)).toEqual(made.nearestWater(inland));

  truncateSync(join(folder, 'world/land.bin'), 1000);
  expect(prebuilt.read()).toBeNull();
});

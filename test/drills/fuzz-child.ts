// Damages files and reads them. It prints a line before each case, so that its parent can tell which one hung or died.
import { readdirSync, readFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { seeded } from '../../bench/measure.mjs';
import { WaylineError } from '../../src/base/errors.ts';
import { TARGETS } from './fuzz-targets.ts';

const MOST_SEED_BYTES = 400_000;
const WORDS = [
  '-1',
  '0',
  '1e308',
  '1e-320',
  '4294967296',
  '999999999',
  'NaN',
  '',
  '"',
  'null',
  '[]',
  '{}',
  '__proto__',
  '\0',
  '\n',
  ',',
  '😀',
  '99:99:99',
];

function damaged(seed, random) {
  const below = (count) => Math.floor(random() * count);
  let bytes = Buffer.from(seed);
  for (let cuts = 1 + below(3); cuts > 0 && bytes.length > 0; cuts--) {
    // Headers hold the sizes and counts, so they get half of the damage.
    const at = below(random() < 0.5 ? Math.min(bytes.length, 400) : bytes.length);
    const splice = (length, part) =>
      Buffer.concat([bytes.subarray(0, at), Buffer.from(part), bytes.subarray(at + length)]);
    const word = /^("[^"]*"|[\w.:-]*)/.exec(bytes.toString('latin1', at, at + 40))[0];
    bytes = [
      () => splice(1, [bytes[at] ^ (1 << below(8))]),
      () => splice(1, [[0, 0x7f, 0x80, 0xff][below(4)]]),
      () => splice(4, [0x7f, 0xff, 0xff, 0xff]),
      () => splice(1 + below(30), []),
      () => splice(0, bytes.subarray(below(bytes.length)).subarray(0, 1 + below(80))),
      () => splice(word.length, WORDS[below(WORDS.length)]),
      () => splice(word.length, WORDS[below(WORDS.length)]),
      () => bytes.subarray(0, at),
    ][below(8)]();
  }
  return bytes;
}

const [cases, data, only] = process.argv.slice(2);
const say = (message) => writeSync(3, `${JSON.stringify(message)}\n`);
const realFiles = (folder) =>
  readdirSync(join(data, folder))
    .filter((name) => name !== 'README.md')
    .map((name) => readFileSync(join(data, folder, name)));

for (const [target, { seeds, shared = [], read }] of Object.entries(TARGETS).filter(([name]) =>
  name.startsWith(only ?? ''),
)) {
  const real = data ? shared.flatMap(realFiles).filter((bytes) => bytes.length <= MOST_SEED_BYTES) : [];
  const all = [...seeds, ...real];
  // A reader that refused every file would pass, so the project's own seeds must be read.
  for (const seed of seeds) await read(Buffer.from(seed));
  for (let i = 0; i < cases * Math.ceil(Math.sqrt(all.length)); i++) {
    const label = `${target}, case ${i}`;
    say({ label });
    try {
      await read(damaged(all[i % all.length], seeded(Math.imul(i + 1, 2654435761))));
    } catch (error) {
      if (!(error instanceof WaylineError))
        say({
          fault: `${label}: ${String(error?.stack ?? error)
            .split('\n', 2)
            .join(' ')}`,
        });
    }
  }
}
say({ peakMb: process.resourceUsage().maxRSS / 1024 });

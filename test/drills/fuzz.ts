import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';

const HEAP_MB = 512;
const MOST_MB = 1536;
const CASE_SECONDS = 30;

/** Every reader must give a result or a named error for damaged files, within a cap on memory and time. */
export async function run({ quick, data = '' }) {
  const args = [
    `--max-old-space-size=${HEAP_MB}`,
    '--import',
    'tsx',
    'test/drills/fuzz-child.ts',
    quick ? '100' : '1500',
    data,
    process.env.FUZZ_ONLY ?? '',
  ];
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'ignore', 'inherit', 'pipe'] });
  const exited = once(child, 'close');
  const watchdog = setTimeout(() => child.kill('SIGKILL'), CASE_SECONDS * 1000);
  const seen = { cases: 0, label: 'start-up', faults: [], peakMb: Infinity };
  for await (const line of createInterface(child.stdio[3])) {
    const { fault, ...fields } = JSON.parse(line);
    watchdog.refresh();
    Object.assign(seen, fields, { cases: seen.cases + Number('label' in fields) });
    if (fault) seen.faults.push(fault);
  }
  const [code] = await exited;
  clearTimeout(watchdog);
  if (code !== 0) seen.faults.push(`${seen.label}: hung or died`);
  assert.ok(seen.faults.length === 0, seen.faults.join('\n'));
  assert.ok(seen.peakMb < MOST_MB, `The readers took ${seen.peakMb} MiB.`);
  return `${seen.cases} damaged files each gave a result or a named error, in at most ${Math.round(seen.peakMb)} MiB`;
}

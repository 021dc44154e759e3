// What worker threads do for the ocean.
import { getOrMake } from '../../base/collections.ts';
import { type ErrorCode, WaylineError } from '../../base/errors.ts';
import type { OceanSummary } from '../../ocean/dataset.ts';
import { readCoops } from '../../ocean/files/coops.ts';
import { type DatasetOptions, type OceanFile, readOceanFiles } from '../../ocean/files/read.ts';
import { MAX_VALUES } from '../../ocean/names.ts';
import { checkSize } from '../../ocean/numbers.ts';
import type { DatasetContent } from '../../store/datasets.ts';
import * as functions from './functions.ts';
import { packDataset } from './stored.ts';

/** A call of one of `functions`; or, with a target, a call of its method or (with no `args`) a read of its property. */
export interface Step {
  readonly target: Step | null;
  readonly name: string;
  readonly args: readonly ({ readonly step: Step } | { readonly value: unknown })[] | null;
}

export type Outcome = { readonly value: unknown } | { readonly code: ErrorCode; readonly message: string };

/** Numbers that the steps of one request may hold between them, since all are kept to its end. */
const MAX_HELD = 3 * MAX_VALUES;

function countNew(value: unknown, seen: WeakSet<object>): number {
  if (typeof value === 'string') return value.length / 8;
  if (typeof value !== 'object' || value === null || seen.has(value)) return 0;
  seen.add(value);
  if (ArrayBuffer.isView(value)) return value.byteLength / 8;
  return Object.values(value).reduce((sum: number, part) => sum + 1 + countNew(part, seen), 0);
}

/** Structured cloning keeps the identity of a step that several share, so each is worked out once. */
export async function evaluate(steps: readonly Step[]): Promise<Outcome[]> {
  const known = new Map<Step, Promise<unknown>>();
  const seen = new WeakSet<object>();
  let held = 0;
  const resultOf = (step: Step): Promise<unknown> =>
    getOrMake(known, step, async () => {
      const target = (step.target ? await resultOf(step.target) : functions) as Record<string, unknown>;
      if (!step.args) return target[step.name];
      const args = await Promise.all(step.args.map((arg) => ('step' in arg ? resultOf(arg.step) : arg.value)));
      checkSize(Math.round(held), MAX_HELD, 'numbers in one request');
      const result = await (target[step.name] as (...args: unknown[]) => unknown)(...args);
      held += countNew(result, seen);
      return result;
    });
  const outcomes: Outcome[] = [];
  for (const step of steps) {
    try {
      outcomes.push({ value: await resultOf(step) });
    } catch (error) {
      if (!(error instanceof WaylineError)) throw error;
      outcomes.push({ code: error.code, message: error.message });
    }
  }
  return outcomes;
}

export async function readFiles(input: {
  readonly files: readonly OceanFile[];
  readonly options: DatasetOptions;
  readonly notes?: readonly string[];
}): Promise<DatasetContent<OceanSummary>> {
  const dataset = await readOceanFiles(input.files, input.options);
  return packDataset({ ...dataset, notes: [...(input.notes ?? []), ...dataset.notes] });
}

/** Fails on an error in a CO-OPS reply, and otherwise counts its readings. */
export function countReadings(bytes: Uint8Array): number {
  return readCoops(bytes).times.length;
}

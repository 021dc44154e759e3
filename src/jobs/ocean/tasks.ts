// What worker threads do for the ocean.
import { getOrMake } from '../../base/collections.ts';
import { type ErrorCode, WaylineError } from '../../base/errors.ts';
import type { OceanSummary } from '../../ocean/dataset.ts';
import { readCoops } from '../../ocean/files/coops.ts';
import { type DatasetOptions, type OceanFile, readOceanFiles } from '../../ocean/files/read.ts';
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

/** Structured cloning keeps the identity of a step that several share, so each is worked out once. */
export async function evaluate(steps: readonly Step[]): Promise<Outcome[]> {
  const known = new Map<Step, Promise<unknown>>();
  const resultOf = (step: Step): Promise<unknown> =>
    getOrMake(known, step, async () => {
      const target = (step.target ? await resultOf(step.target) : functions) as Record<string, unknown>;
      if (!step.args) return target[step.name];
      const args = await Promise.all(step.args.map((arg) => ('step' in arg ? resultOf(arg.step) : arg.value)));
      return (target[step.name] as (...args: unknown[]) => unknown)(...args);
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

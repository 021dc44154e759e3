// A resolver holds no numbers, only the steps that would give them. The steps that a request asks for in one turn of
// the event loop go to a worker thread together, so a spectrum that ten fields share is made once.
import { getOrMake } from '../../base/collections.ts';
import { badInput, notFound, quote, WaylineError } from '../../base/errors.ts';
import { oceanTask } from '../../jobs/ocean/imports.ts';
import type { Outcome, Step } from '../../jobs/ocean/tasks.ts';
import type { OceanValues } from '../../ocean/dataset.ts';
import type { DatasetKind } from '../../ocean/names.ts';
import { OCEAN } from '../../store/ocean/datasets.ts';
import type { Context, RequestScope } from '../context.ts';
import { type Given, plain } from '../given.ts';
import { withinTimeLimit } from '../in-request.ts';

type Functions = typeof import('../../jobs/ocean/functions.ts');

/** Ending a thread loses what it has loaded, so work that a client walks away from gets a moment to finish. */
const GRACE_MS = 2000;

type Args<F> = F extends (...args: infer A) => unknown ? { [I in keyof A]: Given<A[I]> | Remote<A[I]> } : never;
type Result<F> = F extends (...args: never) => infer R ? Awaited<R> : never;

const batches = new WeakMap<RequestScope, { steps: Step[]; outcomes: Promise<Outcome[]> }>();

async function runBatch(steps: Step[], context: Context): Promise<Outcome[]> {
  await new Promise(setImmediate);
  batches.delete(context.scope);
  return withinTimeLimit(context, (job) => job.workers.run(oceanTask('evaluate'), steps, job), { graceMs: GRACE_MS });
}

function stepOf(target: Step | null, name: PropertyKey, args: readonly unknown[]): Step {
  return {
    target,
    name: String(name),
    args: args.map((arg) => (arg instanceof Remote ? { step: arg.step } : { value: plain(arg as object) })),
  };
}

export class Remote<T> {
  readonly step: Step;
  declare readonly type?: T;

  constructor(step: Step) {
    this.step = step;
  }

  call<Name extends keyof T>(name: Name, ...args: Args<T[Name]>): Remote<Result<T[Name]>> {
    return new Remote(stepOf(this.step, name, args));
  }

  part<Name extends keyof T>(name: Name): Remote<T[Name]> {
    return new Remote({ target: this.step, name: String(name), args: null });
  }

  async get(context: Context): Promise<T> {
    const batch = getOrMake(batches, context.scope, () => {
      const steps: Step[] = [];
      return { steps, outcomes: runBatch(steps, context) };
    });
    const at = batch.steps.push(this.step) - 1;
    const outcome = (await batch.outcomes)[at];
    if ('code' in outcome) throw new WaylineError(outcome.code, outcome.message);
    return outcome.value as T;
  }
}

export function remote<Name extends keyof Functions>(
  name: Name,
  ...args: Args<Functions[Name]>
): Remote<Result<Functions[Name]>> {
  return new Remote(stepOf(null, name, args));
}

/** A stored dataset, which must be of the given kind. */
export async function stored<Kind extends DatasetKind>(
  { store }: Context,
  id: string,
  kind: Kind,
): Promise<Remote<OceanValues[Kind]>> {
  const found = store.datasets.find(OCEAN, id)?.summary.kind;
  if (!found) throw notFound(OCEAN.name, id);
  if (found !== kind) throw badInput(`The dataset ${quote(id)} holds ${found}, not ${kind}.`);
  return remote('open', await store.datasets.value(OCEAN, id)) as Remote<OceanValues[Kind]>;
}

/** Fails unless exactly one of the arguments is given. */
export function checkOneOf(args: Record<string, unknown>): void {
  if (Object.values(args).filter((value) => value != null).length === 1) return;
  throw badInput(`Give exactly one of ${Object.keys(args).join(', ')}.`);
}

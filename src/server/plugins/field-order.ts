import { type ExecutionArgs, type ExecutionResult, execute } from 'graphql';
import type { Plugin } from 'graphql-yoga';

function executeInOrder(args: ExecutionArgs): ExecutionResult | Promise<ExecutionResult> {
  const result = execute(args) as ExecutionResult | Promise<ExecutionResult>;
  if (result instanceof Promise || 'data' in result) return result;
  // With no data, the variables were at fault.
  for (const error of result.errors ?? [])
    Object.defineProperty(error, 'extensions', { value: { ...error.extensions, http: { status: 400 } } });
  return result;
}

/** Fields come in the order of the query, as the specification asks. Yoga's own executor lists them as they resolve. */
export function useFieldOrder(): Plugin {
  return { onExecute: ({ setExecuteFn }) => setExecuteFn(executeInOrder) };
}

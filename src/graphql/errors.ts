import { GraphQLError } from 'graphql';
import type { WaylineError } from '../base/errors.ts';

/** An expected failure as clients see it. `at` is where in the query it happened. */
export function toGraphQLError({ message, code, details }: WaylineError, at?: GraphQLError): GraphQLError {
  return new GraphQLError(message, { nodes: at?.nodes, path: at?.path, extensions: { ...details, code } });
}

const ERROR_CODES = [
  'BAD_INPUT',
  'NOT_FOUND',
  'CONFLICT',
  'UNAUTHENTICATED',
  'LIMIT_EXCEEDED',
  'UNAVAILABLE',
  'NO_STOPS_IN_RANGE',
  'NO_ROUTE',
  'OUTSIDE_SERVICE_PERIOD',
  'ON_LAND',
  'OUTSIDE_FORECAST',
] as const;
export type ErrorCode = (typeof ERROR_CODES)[number];

/** An expected failure. Its message, code and details reach the user; any other error is masked. */
export class WaylineError extends Error {
  override readonly name = 'WaylineError';
  readonly code: ErrorCode;
  readonly details: Readonly<Record<string, unknown>>;

  constructor(code: ErrorCode, message: string, details: Record<string, unknown> = {}) {
    super(message);
    this.code = code;
    this.details = details;
  }
}

export function badInput(message: string, details?: Record<string, unknown>): WaylineError {
  return new WaylineError('BAD_INPUT', message, details);
}

export function notFound(what: string, id: string): WaylineError {
  return new WaylineError('NOT_FOUND', `There is no ${what} ${quote(id)}.`);
}

export function alreadyExists(what: string, id: string): WaylineError {
  return new WaylineError(
    'CONFLICT',
    `The ${what} ${quote(id)} already exists. To import over it, use --replace (replace: true over GraphQL).`,
  );
}

export function limitExceeded(message: string): WaylineError {
  return new WaylineError('LIMIT_EXCEEDED', message);
}

/** A user's value for a message: quoted, on one line, and short. */
export function quote(value: unknown): string {
  const text = typeof value === 'object' && value !== null ? JSON.stringify(value) : String(value);
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}

/** Runs `work`, and puts `place` (a file, a row) before the message of an expected failure. */
export function within<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof WaylineError)) throw error;
    throw new WaylineError(error.code, `${place}: ${error.message}`, error.details);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

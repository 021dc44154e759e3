/** Told how far long work has come, from 0 to 1, and what it is doing. */
export type OnProgress = (fraction: number, message: string) => void;

/** Long work that pauses at each `yield`, so that a server can answer other requests meanwhile. */
export type Steps<T> = Generator<void, T, void>;

export function finish<T>(steps: Steps<T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

import { useLayoutEffect, useState } from 'preact/hooks';

/** A value shared by the whole app. */
export class Observable<T> {
  value: T;
  readonly listeners = new Set<(value: T) => void>();

  constructor(value: T) {
    this.value = value;
  }

  set(value: T): void {
    this.value = value;
    for (const listener of this.listeners) listener(value);
  }
}

export function useObservable<T>(source: Observable<T>): T {
  const [, setSeen] = useState(source.value);
  useLayoutEffect(() => {
    source.listeners.add(setSeen);
    setSeen(source.value);
    return () => void source.listeners.delete(setSeen);
  }, [source]);
  return source.value;
}

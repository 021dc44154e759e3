// The URL's query string is the app's state, so a link reproduces what is on screen.
import { Observable, useObservable } from './observable.ts';

export type Params = Readonly<Record<string, string | undefined>>;

const read = (): Params => Object.fromEntries(new URLSearchParams(location.search));
const params = new Observable(read());
addEventListener('popstate', () => params.set(read()));

export function useParams(): Params {
  return useObservable(params);
}

export function hrefOf(values: Readonly<Record<string, string | null | undefined>>): string {
  const present = Object.entries(values).filter((entry): entry is [string, string] => Boolean(entry[1]));
  // Commas and colons are legal in a query, and easier to read as they are.
  return `?${String(new URLSearchParams(present)).replace(/%2C|%3A/g, decodeURIComponent)}`;
}

/** Changes some parameters; null removes one. */
export function setParams(changes: Readonly<Record<string, string | null>>): void {
  history.replaceState(null, '', hrefOf({ ...params.value, ...changes }));
  params.set(read());
}

/** Goes to another page, as a step that Back undoes. */
export function navigate(href: string): void {
  history.pushState(null, '', href);
  params.set(read());
}

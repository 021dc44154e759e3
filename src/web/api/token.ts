import { Observable } from '../shell/observable.ts';

const KEY = 'wayline-admin-token';

/** Kept for this tab only, and never in the URL. */
export const adminToken = new Observable<string | null>(sessionStorage.getItem(KEY));

export function setAdminToken(token: string | null): void {
  if (token === null) sessionStorage.removeItem(KEY);
  else sessionStorage.setItem(KEY, token);
  adminToken.set(token);
}

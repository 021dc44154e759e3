import type * as L from 'leaflet';
import { useLayoutEffect } from 'preact/hooks';
import type { Drawing, Network, Stop } from '../../transit/network.ts';

/** What each tab of the Edit page works with. */
export interface Editor {
  readonly network: Network;
  readonly drawing: Drawing | null;
  readonly busy: boolean;
  /** Runs a mutation, shows its failure, and reloads either way. Resolves to whether it was saved. */
  save(mutation: () => Promise<unknown>): Promise<boolean>;
  /** The open tab sets these to hear of the pointer on the map. */
  readonly pointer: {
    onClick?: ((at: L.LatLng, stop: Stop | undefined) => void) | undefined;
    onHover?: ((stop: Stop | undefined) => void) | undefined;
  };
}

/** About 10 cm, which is finer than any click. */
export function roundedPosition({ lat, lng }: L.LatLngLiteral): { latitude: number; longitude: number } {
  return { latitude: Number(lat.toFixed(6)), longitude: Number(lng.toFixed(6)) };
}

/** Gives the map's pointer to a tab for as long as it is open. */
export function usePointer({ pointer }: Editor, handlers: Editor['pointer']): void {
  useLayoutEffect(() => {
    Object.assign(pointer, handlers);
    return () => void Object.assign(pointer, { onClick: undefined, onHover: undefined });
  });
}

import { bearingDegrees, distanceKm } from '../../geo/distance.ts';
import type { Catalog } from '../catalog.ts';
import type { BranchRecord } from '../model.ts';
import type { Run } from '../schedule/runs.ts';
import type { Leg, RideDetails } from './itinerary.ts';

const LANGUAGES = ['EN', 'ES'] as const;
export type Language = (typeof LANGUAGES)[number];

interface Phrases {
  readonly compass: readonly string[];
  readonly decimal: string;
  readonly destination: string;
  readonly here: (place: string) => string;
  readonly walk: (distance: string, direction: string, place: string) => string;
  readonly towards: string;
  readonly platform: string;
  readonly take: (service: string, stop: string, clock: string | null) => string;
  readonly stay: (service: string) => string;
  readonly getOff: (count: number, stop: string) => string;
  readonly carryOn: (count: number, stop: string) => string;
}

const PHRASES: Record<Language, Phrases> = {
  EN: {
    compass: ['north', 'north-east', 'east', 'south-east', 'south', 'south-west', 'west', 'north-west'],
    decimal: '.',
    destination: 'your destination',
    here: (place) => `Go to ${place}, which is right here.`,
    walk: (distance, direction, place) => `Walk ${distance} ${direction} to ${place}.`,
    towards: 'towards',
    platform: 'platform',
    take: (service, stop, clock) => `At ${stop}, take ${service}${clock ? ` at ${clock}` : ''}.`,
    stay: (service) => `Stay aboard as it becomes ${service}.`,
    getOff: (count, stop) => `Get off after ${count} ${count === 1 ? 'stop' : 'stops'}, at ${stop}.`,
    carryOn: (count, stop) => `Ride ${count} ${count === 1 ? 'stop' : 'stops'}, to ${stop}.`,
  },
  ES: {
    compass: ['norte', 'noreste', 'este', 'sureste', 'sur', 'suroeste', 'oeste', 'noroeste'],
    decimal: ',',
    destination: 'tu destino',
    here: (place) => `Ve a ${place}, que está aquí mismo.`,
    walk: (distance, direction, place) => `Camina ${distance} hacia el ${direction} hasta ${place}.`,
    towards: 'hacia',
    platform: 'andén',
    take: (service, stop, clock) => `En ${stop}, toma ${service}${clock ? ` a las ${clock}` : ''}.`,
    stay: (service) => `Sigue a bordo: continúa como ${service}.`,
    getOff: (count, stop) => `Baja tras ${count} ${count === 1 ? 'parada' : 'paradas'}, en ${stop}.`,
    carryOn: (count, stop) => `Viaja ${count} ${count === 1 ? 'parada' : 'paradas'}, hasta ${stop}.`,
  },
};

/** What the front of the vehicle says at a call. With nothing stated, that is its last stop. */
export function headsignAt(catalog: Catalog, branch: BranchRecord, run: Run | null, position: number): string {
  const stated = run?.trip.rules.headsigns?.[position] ?? run?.trip.headsign ?? branch.headsign;
  return stated ?? catalog.stopsOf(branch, -1)[0].name;
}

function walkInstruction({ from, to }: Leg, phrases: Phrases): string {
  const km = distanceKm(from, to);
  const place = to.stop?.name ?? phrases.destination;
  if (km < 0.005) return phrases.here(place);
  const distance = km < 0.995 ? `${Math.round(km * 100) * 10} m` : `${km.toFixed(1).replace('.', phrases.decimal)} km`;
  return phrases.walk(distance, phrases.compass[Math.round(bearingDegrees(from, to) / 45) % 8], place);
}

function rideInstruction(
  catalog: Catalog,
  leg: Leg,
  ride: RideDetails,
  next: Leg | undefined,
  phrases: Phrases,
): string {
  const { branch, run, first, last, staysSeated } = ride;
  const line = catalog.lineOf(branch);
  const service = line
    ? `${line.number ?? line.name} ${phrases.towards} ${headsignAt(catalog, branch, run, first)}`
    : branch.name;
  const { name, platform } = leg.stops[0];
  const stop = platform ? `${name} (${phrases.platform} ${platform})` : name;
  const clock = run && catalog.zone.format(leg.departAt).slice(11, 16);
  const ending = next?.ride?.staysSeated ? phrases.carryOn : phrases.getOff;
  return `${staysSeated ? phrases.stay(service) : phrases.take(service, stop, clock)} ${ending(last - first, leg.stops[last - first].name)}`;
}

export function instructionFor(catalog: Catalog, leg: Leg, next: Leg | undefined, language: Language): string {
  const phrases = PHRASES[language];
  return leg.ride ? rideInstruction(catalog, leg, leg.ride, next, phrases) : walkInstruction(leg, phrases);
}

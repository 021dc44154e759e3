import { badInput, limitExceeded, quote, WaylineError } from '../base/errors.ts';
import { distanceKm } from '../geo/distance.ts';
import { areasOr, type PortArea, type PreferredPort, preferredPortsAt } from './areas.ts';
import type { Located } from './places.ts';
import type { Port, PortBook } from './ports.ts';
import { COUNTRY_RESTRICTIONS, MAX_PORT_PAIRS, type Maybe, type PortChoice } from './request.ts';

export interface PortList {
  readonly book: PortBook;
  readonly areas: readonly PortArea[];
}

export interface PortPairs {
  /** Largest share first, the port of loading changing slowest. */
  readonly pairs: readonly (readonly [PreferredPort, PreferredPort])[];
  readonly warnings: readonly string[];
}

const alone = (port: Port): PreferredPort => ({ port, share: 1, area: null });
const isSame = (a: Port, b: Port): boolean => a.code === b.code || distanceKm(a, b) === 0;

function noPort(role: string, { onlyTerminals }: PortChoice, country: Maybe<string>, more = ''): WaylineError {
  const what = `${onlyTerminals ? 'terminal' : 'port'}${country ? ` in ${country.toUpperCase()}` : ''}`;
  return new WaylineError('NOT_FOUND', `There is no port of ${role}: the list has no ${what}${more}.`);
}

/** The ports of loading and discharge for two ends. An end that was given as a port stays that port. */
export function choosePorts(from: Located, to: Located, { book, areas }: PortList, choice: PortChoice): PortPairs {
  const restriction = choice.countryRestricted ?? 'OFF';
  if (!COUNTRY_RESTRICTIONS.includes(restriction))
    throw badInput(`countryRestricted is one of ${COUNTRY_RESTRICTIONS.join(', ')}, not ${quote(restriction)}.`);
  if (restriction !== 'OFF' && !book.hasDestinations)
    throw badInput(
      'This port list does not say which countries each port serves, so countryRestricted cannot be used. Import one that does.',
    );
  const loads = book.filter({ ...choice, country: choice.fromCountry });
  const discharges = book.filter({ ...choice, country: choice.toCountry });
  const preferred = (place: Located, end: 'FROM' | 'TO', given = choice.areas): PreferredPort[] => {
    const stored = ['BOTH', end].includes(choice.storedAreas ?? 'BOTH') ? areas : [];
    const own = areasOr(given, stored, book);
    return place.port ? [alone(place.port)] : preferredPortsAt(place, own, book, choice.strictArea ?? true);
  };
  const fixedFrom = preferred(from, 'FROM', choice.fromAreas ?? undefined);
  const fixedTo = preferred(to, 'TO', choice.toAreas ?? undefined);
  if (fixedFrom.length * fixedTo.length > MAX_PORT_PAIRS)
    throw limitExceeded(`The areas give more than ${MAX_PORT_PAIRS} pairs of ports.`);

  const warnings = new Set<string>();
  const discharging = (not?: Port): PreferredPort[] => {
    const port = fixedTo.length > 0 ? null : book.nearest(to, (own) => discharges(own) && !(not && isSame(own, not)));
    return port ? [alone(port)] : fixedTo;
  };
  const loading = (not?: Port): PreferredPort[] => {
    if (fixedFrom.length > 0) return fixedFrom;
    const passes = (port: Port): boolean => loads(port) && !(not && isSame(port, not));
    const country = choice.toCountry?.trim().toUpperCase() ?? ends[0].port.country ?? '';
    let port = book.nearest(
      from,
      (own) => passes(own) && (restriction === 'OFF' || own.destinationCountries?.includes(country) === true),
    );
    if (!port && !not && restriction === 'REQUIRE')
      throw noPort('loading', choice, choice.fromCountry, ` that serves ${country}`);
    if (!port && restriction === 'PREFER') {
      port = book.nearest(from, passes);
      if (port) warnings.add(`No suitable port of loading is known to serve ${country}, so the nearest was used.`);
    }
    return port ? [alone(port)] : [];
  };
  const ends = discharging();
  if (ends.length === 0) throw noPort('discharge', choice, choice.toCountry);
  const starts = loading();
  if (starts.length === 0) throw noPort('loading', choice, choice.fromCountry);

  const pairsOf = (first: PreferredPort[], second: PreferredPort[]): [PreferredPort, PreferredPort][] =>
    first.flatMap((a) =>
      second.flatMap((b): [PreferredPort, PreferredPort][] => (isSame(a.port, b.port) ? [] : [[a, b]])),
    );
  let pairs = pairsOf(starts, ends);
  if (pairs.length === 0) {
    // Both ends chose one port. The end that loses less by it takes its next nearest.
    const shared = starts[0].port;
    const overland = ([a, b]: PreferredPort[]): number => distanceKm(from, a.port) + distanceKm(b.port, to);
    const others = [...pairsOf(starts, discharging(shared)), ...pairsOf(loading(shared), ends)];
    pairs = others.sort((a, b) => overland(a) - overland(b)).slice(0, 1);
    if (pairs.length === 0)
      throw new WaylineError(
        'NO_ROUTE',
        `Both ends have only the port ${shared.code}, so there is no voyage between ports.`,
      );
    warnings.add(`Both ends are nearest to ${shared.code}, so one of them uses the next port.`);
  }
  return { pairs, warnings: [...warnings] };
}

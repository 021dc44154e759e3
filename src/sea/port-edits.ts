// Each edit gives a new port list.
import { badInput, notFound, quote, WaylineError } from '../base/errors.ts';
import type { PortArea } from './areas.ts';
import type { PortData } from './port-files.ts';
import { checkPort, type PortInput, portCode } from './ports.ts';

export type PortEdit = { readonly [Key in keyof PortInput]?: PortInput[Key] | null } & { readonly code: string };

/** Adds a port, or changes the given fields of the one that its code names. */
export function withPort({ ports, areas }: PortData, edit: PortEdit): PortData {
  const wanted = portCode(edit.code);
  const at = ports.findIndex((port) => port.code === wanted);
  const { latitude, longitude, ...rest } = { ...ports[at], ...edit };
  if (latitude == null || longitude == null) throw badInput(`The port ${wanted} needs a latitude and a longitude.`);
  const port = checkPort({ ...rest, latitude, longitude });
  return { areas, ports: at < 0 ? [...ports, port] : ports.with(at, port) };
}

export function withoutPort({ ports, areas }: PortData, code: string): PortData {
  const wanted = portCode(code);
  const at = ports.findIndex((port) => port.code === wanted);
  if (at < 0) throw notFound('port', code);
  const user = areas.find((area) => area.ports.some((port) => port.code === wanted && !port.position));
  if (user && ports.findLastIndex((port) => port.code === wanted) === at)
    throw new WaylineError(
      'CONFLICT',
      `The area ${quote(user.name)} prefers the port ${wanted}. Change that area first.`,
    );
  return { areas, ports: ports.toSpliced(at, 1) };
}

export function withArea({ ports, areas }: PortData, area: PortArea): PortData {
  const at = areas.findIndex(({ name }) => name === area.name);
  return { ports, areas: at < 0 ? [...areas, area] : areas.with(at, area) };
}

export function withoutArea({ ports, areas }: PortData, name: string): PortData {
  if (!areas.some((area) => area.name === name)) throw notFound('area', name);
  return { ports, areas: areas.filter((area) => area.name !== name) };
}

// Port lists in the store. The list `world` is the built-in one until someone edits or imports over it.
import { checkVersion, type ExpectedVersion } from '../../base/checks.ts';
import { badInput, notFound, quote, WaylineError } from '../../base/errors.ts';
import { checkAreas, type PortArea } from '../../sea/areas.ts';
import type { PortList } from '../../sea/port-choice.ts';
import { checkPortCount, type PortData } from '../../sea/port-files.ts';
import { checkPort, PortBook, type PortInput, portCode } from '../../sea/ports.ts';
import { worldPorts } from '../../sea/world-ports.ts';
import type { DatasetContent, DatasetHead } from '../../store/datasets.ts';
import { PORT_LISTS, PORTS_VALUE, type PortsSummary, WORLD } from '../../store/sea/kinds.ts';
import type { Store } from '../../store/store.ts';
import { opener } from '../opened.ts';

export type PortListHead = Pick<DatasetHead<PortsSummary>, 'id' | 'version' | 'summary'>;

const openPorts = opener(8, (bytes): PortList => {
  const { ports, areas } = PORTS_VALUE.unpack(bytes);
  return { book: new PortBook(ports), areas };
});

const isBuiltIn = ({ datasets }: Store, id: string): boolean => id === WORLD && !datasets.find(PORT_LISTS, id);

function summaryOf({ book, areas }: PortList, warnings: readonly string[] = []): PortsSummary {
  const { ports, hasTerminals, hasDestinations } = book;
  return { ports: ports.length, areas: areas.length, hasTerminals, hasDestinations, warnings };
}

export function packPorts(data: PortData, warnings?: readonly string[]): DatasetContent<PortsSummary> {
  checkPortCount(data.ports.length);
  const book = new PortBook(data.ports);
  const names = data.areas.map(({ name }) => name);
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated !== undefined) throw badInput(`Two areas are named ${quote(repeated)}.`);
  return { summary: summaryOf({ book, areas: checkAreas(data.areas, book) }, warnings), bytes: PORTS_VALUE.pack(data) };
}

export async function loadPorts(store: Store, id: string): Promise<PortList> {
  return isBuiltIn(store, id) ? worldPorts() : openPorts(await store.datasets.value(PORT_LISTS, id));
}

/** The built-in list is at version 0. */
export function listPorts(store: Store): PortListHead[] {
  const builtIn = isBuiltIn(store, WORLD) ? [{ id: WORLD, version: 0, summary: summaryOf(worldPorts()) }] : [];
  return [...builtIn, ...store.datasets.list(PORT_LISTS)];
}

export async function editPorts(
  store: Store,
  id: string,
  expectedVersion: ExpectedVersion,
  change: (data: PortData) => PortData,
): Promise<PortListHead> {
  const { datasets } = store;
  if (isBuiltIn(store, id)) {
    checkVersion(PORT_LISTS.name, { version: 0 }, expectedVersion);
    try {
      return await datasets.put(
        PORT_LISTS,
        id,
        packPorts(change({ ports: worldPorts().book.ports, areas: [] })),
        false,
      );
    } catch (error) {
      // Another edit made the first copy meanwhile, so this one changes that copy.
      await datasets.refresh();
      if (!(error instanceof WaylineError) || isBuiltIn(store, id)) throw error;
    }
  }
  return datasets.update(PORT_LISTS, id, expectedVersion, ({ bytes }) => packPorts(change(PORTS_VALUE.unpack(bytes))));
}

type PortEdit = { readonly [Key in keyof PortInput]?: PortInput[Key] | null } & { readonly code: string };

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

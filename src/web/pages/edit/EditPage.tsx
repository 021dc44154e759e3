import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { useAction } from '../../api/hooks.ts';
import { messages } from '../../shell/language.ts';
import { type CurrentNetwork, useNetwork } from '../../transit/network.ts';
import { useNetworkLayer } from '../../transit/network-layer.ts';
import { NetworkPicker, RouteError } from '../../transit/parts.tsx';
import { RouteSummary } from '../../transit/RouteCard.tsx';
import { useEndPin, useRouteLayer, useRoutes, useTrip } from '../../transit/trip.ts';
import { AdminGate } from '../../ui/AdminGate.tsx';
import { Tabs } from '../../ui/controls.tsx';
import { ErrorBox } from '../../ui/ErrorBox.tsx';
import { BranchesTab } from './BranchesTab.tsx';
import type { Editor } from './editor.ts';
import { FilesTab } from './FilesTab.tsx';
import { LogTab } from './LogTab.tsx';
import { StopsTab } from './StopsTab.tsx';

const text = messages({
  en: {
    tabs: 'What to edit',
    stops: 'Stops',
    branches: 'Branches',
    log: 'Log',
    files: 'Files',
    route: 'The planned trip',
    saved: 'Saved.',
  },
  es: {
    tabs: 'Qué editar',
    stops: 'Paradas',
    branches: 'Ramales',
    log: 'Historial',
    files: 'Archivos',
    route: 'El trayecto previsto',
    saved: 'Guardado.',
  },
});

const TABS = { stops: StopsTab, branches: BranchesTab, log: LogTab };
type Tab = keyof typeof TABS | 'files';

function Tools({
  current: { network, networks, drawing, reload },
  pointer,
}: {
  current: CurrentNetwork;
  pointer: Editor['pointer'];
}): JSX.Element {
  const [chosen, setTab] = useState<Tab>('stops');
  const [saved, setSaved] = useState(false);
  const { run, busy, error } = useAction();
  const problem = useRef<HTMLDivElement>(null);
  useEffect(() => void (error && problem.current?.scrollIntoView({ block: 'nearest' })), [error]);
  const save: Editor['save'] = async (mutation) => {
    setSaved(false);
    const done = await run(mutation);
    setSaved(done);
    reload();
    return done;
  };
  const tab = networks?.length === 0 ? 'files' : chosen;
  const Open = tab === 'files' ? null : TABS[tab];
  return (
    <>
      <Tabs
        label={text.tabs}
        value={tab}
        options={(['stops', 'branches', 'log', 'files'] as const).map((one) => [one, text[one]])}
        onChange={(one) => {
          setTab(one);
          setSaved(false);
        }}
      />
      <div ref={problem} hidden={!error}>
        <ErrorBox error={error} />
      </div>
      {Open ? (
        network && <Open key={network.id} editor={{ network, drawing, busy, save, pointer }} />
      ) : (
        <FilesTab network={network} reload={reload} />
      )}
      <p class="muted" role="status">
        {saved && text.saved}
      </p>
    </>
  );
}

export default function EditPage(): JSX.Element {
  const current = useNetwork();
  const { network, drawing } = current;
  const trip = useTrip(network);
  const { chosen, error } = useRoutes(network, trip);
  const pointer: Editor['pointer'] = useRef({}).current;
  useNetworkLayer(drawing, {
    platforms: true,
    faint: false,
    onClick: (at, stop) => pointer.onClick?.(at, stop),
    onHover: (stop) => pointer.onHover?.(stop),
  });
  useRouteLayer(chosen);
  useEndPin('from', trip, drawing);
  useEndPin('to', trip, drawing);

  return (
    <>
      <NetworkPicker current={current} />
      {(chosen || error) && (
        <section class="card stack" aria-label={text.route}>
          <p class="muted">{text.route}</p>
          {chosen && <RouteSummary route={chosen} />}
          <RouteError error={error} trip={trip} />
        </section>
      )}
      <AdminGate>
        <Tools current={current} pointer={pointer} />
      </AdminGate>
    </>
  );
}

import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { graphql } from '../../api/graphql.ts';
import { useQuery } from '../../api/hooks.ts';
import { usePin } from '../../map/hooks.ts';
import { formatClock, formatDuration, language, messages } from '../../shell/language.ts';
import { setParams } from '../../shell/params.ts';
import { latLngOf, type Network } from '../../transit/network.ts';
import { LineBadge } from '../../transit/parts.tsx';
import type { Trip } from '../../transit/trip.ts';
import { ErrorBox } from '../../ui/ErrorBox.tsx';

export const SET_END = messages({
  en: { from: 'Start here', to: 'End here' },
  es: { from: 'Salir de aquí', to: 'Llegar aquí' },
});

const text = messages({
  en: {
    departures: 'Departures',
    close: 'Close',
    none: 'Nothing leaves in the next 24 hours. Try another date.',
    untimed: 'no timetable',
    cancelled: 'cancelled',
    platform: 'platform',
  },
  es: {
    departures: 'Salidas',
    close: 'Cerrar',
    none: 'No sale nada en las próximas 24 horas. Prueba otra fecha.',
    untimed: 'sin horario',
    cancelled: 'cancelado',
    platform: 'andén',
  },
});

const REFRESH_MS = 30_000;
const STOP = graphql(`
  query Departures($id: ID!, $from: DateTime, $tag: String) {
    stop(id: $id) {
      name latitude longitude
      alerts { header(language: $tag) }
      branches { id name hasTimetable line { number name color } }
      departures(from: $from, first: 8, includeCancelled: true) {
        departAt delaySeconds cancelled headsign
        stop { platform }
        branch { id name }
        line { number name color }
      }
    }
  }
`);

export function Departures({ stopId, network, trip }: { stopId: string; network: Network; trip: Trip }): JSX.Element {
  const [ticks, setTicks] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setTicks((count) => count + 1), REFRESH_MS);
    return () => clearInterval(timer);
  }, []);
  const { data, error } = useQuery(STOP, { id: stopId, from: trip.departAt ?? trip.arriveBy, tag: language }, [
    network.revision,
    ticks,
  ]);
  const stop = data?.stop;
  usePin(stop && { at: latLngOf(stop), title: stop.name, color: '#0b5c6b', size: 20 });
  const heading = useRef<HTMLHeadingElement>(null);
  const loaded = Boolean(stop);
  useEffect(() => void (loaded && heading.current?.focus()), [loaded]);

  if (!stop) return <ErrorBox error={error} />;
  const untimed = stop.branches.filter((branch) => !branch.hasTimetable);
  return (
    <section class="card stack" aria-label={text.departures}>
      <div class="row">
        <h2 ref={heading} class="grow" tabIndex={-1}>
          {stop.name}
        </h2>
        <button type="button" class="small" aria-label={text.close} onClick={() => setParams({ stop: null })}>
          ✕
        </button>
      </div>
      {stop.alerts.map(
        ({ header }) =>
          header && (
            <p key={header} class="notice">
              {header}
            </p>
          ),
      )}
      <ul class="list">
        {stop.departures.map((one) => (
          <li key={one.branch.id + one.departAt} class="row">
            <LineBadge of={one} />
            <span class="grow">
              {one.headsign} {one.stop.platform && <span class="muted">{`${text.platform} ${one.stop.platform}`}</span>}
            </span>
            {one.cancelled ? (
              <span class="late">{text.cancelled}</span>
            ) : (
              one.delaySeconds >= 60 && <span class="late">+{formatDuration(one.delaySeconds)}</span>
            )}
            <strong>{formatClock(one.departAt)}</strong>
          </li>
        ))}
        {untimed.map((branch) => (
          <li key={branch.id} class="row">
            {branch.line && <LineBadge of={{ line: branch.line, branch }} />}
            <span class="grow">{branch.name}</span>
            <span class="muted">{text.untimed}</span>
          </li>
        ))}
      </ul>
      {stop.departures.length + untimed.length === 0 && <p class="muted">{text.none}</p>}
      <div class="row">
        {(['from', 'to'] as const).map((end) => (
          <button
            key={end}
            type="button"
            class="grow"
            onClick={() => {
              trip.setEnds({ [end]: stopId });
              setParams({ stop: null });
            }}
          >
            {SET_END[end]}
          </button>
        ))}
      </div>
    </section>
  );
}

import type { JSX } from 'preact';
import { formatClock, formatDate, formatDuration, formatKm, messages } from '../shell/language.ts';
import { DEFAULT_COLOR } from './network-layer.ts';
import { LineBadge } from './parts.tsx';
import type { Leg, Route } from './trip.ts';

const text = messages({
  en: {
    transfers: (count: number) => (count === 0 ? 'No transfers' : count === 1 ? '1 transfer' : `${count} transfers`),
    onFoot: (distance: string) => `${distance} on foot`,
    walk: 'Walk',
    wait: (time: string) => `after a wait of ${time}`,
    late: (time: string) => `${time} late`,
    stops: 'Stops on the way',
    departures: 'Departures',
    arrive: 'Arrive',
  },
  es: {
    transfers: (count) => (count === 0 ? 'Sin transbordos' : count === 1 ? '1 transbordo' : `${count} transbordos`),
    onFoot: (distance) => `${distance} a pie`,
    walk: 'A pie',
    wait: (time) => `tras esperar ${time}`,
    late: (time) => `${time} de retraso`,
    stops: 'Paradas del trayecto',
    departures: 'Salidas',
    arrive: 'Llegada',
  },
});

/** `today` is the date asked for; a route on another says so. */
export function RouteSummary({ route, today }: { route: Route; today?: string }): JSX.Element {
  const rides = route.legs.filter((leg) => leg.mode === 'RIDE');
  const otherDay =
    today &&
    !route.departAt.startsWith(today) &&
    formatDate(route.departAt, { weekday: 'short', day: 'numeric', month: 'short' });
  return (
    <>
      <span class="row">
        <strong class="grow">
          {formatClock(route.departAt)} – {formatClock(route.arriveAt)} <span class="muted">{otherDay}</span>
        </strong>
        <strong>{formatDuration(route.durationSeconds)}</strong>
      </span>
      <span class="row wrap rides">
        {rides.length === 0 && text.walk}
        {rides.map((leg) => (
          <LineBadge key={leg.departAt} of={leg} />
        ))}
        <span class="muted">
          {rides.length > 0 && `${text.transfers(route.transfers)} · `}
          {text.onFoot(formatKm(route.walkKm))}
        </span>
      </span>
    </>
  );
}

function Step({ leg, onStop }: { leg: Leg; onStop: (stopId: string) => void }): JSX.Element {
  const ride = leg.mode === 'RIDE';
  const { stop } = leg.from;
  const between = leg.stopTimes.slice(1, -1);
  return (
    <li>
      <time>{formatClock(leg.departAt)}</time>
      <div
        class={ride ? 'step' : 'step walk'}
        style={ride ? { borderColor: leg.line?.color ?? DEFAULT_COLOR } : undefined}
      >
        <p>
          {ride && <LineBadge of={leg} />} {leg.instruction}
        </p>
        <p class="muted">
          {formatDuration(leg.durationSeconds)}
          {leg.waitSeconds >= 60 && `, ${text.wait(formatDuration(leg.waitSeconds))}`}
          {(leg.delaySeconds ?? 0) >= 60 && (
            <strong class="late"> · {text.late(formatDuration(leg.delaySeconds ?? 0))}</strong>
          )}
          {ride && stop && (
            <>
              {' · '}
              <button type="button" class="link" onClick={() => onStop(stop.id)}>
                {text.departures}
              </button>
            </>
          )}
        </p>
        {leg.alerts.map(
          ({ header }) =>
            header && (
              <p key={header} class="notice">
                {header}
              </p>
            ),
        )}
        {between.length > 0 && (
          <details class="muted">
            <summary>{text.stops}</summary>
            {between.map(({ arriveAt, stop: { name } }) => (
              <p key={arriveAt + name}>
                {formatClock(arriveAt)} {name}
              </p>
            ))}
          </details>
        )}
      </div>
    </li>
  );
}

export function Steps({ route, onStop }: { route: Route; onStop: (stopId: string) => void }): JSX.Element {
  return (
    <ol class="steps">
      {route.legs.map((leg) => (
        <Step key={leg.departAt + leg.polyline} leg={leg} onStop={onStop} />
      ))}
      <li>
        <time>{formatClock(route.arriveAt)}</time>
        <strong>{text.arrive}</strong>
      </li>
    </ol>
  );
}

import * as L from 'leaflet';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { formatPoint, useMap } from '../../map/hooks.ts';
import { messages } from '../../shell/language.ts';
import { setParams, useParams } from '../../shell/params.ts';
import { useNetwork } from '../../transit/network.ts';
import { useNetworkLayer } from '../../transit/network-layer.ts';
import { NetworkPicker } from '../../transit/parts.tsx';
import { useEndPin, useTrip } from '../../transit/trip.ts';
import { Tabs } from '../../ui/controls.tsx';
import type { End } from '../../ui/ends.ts';
import { Departures, SET_END } from './Departures.tsx';
import { Reach } from './Reach.tsx';
import { Routes } from './Routes.tsx';
import { TripForm } from './TripForm.tsx';

const text = messages({
  en: {
    view: 'View',
    trip: 'Trip',
    reach: 'Within reach',
  },
  es: {
    view: 'Vista',
    trip: 'Trayecto',
    reach: 'Al alcance',
  },
});

/** Asks which end a clicked point is. */
function offerEnds(map: L.Map, at: L.LatLng, onPick: (end: End) => void): void {
  const menu = L.DomUtil.create('div', 'row');
  for (const end of ['from', 'to'] as const) {
    Object.assign(L.DomUtil.create('button', 'small', menu), { textContent: SET_END[end] }).addEventListener(
      'click',
      () => {
        map.closePopup();
        onPick(end);
      },
    );
  }
  L.popup({ closeButton: false, minWidth: 190 }).setLatLng(at).setContent(menu).openOn(map);
}

export default function PlanPage(): JSX.Element {
  const map = useMap();
  const params = useParams();
  const current = useNetwork();
  const { network, drawing } = current;
  const trip = useTrip(network);
  const reach = params.view === 'reach';
  const showStop = (stop: string): void => setParams({ stop });

  useNetworkLayer(drawing, {
    platforms: false,
    faint: Boolean(trip.from && (reach || trip.to)),
    onClick(at, stop) {
      const setEnd = (end: End): void => trip.setEnds({ [end]: formatPoint(at) });
      if (stop) showStop(stop.id);
      else if (reach || !trip.from) setEnd('from');
      else if (!trip.to) setEnd('to');
      else offerEnds(map, at, setEnd);
    },
  });
  useEffect(() => () => void map.closePopup(), [map]);
  useEndPin('from', trip, drawing, showStop);
  useEndPin('to', reach ? null : trip, drawing, showStop);

  return (
    <>
      <NetworkPicker current={current} />
      {network && (
        <>
          {params.stop && <Departures key={params.stop} stopId={params.stop} network={network} trip={trip} />}
          <Tabs
            label={text.view}
            value={reach ? 'reach' : 'trip'}
            options={[
              ['trip', text.trip],
              ['reach', text.reach],
            ]}
            onChange={(view) => setParams({ view: view === 'reach' ? view : null })}
          />
          <TripForm network={network} drawing={drawing} trip={trip} reach={reach} />
          {reach ? <Reach network={network} trip={trip} /> : <Routes network={network} trip={trip} onStop={showStop} />}
          {network.description && <p class="muted">{network.description}</p>}
        </>
      )}
    </>
  );
}

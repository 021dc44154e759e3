import type { LineString } from 'geojson';
import * as L from 'leaflet';
import type { JSX } from 'preact';
import { graphql } from '../../api/graphql.ts';
import { useQuery } from '../../api/hooks.ts';
import { textNode, useLayer } from '../../map/hooks.ts';
import { language, messages } from '../../shell/language.ts';
import { Check } from '../../ui/controls.tsx';

const text = messages({ en: { open: 'Open passages' }, es: { open: 'Pasos abiertos' } });
const NAMES: Record<string, readonly [en: string, es: string]> = {
  babalmandab: ['Bab-el-Mandeb', 'Bab el-Mandeb'],
  bering: ['Bering', 'Bering'],
  bosporus: ['Bosporus', 'Bósforo'],
  chili: ['South America', 'Sudamérica'],
  corinth: ['Corinth', 'Corinto'],
  dardanelles: ['Dardanelles', 'Dardanelos'],
  dover: ['Dover', 'Dover'],
  gibraltar: ['Gibraltar', 'Gibraltar'],
  kiel: ['Kiel', 'Kiel'],
  magellan: ['Magellan', 'Magallanes'],
  malacca: ['Malacca', 'Malaca'],
  northwest: ['Arctic', 'Ártico'],
  ormuz: ['Hormuz', 'Ormuz'],
  panama: ['Panama', 'Panamá'],
  south_africa: ['South Africa', 'Sudáfrica'],
  suez: ['Suez', 'Suez'],
  sunda: ['Sunda', 'Sonda'],
};
const PASSAGES = graphql('query SeaPassages { seaPassages { name gate } }');

export const passageName = (name: string): string => NAMES[name]?.[language === 'es' ? 1 : 0] ?? name;

/** A switch for each passage, and a mark on the map at each closed one. */
export function Passages({
  closed,
  onChange,
}: {
  closed: readonly string[];
  onChange: (closed: string[]) => void;
}): JSX.Element {
  const passages = useQuery(PASSAGES, {}).data?.seaPassages ?? [];
  useLayer(() => {
    const marks = passages
      .filter(({ name }) => closed.includes(name))
      .flatMap(({ name, gate }) => {
        const [a, b] = (gate as LineString).coordinates;
        // A long gate starts at the land that routes go round, so the mark stays near that end.
        const [lng, lat] = [0, 1].map((i) => a[i] + Math.max(-4, Math.min(4, (b[i] - a[i]) / 2)));
        // A route over the Pacific is drawn on the next copy of the world.
        return [-360, 0, 360].map((shift) =>
          L.circleMarker([lat, lng + shift], {
            radius: 6,
            color: '#fff',
            weight: 2,
            fillColor: '#a61b1b',
            fillOpacity: 1,
          }).bindTooltip(textNode(passageName(name))),
        );
      });
    return L.layerGroup(marks);
  }, [passages.length, closed.join()]);
  const names = passages.map(({ name }) => name).sort((a, b) => passageName(a).localeCompare(passageName(b), language));
  return (
    <fieldset class="passages">
      <legend>{text.open}</legend>
      {names.map((name) => (
        <Check
          key={name}
          label={passageName(name)}
          checked={!closed.includes(name)}
          onChange={(open) => onChange(open ? closed.filter((other) => other !== name) : [...closed, name])}
        />
      ))}
    </fieldset>
  );
}

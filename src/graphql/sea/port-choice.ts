import type { Properties } from '../../geo/geojson.ts';
import type { PortAreaInput } from '../../sea/areas.ts';
import type { Maybe, PortChoice } from '../../sea/request.ts';
import { builder } from '../builder.ts';
import { enumOf } from '../described.ts';
import { PointInput, toLatLng } from '../scalars.ts';

const PreferredPortInput = builder.inputType('PreferredPortInput', {
  description: 'A port that an area prefers.',
  fields: (t) => ({
    code: t.string({ required: true, description: "The port's code." }),
    share: t.float({ defaultValue: 1, description: "Its weight among the area's ports. 0 leaves it out." }),
    position: t.field({ type: PointInput, description: 'For a port that is not in the list.' }),
    properties: t.field({ type: 'JSON', description: "An object that is added to the port's `properties`." }),
  }),
});

export const AreaInput = builder.inputType('PortAreaInput', {
  description: 'An area, and the ports that its cargo goes through.',
  fields: (t) => ({
    name: t.string({ required: true, description: 'A route reports it as `area`. It is unique in a port list.' }),
    geometry: t.field({ type: 'GeoJSON', required: true, description: 'A Polygon or MultiPolygon.' }),
    ports: t.field({ type: [PreferredPortInput], required: true, description: 'Its preferred ports.' }),
  }),
});

const CountryRestriction = enumOf(
  'CountryRestriction',
  'Whether the port of loading must serve the country of discharge.',
  {
    OFF: 'It need not.',
    PREFER: 'It should. If none does, another is taken, with a warning.',
    REQUIRE: 'It must. If none does, the route fails with NOT_FOUND.',
  },
);
const PortEnds = enumOf('PortEnds', 'Some of the two ends of a route.', {
  BOTH: 'The start and the destination.',
  FROM: 'Only the start.',
  TO: 'Only the destination.',
  NEITHER: 'No end.',
});

export const STRICT_AREA = {
  defaultValue: true,
  description: 'False lets a point outside every area use the nearest one.',
};

export const PortChoiceInput = builder.inputType('PortChoiceInput', {
  description:
    'How to choose the ports of loading and discharge. Areas come first; otherwise the nearest port that passes the filters.',
  fields: (t) => ({
    onlyTerminals: t.boolean({
      defaultValue: false,
      description: 'Choose only terminals. It needs a port list that marks them.',
    }),
    fromCountry: t.string({ description: 'The two-letter country of the port of loading.' }),
    toCountry: t.string({ description: 'The two-letter country of the port of discharge.' }),
    countryRestricted: t.field({
      type: CountryRestriction,
      defaultValue: 'OFF',
      description: 'Load where ships sail to the country of discharge. It needs a port list that says so.',
    }),
    areas: t.field({ type: [AreaInput], description: 'Areas for both ends. The smallest that holds an end counts.' }),
    fromAreas: t.field({ type: [AreaInput], description: 'Areas for the start, in place of `areas`.' }),
    toAreas: t.field({ type: [AreaInput], description: 'Areas for the destination, in place of `areas`.' }),
    storedAreas: t.field({
      type: PortEnds,
      defaultValue: 'BOTH',
      description: "The ends at which the port list's own areas count, when none are given here.",
    }),
    strictArea: t.boolean(STRICT_AREA),
  }),
});

type GivenArea = typeof AreaInput.$inferInput;

export function toArea(area: GivenArea): PortAreaInput {
  return {
    name: area.name,
    geometry: area.geometry,
    ports: area.ports.map((port) => ({
      ...port,
      properties: port.properties as Properties,
      position: port.position && toLatLng(port.position),
    })),
  };
}

export function toPortChoice(choice: Maybe<typeof PortChoiceInput.$inferInput>): Maybe<PortChoice> {
  if (!choice) return null;
  const [areas, fromAreas, toAreas] = [choice.areas, choice.fromAreas, choice.toAreas].map((list) => list?.map(toArea));
  return { ...choice, areas, fromAreas, toAreas };
}

// The grid mappings of the CF conventions.
import { badInput, quote } from '../../base/errors.ts';
import type { NetcdfVariable } from '../../formats/netcdf/index.ts';
import { projectionOf, type Unproject, unrotate } from './placement.ts';

/** The PROJ name of a CF grid mapping, and of its attributes. */
const MAPPINGS: Record<string, string> = {
  lambert_conformal_conic: 'lcc',
  polar_stereographic: 'stere',
  stereographic: 'stere',
  mercator: 'merc',
  transverse_mercator: 'tmerc',
  lambert_azimuthal_equal_area: 'laea',
  albers_conical_equal_area: 'aea',
};
const PARAMETERS: Record<string, string> = {
  latitude_of_projection_origin: 'lat_0',
  longitude_of_projection_origin: 'lon_0',
  longitude_of_central_meridian: 'lon_0',
  straight_vertical_longitude_from_pole: 'lon_0',
  scale_factor_at_projection_origin: 'k_0',
  scale_factor_at_central_meridian: 'k_0',
  false_easting: 'x_0',
  false_northing: 'y_0',
  earth_radius: 'R',
  semi_major_axis: 'a',
  semi_minor_axis: 'b',
  inverse_flattening: 'rf',
};

/** Null when the coordinates are degrees already. */
export function unprojectBy(mapping: NetcdfVariable): Unproject | null {
  const kind = mapping.text('grid_mapping_name');
  if (kind === 'rotated_latitude_longitude') {
    return unrotate([
      mapping.numbers('grid_north_pole_longitude')[0] + 180,
      -mapping.numbers('grid_north_pole_latitude')[0],
    ]);
  }
  if (kind === 'latitude_longitude') return null;
  const written = ['proj4', 'proj4_string', 'proj4text', 'proj4_params', 'crs_wkt', 'spatial_ref']
    .map((key) => mapping.text(key))
    .find(Boolean);
  if (written) return projectionOf(written).toGlobe;
  if (!MAPPINGS[kind]) throw badInput(`The grid mapping ${quote(kind)} is not known. Give it with --projection.`);
  const parts = Object.entries(PARAMETERS).flatMap(([key, name]) =>
    mapping.numbers(key).map((value) => `+${name}=${value}`),
  );
  const [first, second = first] = mapping.numbers('standard_parallel');
  if (first !== undefined)
    parts.push(/lcc|aea/.test(MAPPINGS[kind]) ? `+lat_1=${first} +lat_2=${second}` : `+lat_ts=${first}`);
  return projectionOf(`+proj=${MAPPINGS[kind]} ${parts.join(' ')}`).toGlobe;
}

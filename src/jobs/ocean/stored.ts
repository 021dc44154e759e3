import { AltimeterRecord } from '../../ocean/altimetry/record.ts';
import { CycloneTrack } from '../../ocean/altimetry/track.ts';
import { type OceanDataset, type OceanSummary, summarise } from '../../ocean/dataset.ts';
import { OceanTable } from '../../ocean/table.ts';
import { CurrentRecord } from '../../ocean/tides/currents.ts';
import { Spectrum } from '../../ocean/waves/spectrum.ts';
import type { DatasetContent } from '../../store/datasets.ts';
import { OCEAN_VALUE, type StoredOcean } from '../../store/ocean/datasets.ts';
import { opener } from '../opened.ts';

const CLASSES = {
  SPECTRA: Spectrum,
  CURRENTS: CurrentRecord,
  ALTIMETER: AltimeterRecord,
  TRACK: CycloneTrack,
  TABLE: OceanTable,
};

export function packDataset(dataset: OceanDataset): DatasetContent<OceanSummary> {
  const { value, ...rest } = dataset;
  return { summary: summarise(dataset), bytes: OCEAN_VALUE.pack({ ...rest, data: value.data } as StoredOcean) };
}

export const openDataset = opener(12, (bytes): OceanDataset => {
  const { data, ...rest } = OCEAN_VALUE.unpack(bytes);
  return { ...rest, value: new CLASSES[rest.kind](data as never) } as OceanDataset;
});

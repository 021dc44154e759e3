import { PackedFormat } from '../../formats/packed.ts';
import type { VesselSpec } from '../../voyage/vessel/spec.ts';
import type { FieldSummary } from '../../weather/model.ts';
import type { DatasetKind } from '../datasets.ts';

/** The id of the built-in, made-up field. */
export const SAMPLE_FIELD = 'sample';

export const FIELD: DatasetKind<FieldSummary> = { name: 'field', summary: new PackedFormat('FSUM', 1) };

/** A vessel is small, so its summary is all of it. */
export const VESSEL: DatasetKind<VesselSpec> = { name: 'vessel', summary: new PackedFormat('VESL', 1) };

import { limitExceeded, within } from '../../base/errors.ts';
import type { GridData, Role } from '../model.ts';

const MAX_FIELD_VALUES = 60_000_000;

/** Where a variable's values lie. */
export interface Placement {
  readonly grid: GridData;
  /** For each point, the angle from east to the grid's x axis, anticlockwise in radians. Absent when they agree. */
  readonly axisAngles?: (() => Float64Array) | undefined;
}

/** One variable of one file, in Wayline's units and in the order of its grid. */
export interface Source {
  readonly role: Role;
  readonly name: string;
  /** Of two sources for a role, the lower rank is the better. */
  readonly rank: number;
  readonly placement: Placement;
  readonly gridRelative: boolean;
  /** The time is NaN when the variable has none. */
  readonly frames: readonly { readonly time: number; readonly values: Float32Array }[];
}

/** `within`, for the `catch` of a promise. */
export const failedWithin =
  (place: string) =>
  (error: unknown): never =>
    within(place, () => {
      throw error;
    });

/** Collects what the files of one import give. */
export class Reading {
  readonly sources: Source[] = [];
  readonly notes = new Set<string>();
  /** The names of the variables that were not recognised. */
  readonly unknown = new Set<string>();
  private values = 0;

  /** Called before decoding, since a small file can unpack to a vast one. */
  reserve(count: number): void {
    this.values += count;
    if (this.values > MAX_FIELD_VALUES) {
      throw limitExceeded(
        `A field holds at most ${MAX_FIELD_VALUES.toLocaleString('en')} values. Cut it to a smaller area or period.`,
      );
    }
  }
}

import { limitExceeded } from '../../base/errors.ts';

const MAX_MATRIX_SIDE = 500;

export const lengthOf = (list: unknown): number => (Array.isArray(list) ? list.length : 0);

/** The cells of a matrix field, whose `to` is `from` unless given. */
export function cellsOf({ from, to }: Record<string, unknown>, most: number): number {
  const sides = [lengthOf(from), lengthOf(to ?? from)];
  if (Math.max(...sides) > MAX_MATRIX_SIDE || sides[0] * sides[1] > most)
    throw limitExceeded(
      `This matrix may have ${MAX_MATRIX_SIDE} places on a side and ${most} cells, not ${sides.join(' by ')}.`,
    );
  return sides[0] * sides[1];
}

// The least and the most that a layer ever has at each point, as layers that hold at all times.
import { getOrMake } from '../base/collections.ts';
import { Layer } from './layer.ts';
import { QUANTITIES } from './model.ts';

type Pick = (a: number, b: number) => number;

/** Of a vector, the result has the length alone, as its east part. */
function extremeBy(pick: Pick): (layer: Layer) => Layer {
  const made = new WeakMap<Layer, Layer>();
  const make = ({ data, gridData, grid }: Layer): Layer => {
    const { values, times, quantity } = data;
    const { components } = QUANTITIES[quantity];
    const size = values.length / Math.max(1, times.length);
    const extremes = new Float32Array(size);
    for (let i = 0; i < values.length; i += components) {
      const value = components === 2 ? Math.sqrt(values[i] ** 2 + values[i + 1] ** 2) : values[i];
      extremes[i % size] = i < size ? value : pick(extremes[i % size], value);
    }
    return new Layer({ ...data, times: new Float64Array(0), values: extremes }, gridData, grid, null);
  };
  return (layer) => getOrMake(made, layer, () => make(layer));
}

/** These two are unknown at a point that lacks a value at any time. */
export const leastOf = extremeBy(Math.min);
export const mostOf = extremeBy(Math.max);

export const mostKnownOf = extremeBy((a, b) => (b > a || Number.isNaN(a) ? b : a));

import FFT from 'fft.js';

/** Transforms complex values, laid out as real, imaginary, real… The result is valid until the next call. */
export type Transform = (values: Float64Array) => Float64Array;

function powerOfTwo(size: number): Transform {
  const fft = new FFT(size);
  const out = new Float64Array(2 * size);
  return (values) => {
    fft.transform(out, values);
    return out;
  };
}

/** Bluestein's algorithm: a transform of any size, as a convolution with a chirp. */
function anySize(size: number): Transform {
  const padded = 2 ** Math.ceil(Math.log2(2 * size));
  const fft = new FFT(padded);
  const chirp = new Float64Array(2 * size);
  const [work, spectrum, filter] = [0, 0, 0].map(() => new Float64Array(2 * padded));
  for (let i = 0; i < size; i++) {
    const angle = (Math.PI * ((i * i) % (2 * size))) / size;
    chirp.set([Math.cos(angle), -Math.sin(angle)], 2 * i);
    for (const at of [i, (padded - i) % padded]) work.set([Math.cos(angle), Math.sin(angle)], 2 * at);
  }
  fft.transform(filter, work);
  return (values) => {
    multiply(work.fill(0), values, chirp);
    fft.transform(spectrum, work);
    fft.inverseTransform(work, multiply(spectrum, spectrum, filter));
    return multiply(work, work, chirp);
  };
}

function multiply(out: Float64Array, a: Float64Array, b: Float64Array): Float64Array {
  for (let i = 0; i < b.length; i += 2) {
    const real = a[i] * b[i] - a[i + 1] * b[i + 1];
    out[i + 1] = a[i] * b[i + 1] + a[i + 1] * b[i];
    out[i] = real;
  }
  return out;
}

export function fourierTransform(size: number): Transform {
  return (size & (size - 1)) === 0 ? powerOfTwo(size) : anySize(size);
}

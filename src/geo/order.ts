// Orders of numbered things.

/** Spreads 10 bits so that three such numbers interleave. */
function spread(bits: number): number {
  let n = (bits | (bits << 16)) & 0x030000ff;
  n = (n | (n << 8)) & 0x0300f00f;
  n = (n | (n << 4)) & 0x030c30c3;
  return (n | (n << 2)) & 0x09249249;
}

/** The places in `ids` of its vectors, along a Z-order curve through their bounding box. */
export function zOrder(xyz: Float64Array, ids: Int32Array): Int32Array {
  const codes = new Int32Array(ids.length);
  for (let axis = 0; axis < 3; axis++) {
    let least = 1;
    let most = -1;
    for (let i = axis; i < xyz.length; i += 3) {
      if (xyz[i] < least) least = xyz[i];
      if (xyz[i] > most) most = xyz[i];
    }
    const scale = 1023 / (most - least || 1);
    for (let i = 0; i < ids.length; i++) codes[i] |= spread(((xyz[3 * ids[i] + axis] - least) * scale) | 0) << axis;
  }
  // A radix sort, ten bits at a time.
  let order = countTo(ids.length);
  for (let shift = 0; shift < 30; shift += 10) {
    const next = new Int32Array(order.length);
    const places = new Int32Array(1025);
    for (let i = 0; i < codes.length; i++) places[((codes[i] >> shift) & 1023) + 1]++;
    for (let i = 1; i < 1024; i++) places[i] += places[i - 1];
    for (let i = 0; i < order.length; i++) next[places[(codes[order[i]] >> shift) & 1023]++] = order[i];
    order = next;
  }
  return order;
}

/**
 * The places in `ids` of its vectors, so that each aligned run of a power of two, from 8 up, is a cell of a k-d tree.
 * It is slower to find than a Z-order, but the boxes round such runs never overlap.
 */
export function kdOrder(xyz: Float64Array, ids: Int32Array): Int32Array {
  const order = countTo(ids.length);
  const keys = new Float64Array(ids.length);
  for (let size = 2 ** Math.ceil(Math.log2(ids.length)); size > 8; size /= 2) {
    for (let start = 0; start + size / 2 < ids.length; start += size) {
      const end = Math.min(start + size, ids.length);
      const axis = widestAxis(xyz, ids, order, start, end);
      for (let i = start; i < end; i++) keys[i] = xyz[3 * ids[order[i]] + axis];
      partition(keys, order, start + size / 2, start, end - 1);
    }
  }
  return order;
}

/** Judged by a sample. */
function widestAxis(xyz: Float64Array, ids: Int32Array, order: Int32Array, start: number, end: number): number {
  const stride = 1 + ((end - start) >> 6);
  let widest = 0;
  for (let axis = 0, width = 0; axis < 3; axis++) {
    let least = 1;
    let most = -1;
    for (let i = start; i < end; i += stride) {
      least = Math.min(least, xyz[3 * ids[order[i]] + axis]);
      most = Math.max(most, xyz[3 * ids[order[i]] + axis]);
    }
    if (most - least <= width) continue;
    width = most - least;
    widest = axis;
  }
  return widest;
}

/** Hoare's selection: moves keys, and their items, so that none before `middle` is greater than one from there on. */
function partition(keys: Float64Array, items: Int32Array, middle: number, first: number, last: number): void {
  for (let low = first, high = last; low < high; ) {
    const pivot = keys[middle];
    let i = low;
    let j = high;
    while (i <= j) {
      while (keys[i] < pivot) i++;
      while (keys[j] > pivot) j--;
      if (i > j) break;
      const key = keys[i];
      const item = items[i];
      keys[i] = keys[j];
      items[i++] = items[j];
      keys[j] = key;
      items[j--] = item;
    }
    if (j < middle) low = i;
    if (middle < i) high = j;
  }
}

/** 0, 1, 2 and so on. */
export function countTo(count: number): Int32Array {
  const numbers = new Int32Array(count);
  for (let i = 0; i < count; i++) numbers[i] = i;
  return numbers;
}

/** Where each number is in an order of them. */
export function placesIn(order: Int32Array): Int32Array {
  const places = new Int32Array(order.length);
  for (let i = 0; i < order.length; i++) places[order[i]] = i;
  return places;
}

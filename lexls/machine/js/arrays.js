/** Arrays of integers. */

/**
 * How many of the ascending `values` are below `bound`.
 * @param {ArrayLike<number>} values
 * @param {number} bound
 * @param {number} step With more than 1, the values are records, and their first fields count.
 */
export function countBelow(values, bound, step = 1) {
  let low = 0;
  for (let high = values.length / step; low < high;) {
    const middle = (low + high) >>> 1;
    if (values[middle * step] < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A list that grows. A hot loop may `reserve`, and then write `values` and `length` itself. */
export class IntList {
  values = new Int32Array(256);
  length = 0;

  /** @param {number} count How many more it must have room for. */
  reserve(count) {
    if (this.length + count > this.values.length) {
      const values = new Int32Array(2 * (this.length + count));
      values.set(this.values);
      this.values = values;
    }
    return this.values;
  }

  /** @param {number} value */
  push(value) {
    this.reserve(1)[this.length++] = value;
  }

  /** @param {number} distance From the end: 1 is the last. */
  fromEnd(distance) {
    return this.values[this.length - distance];
  }

  copy() {
    return this.values.slice(0, this.length);
  }
}

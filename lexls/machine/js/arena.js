/** Interning, by a hash of integers. */

/**
 * Gives equal records equal numbers.
 * @template T
 */
export class Arena {
  /** @type {T[]} */
  records = [];
  /** @type {Map<number, number>} The latest record with each hash. */
  #latest = new Map();
  /** @type {number[]} For each record, the one before it with the same hash, or -1. */
  #earlier = [];
  #fieldsOf;

  /**
   * @param {(record: T) => number[]} fieldsOf The same for equal records only.
   * @param {T} [first]
   */
  constructor(fieldsOf, first) {
    this.#fieldsOf = fieldsOf;
    if (first) this.number(first);
  }

  /** @param {T} record */
  number(record) {
    const fields = this.#fieldsOf(record);
    let hash = 0;
    for (const field of fields) hash = mixed(hash, field);
    hash >>>= 8; // a Map holds only 2^24 keys
    const latest = this.#latest.get(hash) ?? -1;
    for (let number = latest; number >= 0; number = this.#earlier[number]) {
      if (areEqual(fields, this.#fieldsOf(this.records[number]))) return number;
    }
    this.#latest.set(hash, this.records.length);
    this.#earlier.push(latest);
    return this.records.push(record) - 1;
  }
}

/**
 * A hash that takes in one more value. Its high bits are the best.
 * @type {(hash: number, value: number) => number}
 */
export function mixed(hash, value) {
  return Math.imul(hash ^ (hash >>> 15) ^ value, 0x9e3779b1);
}

/** @type {(first: number[], second: number[]) => boolean} */
export function areEqual(first, second) {
  if (first.length !== second.length) return false;
  for (let at = 0; at < first.length; at++) if (first[at] !== second[at]) return false;
  return true;
}

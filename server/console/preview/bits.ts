/** A set of records, one bit for each position. Those of one table all have the same length. */
export type Bits = Uint32Array;

export function bitsAt(size: number, lists: Iterable<Iterable<number>>): Bits {
  const bits = new Uint32Array(Math.ceil(size / 32));
  for (const positions of lists) addBits(bits, positions);
  return bits;
}

export function addBits(bits: Bits, positions: Iterable<number>): void {
  for (const at of positions) bits[at >>> 5] = (bits[at >>> 5] ?? 0) | (1 << at);
}

export function everyBit(size: number): Bits {
  const bits = new Uint32Array(Math.ceil(size / 32)).fill(-1);
  return size % 32 === 0 ? bits : bits.fill(2 ** (size % 32) - 1, -1);
}

// Written out three times, since a callback for each word takes five times as long.

export function union(one: Bits, other: Bits): Bits {
  const bits = one.slice();
  for (let at = 0; at < bits.length; at++) bits[at] = (one[at] ?? 0) | (other[at] ?? 0);
  return bits;
}

export function intersection(one: Bits, other: Bits): Bits {
  const bits = one.slice();
  for (let at = 0; at < bits.length; at++) bits[at] = (one[at] ?? 0) & (other[at] ?? 0);
  return bits;
}

export function without(one: Bits, other: Bits): Bits {
  const bits = one.slice();
  for (let at = 0; at < bits.length; at++) bits[at] = (one[at] ?? 0) & ~(other[at] ?? 0);
  return bits;
}

export function sizeOf(bits: Bits): number {
  let size = 0;
  for (let at = 0; at < bits.length; at++) {
    // Adds up neighbouring bits, then pairs, then bytes.
    const word = bits[at] ?? 0;
    const pairs = word - ((word >>> 1) & 0x55555555);
    const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
    size += Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
  }
  return size;
}

/** The highest position, which is the newest record. */
export function lastOf(bits: Bits): number | undefined {
  const at = bits.findLastIndex((word) => word !== 0);
  return at < 0 ? undefined : at * 32 + 31 - Math.clz32(bits[at] ?? 0);
}

/**
 * The register of a CRC after some bytes. Reflected, it lies in the low bits; otherwise in the high bits of its size, which
 * lets one table serve widths under 8 too.
 */
export type Register = (bytes: Uint8Array, start: number, end: number) => bigint | number;

/** The bytes that one step of a register of 32 bits takes. */
const STRIDE = 16;

const swapBytes = (word: number): number =>
  (word << 24) | ((word & 0xff00) << 8) | ((word >>> 8) & 0xff00) | (word >>> 24);

function byteTable(size: number, poly: bigint, reflected: boolean): bigint[] {
  const top = BigInt(size - 8);
  return Array.from({ length: 256 }, (_, byte) => {
    let entry = reflected ? BigInt(byte) : BigInt(byte) << top;
    for (let i = 0; i < 8; i++) {
      const out = reflected ? entry & 1n : entry >> (top + 7n);
      entry = (reflected ? entry >> 1n : BigInt.asUintN(size, entry << 1n)) ^ (out ? poly : 0n);
    }
    return entry;
  });
}

/** From index `256 * n`: what each byte adds to the register when `n` more bytes follow it. */
function strideTable(first: readonly number[]): Int32Array {
  const table = new Int32Array(256 * STRIDE);
  table.set(first);
  for (let i = 256; i < table.length; i++) table[i] = table[table[i - 256] & 0xff] ^ (table[i - 256] >>> 8);
  return table;
}

/** Only the first four bytes of a stride wait for the register, so the processor looks the others up meanwhile. */
function advance(t: Int32Array, initial: number, b: Uint8Array, start: number, end: number): number {
  let state = initial | 0;
  let i = start | 0;
  for (const last = (end - STRIDE) | 0; i <= last; i = (i + STRIDE) | 0) {
    const later =
      t[2816 + b[(i + 4) | 0]] ^
      t[2560 + b[(i + 5) | 0]] ^
      t[2304 + b[(i + 6) | 0]] ^
      t[2048 + b[(i + 7) | 0]] ^
      t[1792 + b[(i + 8) | 0]] ^
      t[1536 + b[(i + 9) | 0]] ^
      t[1280 + b[(i + 10) | 0]] ^
      t[1024 + b[(i + 11) | 0]] ^
      t[768 + b[(i + 12) | 0]] ^
      t[512 + b[(i + 13) | 0]] ^
      t[256 + b[(i + 14) | 0]] ^
      t[b[(i + 15) | 0]];
    state =
      later ^
      t[3840 + ((state & 0xff) ^ b[i])] ^
      t[3584 + (((state >>> 8) & 0xff) ^ b[(i + 1) | 0])] ^
      (t[3328 + (((state >>> 16) & 0xff) ^ b[(i + 2) | 0])] ^ t[3072 + ((state >>> 24) ^ b[(i + 3) | 0])]);
  }
  for (; i < end; i++) state = t[(state ^ b[i]) & 0xff] ^ (state >>> 8);
  return state;
}

export function makeRegister(size: number, poly: bigint, init: bigint, reflected: boolean): Register {
  const entries = byteTable(size, poly, reflected);
  if (size > 32) {
    const top = BigInt(size - 8);
    const step = (state: bigint, byte: number): bigint =>
      reflected
        ? entries[Number(state & 0xffn) ^ byte] ^ (state >> 8n)
        : entries[Number(state >> top) ^ byte] ^ BigInt.asUintN(size, state << 8n);
    return (bytes, start, end) => bytes.subarray(start, end).reduce(step, init);
  }
  // With its bytes swapped, a register that is not reflected moves the same way as one that is.
  const turn = reflected ? (word: number): number => word | 0 : swapBytes;
  const table = strideTable(entries.map((entry) => turn(Number(entry))));
  const initial = turn(Number(init));
  return (bytes, start, end) => turn(advance(table, initial, bytes, start, end)) >>> 0;
}

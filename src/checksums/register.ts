/**
 * The register of a CRC after some bytes. Reflected, it lies in the low bits; otherwise in the high bits of its size, which
 * lets one table serve widths under 8 too.
 */
type Register = (bytes: Uint8Array, start: number, end: number) => bigint | number;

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

/** Below this length, loading a table and making a `DataView` cost more than they save. */
const LEAST_FOR_STRIDES = 64;

/**
 * The optimiser drops the bounds checks only for a table that is a constant of a function that exists once. So there is
 * one such table, and that of the CRC in use is copied into it.
 */
function makeStrider(): (table: Int32Array, initial: number, words: DataView, length: number) => number {
  const t = new Int32Array(256 * STRIDE);
  let loaded: Int32Array | undefined;
  return (table, initial, words, length) => {
    if (loaded !== table) t.set((loaded = table));
    let state = initial | 0;
    for (let i = 0; i < length; i += STRIDE) {
      const a = words.getInt32(i, true) ^ state;
      const b = words.getInt32(i + 4, true);
      const c = words.getInt32(i + 8, true);
      const d = words.getInt32(i + 12, true);
      // Only the first word waits for the register, so the processor looks the others up meanwhile.
      state =
        t[2816 + (b & 255)] ^
        t[2560 + ((b >>> 8) & 255)] ^
        t[2304 + ((b >>> 16) & 255)] ^
        t[2048 + (b >>> 24)] ^
        t[1792 + (c & 255)] ^
        t[1536 + ((c >>> 8) & 255)] ^
        t[1280 + ((c >>> 16) & 255)] ^
        t[1024 + (c >>> 24)] ^
        t[768 + (d & 255)] ^
        t[512 + ((d >>> 8) & 255)] ^
        t[256 + ((d >>> 16) & 255)] ^
        t[d >>> 24] ^
        (t[3840 + (a & 255)] ^
          t[3584 + ((a >>> 8) & 255)] ^
          (t[3328 + ((a >>> 16) & 255)] ^ t[3072 + (a >>> 24)]));
    }
    return state;
  };
}

let advanceByStrides: ReturnType<typeof makeStrider> | undefined;

function advance(table: Int32Array, initial: number, bytes: Uint8Array, start: number, end: number): number {
  let state = initial | 0;
  const strided = end - start < LEAST_FOR_STRIDES ? 0 : end - start - ((end - start) % STRIDE);
  if (strided) {
    const words = new DataView(bytes.buffer, bytes.byteOffset + start, strided);
    state = (advanceByStrides ??= makeStrider())(table, state, words, strided);
  }
  for (let i = start + strided; i < end; i++) state = table[(state ^ bytes[i]) & 0xff] ^ (state >>> 8);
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

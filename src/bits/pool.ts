const BLOCK_BYTES = 16_384;

/** A larger output would leave too much of a block unused, and a buffer of its own adds little to its cost. */
export const MOST_POOLED_BYTES = BLOCK_BYTES / 4;

let block = /* @__PURE__ */ new Uint8Array(0);
let buffer = block.buffer;
let used = 0;

/** Bytes on a shared block. No part of a block is given out twice. */
export function pooledBytes(size: number): Uint8Array {
  // A block that someone has transferred has no length, and so is replaced too.
  if (used + size > block.length) {
    block = new Uint8Array(BLOCK_BYTES);
    buffer = block.buffer;
    used = 0;
  }
  const bytes = new Uint8Array(buffer, used, size);
  // Aligned, so that any typed array can be made on it.
  used = (used + size + 7) & ~7;
  return bytes;
}

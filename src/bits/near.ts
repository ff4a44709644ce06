// Fields of a width that varies, as one number in the order of the stream. Nothing here checks bounds.

/** Four bytes hold this many bits from any bit of the first. */
export const NEAR_BITS = 25;

/** Stores the low `width` bits of `value`, `NEAR_BITS` at most, highest first. The other bits stay as they are. */
export function putHighFirst(
  bytes: Uint8Array,
  index: number,
  phase: number,
  width: number,
  value: number,
): void {
  const end = phase + width;
  const mask = ((1 << width) - 1) << (32 - end);
  const bits = (value << (32 - end)) & mask;
  for (let done = 0, i = index; done < end; done += 8, i++)
    bytes[i] = (bytes[i] & ~(mask >> (24 - done))) | (bits >> (24 - done));
}

/** The same, lowest first. */
export function putLowFirst(
  bytes: Uint8Array,
  index: number,
  phase: number,
  width: number,
  value: number,
): void {
  const end = phase + width;
  const mask = ((1 << width) - 1) << phase;
  const bits = (value << phase) & mask;
  for (let done = 0, i = index; done < end; done += 8, i++)
    bytes[i] = (bytes[i] & ~(mask >> done)) | (bits >> done);
}

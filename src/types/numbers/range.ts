import type { Codec } from "../../codec/codec";

/** The least and the most of a plain integer type, as far as a `number` is exact. Other types have rules of their own. */
export function rangeOf({ isTotal, signed, minBits }: Codec): [number, number] | undefined {
  if (!isTotal || signed === undefined) return undefined;
  const bound = 2 ** Math.min(signed ? minBits - 1 : minBits, 53);
  return [signed ? Math.max(-bound, -Number.MAX_SAFE_INTEGER) : 0, bound - 1];
}

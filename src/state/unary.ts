import { getUint, naturalStyle } from "../bits/access";
import { locate } from "../failure";
import type { Reading } from "./reading";

/**
 * Counts zero bits, and also consumes the one that ends them. Past `most` of them it stops, so that no more input is
 * scanned or waited for. In a stream, a retry goes on where this one stops.
 */
export function readUnary(source: Reading, lsb: boolean, most = Infinity): number {
  const start = source.position;
  const end = Math.min(source.end, start + most + 1);
  const style = naturalStyle(lsb);
  let at = source.resume<number>(readUnary) ?? start;
  for (; at < end; at = Math.min(at + 24, end)) {
    const width = Math.min(24, end - at);
    const chunk = getUint(source.bytes, at, width, style);
    if (chunk === 0) continue;
    const zeros = at - start + (lsb ? 31 - Math.clz32(chunk & -chunk) : Math.clz32(chunk) - 32 + width);
    source.take(zeros + 1, lsb);
    return zeros;
  }
  if (end - start > most) return end - start;
  const failure = locate(source.shortOf(end - start + 1, "ends in a run of zero bits"), "parse", start);
  // `firstOf` counts the work of a failed attempt by how far it got.
  source.position = end;
  throw source.suspend(failure, readUnary, start, at);
}

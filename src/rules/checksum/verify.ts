import type { Field } from "../../codec/codec";
import type { ChecksumSpan, ReadPlaces } from "../../codec/finishing";
import { locate, malformed, show } from "../../failure";
import type { Reading } from "../../state/reading";
import { sameValue, type Self } from "../../values";
import { keepAsRead } from "./as-read";
import { checksumOf } from "./checksum";
import { computeChecksum, coveredBy, isUnset } from "./compute";

/** A longer one may be a keyed digest, and an error must not tell a stranger the right one. */
const MOST_SHOWN_BITS = 64;

const showSum = (value: unknown): string =>
  typeof value === "number" || typeof value === "bigint" ? `0x${value.toString(16)}` : show(value);

export function verifyChecksums(
  fields: readonly Field[],
  spans: readonly ChecksumSpan[],
  source: Reading,
  { starts, sums }: ReadPlaces,
  end: number,
  self: Self,
  ctx: object,
): void {
  for (const span of spans) {
    const field = fields[span.index];
    const own = sums[span.index];
    if (!field.checksum!.verify || own < 0 || isUnset(field, self)) continue;
    const covered = coveredBy(span, starts, own);
    const computed = computeChecksum(field, source, covered, false, self, ctx);
    if (!sameValue(computed, self[field.name])) {
      const both = `: ${showSum(self[field.name])} stored, ${showSum(computed)} computed`;
      const failure = malformed(
        `wrong checksum${checksumOf(field).bits > MOST_SHOWN_BITS ? "" : both}`,
        "checksum",
      );
      throw locate(failure, "parse", own, field.name);
    }
    if (span.isFragile) keepAsRead(field, span, source.bytes, covered, end - covered.end, self);
  }
}

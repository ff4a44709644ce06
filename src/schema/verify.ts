import type { Self } from "../codec/codec";
import { locate, malformed, show } from "../failure";
import type { Reading } from "../state/reading";
import { sameValue } from "../values";
import { keepAsRead } from "./as-read";
import { computeChecksum, coveredBy } from "./checksum";
import type { Layout } from "./layout";

/** Where the fields of one struct lay in the input. */
export interface ReadPlaces {
  /** The start of each field, and then the end of the last. */
  readonly starts: number[];
  /** By field: the start of its checksum value, or -1 if it was not on the wire. */
  readonly sums: number[];
}

const showSum = (value: unknown): string =>
  typeof value === "number" || typeof value === "bigint" ? `0x${value.toString(16)}` : show(value);

export function verifyChecksums(
  layout: Layout,
  source: Reading,
  { starts, sums }: ReadPlaces,
  self: Self,
  ctx: object,
): void {
  for (const span of layout.checksums) {
    const field = layout.fields[span.index];
    const own = sums[span.index];
    if (!field.checksum!.verify || own < 0) continue;
    const covered = coveredBy(span, starts, own);
    const computed = computeChecksum(field, source, covered, false, self, ctx);
    if (!sameValue(computed, self[field.name])) {
      const failure = malformed(
        `wrong checksum: ${showSum(self[field.name])} stored, ${showSum(computed)} computed`,
      );
      throw locate(failure, "parse", own, field.name);
    }
    if (span.isFragile) keepAsRead(field, span, source.bytes, covered, self);
  }
}

export const verifies = (layout: Layout): boolean =>
  layout.checksums.some(({ index }) => layout.fields[index].checksum!.verify);

// Once a struct is written, `update()` computes its checksums, and a write sees to it that none is made wrong by bits
// that the value does not hold.

import { copyBits, extractBits, fillBits } from "../../bits/access";
import type { Field } from "../../codec/codec";
import { asKindOf } from "../../codec/define";
import type { ChecksumSpan, WritePlaces } from "../../codec/finishing";
import { invalid, locate } from "../../failure";
import { overwrite } from "../../state/placeholders";
import type { ChecksumPlace, Writing } from "../../state/writing";
import { sameValue, type Self } from "../../values";
import { callbackFailure } from "../finishing/derived-value";
import { originalOf, restoreAsRead, type Written } from "./as-read";
import { checksumOf } from "./checksum";
import { computeChecksum, coveredBy, isUnset } from "./compute";

function refreshChecksum(
  written: Written,
  { start, codec }: ChecksumPlace,
  { isWatched, hasWaited }: WritePlaces,
): void {
  const { fields, span, sink, covered, self, ctx } = written;
  const field = fields[span.index];
  const mender = sink.mender!;
  try {
    const isRestored = span.isFragile && restoreAsRead(written) === "restored";
    if (codec && (isRestored || hasWaited))
      fillBits(sink.bytes, start, checksumOf(field).bits, checksumOf(field).lsb, 0);
    const staysUnset = isUnset(field, self) && !mender.mending.unsaid?.get(self, field.name);
    const sum = staysUnset
      ? self[field.name]
      : asKindOf(field.codec, computeChecksum(field, sink, covered, true, self, ctx));
    if (!codec) mender.set(sink, self, field.name, sum);
    // With the sum that was read, the next pass may put back the bytes that were.
    else if (
      mender.assign(sink, self, field.name, sum) &&
      (isWatched || (span.isFragile && originalOf(written)))
    )
      mender.isUnsure = true;
    if (field.checksum!.looksAround) mender.lookAround(ctx);
    // The checksum of a stranger stays as it is, and may be none.
    const stored = self[field.name];
    if (codec && stored !== undefined) overwrite(sink, start, () => codec.write(sink, stored, self, ctx));
  } catch (thrown) {
    mender.complain(callbackFailure(thrown, field, start < 0 ? covered.start : start, ctx));
  }
}

function isRight({ fields, span, sink, covered, self, ctx }: Written): boolean {
  const field = fields[span.index];
  try {
    return (
      isUnset(field, self) ||
      sameValue(computeChecksum(field, sink, covered, false, self, ctx), self[field.name])
    );
  } catch {
    // A write takes a checksum as it stands, and so must not need what only its callback does.
    return false;
  }
}

/** Under `keepGaps`: fills the gaps after all if the checksum is that of the filled ones, as `update()` makes it. */
function reconcileGaps(written: Written, firstGap: number): void {
  const { fields, span, sink, covered } = written;
  const { start, end } = covered;
  const { lsb } = checksumOf(fields[span.index]);
  if (end < start || isRight(written)) return;
  const kept = extractBits(sink.bytes, start, end - start, lsb);
  sink.gaps!.fillBetween(sink, firstGap, start, end);
  if (!keepTrue(written) && !isRight(written)) copyBits(kept, 0, sink.bytes, start, end - start, lsb);
}

/** Keeps an unedited value from going out under a checksum that no longer holds. Returns whether it changed the bytes. */
function keepTrue(written: Written): boolean {
  const outcome = written.span.isFragile ? restoreAsRead(written) : undefined;
  if (outcome !== "lost" || written.sink.draft || isRight(written)) return outcome === "restored";
  const failure = invalid(
    "covers bits that are not written back as they were read",
    "call update() to refresh it",
  );
  const { own, start } = written.covered;
  throw locate(failure, "invalid-value", own < 0 ? start : own, written.fields[written.span.index].name);
}

export function inspect(
  fields: readonly Field[],
  spans: readonly ChecksumSpan[],
  sink: Writing,
  places: WritePlaces,
  value: Self,
  self: Self,
  ctx: object,
): void {
  const { starts, sums, structStart, gaps } = places;
  for (let i = 0; i < spans.length; i++) {
    const span = spans[i];
    const place = sums[span.index];
    if (place === undefined) continue;
    const written = {
      fields,
      span,
      sink,
      covered: coveredBy(span, starts, place.start),
      structStart,
      value,
      self,
      ctx,
    };
    sink.holes?.fill(written.covered.start / 8, written.covered.end / 8);
    if (sink.mender) refreshChecksum(written, place, places);
    else if (sink.gaps && sink.gaps.list.length > gaps!) reconcileGaps(written, gaps!);
    else keepTrue(written);
  }
}

// What is left to do for a struct once its fields are written: `update()` computes its derived fields and checksums, and
// a write sees to it that no checksum is made wrong by bits that the value does not hold.

import { copyBits, extractBits, fillBits } from "../bits/access";
import { asKindOf, type Field, NOTHING, type Self } from "../codec/codec";
import type { Purpose } from "../codec/emitter";
import { type Failure, invalid, locate } from "../failure";
import type { ChecksumPlace, Writing } from "../state/writing";
import { sameValue } from "../values";
import { restoreAsRead, type Written } from "./as-read";
import { computeChecksum, coveredBy } from "./checksum";
import { type ChecksumSpan, derivedValue, type Layout } from "./layout";

/** Where the fields of one struct lie in the output. */
export interface WritePlaces {
  readonly structStart: number;
  /** The output's count of jumps, and its number of kept gaps, at the start of the struct. */
  readonly jumps: number | undefined;
  readonly gaps: number | undefined;
  /** The start of each field, and then the end of the last. */
  readonly starts: number[];
  /** By field: its checksum value, if that is on the wire. */
  readonly sums: (ChecksumPlace | undefined)[];
  /** Whether a callback may look at a checksum. Where that is not known, one may. */
  readonly isWatched: boolean;
}

export function needsFinishing({ fields, checksums }: Layout, purpose: Purpose): boolean {
  if (purpose === "mend") return checksums.length > 0 || fields.some((field) => field.derived);
  return purpose === "keep" ? checksums.length > 0 : checksums.some((span) => span.isFragile);
}

/** The failure for what a callback of `field` threw. One that takes a context, and has none, has most likely missed it. */
function callbackFailure(thrown: unknown, field: Field, position: number, ctx: object): Failure {
  const failure = locate(thrown, "invalid-value", position);
  if (!failure.keys.length) failure.keys.push(field.name);
  const takesContext = field.checksum ? field.checksum.compute.length > 2 : field.derived!.compute.length > 1;
  if (failure.cause && takesContext && ctx === NOTHING)
    failure.note =
      "its callback takes a context and got none: pass ctx, or give its fields to create() of the class around it";
  return failure;
}

function refreshDerived(
  { fields }: Layout,
  sink: Writing,
  { starts }: WritePlaces,
  self: Self,
  ctx: object,
): void {
  for (let i = 0; i < fields.length; i++) {
    const field = fields[i];
    if (field.derived === undefined) continue;
    try {
      sink.mender!.set(sink, self, field.name, derivedValue(field, self, ctx));
    } catch (thrown) {
      sink.mender!.complain(callbackFailure(thrown, field, starts[i], ctx));
    }
  }
}

function refreshChecksum(written: Written, { start, codec }: ChecksumPlace, isWatched: boolean): void {
  const { layout, span, sink, covered, self, ctx } = written;
  const field = layout.fields[span.index];
  const mender = sink.mender!;
  try {
    if (span.isFragile && restoreAsRead(written) === "restored" && codec)
      fillBits(sink.bytes, start, field.checksum!.bits, field.checksum!.lsb, 0);
    const sum = asKindOf(field.codec, computeChecksum(field, sink, covered, true, self, ctx));
    if (!codec) return mender.set(sink, self, field.name, sum);
    if (mender.assign(sink, self, field.name, sum) && isWatched) mender.isUnsure = true;
    // The checksum of a stranger stays as it is, and may be none.
    const stored = self[field.name];
    if (stored !== undefined) sink.overwrite(start, () => codec.write(sink, stored, self, ctx));
  } catch (thrown) {
    mender.complain(callbackFailure(thrown, field, start < 0 ? covered.start : start, ctx));
  }
}

function isRight({ layout, span, sink, covered, self, ctx }: Written): boolean {
  const field = layout.fields[span.index];
  try {
    return sameValue(computeChecksum(field, sink, covered, false, self, ctx), self[field.name]);
  } catch {
    // A write takes a checksum as it stands, and so must not need what only its callback does.
    return false;
  }
}

/** Under `keepGaps`: fills the gaps after all if the checksum is that of the filled ones, as `update()` makes it. */
function reconcileGaps(written: Written, firstGap: number): void {
  const { layout, span, sink, covered } = written;
  const { start, end } = covered;
  const { lsb } = layout.fields[span.index].checksum!;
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
  throw locate(
    failure,
    "invalid-value",
    own < 0 ? start : own,
    written.layout.fields[written.span.index].name,
  );
}

function inspect(
  layout: Layout,
  sink: Writing,
  places: WritePlaces,
  value: Self,
  self: Self,
  ctx: object,
  isWatched: boolean,
): void {
  const { starts, sums, structStart, gaps } = places;
  const spans: readonly ChecksumSpan[] = layout.checksums;
  for (let i = 0; i < spans.length; i++) {
    const span = spans[i];
    const place = sums[span.index];
    if (place === undefined) continue;
    const written = {
      layout,
      span,
      sink,
      covered: coveredBy(span, starts, place.start),
      structStart,
      value,
      self,
      ctx,
    };
    if (sink.mender) refreshChecksum(written, place, isWatched);
    else if (sink.gaps && sink.gaps.list.length > gaps!) reconcileGaps(written, gaps!);
    else keepTrue(written);
  }
}

/** `value` is the caller's object, and `self` the one that callbacks see. */
export function finishStruct(
  layout: Layout,
  sink: Writing,
  places: WritePlaces,
  value: Self,
  self: Self,
  ctx: object,
): void {
  const { mender, output } = sink;
  if (output !== undefined && output.jumps !== (places.jumps ?? 0)) {
    return output.afterwards(places.structStart, {
      derive: mender && (() => refreshDerived(layout, sink, places, self, ctx)),
      inspect: () => inspect(layout, sink, places, value, self, ctx, true),
    });
  }
  if (mender) refreshDerived(layout, sink, places, self, ctx);
  if (!mender?.isStale) inspect(layout, sink, places, value, self, ctx, places.isWatched);
}

// Padding, a NaN or an over-long varint is not always written back as it came. Under a verified checksum that would
// make an unedited value write bytes that its own class refuses. So such a struct keeps the bytes that it was read from.

import { copyBits, extractBits } from "../../bits/access";
import type { Field } from "../../codec/codec";
import { asKindOf } from "../../codec/define";
import type { ChecksumSpan } from "../../codec/finishing";
import { writeAnswering } from "../../state/ends";
import { Reading } from "../../state/reading";
import { Retries } from "../../state/retries";
import { Writing } from "../../state/writing";
import { copyOf, sameBytes, sameValue, type Self, shallowCopy } from "../../values";
import { derivedValue } from "../finishing/derived-value";
import { checksumOf } from "./checksum";
import { type Covered, coveredBytes } from "./compute";

interface Original extends Covered {
  readonly bytes: Uint8Array;
  readonly sum: unknown;
  /** The bits that followed them in their window. */
  readonly following: number;
}

/** By struct, and then by the index of the checksum. */
const originals = new WeakMap<object, Original[]>();

export function keepAsRead(
  field: Field,
  { index }: ChecksumSpan,
  input: Uint8Array,
  { start, end, own }: Covered,
  following: number,
  self: Self,
): void {
  const kept = originals.get(self) ?? [];
  const bytes = extractBits(input, start, end - start, checksumOf(field).lsb);
  const sum = copyOf(self[field.name]);
  kept[index] = { bytes, start: 0, end: end - start, own: own - start, sum, following };
  originals.set(self, kept);
}

/** A checksum of a struct that has just been written. */
export interface Written {
  readonly fields: readonly Field[];
  readonly span: ChecksumSpan;
  readonly sink: Writing;
  readonly covered: Covered;
  readonly structStart: number;
  /** The caller's object, and the one that callbacks see. */
  readonly value: Self;
  readonly self: Self;
  readonly ctx: object;
}

/** The struct with the covered fields as the original bytes give them, if `following` bits come after those. `"unknown"` if they jump. */
function readAgain(written: Written, original: Original, following: number): Self | "unknown" | undefined {
  const { fields, span, sink, covered, structStart, ctx } = written;
  const self = shallowCopy(written.self);
  const source = new Reading(
    original.bytes,
    sink.base - covered.start,
    0,
    original.end + following,
    sink.limits,
  );
  source.structStart = structStart - covered.start;
  try {
    for (const { name, codec } of fields.slice(span.first, span.last + 1))
      self[name] = codec.read(source, self, ctx);
  } catch {
    return source.region && "unknown";
  }
  return source.region ? "unknown" : source.position === original.end ? self : undefined;
}

/** What the original bytes are written as once they have been read. None if they no longer read; `"unknown"` if they jump. */
function rewritten(
  written: Written,
  original: Original,
  withTemps: boolean,
): Uint8Array | "unknown" | undefined {
  const { fields, span, sink, covered, structStart, ctx } = written;
  // What follows is not kept. A field that looks at it has to stop short of it, and one that counts it has to be told.
  let self = readAgain(written, original, 0);
  if (original.following) self ??= readAgain(written, original, original.following);
  if (typeof self !== "object") return self;
  const trial = new Writing(original.bytes.length);
  const place = { start: 0, end: 0, own: -1 };
  trial.origin = sink.base - covered.start;
  Retries.of(trial).isUnedited = true;
  try {
    writeAnswering(trial, () => {
      trial.structStart = structStart - covered.start;
      for (const field of fields.slice(span.first, span.last + 1)) {
        if (withTemps && field.derived?.onEveryWrite) self[field.name] = derivedValue(field, self, ctx);
        field.codec.write(trial, self[field.name], self, ctx);
        if (field === fields[span.index]) place.own = trial.checksum!.start;
      }
      place.end = trial.position;
      trial.position += original.following;
    });
    return coveredBytes(fields[span.index], trial.bytes, place);
  } catch {
    return undefined;
  }
}

/** What the struct was read from, unless its checksum has been edited. */
export function originalOf({ fields, span, value, self }: Written): Original | undefined {
  const original = originals.get(value)?.[span.index];
  return original && sameValue(original.sum, self[fields[span.index].name]) ? original : undefined;
}

/**
 * Puts the bytes that were read in place of those that were written, if the checksum and the fields under it have not
 * been edited. `"lost"` says that they may not have been, but that the bytes cannot be put back.
 */
export function restoreAsRead(written: Written): "restored" | "lost" | undefined {
  const { fields, span, sink, covered, self, ctx } = written;
  const field = fields[span.index];
  const original = originalOf(written);
  if (!original || covered.end < covered.start) return undefined;
  const [now, before] = [
    coveredBytes(field, sink.bytes, covered),
    coveredBytes(field, original.bytes, original),
  ];
  if (sameBytes(now, before)) return undefined;
  const isNow = (bytes: unknown): boolean => bytes instanceof Uint8Array && sameBytes(bytes, now);
  const again = sink.retries?.isUnedited ? now : rewritten(written, original, false);
  if (!isNow(again)) {
    const hasTemps = fields.some(({ derived }) => derived?.onEveryWrite);
    return again === "unknown" || (hasTemps && isNow(rewritten(written, original, true)))
      ? "lost"
      : undefined;
  }
  // The checksum may rest on the context, or on other fields, too.
  if (!sameValue(asKindOf(field.codec, checksumOf(field).compute(before, self, ctx)), original.sum))
    return undefined;
  if (covered.end - covered.start !== original.end) return "lost";
  copyBits(original.bytes, 0, sink.bytes, covered.start, original.end, checksumOf(field).lsb);
  return "restored";
}

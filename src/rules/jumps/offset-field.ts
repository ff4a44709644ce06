import type { Reference } from "../../codec/env";
import type { Writing } from "../../state/writing";
import { isObject, isWhole, type Self } from "../../values";
import type { OffsetField } from "./output/target";

/** The structs that were read with an offset of 0. In any other, that is more likely only what the field started as. */
const readAtZero = new WeakSet<object>();

export function noteReadAtZero(reference: Reference, self: Self): void {
  const owner = reference.ownerIn(self);
  if (isObject(owner)) readAtZero.add(owner);
}

/** In a pass of `update()`: the field that holds the offset, if that may be set. One that is also a size or a tag may not. */
export function offsetFieldOf(
  reference: Reference | undefined,
  sink: Writing,
  self: Self,
): OffsetField | undefined {
  const { mender } = sink;
  if (!mender || !reference?.mendable || reference.field.uses.has("exact")) return undefined;
  const owner = reference.ownerIn(self);
  if (!owner || !mender.owns(sink, owner)) return undefined;
  const { name, codec } = reference.field;
  const isBig = codec.kind === "bigint" || (codec.kind === "unknown" && typeof owner[name] === "bigint");
  const stored = isBig && typeof owner[name] === "bigint" ? Number(owner[name]) : owner[name];
  const { moves, movesAll } = mender.mending;
  const mayStay = !movesAll && isWhole(stored, 0, sink.limits.outputBytes);
  const move = mayStay ? moves?.get(owner, name) : mender.move(owner, name);
  return { owner, name, isBig, isUnset: stored === 0 && !readAtZero.has(owner), move };
}

import { countRule, readAllRule, terminatedRule, untilRule } from "../src/rules/extent";
import { bitLengthRule, byteLengthRule, maxByteLengthRule } from "../src/rules/windows/window";
import { attribute } from "./attribute";
import type { Amount, AmountOrPrefix, AnySelf, Attribute, Context } from "./typing";

/**
 * How many items a collection has: bytes for `bytes`, code units for a string.
 *
 * @example `@array(u16) @count("n") ports!: number[]`
 */
export function count<S = AnySelf, C = Context>(amount: AmountOrPrefix<S, C>): Attribute<S> {
  return attribute(countRule, { kind: "count", amount });
}

/**
 * A window, in bytes, that the value must fill exactly and cannot read past.
 * A collection with no other extent fills it.
 */
export function byteLength<S = AnySelf, C = Context>(amount: AmountOrPrefix<S, C>): Attribute<S> {
  return attribute(byteLengthRule, { kind: "byteLength", amount });
}

/**
 * A window that the end of the input, or of the window around it, may cut short, as a snap length does to a packet.
 * A shorter value can be written only if nothing follows it there.
 */
export function maxByteLength<S = AnySelf, C = Context>(amount: Amount<S, C>): Attribute<S> {
  return attribute(maxByteLengthRule, { kind: "maxByteLength", amount });
}

/** As {@link byteLength}, in bits. */
export function bitLength<S = AnySelf, C = Context>(amount: AmountOrPrefix<S, C>): Attribute<S> {
  return attribute(bitLengthRule, { kind: "bitLength", amount });
}

/** The collection runs through the first item that matches, and keeps it. */
export function until<S = AnySelf, C = Context, Item = AnySelf>(
  isLast: (item: Item, self: NoInfer<S>, ctx: C) => boolean,
): Attribute<S> {
  return attribute(untilRule, { kind: "until", fn: isLast });
}

/**
 * The collection runs up to a sentinel, which is on the wire but not in the value.
 *
 * @example `@string() @terminated(0) name!: string`
 */
export function terminated<S = AnySelf>(value: unknown): Attribute<S> {
  return attribute(terminatedRule, { kind: "terminated", value });
}

/** The collection runs to the end of the window, or of the input. */
export const readAll: Attribute<unknown> = /* @__PURE__ */ attribute(readAllRule, { kind: "readAll" });

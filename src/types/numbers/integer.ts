import type { Type } from "../../records/typing";
import type { Style } from "../../bits/access";
import type { Cursor } from "../../bits/cursor";
import { atLeast, exactly } from "../../bits/size";
import type { Codec } from "../../codec/codec";
import { defineCodec } from "../../codec/define";
import { type Env, type Quantity, styleOf } from "../../codec/env";
import { defineType } from "../../codec/type";
import { misdefined, show } from "../../failure";
import { isWhole } from "../../values";
import {
  leastWidth,
  NUMBER_BITS,
  readInteger,
  type Representation,
  requireInteger,
  writeInteger,
} from "./integer-bits";
import { emitReadNumber, emitReadVariable, emitWriteNumber, emitWriteVariable } from "./integer-emit";

function fixedWidth(width: number, style: Style, representation: Representation): Codec {
  const { signed, big } = representation;
  return defineCodec({
    kind: big ? "bigint" : "number",
    signed,
    ...exactly(width),
    shape: { is: "integer" },
    lsb: style.lsb,
    read: (source) => readInteger(source, width, style, representation),
    write: (sink, value) => writeInteger(sink, value, width, style, representation),
    emitRead: (code) => (big ? big.emitRead : emitReadNumber)(code, width, style, signed),
    emitWrite: (code, value) => (big ? big.emitWrite : emitWriteNumber)(code, value, width, style, signed),
  });
}

function variableWidth(bits: Quantity, most: number, style: Style, representation: Representation): Codec {
  function checked(cursor: Cursor, width: number): number {
    if (width > most) throw cursor.fail(`@bits is ${width}, but the type holds ${most}`);
    return width;
  }
  function neededFor(value: unknown): number {
    requireInteger(value, representation.big);
    return Math.min(most, leastWidth(value, representation.signed));
  }
  return defineCodec({
    kind: representation.big ? "bigint" : "number",
    signed: representation.signed,
    ...atLeast(0),
    shape: {
      is: "integer",
      packing: bits.reference && { width: bits.reference, most, style, representation },
    },
    lsb: style.lsb,
    read: (source, self, ctx) =>
      readInteger(source, checked(source, bits.evaluate(source, self, ctx)), style, representation),
    write(sink, value, self, ctx) {
      requireInteger(value, representation.big);
      const width = bits.writeAtLeast(sink, sink.mender ? neededFor(value) : 0, self, ctx);
      writeInteger(sink, value, checked(sink, width), style, representation);
    },
    emitRead(code) {
      const width = bits.emitEvaluate(code);
      code.require(`${width} <= ${most}`);
      return emitReadVariable(code, width, style, representation);
    },
    emitWrite(code, value) {
      const width = bits.emitWriteAtLeast(code, code.mends ? code.local(code.call(neededFor, value)) : "0");
      code.require(`${width} <= ${most}`);
      emitWriteVariable(code, value, width, style, representation);
    },
  });
}

/** An integer of `width` bits, or as many as `@bits` says, which may be `most` at most. */
export function integerCodec(env: Env, width: number, representation: Representation, most = width): Codec {
  const { bits } = env;
  if (bits && bits.constant === undefined) return variableWidth(bits, most, styleOf(env), representation);
  const narrowed = bits?.constant ?? width;
  if (narrowed > most) {
    const wider =
      narrowed > NUMBER_BITS
        ? `${representation.signed ? "bigInt" : "bigUint"}(${narrowed})`
        : "a wider type";
    throw misdefined(`@bits(${narrowed}) is more than the ${most} that the type holds; use ${wider}`);
  }
  return fixedWidth(narrowed, styleOf(env), representation);
}

export function integer<T>(width: number, signed: boolean, big: Representation["big"]): Type<T> {
  const name = `${signed ? "i" : "u"}${width}`;
  return defineType({
    name,
    takesBits: true,
    build(env) {
      if (!isWhole(width))
        throw misdefined(`an integer cannot be ${show(width)} bits wide; give a whole number`);
      if (!big && width > NUMBER_BITS) {
        throw misdefined(
          `a number holds ${NUMBER_BITS} bits at most; use ${signed ? "bigInt" : "bigUint"}(${width})`,
        );
      }
      return integerCodec(env, width, { signed, big });
    },
  });
}

/** An unsigned integer of up to 53 bits. */
export const uint = (width: number): Type<number> => integer(width, false, false);
/** A two's complement integer of up to 53 bits. */
export const int = (width: number): Type<number> => integer(width, true, false);

/** An unsigned 8-bit integer. */
export const u8: Type<number> = /* @__PURE__ */ uint(8);
/** An unsigned 16-bit integer. */
export const u16: Type<number> = /* @__PURE__ */ uint(16);
/** An unsigned 24-bit integer. */
export const u24: Type<number> = /* @__PURE__ */ uint(24);
/** An unsigned 32-bit integer. */
export const u32: Type<number> = /* @__PURE__ */ uint(32);
/** A signed 8-bit integer. */
export const i8: Type<number> = /* @__PURE__ */ int(8);
/** A signed 16-bit integer. */
export const i16: Type<number> = /* @__PURE__ */ int(16);
/** A signed 24-bit integer. */
export const i24: Type<number> = /* @__PURE__ */ int(24);
/** A signed 32-bit integer. */
export const i32: Type<number> = /* @__PURE__ */ int(32);

import type { Type } from "../../decorators/typing";
import type { Style } from "../bits/access";
import type { Cursor } from "../bits/cursor";
import type { Writing } from "../state/writing";
import type { Reading } from "../state/reading";
import type { Amount } from "../codec/amount";
import { atLeast, type Codec, defineCodec, exactly } from "../codec/codec";
import type { ReadEmitter, WriteEmitter } from "../codec/emitter";
import { defineType, type Env, misdefined, styleOf } from "../codec/type";
import { invalid, plural, show, unexpected } from "../failure";
import { isWhole } from "../values";

/** The widest integer that a `number` holds exactly. */
export const NUMBER_BITS = 53;

interface Representation {
  readonly signed: boolean;
  readonly big: boolean;
}

/** Powers of two up to 2^53, as `**` is slow for a variable exponent. */
const POWERS = /* @__PURE__ */ Array.from({ length: NUMBER_BITS + 1 }, (_, n) => 2 ** n);

export function requireInteger(value: unknown, big: boolean): asserts value is number | bigint {
  if (big ? typeof value !== "bigint" : !Number.isInteger(value))
    throw unexpected(big ? "a bigint" : "an integer", value);
}

function readInteger(
  source: Reading,
  width: number,
  style: Style,
  { signed, big }: Representation,
): number | bigint {
  if (big) {
    const raw = source.bigUint(width, style);
    return signed ? BigInt.asIntN(width, raw) : raw;
  }
  const raw = source.uint(width, style);
  return signed && raw * 2 >= POWERS[width] ? raw - POWERS[width] : raw;
}

export function writeInteger(
  sink: Writing,
  value: unknown,
  width: number,
  style: Style,
  { signed, big }: Representation,
): void {
  requireInteger(value, big);
  if (typeof value === "bigint") {
    if ((signed ? BigInt.asIntN(width, value) : BigInt.asUintN(width, value)) === value)
      return sink.bigUint(width, style, value);
  } else if (
    signed && width
      ? value * 2 >= -POWERS[width] && value * 2 < POWERS[width]
      : value >= 0 && value < POWERS[width]
  ) {
    return sink.uint(width, style, value);
  }
  const span = 1n << BigInt(width);
  const least = signed ? -span / 2n : 0n;
  const range = width > 64 ? "" : ` (${least} to ${least + span - 1n})`;
  throw invalid(`${show(value)} does not fit ${plural(width, signed ? "signed bit" : "bit")}${range}`);
}

function leastWidth(value: number | bigint, signed: boolean): number {
  const magnitude = value >= 0 ? value : typeof value === "bigint" ? ~value : -value - 1;
  const digits = magnitude ? magnitude.toString(2).length : 0;
  return signed && value ? digits + 1 : digits;
}

/** Lets two 32-bit halves become a bigint or a float, and back, without arithmetic on bigints. */
const halves = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** Emits a field of 33 to 64 bits as two reads, and returns the top and bottom parts and the bottom's width. */
function emitHalves(code: ReadEmitter, width: number, style: Style): [string, string, number] {
  const [first, second] = [code.local(code.bits(32, style)), code.local(code.bits(width - 32, style))];
  return style.little ? [second, first, 32] : [first, second, width - 32];
}

/** The inverse of {@link emitHalves}. `split` gives the top and bottom parts for a bottom of that width. */
function emitWriteHalves(
  code: WriteEmitter,
  width: number,
  style: Style,
  split: (lowWidth: number) => string[],
): void {
  const [high, low] = split(style.little ? 32 : width - 32).map((part) => code.local(part));
  code.bits(32, style, style.little ? low : high);
  code.bits(width - 32, style, style.little ? high : low);
}

type Wide = "BigInt64" | "BigUint64" | "Float64";

export function emitRead64(code: ReadEmitter, style: Style, as: Wide): string {
  const [high, low] = emitHalves(code, 64, style);
  const view = code.constant(halves);
  code.line(`${view}.setInt32(0, ${high}); ${view}.setInt32(4, ${low});`);
  return code.local(`${view}.get${as}(0)`);
}

export function emitWrite64(code: WriteEmitter, value: string, style: Style, as: Wide): void {
  const view = code.constant(halves);
  code.line(`${view}.set${as}(0, ${value});`);
  emitWriteHalves(code, 64, style, () => [`${view}.getInt32(0)`, `${view}.getInt32(4)`]);
}

function emitReadNumber(code: ReadEmitter, width: number, style: Style, signed: boolean): string {
  const extend = (raw: string, bits: number): string =>
    signed ? `${raw} << ${32 - bits} >> ${32 - bits}` : bits === 32 ? `${raw} >>> 0` : raw;
  if (width <= 32) return code.local(extend(code.bits(width, style), width));
  const [high, low, lowWidth] = emitHalves(code, width, style);
  return code.local(`(${extend(high, width - lowWidth)}) * ${2 ** lowWidth} + (${low} >>> 0)`);
}

function emitWriteNumber(
  code: WriteEmitter,
  value: string,
  width: number,
  style: Style,
  signed: boolean,
): void {
  if (width <= 32) {
    const spare = 32 - width;
    const kept =
      signed && width
        ? `${value} << ${spare} >> ${spare}`
        : spare
          ? `${value} & ${2 ** width - 1}`
          : `${value} >>> 0`;
    code.require(`(${kept}) === ${value}`);
    return code.bits(width, style, value);
  }
  const least = signed ? -(2 ** (width - 1)) : 0;
  code.require(`Number.isInteger(${value}) && ${value} >= ${least} && ${value} < ${least + 2 ** width}`);
  emitWriteHalves(code, width, style, (lowWidth) => [`Math.floor(${value} / ${2 ** lowWidth})`, value]);
}

function fixedWidth(width: number, style: Style, representation: Representation): Codec {
  const { signed, big } = representation;
  return defineCodec({
    kind: big ? "bigint" : "number",
    signed,
    ...exactly(width),
    lsb: style.lsb,
    read: (source) => readInteger(source, width, style, representation),
    write: (sink, value) => writeInteger(sink, value, width, style, representation),
    emitRead(code) {
      if (width <= NUMBER_BITS) {
        const value = emitReadNumber(code, width, style, signed);
        return big ? code.local(`BigInt(${value})`) : value;
      }
      if (width !== 64) code.decline("it is wider than 64 bits");
      return emitRead64(code, style, signed ? "BigInt64" : "BigUint64");
    },
    emitWrite(code, value) {
      if (big) code.require(`typeof ${value} === "bigint"`);
      if (width <= NUMBER_BITS)
        return emitWriteNumber(code, big ? code.local(`Number(${value})`) : value, width, style, signed);
      if (width !== 64) code.decline("it is wider than 64 bits");
      code.require(`BigInt.${signed ? "asIntN" : "asUintN"}(64, ${value}) === ${value}`);
      emitWrite64(code, value, style, "BigUint64");
    },
  });
}

function variableWidth(bits: Amount, most: number, style: Style, representation: Representation): Codec {
  function checked(cursor: Cursor, width: number): number {
    if (width > most) throw cursor.fail(`@bits is ${width}, but the type holds ${most}`);
    return width;
  }
  return defineCodec({
    kind: representation.big ? "bigint" : "number",
    signed: representation.signed,
    ...atLeast(0),
    lsb: style.lsb,
    read: (source, self, ctx) =>
      readInteger(source, checked(source, bits.read(source, self, ctx)), style, representation),
    write(sink, value, self, ctx) {
      requireInteger(value, representation.big);
      const needed = sink.mender ? Math.min(most, leastWidth(value, representation.signed)) : 0;
      writeInteger(
        sink,
        value,
        checked(sink, bits.writeAtLeast(sink, needed, self, ctx)),
        style,
        representation,
      );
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

function integer<T>(width: number, signed: boolean, big: boolean): Type<T> {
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
/** An unsigned integer of any width, as a `bigint`. */
export const bigUint = (width: number): Type<bigint> => integer(width, false, true);
/** A two's complement integer of any width, as a `bigint`. */
export const bigInt = (width: number): Type<bigint> => integer(width, true, true);

/** An unsigned 8-bit integer. */
export const u8: Type<number> = /* @__PURE__ */ uint(8);
/** An unsigned 16-bit integer. */
export const u16: Type<number> = /* @__PURE__ */ uint(16);
/** An unsigned 24-bit integer. */
export const u24: Type<number> = /* @__PURE__ */ uint(24);
/** An unsigned 32-bit integer. */
export const u32: Type<number> = /* @__PURE__ */ uint(32);
/** An unsigned 64-bit integer, as a `bigint`. */
export const u64: Type<bigint> = /* @__PURE__ */ bigUint(64);
/** An unsigned 128-bit integer, as a `bigint`. */
export const u128: Type<bigint> = /* @__PURE__ */ bigUint(128);
/** A signed 8-bit integer. */
export const i8: Type<number> = /* @__PURE__ */ int(8);
/** A signed 16-bit integer. */
export const i16: Type<number> = /* @__PURE__ */ int(16);
/** A signed 24-bit integer. */
export const i24: Type<number> = /* @__PURE__ */ int(24);
/** A signed 32-bit integer. */
export const i32: Type<number> = /* @__PURE__ */ int(32);
/** A signed 64-bit integer, as a `bigint`. */
export const i64: Type<bigint> = /* @__PURE__ */ bigInt(64);
/** A signed 128-bit integer, as a `bigint`. */
export const i128: Type<bigint> = /* @__PURE__ */ bigInt(128);

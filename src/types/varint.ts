import type { Type } from "../../decorators/typing";
import { naturalStyle, type Style } from "../bits/access";
import type { Writing } from "../state/writing";
import type { Reading } from "../state/reading";
import { atLeast, defineCodec } from "../codec/codec";
import { defineType, type Env, misdefined, styleOf } from "../codec/type";
import { type Failure, invalid, malformed, show } from "../failure";
import { requireInteger } from "./integer";

/** An integer type whose values are numbers, and which refuses what a `number` cannot hold exactly. */
export interface VariableInteger extends Type<number> {
  /** The same encoding, with `bigint` values. */
  readonly big: Type<bigint>;
}

const ENCODING = Symbol.for("bitwright.encoding");

/** The encoding behind a variable-length integer type, for another encoding to build on. */
export const encodingOf = (type: unknown): ((env: Env) => IntegerEncoding) | undefined =>
  (type as { [ENCODING]?: (env: Env) => IntegerEncoding } | undefined)?.[ENCODING];

/** An encoding of integers. Both directions use a `number` while one is exact, and a `bigint` only beyond. */
export interface IntegerEncoding {
  readonly signed?: boolean;
  readonly minBits: number;
  read(source: Reading): number | bigint;
  write(sink: Writing, value: number | bigint): void;
}

const MAX_SAFE = Number.MAX_SAFE_INTEGER;

/** `value` as a number if that is exact. */
export const narrow = (value: bigint): number | bigint =>
  value >= -MAX_SAFE && value <= MAX_SAFE ? Number(value) : value;

/** Makes both forms of a variable-length integer from one encoding. */
export function variableInteger(
  name: string,
  build: (env: Env) => IntegerEncoding,
  takesBits = false,
): VariableInteger {
  const form = <T>(big: boolean): Type<T> =>
    defineType({
      name,
      takesBits,
      build(env) {
        const encoding = build(env);
        return defineCodec({
          kind: big ? "bigint" : "number",
          signed: encoding.signed ?? false,
          ...atLeast(encoding.minBits),
          lossy: true,
          read(source) {
            const value = encoding.read(source);
            if (big) return BigInt(value);
            const exact = typeof value === "bigint" ? narrow(value) : value;
            if (typeof exact === "bigint")
              throw malformed(`${exact} is too large for a number; use ${name}.big`);
            return exact;
          },
          write(sink, value) {
            requireInteger(value, big);
            if (typeof value === "bigint") return encoding.write(sink, narrow(value));
            if (!Number.isSafeInteger(value))
              throw invalid(`${value} is too large to be exact; use ${name}.big`);
            encoding.write(sink, value);
          },
        });
      },
    });
  return Object.assign(form<number>(false), { big: form<bigint>(true), [ENCODING]: build });
}

const outOfRange = (value: number | bigint, name: string): Failure =>
  invalid(`${show(value)} is out of range for ${name}`);

/** The widest LEB128 without `@bits`. Some bound is needed, or an endless one would be read for ever. */
const LEB128_BITS = 1024;

function leb128Encoding(env: Env, signed: boolean): IntegerEncoding {
  if (env.bits && !env.bits.constant)
    throw misdefined("@bits on a LEB128 bounds its value; give it a number above 0");
  const width = env.bits?.constant ?? LEB128_BITS;
  const style = naturalStyle(styleOf(env).lsb);
  const name = `a ${width}-bit ${signed ? "sleb128" : "leb128"}`;
  const bound = 2 ** (signed ? width - 1 : width);
  function fits(value: number | bigint): boolean {
    if (typeof value === "number") return value < bound && value >= (signed ? -bound : 0);
    return (signed ? BigInt.asIntN(width, value) : BigInt.asUintN(width, value)) === value;
  }

  return {
    signed,
    minBits: 8,
    read(source) {
      let small = 0;
      let large: bigint | undefined;
      for (let shift = 0, scale = 1; shift < width; shift += 7, scale *= 128) {
        const byte = source.uint(8, style);
        const group = signed && byte >= 0x40 && byte < 0x80 ? byte - 0x80 : byte & 0x7f;
        if (shift < 49) small += group * scale;
        else large = (large ?? BigInt(small)) + (BigInt(group) << BigInt(shift));
        if (byte >= 0x80) continue;
        if (fits(large ?? small)) return large ?? small;
        break;
      }
      throw malformed(`overflows ${name}`);
    },
    write(sink, value) {
      if (!fits(value)) throw outOfRange(value, name);
      for (let rest = value, more = true; more;) {
        const group = typeof rest === "bigint" ? Number(rest & 0x7fn) : rest & 0x7f;
        rest = typeof rest === "bigint" ? narrow(rest >> 7n) : Math.floor(rest / 128);
        more = rest !== (signed && group >= 0x40 ? -1 : 0);
        sink.uint(8, style, more ? group | 0x80 : group);
      }
    },
  };
}

function quicEncoding(env: Env): IntegerEncoding {
  const style: Style = { lsb: styleOf(env).lsb, little: false };
  return {
    minBits: 8,
    read(source) {
      const first = source.uint(8, style);
      const top = first & 0x3f;
      if (first < 0xc0) {
        const width = (8 << (first >> 6)) - 8;
        return (top << width) | source.uint(width, style);
      }
      source.require(56);
      const high = (top << 24) | source.uint(24, style);
      const low = source.uint(32, style);
      return high < 0x200000 ? high * 0x100000000 + low : (BigInt(high) << 32n) | BigInt(low);
    },
    write(sink, value) {
      if (value < 0 || value >= 2 ** 62) throw outOfRange(value, "quicVarint");
      if (typeof value === "bigint") return sink.bigUint(64, style, (3n << 62n) | value);
      if (value < 0x40) return sink.uint(8, style, value);
      if (value < 0x4000) return sink.uint(16, style, 0x4000 + value);
      if (value < 0x40000000) return sink.uint(32, style, 0x80000000 + value);
      sink.uint(32, style, 0xc0000000 + Math.floor(value / 0x100000000));
      sink.uint(32, style, value);
    },
  };
}

/** Unsigned LEB128, the varint of protobuf, WebAssembly and .NET. `@bits(32)` bounds it to 32 bits and 5 bytes. */
export const leb128: VariableInteger = /* @__PURE__ */ variableInteger(
  "leb128",
  (env) => leb128Encoding(env, false),
  true,
);
/** Signed LEB128, as in DWARF and WebAssembly. */
export const sleb128: VariableInteger = /* @__PURE__ */ variableInteger(
  "sleb128",
  (env) => leb128Encoding(env, true),
  true,
);
/** The variable-length integer of QUIC (RFC 9000): 1, 2, 4 or 8 bytes, up to 2^62 - 1. */
export const quicVarint: VariableInteger = /* @__PURE__ */ variableInteger("quicVarint", quicEncoding);

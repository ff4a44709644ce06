import type { Type } from "../../../decorators/typing";
import { fillBits } from "../../bits/access";
import { type Codec, defineCodec, traitsOf } from "../../codec/codec";
import { updateAdvice } from "../../codec/reference";
import { defineType, type Env, extentOf, misdefined, styleOf } from "../../codec/type";
import { formatSize, invalid, malformed, show, unexpected } from "../../failure";
import { isWhole } from "../../values";
import { encodeText, type Encoding, type TextCodec, textCodec } from "./encodings";
import { type Content, emitCopy, runCodec } from "./run";

/** How a string fills its field. */
export interface StringOptions {
  /** `true`: NULs fill the size, and the text ends at the first. `"terminated"`: there must be at least one. */
  readonly padded?: boolean | "terminated";
}

function plainText(text: TextCodec): Content {
  return {
    kind: "string",
    unit: text.unit,
    decode: text.decode,
    emitDecode(code, start, length) {
      return code.call(this.decode, "b", start, length);
    },
    encode(value) {
      if (typeof value !== "string") throw unexpected("a string", value);
      return encodeText(text, value);
    },
    sentinel(value) {
      if (text.unit === 1 && isWhole(value, 0, 255)) return Uint8Array.of(value);
      const spelled = isWhole(value, 0, 0x10ffff) ? String.fromCodePoint(value) : value;
      if (!spelled || typeof spelled !== "string")
        throw misdefined(`@terminated on a string takes a code unit or some text, not ${show(value)}`);
      return encodeText(text, spelled);
    },
    emitPut(code, value, gap) {
      code.needsScratch("overreaches");
      code.require(`typeof ${value} === "string"`);
      code.requireBytes(`${gap} + ${value}.length * ${text.growth}`);
      return code.local(code.call(text.put, "b", `p + ${gap}`, value));
    },
  };
}

function paddedText(env: Env, text: TextCodec, needsNul: boolean): Codec {
  const { unit } = text;
  const extent = extentOf(env, "string");
  const style = styleOf(env);
  const size =
    extent.kind === "count"
      ? { amount: extent.amount, unit: unit * 8 }
      : extent.kind === "rest" && env.window;
  if (!size) throw misdefined("a padded string needs a size; give it @count or @byteLength");

  function decode(bytes: Uint8Array, start: number, length: number): string {
    let used = 0;
    for (; used < length; used += unit) {
      let seen = 0;
      for (let i = 0; i < unit; i++) seen |= bytes[start + used + i];
      if (!seen) break;
    }
    if (needsNul && length && used === length) throw malformed("has no NUL to end it");
    return text.decode(bytes, start, used);
  }

  const content = { ...plainText(text), decode };
  const run = runCodec(extent, content, style);
  const { lsb } = style;
  const { amount } = size;
  /** A window writes its own prefix. */
  const isMeasured = extent.kind === "rest" && amount.prefix !== undefined;
  const [unitBits, nulBits] = [unit * 8, needsNul ? unit * 8 : 0];

  function encode(value: unknown): Uint8Array {
    const encoded = content.encode(value);
    const nul = (value as string).indexOf("\0");
    if (nul >= 0) throw invalid(`holds a NUL at index ${nul}, where reading would end it`);
    return encoded;
  }

  /** The least that the amount can say. A field of no bits holds empty text, even without a NUL. */
  const leastOf = (needed: number, { length }: Uint8Array): number =>
    length || amount.prefix ? needed / size.unit : 0;

  /** The bits after the text in a field of `bits`. */
  function spareBits({ length }: Uint8Array, bits: number): number {
    const needed = length * 8 + nulBits;
    if (bits < needed && (bits || length)) {
      throw invalid(
        `needs ${formatSize(needed)}${needsNul ? " with its NUL" : ""}, but has room for ${bits / 8}`,
        amount.reference && updateAdvice(env, amount.reference),
      );
    }
    if (bits % unitBits) throw invalid(`${formatSize(bits)} is not a whole number of code units`);
    return bits - length * 8;
  }

  return defineCodec({
    ...traitsOf(run),
    lossy: true,
    read: run.read,
    emitRead: run.emitRead,
    write(sink, value, self, ctx) {
      const encoded = encode(value);
      const needed = encoded.length * 8 + nulBits;
      const bits = isMeasured
        ? needed
        : amount.writeAtLeast(sink, leastOf(needed, encoded), self, ctx) * size.unit;
      const spare = spareBits(encoded, bits);
      sink.bitRun(encoded, 0, encoded.length * 8, lsb);
      sink.fill(Math.min(spare, unitBits), lsb);
      sink.gap(Math.max(spare - unitBits, 0), lsb);
    },
    emitWrite(code, value) {
      const encoded = code.local(code.call(encode, value));
      const needed = code.local(`${encoded}.length * 8 + ${nulBits}`);
      const bits = isMeasured
        ? needed
        : `${amount.emitWriteAtLeast(code, code.local(code.call(leastOf, needed, encoded)))} * ${size.unit}`;
      const spare = code.local(code.call(spareBits, encoded, bits));
      emitCopy(code, encoded, lsb);
      const start = code.span(code.local(`${spare} / 8`), 8, lsb);
      code.line(`${code.call(fillBits, "b", start, spare, `${lsb}`, "0")};`);
      code.keepGap(`Math.max(${spare} - ${unitBits}, 0)`, lsb, 0);
    },
  });
}

/**
 * Text, up to an extent that counts code units. It is strict both ways, and a BOM is kept.
 * UTF-16 and UTF-32 follow `@endian`.
 *
 * @example `@string() @count(u8) name!: string`
 */
export function string(encoding: Encoding = "utf-8", { padded }: StringOptions = {}): Type<string> {
  return defineType({
    name: "string",
    takesExtent: true,
    build(env) {
      const style = styleOf(env);
      const text = textCodec(encoding, style.little);
      if (!text)
        throw misdefined(
          `${show(encoding)} is not an encoding; use "utf-8", "utf-16", "utf-32", "ascii" or "latin1"`,
        );
      return padded
        ? paddedText(env, text, padded === "terminated")
        : runCodec(extentOf(env, "string"), plainText(text), style);
    },
  });
}

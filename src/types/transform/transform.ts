import type { AnySelf, Around, Context, Type, TypeLike } from "../../records/typing";
import { toByteView } from "../../bits/bit-slice";
import { callbackOf } from "../../codec/around";
import type { Codec } from "../../codec/codec";
import { defineCodec, traitsOf } from "../../codec/define";
import { type Env, extentOf, inside, requireWholeType, styleOf } from "../../codec/env";
import { defineType } from "../../codec/type";
import { locate, show } from "../../failure";
import type { Reading } from "../../state/reading";
import type { Writing } from "../../state/writing";
import { isBytes, sameBytes, type Self } from "../../values";
import { bytes, RAW } from "../runs/bytes";
import { runCodec } from "../runs/run";
import { countExpansion, outputOf, readDecoded, writeDecoded } from "./decoded";
import { Spellings } from "./spellings";

/** The two directions of a `transform`. Both must be pure and leave their argument as it is. Either may throw to refuse. */
export interface Transformation<S = AnySelf, C = Context> {
  /** From the bytes on the wire to those that the type reads. */
  decode(bytes: Uint8Array, self: S, ctx: C, around: Around): Uint8Array;
  /** The inverse. */
  encode(bytes: Uint8Array, self: S, ctx: C, around: Around): Uint8Array;
}

type Direction = (bytes: Uint8Array, self: Self, ctx: object) => Uint8Array;

function directionOf(given: Transformation, name: keyof Transformation): Direction {
  const fn = callbackOf<(...args: unknown[]) => unknown>(
    given?.[name]?.bind?.(given),
    `transform's ${name}`,
    3,
  );
  return (input, self, ctx) => {
    const output = fn(input, self, ctx);
    if (!isBytes(output)) throw new TypeError(`transform's ${name} gave ${show(output)}, not a Uint8Array`);
    return toByteView(output);
  };
}

/** What `bytes` would read from them, which needs no input of its own. */
const asValue = (decoded: Uint8Array, stored: Uint8Array, { copy }: Reading): unknown =>
  decoded === stored ? stored : RAW.decode(decoded, 0, decoded.length, copy);

function transformCodec(type: unknown, given: Transformation, env: Env): Codec {
  requireWholeType(env);
  const [decode, encode] = [directionOf(given, "decode"), directionOf(given, "encode")];
  const raw = runCodec(extentOf(env, "transform"), RAW, styleOf(env));
  const earlier = env.earlier && Object.assign(env.earlier.slice(), { liesElsewhere: true });
  const inner = env.resolve(type, { ...inside(env), earlier, bits: env.bits, window: { unit: 8 } });
  const output = outputOf(inner);

  // A mask is its own inverse, and so gives the same bytes again by itself.
  const spellings = given.decode === given.encode ? undefined : new Spellings();

  function fromRaw(
    stored: Uint8Array,
    source: Reading,
    start: number,
    into: unknown,
    self: Self,
    ctx: object,
  ): unknown {
    const decoded = decode(stored, self, ctx);
    countExpansion(source, stored.length, decoded.length);
    const value =
      type === bytes
        ? asValue(decoded, stored, source)
        : readDecoded(inner, decoded, source, start, self, ctx, into);
    spellings?.keep(value, self, stored, source);
    return value;
  }

  function decodesTo(stored: Uint8Array, decoded: Uint8Array, self: Self, ctx: object): boolean {
    try {
      return sameBytes(decode(stored, self, ctx), decoded);
    } catch {
      // The input may have been used for something else since.
      return false;
    }
  }

  function toRaw(value: unknown, sink: Writing, self: Self, ctx: object): Uint8Array {
    const decoded = writeDecoded(output, sink, value, self, ctx);
    sink.mender?.lookAround(ctx);
    const stored = spellings?.of(value, self);
    return stored && decodesTo(stored, decoded, self, ctx) ? stored : encode(decoded, self, ctx);
  }

  const { kind, signed, prototype, fields, classes, item, fit, adopt } = inner;
  return defineCodec({
    ...traitsOf(raw),
    ...{ kind, signed, prototype, fields, classes, item, fit, adopt },
    lossy: true,
    shape: { is: "wrapper", inner: () => [inner], remembers: "struct" },
    apart: [inner],
    read(source, self, ctx, into) {
      const start = source.position;
      const stored = raw.read(source, self, ctx) as Uint8Array;
      try {
        return fromRaw(stored, source, start, into, self, ctx);
      } catch (thrown) {
        throw locate(thrown, "parse", start);
      }
    },
    write: (sink, value, self, ctx) => raw.write(sink, toRaw(value, sink, self, ctx), self, ctx),
    emitRead(code, into) {
      const stored = code.read(raw);
      return code.local(code.callback(fromRaw, stored, code.syncCursor(), "0", into ?? "undefined"));
    },
    emitWrite: (code, value) => code.write(raw, code.local(code.callback(toRaw, value, code.syncCursor()))),
  });
}

/**
 * `type`, in bytes that are masked, stuffed or compressed. It takes an extent like `bytes`, which is that of the bytes on
 * the wire, and `type` must fill what they decode to.
 *
 * @example `@transform(Packet, cobs) @terminated(0) packet!: Packet`
 */
export function transform<T, S = AnySelf, C = Context>(
  type: TypeLike<T, NoInfer<S>>,
  transformation: Transformation<NoInfer<S>, C>,
): Type<T, S> {
  return defineType({
    name: "transform",
    takesBits: true,
    takesExtent: true,
    build: (env) => transformCodec(type, transformation as Transformation, env),
  });
}

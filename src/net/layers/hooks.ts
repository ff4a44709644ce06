// No attribute tells a read from a write, runs before `update()` goes into a field, or looks ahead at a known size, so
// these are written against the engine.
import { custom, type Type, type TypeLike } from "../..";
import { exactly } from "../../bits/size";
import type { Codec } from "../../codec/codec";
import { defineCodec } from "../../codec/define";
import { defineType } from "../../codec/type";
import { invalid } from "../../failure";
import { surround } from "../../rules/surround";

type Callback<Result> = (self: never, ctx: never) => Result;

const NOTHING = {
  kind: "unknown",
  ...exactly(0),
  read() {},
  write() {},
  emitRead: () => "undefined",
  emitWrite() {},
} as const;

/** `type`, after a step of no bits that does nothing but for the given parts. */
export function afterStep<T>(
  name: string,
  type: TypeLike<T>,
  parts: Partial<Pick<Codec, "read" | "write" | "emitRead" | "emitWrite">>,
): Type<T> {
  const step = defineCodec({ ...NOTHING, ...parts });
  return defineType({ name, build: (env) => surround(env.resolve(type, env), "before", "check", step) });
}

/** `type`, before whose read `note` gets the struct so far. */
export const notedOnRead = <T>(type: TypeLike<T>, note: Callback<void>): Type<T> =>
  afterStep("a payload", type, {
    read: (_, self, ctx) => note(self as never, ctx as never),
    emitRead(code) {
      code.line(`${code.callback(note)};`);
      return "undefined";
    },
  });

/** `type`, which `update()` refuses, before it has changed anything inside, in a struct that `isRefused`. */
export const refusedByUpdate = <T>(
  type: TypeLike<T>,
  isRefused: Callback<boolean>,
  reason: string,
): Type<T> =>
  afterStep("a payload", type, {
    write(sink, _, self, ctx) {
      if (sink.mender && isRefused(self as never, ctx as never))
        throw Object.assign(invalid(reason), { fatal: true });
    },
    emitWrite(code) {
      if (code.mends) code.assume(`!${code.callback(isRefused)}`);
    },
  });

/** Whether the next `bits` pass `test`. It takes none of them, for a part that only its own bits announce. */
export function nextBitsPass(bits: number, test: (next: number) => boolean): Type<boolean> {
  const peek = custom({
    read: (reader) => reader.bitsLeft >= bits && test(reader.peekBits(bits)),
    write() {},
  });
  // With its size known, the code around it need not be ready for any bit after it.
  return defineType({
    name: "custom",
    build: (env) => defineCodec({ ...env.resolve(peek, env), ...exactly(0), lossy: true, emitWrite() {} }),
  });
}

import type { Context, Type } from "../records/typing";
import { atLeast } from "../bits/size";
import type { Codec } from "../codec/codec";
import { defineCodec } from "../codec/define";
import { writeConverted } from "../codec/member";
import { defineType, requireFunction } from "../codec/type";
import { BitReader } from "./bit-reader";
import { BitWriter } from "./bit-writer";
import { type BitOrderOptions, Orders } from "./orders";

/** The two directions of a `custom` type. Both must be pure, and let the errors of the reader and writer pass. */
export interface CustomCodec<T, C = Context> {
  /** Reads one value. */
  read(reader: BitReader, ctx: C): T;
  /** Writes one value. */
  write(writer: BitWriter, value: T, ctx: C): void;
}

/** A type that is read and written by hand. The reader and writer stand at the field, within its window. */
export function custom<T, C = Context>(codec: CustomCodec<T, C>): Type<T> {
  return defineType({
    name: "custom",
    build(env) {
      requireFunction(codec?.read, "custom's read");
      requireFunction(codec.write, "custom's write");
      const orders = Orders.of(env);
      const built: Codec = defineCodec({
        kind: "unknown",
        ...atLeast(0),
        lossy: true,
        shape: { isByHand: true },
        read(cursor, _, ctx) {
          const start = cursor.position;
          cursor.descend();
          const value = codec.read(
            new BitReader(cursor.bytes, { cursor, orders, ctx } as BitOrderOptions),
            ctx as C,
          );
          cursor.depth--;
          // A padded value that it has read would be taken for all of it.
          if (cursor.position > start) cursor.trace?.narrow(start, cursor.position, true);
          return value;
        },
        write(cursor, value, self, ctx) {
          cursor.descend();
          cursor.mender?.lookAround(ctx);
          const writer = new BitWriter({ cursor, orders, ctx } as BitOrderOptions);
          writeConverted(cursor, self, () => codec.write(writer, value as T, ctx as C));
          cursor.depth--;
        },
        emitWrite(code, value) {
          // The writer tells as it runs whether its bits depend on their place.
          const { structStart } = code.nesting;
          const { uses } = structStart;
          code.declined.push("it is written by hand");
          code.walk(built, value);
          structStart.uses = uses;
        },
      });
      return built;
    },
  });
}

// The message around names, from whose start their pointers count.
import { attribute } from "../../../decorators/attribute";
import type { ClassOrFieldAttribute } from "../../records/typing";
import type { Codec } from "../../codec/codec";
import { defineCodec, traitsOf } from "../../codec/define";
import { alsoOnClass } from "../../rules/around-class";
import type { Writing } from "../../state/writing";
import type { Self } from "../../values";
import { textAt } from "./name-text";
import { byteOf, Names, type Spelling, STRIDE, within } from "./names";

/** Servers compress in many ways, and a message that is not edited keeps its own. */
const SPELLING = Symbol("spelling");

/** Writes the message as it was spelt, and returns whether it has the size that it had, and each name reads as it should. */
function writeUnedited(
  inner: Codec,
  sink: Writing,
  value: unknown,
  self: Self,
  ctx: object,
  spelling: Spelling,
): boolean {
  const [mark, { draft, mender }] = [sink.mark(), sink];
  const names = new Names(sink, byteOf(sink), spelling);
  // A draft that only measures makes no bytes to look at.
  if (!mender) sink.draft = false;
  try {
    within(names, () => inner.write(sink, value, self, ctx));
    sink.holes?.fill(names.base, Infinity);
    const seen = new Map<number, string>();
    // The spelling may have more names, from a last record that was given up and kept as bytes.
    let isSame =
      sink.position / 8 - names.base === spelling.bytes &&
      (names.texts.size + names.unchecked) * STRIDE === names.next;
    for (const [offset, text] of names.texts) {
      isSame &&= textAt(sink.bytes, names.base, names.base + offset, seen) === text;
      seen.set(offset, text);
    }
    if (isSame) return true;
  } catch {
    // If it is wrong in any spelling, the other write says so.
  } finally {
    sink.draft = draft;
  }
  sink.rewind(mark);
  return false;
}

function messageCodec(inner: Codec): Codec {
  return defineCodec(
    {
      ...traitsOf(inner),
      shape: { is: "wrapper", inner: () => [inner], remembers: "value" },
      read(source, self, ctx, into) {
        const spelling: Spelling = { names: [], bytes: 0 };
        const [names, { suspended }] = [new Names(source, byteOf(source), spelling), source];
        // A stream cannot go on in the middle, as the names before that would be forgotten.
        source.suspended = undefined;
        try {
          const message = within(names, () => inner.read(source, self, ctx, into)) as object;
          spelling.bytes = source.position / 8 - names.base;
          Reflect.defineProperty(message, SPELLING, { value: spelling, configurable: true });
          return message;
        } finally {
          source.suspended = suspended;
        }
      },
      write(sink, value, self, ctx) {
        const spelling = (value as { [SPELLING]?: Spelling } | undefined)?.[SPELLING];
        if (spelling && writeUnedited(inner, sink, value, self, ctx, spelling)) return;
        within(new Names(sink, byteOf(sink), undefined), () => inner.write(sink, value, self, ctx));
      },
    },
    { inner },
  );
}

/** On a class: the names inside it point to each other, from its start. */
export const compressed: ClassOrFieldAttribute<unknown> = attribute(
  alsoOnClass<"origin">((_, env, build) => messageCodec(build(env))),
  { kind: "origin" },
);

// After `precompile`, nothing that a program does with a type asks for more code.
import {
  bitSize,
  build,
  count,
  custom,
  field,
  fromBytes,
  oneOf,
  precompile,
  readInto,
  toBytes,
  transform,
  tuple,
  u8,
  update,
  writeInto,
} from "bitwright";
import { Decoder } from "bitwright/stream";
import fc from "fast-check";
import { INVERTED } from "../support/bytes";
import { classOf } from "../support/classes";
import { textsAskedFor } from "../support/engines";
import { check } from "../support/fuzz";
import { samples } from "./layouts";
import { damage, damaged, outcome } from "./support";
import { copied } from "./values";

function useEveryWay(type, value, inputs) {
  const ways = [
    () => toBytes(type, copied(value)),
    () => toBytes(type, copied(value), { update: true }),
    () => update(type, copied(value)),
    () => bitSize(type, copied(value)),
    () => writeInto(type, copied(value), new Uint8Array(900)),
    () => writeInto(type, copied(value), new Uint8Array(900), { bitOffset: 8, keepGaps: true }),
    () => build(type, { ...copied(value) }),
    ...inputs.flatMap((input) => [
      () => toBytes(type, fromBytes(type, input).value),
      () => fromBytes(type, fromBytes(type, input, { copy: true }).rest),
      () => readInto(type, fromBytes(type, input).value as object, input),
      () => [...new Decoder(type).push(input).end()],
    ]),
  ];
  ways.forEach(outcome);
}

test("precompile reaches a transform in the tag of a union", () => {
  const tag = tuple(field(transform(tuple(u8), INVERTED), count(1)));
  const type = oneOf(tag, [], classOf({ tag: [tag] }));
  const input = Uint8Array.of(1, 7);
  precompile(type);
  expect(textsAskedFor(() => useEveryWay(type, fromBytes(type, input).value, [input]))).toEqual([]);
});

test("precompile is ready for a value after one that a custom type has ended within a byte", () => {
  const odd = custom({
    read: (reader) => reader.readBits(3),
    write: (writer, n) => void writer.writeBits(n, 3),
  });
  const [type, input] = [classOf({ odd }), Uint8Array.of(0)];
  precompile(type);
  expect(textsAskedFor(() => useEveryWay(type, fromBytes(type, input).value, [input]))).toEqual([]);
});

test("precompile leaves no code to be made", () => {
  check(
    fc.property(samples, damage, (sample, edits) => {
      const { type, value } = sample;
      // Nothing declares the classes that a callback reads.
      fc.pre(!/custom\(.*\{/.test(sample.text));
      expect(precompile(type)).toBe(true);
      const late = textsAskedFor(() => {
        const bytes =
          outcome(() => toBytes(type, copied(value), { update: true })).result ?? Uint8Array.of(0);
        useEveryWay(type, value, [bytes, damaged(bytes, edits)]);
      });
      expect(late.map((text) => text.slice(0, 2000))).toEqual([]);
    }),
    60,
  );
});

// What generated code leaves to the walker, and why. Anything that is not listed here has a generated form.
import * as w from "bitwright";
import * as codes from "bitwright/codes";
import { slip } from "bitwright/stream";
import { IntVector } from "bitwright/vectors";
import { builderFor } from "../../src/engine/build";
import { generatedFor, Mode } from "../../src/engine/generate";
import { planOf } from "../../src/engine/plan";
import { structsWalked } from "../support/engines";
import { hex } from "../support/tables";

class Item {
  @w.u8 x = 0;
}

class Tree {
  @w.array(w.lazy(() => Tree)) @w.count(w.u8) children;
}

const counted = (type, amount: unknown = w.u8) => w.field(type, w.count(amount as never));

/** Each is laid out as the field `value`, after the fields `n` and `before`. */
const GENERATED = {
  ...Object.fromEntries(
    "u8 u24 i32 u64 u128 f16 f32 f64 bool flag leb128 sleb128 vlq quicVarint ipv4 ipv6 mac position"
      .split(" ")
      .map((name) => [name, w[name]]),
  ),
  ...Object.fromEntries(Object.entries(codes).map(([name, code]) => [name, "big" in code ? code : code(3)])),
  "bigUint(77)": w.bigUint(77),
  "leb128.big": w.leb128.big,
  zigzag: w.tuple(w.zigzag(w.leb128), w.zigzag(w.u16), w.zigzag(codes.gamma)),
  constant: w.oneOf(w.u8, { 0: w.constant(null), 1: w.constant([1]), 2: w.u8 }),
  enumOf: w.enumOf(w.u8, { a: 1 }),
  "a width in a field": w.field(w.u32, w.bits("n")),
  "a list of such": w.field(w.array(w.i64), w.bits("n"), w.count(w.u8)),
  "a list of odd widths": counted(w.array(w.uint(3))),
  bytes: w.tuple(
    counted(w.bytes),
    counted(w.bytes, w.leb128),
    counted(w.bytes, codes.gamma),
    w.field(w.bytes, w.readAll),
  ),
  strings: w.tuple(counted(w.string()), counted(w.string(), w.leb128), counted(w.string("utf-16"), "n")),
  "padded strings": counted(w.string("ascii", { padded: "terminated" }), "n"),
  terminators: w.tuple(
    w.field(w.string(), w.terminated("\r\n")),
    w.field(
      w.bytes,
      w.until((byte) => byte < 9),
    ),
    w.field(w.array(Item), w.terminated(0)),
  ),
  collections: w.tuple(
    counted(w.setOf(w.u8)),
    counted(w.mapOf(w.u8, Item)),
    counted(w.typedArray(Int16Array)),
  ),
  optional: w.optional(w.uint(3), w.flag),
  map: w.map(Item, { read: (item) => [item], write: ([item]) => item }),
  recursion: Tree,
  oneOf: w.tuple(w.oneOf("n", { 1: Item, 2: w.uint(3) }), w.oneOf(w.uint(2), { 1: Item, 2: w.flag })),
  firstOf: w.firstOf(Item, w.ipv4, w.ipv6, w.uint(3)),
  windows: w.tuple(
    w.field(Item, w.byteLength(w.u8)),
    w.field(Item, w.bitLength("n")),
    w.field(w.bytes, w.maxByteLength("n")),
  ),
  padding: w.field(
    Item,
    w.padBefore({ bits: "n" }),
    w.padAfter({ bytes: 999 }),
    w.alignAfter(4),
    w.magic("a"),
  ),
  conditions: w.field(
    w.uint(3),
    w.cond((self) => self.n),
    w.assert(() => true),
    w.ctx(() => ({})),
    w.endian(() => "big"),
  ),
  "size options": w.tuple(
    w.field(w.bytes, w.count(w.i8, { unit: 2, plus: 1, absent: -1 })),
    w.field(Item, w.bitLength(w.u8, { from: "n" })),
    w.field(w.bytes, w.maxByteLength("n", { from: "before" })),
    w.field(w.leb128, w.byteLength(5)),
  ),
  ends: w.tuple(
    w.field(w.array(Item), w.whileNext(w.u8, Boolean)),
    w.field(w.string(), w.whileNext(Item, Boolean)),
    w.field(Item, w.padTo("n")),
    w.field(w.bytes, w.allBut(1)),
    w.field(Item, w.ifLeft),
  ),
  "escaped and scaled": w.tuple(
    w.escaped(w.u8, { 255: w.u64 }),
    w.escaped("n", { 9: w.scaled(w.u8, { offset: 9 }) }),
  ),
  computed: w.computed((_, __, { parent }) => parent),
  transform: counted(w.transform(Item, slip)),
  "other strings": w.tuple(
    counted(w.string({ decode: String, encode: Buffer.from })),
    counted(w.string("ascii", { fill: " " }), 4),
  ),
  pointers: w.field(
    w.tuple(
      w.field(Item, w.at(w.u8)),
      w.field(Item, w.at("n")),
      w.field(Item, w.at(w.u8, { base: "n", align: 4 })),
      w.field(Item, w.seek({ from: "end", bytes: -1 })),
    ),
    w.origin,
  ),
};

const BY_HAND = { read: "it is read by hand", write: "it is written by hand" };

const DECLINED = {
  custom: [w.custom({ read: () => 0, write() {} }), BY_HAND],
  "a compact vector": [IntVector, BY_HAND],
  "a window whose length is a code": [
    w.field(Item, w.bitLength(codes.gamma)),
    { write: "its prefix is not whole bytes" },
  ],
  "a window whose varint length covers itself, with from": [
    w.field(Item, w.byteLength(w.leb128, { from: "n" })),
    { write: "its prefix counts itself" },
  ],
  "a window with a varint length that starts or ends mid-byte": [
    w.field(w.uint(3), w.bitLength(w.leb128)),
    { write: "it does not lie on a byte boundary" },
  ],
} as const;

function holder(type, before) {
  class Holder {
    @w.u8 n;
    @w.field(before) before;
    @w.field(type) value;
  }
  return Holder;
}

// Only a class that needs no instances has the form for `build`.
const MODES = Object.fromEntries(Object.entries(Mode).filter(([name]) => name !== "build"));

const reasonsOf = (type, mode) => generatedFor(planOf(type).codec, mode, 0)!.declined;

describe.each([
  ["on a byte boundary", w.u8],
  ["mid-byte", w.uint(3)],
  ["at a bit that depends on the data", codes.gamma],
])("%s", (_, before) => {
  test.each(Object.keys(GENERATED))("%s has a generated form for every purpose", (name) => {
    for (const mode of Object.values(MODES))
      expect(reasonsOf(holder(GENERATED[name], before), mode)).toEqual([]);
  });
});

test.each([
  ["needs none for", true, "u8 leb128 constant strings collections optional oneOf firstOf windows"],
  ["makes instances for", false, "computed conditions map pointers recursion transform"],
])("build %s those", (_, hasForm, names) => {
  const others = names
    .split(" ")
    .filter((name) => !builderFor(planOf(holder(GENERATED[name], w.u8)).codec) === hasForm);
  expect(others).toEqual([]);
});

test("a window with a varint length has one on a byte boundary", () => {
  for (const mode of Object.values(MODES))
    expect(reasonsOf(holder(w.field(counted(w.string()), w.byteLength(w.leb128)), w.u8), mode)).toEqual([]);
});

test.each(Object.entries(DECLINED))("%s is left to the walker", (_, [type, reasons]) => {
  for (const [name, mode] of Object.entries(MODES)) {
    const reason = reasons[name.startsWith("read") ? "read" : "write"];
    expect(reasonsOf(holder(type, w.u8), mode)).toEqual(reason ? [reason] : []);
  }
});

test("so is the write of a window with a @seek in it, once that has been seen; the structs inside keep their code", () => {
  class Footed {
    @w.u8 @w.seek({ from: "end", bytes: -1 }) last = 7;
  }
  const Windowed = holder(w.field(Footed, w.byteLength(w.u8)), w.u8);
  const write = () =>
    expect(w.toBytes(Windowed, { n: 0, before: 0, value: new Footed() })).toEqual(hex`00 00 01 07`);
  write();
  expect([reasonsOf(Windowed, Mode.write), structsWalked(write)]).toEqual([["a window holds a @seek"], 0]);
});

test("a firstOf goes on to its next type in generated code, both ways", () => {
  const Choice = holder(
    w.firstOf(w.field(Item, w.magic("a")), w.field(w.ipv4, w.magic("b")), w.field(w.ipv6, w.magic("c"))),
    w.u8,
  );
  const value = { n: 0, before: 0, value: "::1" };
  expect(
    structsWalked(() => expect(w.fromBytes(Choice, w.toBytes(Choice, value)).value).toEqual(value)),
  ).toBe(0);
});

test("a recursive struct that is not whole bytes is generated from its second use on", () => {
  class Link {
    @w.optional(w.lazy(() => Link), w.flag) next;
    @w.uint(2) x;
  }
  const value = { next: { next: { x: 1 }, x: 2 }, x: 3 };
  const both = () => expect(w.fromBytes(Link, w.toBytes(Link, value as Link)).value).toEqual(value);
  both();
  expect(structsWalked(both)).toBe(0);
});

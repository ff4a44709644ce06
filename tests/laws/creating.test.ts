// Law 5: create() gives what reading would give, and keeps what the caller said or refuses it.
import {
  array,
  assertEq,
  bool,
  build,
  byteLength,
  bytes,
  checksum,
  cond,
  constant,
  count,
  create,
  ctx,
  derive,
  field,
  firstOf,
  fromBytes,
  lazy,
  magic,
  mapOf,
  oneOf,
  optional,
  readAll,
  setOf,
  string,
  toBytes,
  tuple,
  u16,
  u8,
} from "bitwright";
import { describeEngines, errorOf } from "../support/engines";
import { expectFailure, expectWrites, hex } from "../support/tables";

function expectAsRead(type, fields, bytes) {
  const value = create<object>(type, fields);
  expectWrites(type, value, bytes);
  expect(value).toStrictEqual(fromBytes(type, toBytes(type, value)).value);
}

class Datagram {
  @u8 port = 53;
  @u8 @checksum((data, _, { parent }) => data[0] + parent.kind) check;
}
class Segment {
  @u8 window = 9;
}
class Packet {
  @u8 kind;
  @oneOf("kind", { 6: Segment, 17: Datagram }) @ctx((parent) => ({ parent })) body;
}

class Attribute {
  @u16 type;
  @oneOf("type", { 6: string(), 8: Segment }, bytes) @byteLength(u8) value;
}

describeEngines("create()", () => {
  class Versioned {
    @u8 v;
    @bool @cond((self: Versioned) => self.v >= 4, true) isOn;
    @u8 @cond((self: Versioned) => self.v >= 4) level = 5;
    @u8 @assertEq(7) @cond((self: Versioned) => self.v >= 4) mark;
  }

  test("makes conditional fields follow their condition", () => {
    expectAsRead(Versioned, { v: 1 }, "01");
    expectAsRead(Versioned, { v: 4, isOn: false }, "04 00 05 07");
  });

  test("keeps a conditional field that the caller gave, for the write to refuse", () => {
    const value = create(Versioned, { v: 1, level: 5 });
    expect(value.level).toBe(5);
    expectFailure(() => toBytes(Versioned, value), "invalid-value level @8: would be lost");
  });

  test("keeps an initialiser that a derived condition asks for", () => {
    class Keyed {
      @bool @derive((self: Keyed) => self.key !== undefined) hasKey;
      @u8 @cond((self: Keyed) => self.hasKey) key = 5;
    }
    expectAsRead(Keyed, {}, "01 05");
    expectAsRead(Keyed, { key: undefined }, "00");
  });

  test("makes the case that the tag selects, and updates it in its parent", () => {
    expectAsRead(Packet, { kind: 17, body: {} }, "11 35 46");
    expectAsRead(Packet, { body: new Segment() }, "06 09");
  });

  test("says that a class cannot be made without its parent's context", () => {
    expectFailure(() => create(Datagram), "invalid-value check @8: takes a context and got none");
  });

  test("refuses a plain object that suits several cases", () => {
    expectFailure(() => create(Packet, { body: {} }), "invalid-value body: suits no single case");
  });

  test("does not take a constant for an instance", () => {
    class Level {
      @u8 tag;
      @oneOf("tag", { 0: constant(null), 1: u8 }) level;
    }
    for (const make of [create, build])
      expectFailure(() => make(Level, { tag: 1, level: null }), "invalid-value level: the tag 1 selects u8");
    expectAsRead(Level, { level: null }, "00");
  });

  test("lets only an instance overrule a tag that was given", () => {
    expectFailure(
      () => create(Attribute, { type: 0x8022, value: "x" }),
      "invalid-value value: the tag 32802 selects bytes",
    );
    expectFailure(
      () => create(Attribute, { type: 6, value: {} }),
      "invalid-value value: the tag 6 selects string",
    );
    expectAsRead(Attribute, { type: 0x8022, value: new Segment() }, "00 08 01 09");
    expectAsRead(Attribute, { type: 0x8022, value: hex`aa` }, "80 22 01 aa");
    expectAsRead(Attribute, { value: "x" }, "00 06 01 78");
    expectAsRead(Attribute, { value: {} }, "00 08 01 09");
  });

  test("refreshes a count that was given, as update() does", () => {
    class List {
      @u8 n;
      @array(u8) @count("n") items;
    }
    expectAsRead(List, { ...create(List, { items: [1] }), items: [1, 2] }, "02 01 02");
  });

  @magic([1])
  class Small {
    @u8 x;
  }
  @magic([2])
  class Large {
    @u16 x;
  }
  @magic([3])
  class Other {
    @u8 y = 4;
  }

  test.each([
    ["a tuple", tuple(u8, Segment), [1, {}], "01 09"],
    ["a set", field(setOf(Segment), count(1)), new Set([{}]), "09"],
    ["a map", field(mapOf(u8, Segment), count(1)), new Map([[1, {}]]), "01 09"],
    ["an optional", optional(lazy(() => Segment)), {}, "01 09"],
    ["a union with its tag on the wire", oneOf(u8, { 1: Segment, 2: u8 }), {}, "01 09"],
    ["a union chosen by a function", oneOf(() => 2, { 1: Small, 2: Large }), { x: 1 }, "02 00 01"],
    ["a choice of a class or bytes", firstOf(Segment, field(bytes, readAll)), {}, "09"],
    ["the first class that can hold it", firstOf(Small, Large), { x: 300 }, "02 01 2c"],
    ["the first class that has its fields", firstOf(Other, Small), { x: 1 }, "01 01"],
  ])("makes instances in %s", (_, type, held, bytes) => {
    class Holder {
      @field(type as never) held;
    }
    expectAsRead(Holder, { held }, bytes);
  });

  test("copies the fields of an instance, and leaves the caller's arrays alone", () => {
    class Holder {
      @array(Segment) @count(u8) items;
    }
    const items = [{}];
    const first = create(Holder, { items });
    expect(items[0].constructor).toBe(Object);
    expect(create(Holder, first)).not.toBe(first);
    expect(create(Holder, first)).toStrictEqual(first);
  });

  test("refuses __proto__", () => {
    expect(errorOf(() => create(Segment, JSON.parse('{"__proto__": {}}'))).message).toContain("__proto__");
  });
});

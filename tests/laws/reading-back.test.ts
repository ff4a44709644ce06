// Laws 1 and 2: what is written reads back, and an unedited value writes nothing that its own type refuses.
import {
  alignAfter,
  allBut,
  array,
  assert,
  at,
  byteLength,
  bytes,
  checksum,
  count,
  create,
  f32,
  field,
  firstOf,
  fromBytes,
  leb128,
  located,
  map,
  origin,
  padAfter,
  padBefore,
  position,
  readAll,
  seek,
  string,
  temp,
  terminated,
  toBytes,
  tuple,
  u16,
  u8,
  update,
  whileNext,
} from "bitwright";
import { sum } from "../support/bytes";
import { classOf } from "../support/classes";
import { describeEngines, errorOf, expectBothWays, fromHex, toHex } from "../support/engines";
import { describeTable, expectFailure, expectWrites, hex } from "../support/tables";

const fromEnd = (bytes) => seek({ from: "end", bytes: -bytes });

class Directory {
  @u8 @fromEnd(1) offset;
  @u16 @at("offset") entry;
}
describeTable("a footer that points to what lies before it", Directory, {
  both: [
    [{ offset: 0, entry: 0xaabb }, "aa bb 00"],
    [{ offset: 0, entry: 0 }, "00 00 00"],
    [{ offset: 1, entry: 0xaabb }, "00 aa bb 01"],
  ],
  updates: [
    [() => ({ entry: 0xaabb }), "aa bb 00"],
    [() => ({ offset: 1, entry: 0xaabb }), "00 aa bb 01"],
  ],
  openEnded: true,
  aligned: true,
});
describeTable(
  "the same in a window, with an offset on the wire",
  tuple(field(tuple(u8, field(field(u16, at(u8)), fromEnd(1))), origin, byteLength(u8)), u8),
  {
    both: [[[[7, 0xaabb], 9], "04 | 07 aa bb 01 | 09"]],
    aligned: true,
  },
);

class Peeked {
  @u8 @fromEnd(1) size;
  @bytes @count("size") @seek({ from: "start", bytes: 0 }) body;
}
describeTable("a footer, and then a seek back to the start", Peeked, {
  rewrites: [["aa bb 02", { size: 2, body: hex`aa bb` }, "aa bb 02"]],
  updates: [[() => ({ body: hex`aa` }), "aa 01"]],
});
describeTable(
  "two footers, the second further from the end",
  tuple(u8, field(u8, fromEnd(1)), field(u8, fromEnd(2))),
  {
    rewrites: [["01 03 02", [1, 2, 3], "01 03 02"]],
  },
);
describeTable(
  "a footer in a window of a stated size",
  field(tuple(u8, field(u8, fromEnd(1))), byteLength(4)),
  {
    both: [[[1, 2], "01 00 00 02"]],
    aligned: true,
  },
);
describeTable(
  "a seek that comes back from past the end of its window",
  field(
    tuple(field(u8, seek({ from: "current", bytes: 3 })), field(u8, seek({ from: "start", bytes: 1 }))),
    byteLength(u8),
  ),
  {
    badValues: [[[1, 2], "invalid-value: past the end of its window"]],
  },
);
describeTable(
  "a list whose items start with an offset",
  field(array(field(tuple(u8), at(u8))), terminated(3)),
  {
    both: [[[[7]], "02 03 07"]],
    badValues: [[[[7], [8]], "invalid-value [0]: terminator"]],
    aligned: true,
  },
);
describeTable("a choice between pointers", firstOf(field(u8, at(u8)), field(u16, at(u8))), {
  writes: [
    [300, "01 01 2c"],
    [3, "01 03"],
  ],
});

describeEngines("a position that later fields go by", () => {
  class Aligned {
    @string() @terminated(0) name;
    @position end;
    @u8 @padBefore({ bytes: (self: Aligned) => 8 - self.end / 8 }) z;
  }
  const grown = () =>
    Object.assign(fromBytes(Aligned, hex`61 00 00 00 00 00 00 00 07`).value, { name: "abc" });
  const NINE = "61 62 63 00 00 00 00 00 07";

  test("is the real one in a write, which leaves the value alone", () => {
    const value = grown();
    expectWrites(Aligned, value, NINE);
    expect(value.end).toBe(16);
    expectWrites(Aligned, Object.freeze(value), NINE);
    const plain = { name: "abc", z: 7 };
    expectWrites(Aligned, plain, NINE);
    expect(plain).toStrictEqual({ name: "abc", z: 7 });
  });

  test("is so for the structs around it, and for its own assertion", () => {
    class Head {
      @string() @terminated(0) name;
      @position @assert((bits) => bits <= 32) end;
    }
    class Outer {
      @field(Head) head;
      @u8 @padBefore({ bytes: (self: Outer) => 4 - self.head.end / 8 }) z;
    }
    expectWrites(Outer, { head: { name: "ab", end: 8 }, z: 7 }, "61 62 00 00 07");
    expectFailure(() => toBytes(Head, { name: "abcd", end: 8 }), "assertion end @40");
  });

  test("may be that of an object that stands in the value twice", () => {
    class Marked {
      @position start;
      @u8 @padBefore({ bytes: (self: Marked) => self.start / 8 }) x;
    }
    const shared = { x: 7 };
    const Pair = tuple(Marked, Marked);
    expectWrites(Pair, update(Pair, [shared, shared] as never), "07 00 07");
  });
});

describeEngines("a verified checksum over bits that the value does not hold", () => {
  class Padded {
    @string() @count(u8) @alignAfter(4) text;
    @u8 @checksum(sum, { to: "text", verify: true }) check;
  }
  const read = () => fromBytes(Padded, hex`01 61 20 20 a2`).value;

  test("keeps them while nothing under it is edited", () => {
    expectWrites(Padded, read(), "01 61 20 20 a2");
    expect(update(Padded, read())).toStrictEqual(read());
    expectWrites(Padded, update(Padded, read()), "01 61 20 20 a2");
  });

  test("is the user's affair after an edit, until update()", () => {
    const edited = Object.assign(read(), { text: "b" });
    expectWrites(Padded, edited, "01 62 00 00 a2");
    expectWrites(Padded, update(Padded, edited), "01 62 00 00 63");
    expectWrites(Padded, Object.assign(read(), { check: 5 }), "01 61 00 00 05");
  });

  test("keeps them where update() brings back the checksum that was read", () => {
    const Weak = classOf({
      text: [string(), count(u8), alignAfter(4)],
      check: [u8, checksum((bytes) => sum(bytes) & 1, { to: "text", verify: true })],
    });
    const value = Object.assign(fromBytes(Weak, hex`01 61 20 20 00`).value, { check: 5 });
    expect(toHex(toBytes(Weak, value, { update: true }))).toBe("01 61 20 20 00");
  });

  const leaving = (spare) => byteLength((_, __, { left }) => left - spare);
  test.each([
    ["@allBut", [bytes, allBut(1)], "20 01 02 23"],
    ["what is left of the input", [bytes, located, leaving(2)], "20 01 02 23"],
    [
      "what is left of a window",
      [tuple(field(bytes, located, leaving(1)), u8), byteLength(u8)],
      "20 02 01 02 25",
    ],
    ["@whileNext", [bytes, whileNext(u8, (byte) => byte < 9)], "20 01 02 23"],
  ])("keeps them beside a field that goes by %s", (_, decorators, wire) => {
    const Frame = classOf({
      body: [...decorators, padBefore({ bytes: 1 })],
      check: [u8, checksum(sum, { to: "body", verify: true })],
    });
    const { value } = fromBytes(Frame, fromHex(wire));
    expectWrites(Frame, value, wire);
    expectWrites(Frame, update(Frame, value), wire);
    const inWindow = tuple(field(Frame, byteLength(fromHex(wire).length)), u8);
    expectWrites(inWindow, fromBytes(inWindow, fromHex(`${wire} 07`)).value, `${wire} 07`);
  });

  test("sees an edit that is made in the input, through a view", () => {
    class Viewed {
      @bytes @count(1) @padAfter({ bytes: 1 }) data;
      @u8 @checksum(sum, { verify: true }) check;
    }
    const { value } = fromBytes(Viewed, hex`01 20 21`);
    value.data[0] = 2;
    expectWrites(Viewed, update(Viewed, value), "02 00 02");
  });

  test("holds at every level", () => {
    class Outer {
      @field(Padded) @padAfter({ bytes: 1 }) inner;
      @u8 @checksum(sum, { verify: true }) check;
      @u8 after;
    }
    const bytes = "01 61 20 20 a2 | 01 | 4c | 07";
    const value = expectBothWays(Outer, bytes, expect.anything());
    expectWrites(Outer, update(Outer, value), bytes);
  });

  const summed = (type, ...attributes) => {
    class Summed {
      @field(type, ...attributes) value;
      @u8 @checksum(sum, { to: "value", verify: true }) check;
    }
    return Summed;
  };

  test.each([
    ["a NaN", summed(f32), "7f a0 00 01 | 20"],
    ["a padded string", summed(string("ascii", { padded: true }), count(3)), "61 00 07 | 68"],
    ["a map", summed(map(u8, { read: (raw) => raw > 0, write: Number })), "05 | 05"],
  ])("keeps %s", (_, type, bytes) => {
    expectBothWays(type, bytes, expect.anything());
  });

  class Counted {
    @u8 @temp(() => 1) version;
    @u8 @checksum(sum, { verify: true }) check;
  }

  test.each([
    ["an over-long varint", summed(leb128), "81 00 | 81", "01 01"],
    ["an offset that moves", summed(u8, at(u8)), "03 | 03 | ff 07", "02 02 07"],
    ["a @temp that changes", Counted, "02 02", "01 01"],
  ])("is refused over %s, until update()", (_, type, bytes, mended) => {
    const { value } = fromBytes<never>(type, fromHex(bytes));
    expect(errorOf(() => toBytes(type, value))).toMatchObject({
      path: "check",
      message: expect.stringContaining("call update()"),
    });
    expect(toHex(toBytes(type, update(type, value)))).toBe(mended);
  });

  test("is written as it stands by a value that was not read", () => {
    expectWrites(Padded, { text: "a", check: 0xa2 }, "01 61 00 00 a2");
    expectWrites(Padded, create(Padded, { text: "a" }), "01 61 00 00 62");
  });
});

describeTable("a target that reads to the end", tuple(field(bytes, readAll, at(u8)), u8), {
  both: [[[hex`aa bb`, 9], "02 09 aa bb"]],
  openEnded: true,
  aligned: true,
});

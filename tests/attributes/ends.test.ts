// The attributes that go by where the window or input ends, and by what comes next.
import {
  allBut,
  array,
  at,
  bitLength,
  BitWriter,
  bits,
  byteLength,
  bytes,
  count,
  field,
  flag,
  ifLeft,
  magic,
  padTo,
  readAll,
  setOf,
  string,
  terminated,
  toBytes,
  tuple,
  u8,
  u16,
  uint,
  whileNext,
} from "bitwright";
import { Decoder } from "bitwright/stream";
import { describeEngines } from "../support/engines";
import { describeTable, expectFailure, hex } from "../support/tables";

class Trailed {
  @bytes @allBut(2) payload;
  @u16 check;
}

describeTable("@allBut", Trailed, {
  openEnded: true,
  both: [
    [{ payload: hex`07 08`, check: 1 }, "07 08 00 01"],
    [{ payload: hex``, check: 1 }, "00 01"],
  ],
  badBytes: [["00", "incomplete payload: needs 2 bytes"]],
});

class Padded {
  @u8 spare;
  @array(u16) @allBut("spare") items;
  @bytes @count("spare") padding;
}

describeTable("@allBut of a field, in a window", field(Padded, byteLength(u8)), {
  both: [[{ spare: 1, items: [7], padding: hex`00` }, "04 01 00 07 00"]],
  updates: [[() => ({ items: [], padding: hex`00 00` }), "03 02 00 00"]],
  badBytes: [
    ["02 05 00", "parse items @16: in its window"],
    ["03 01 00 00", "parse items[0] @16"],
  ],
});

class Spared {
  @u8 spare;
  @bytes @allBut("spare") data;
  @bytes @readAll trailer;
}

for (const [type, prefix] of [
  [Spared, ""],
  [field(Spared, byteLength(u8)), "04"],
] as const) {
  describeTable(`@allBut of a field that nothing else names, after [${prefix}]`, type, {
    updates: [undefined, 9].map((spare) => [
      () => ({ spare, data: hex`07`, trailer: hex`08 09` }),
      `${prefix} 02 07 08 09`,
    ]),
  });
}

describeTable("@allBut with another amount after it", tuple(field(bytes, allBut(2)), field(bytes, readAll)), {
  openEnded: true,
  both: [[[hex`01`, hex`02 03`], "01 02 03"]],
  badValues: [
    [[hex`01`, hex`02`], "invalid-value [1] @24: ends sooner"],
    [[hex``, hex`01 02 03`], "invalid-value [1] @16: more follows"],
  ],
});

class Grown {
  @u8 first;
  @u8 @ifLeft n;
  @array(u8) @count("n") @magic("x") @ifLeft items;
}

describeTable("@ifLeft", field(Grown, byteLength(u8)), {
  both: [
    [{ first: 1, n: undefined, items: undefined }, "01 01"],
    [{ first: 1, n: 0, items: undefined }, "02 01 00"],
    [{ first: 1, n: 1, items: [7] }, "04 01 01 78 07"],
  ],
  updates: [
    [() => ({ first: 1 }), "01 01"],
    [() => ({ first: 1, items: [7, 8] }), "05 01 02 78 07 08"],
  ],
  badBytes: [["03 01 01 78", "parse items[0] @32"]],
});

describeTable("something after an absent @ifLeft", tuple(field(u8, ifLeft), field(u8, ifLeft)), {
  openEnded: true,
  both: [[[undefined, undefined], ""]],
  badValues: [[[undefined, 7], "invalid-value: has to end here"]],
});

describeTable("an empty @ifLeft", tuple(field(bytes, readAll, ifLeft)), {
  badValues: [[[hex``], "invalid-value [0]: reading would not find it"]],
});

const Bits = tuple(flag, field(uint(7), ifLeft));

describeTable("@ifLeft within the last byte", Bits, {
  openEnded: true,
  both: [[[true, 1], "81"]],
  badValues: [[[true, undefined], "invalid-value [1] @1: the rest of the byte"]],
});

describeTable("the same in a window of bits", field(Bits, bitLength(u8)), {
  both: [[[true, undefined], "01 80"]],
});

class Options {
  @array(u16) @whileNext(u8, (byte) => byte !== 0xff) items;
  @bytes @readAll rest;
}

describeTable("@whileNext", Options, {
  openEnded: true,
  both: [
    [{ items: [1, 2], rest: hex`ff 07` }, "00 01 00 02 ff 07"],
    [{ items: [1], rest: hex`` }, "00 01"],
    [{ items: [], rest: hex`` }, ""],
  ],
  badBytes: [["00 01 00", "incomplete items[1] @16"]],
  badValues: [
    [{ items: [1, 0xff00], rest: hex`` }, "invalid-value items @16: does not pass"],
    [{ items: [1], rest: hex`07` }, "invalid-value items @16: would be read as an item"],
  ],
});

describeTable("@whileNext in a window looks no further", tuple(field(Options, byteLength(u8)), u8), {
  both: [[[{ items: [1], rest: hex`` }, 7], "02 00 01 07"]],
  badValues: [[[{ items: [], rest: hex`07` }, 7], "invalid-value [0].items @8"]],
});

describeTable(
  "@whileNext of a wider type than is left",
  tuple(
    field(
      setOf(u8),
      whileNext(u16, () => true),
    ),
    u8,
  ),
  {
    openEnded: true,
    both: [[[new Set([1, 2]), 3], "01 02 03"]],
  },
);

@magic("+")
class Marked {
  @string() @terminated(0) text;
}

describeTable(
  "@whileNext of a type that may not read",
  tuple(
    field(
      array(Marked),
      whileNext(Marked, () => true),
    ),
    u8,
  ),
  {
    openEnded: true,
    both: [[[[{ text: "a" }], 7], "2b 61 00 07"]],
  },
);

const digits = field(
  string(),
  whileNext(u8, (byte) => byte >= 0x30 && byte <= 0x39),
);

describeTable("@whileNext on text", tuple(digits, u8), {
  both: [[["42", 0x3a], "34 32 3a"]],
  badValues: [
    [["4x", 0], "invalid-value [0] @8"],
    [["4", 0x32], "invalid-value [0] @8"],
  ],
});

describeTable(
  "@whileNext over offsets that are filled in last",
  field(
    tuple(
      field(
        array(field(u8, at(u8))),
        whileNext(u8, (byte) => byte > 0),
      ),
      u8,
    ),
    byteLength(u8),
  ),
  {
    aligned: true,
    both: [[[[7], 0], "02 03 00 07"]],
  },
);

describeTable("@padTo", field(string(), count(u8), padTo(4, 0xff)), {
  both: [
    ["a", "01 61 ff ff"],
    ["abc", "03 61 62 63"],
  ],
  rewrites: [["00 01 02 03", "", "00 ff ff ff"]],
  badBytes: [["04 61 62 63 64", "parse: in its window"]],
  badValues: [["abcd", "invalid-value: takes 5 bytes, but its slot has 4 bytes"]],
});

class Slot {
  @u8 size;
  @bits(12) @padTo("size") value;
}

describeTable("@padTo of a field", Slot, {
  both: [[{ size: 3, value: 0xabc }, "03 ab c0 00"]],
  updates: [
    [() => ({ size: 3, value: 1 }), "03 00 10 00"],
    [() => ({ value: 1 }), "02 00 10"],
  ],
  badValues: [[{ size: 1, value: 1 }, "invalid-value value @8: call update()"]],
});

describeTable("@padTo of something that reads to the end", field(bytes, readAll, padTo(2)), {
  both: [[hex`01 02`, "01 02"]],
  badValues: [[hex`01`, "invalid-value @8: more follows"]],
});

describeEngines("in a stream", () => {
  test("@ifLeft and @whileNext wait only while nothing is there", () => {
    const decoder = new Decoder(tuple(digits, u8, field(u8, ifLeft)));
    expect([...decoder.push(hex`34`), ...decoder.push(hex`32 00`)]).toEqual([]);
    expect([...decoder.push(hex`07 01`)]).toEqual([["42", 0, 7]]);
    expect([...decoder.end()]).toEqual([["", 1, undefined]]);
  });

  test("@allBut waits for the end", () => {
    const decoder = new Decoder(Trailed);
    expect([...decoder.push(hex`07 08 00 01`)]).toEqual([]);
    expect([...decoder.end()]).toEqual([{ payload: hex`07 08`, check: 1 }]);
  });
});

describeEngines("by hand", () => {
  test("what is written after a @whileNext is checked when the output is finished", () => {
    const writer = new BitWriter();
    writer.write(digits, "4");
    writer.writeBits(0x32, 8);
    expect(() => writer.finish()).toThrow("would be read as an item");
  });

  test("a slot that is too small for its type is a wrong declaration", () => {
    expectFailure(() => toBytes(field(u16, padTo(1)), 0), "definition: too small");
  });
});

import {
  array,
  bits,
  byteLength,
  bytes,
  count,
  endian,
  enumOf,
  field,
  lazy,
  oneOf,
  readAll,
  string,
  toBytes,
  u8,
  u16,
  u64,
  uint,
} from "bitwright";
import { describeEngines } from "../support/engines";
import { describeTable, expectFailure, expectWrites, hex, instance, refused } from "../support/tables";

class Ping {
  @u8 id;
}
class Text {
  @u8 n;
  @string() @count("n") text;
}
class Quit {}
class Other {
  @u8 tag;
  @u8 extra;
}
class LoudPing extends Ping {
  @u8 volume;
}
const ping = instance(Ping, { id: 9 });
const text = instance(Text, { n: 2, text: "hi" });

describeTable("a tag on the wire", oneOf(u8, { 1: Ping, 2: Text, 3: Quit }), {
  both: [
    [ping, "01 09"],
    [text, "02 02 68 69"],
    [instance(Quit), "03"],
  ],
  updates: [[() => instance(Text, { text: "a" }), "02 01 61"]],
  badBytes: [
    ["04 00", "parse: 4"],
    ["01", "incomplete id @8"],
  ],
  badValues: [
    ...refused(instance(Other), 1, null, undefined),
    [instance(Ping, { id: 256 }), "invalid-value id @8"],
  ],
});

describeTable("a subclass as its own case", oneOf(u8, { 1: Ping, 2: LoudPing }), {
  both: [
    [ping, "01 09"],
    [instance(LoudPing, { id: 1, volume: 2 }), "02 01 02"],
  ],
});

describeTable("a fallback keeps its tag", oneOf(u8, { 1: Ping }, Other), {
  both: [
    [ping, "01 09"],
    [instance(Other, { tag: 7, extra: 8 }), "07 08"],
  ],
  // It would read back as a Ping.
  badValues: refused(instance(Other, { tag: 1, extra: 8 })),
});

describeTable(
  "predicates are tried in order",
  oneOf(u8, [
    [0x81, Ping],
    [(tag) => tag >= 0x80, Other],
    [0x82, Text],
  ]),
  {
    both: [
      [ping, "81 09"],
      [instance(Other, { tag: 0x82, extra: 1 }), "82 01"],
    ],
    badBytes: [["00 00", "parse"]],
    badValues: refused(instance(Other, { tag: 0x81, extra: 1 }), instance(Other, { tag: 5, extra: 1 }), text),
  },
);

describeTable(
  "cases of different kinds",
  oneOf(uint(4), { 0: uint(4), 1: field(string(), count(uint(4))), 2: u64 }),
  {
    both: [
      [5, "05"],
      ["a", "11 61"],
      [1n, "20 00 00 00 00 00 00 00 10"],
    ],
    badValues: refused(true),
  },
);

describeTable("a value that suits two cases", oneOf(u8, { 1: u8, 2: u16 }), { badValues: refused(1) });

describeTable("a text tag", oneOf(field(string("ascii"), count(2)), { PI: Ping, "12": Text }), {
  both: [
    [ping, "50 49 09"],
    [text, "31 32 02 68 69"],
  ],
  badBytes: [["50 4f 09", "parse: PO"]],
});
describeTable("a tag of bytes", oneOf(field(bytes, count(2)), [[hex`ca fe`, Ping]]), {
  both: [[ping, "ca fe 09"]],
  badBytes: [["ca ff 09", "parse"]],
});
describeTable("a bigint tag", oneOf(u64, { 1: Ping }), { both: [[ping, "00 00 00 00 00 00 00 01 09"]] });
describeTable("a tag with its own byte order", oneOf(field(u16, endian("little")), { 1: u16 }), {
  both: [[2, "01 00 00 02"]],
});

enum Kind {
  Ping = 1,
  Text = 2,
}
class Envelope {
  @enumOf(u8, Kind) kind;
  @u8 length;
  @oneOf("kind", { [Kind.Ping]: Ping, [Kind.Text]: Text }) @byteLength("length") body;
}
describeTable("a tag in a field", Envelope, {
  both: [
    [{ kind: 1, length: 1, body: ping }, "01 01 09"],
    [{ kind: 2, length: 3, body: text }, "02 03 02 68 69"],
  ],
  writes: [[{ kind: 1, length: 1, body: { id: 9 } }, "01 01 09"]],
  updates: [
    [() => ({ kind: 1, length: 1, body: instance(Text, { text: "hi" }) }), "02 03 02 68 69"],
    [() => ({ body: ping }), "01 01 09"],
  ],
  badBytes: [["01 02 09 00", "parse body @16"]],
  badValues: [[{ kind: 1, length: 3, body: text }, "invalid-value body @16: update()"]],
});

class Open {
  @u8 kind;
  @oneOf("kind", { 1: Ping, 2: Ping, 3: Text }, bytes) @byteLength(u8) body;
}
describeTable("a tag in a field, with shared cases and raw bytes for the rest", Open, {
  both: [
    [{ kind: 2, body: ping }, "02 01 09"],
    [{ kind: 9, body: hex`aa bb` }, "09 02 aa bb"],
  ],
  updates: [
    [() => ({ kind: 2, body: ping }), "02 01 09"],
    [() => ({ kind: 9, body: hex`aa` }), "09 01 aa"],
    [() => ({ kind: 9, body: text }), "03 03 02 68 69"],
  ],
  badValues: [
    [{ kind: 1, body: hex`09` }, "invalid-value body @8"],
    [{ kind: 9, body: ping }, "invalid-value body @8"],
  ],
});

class Sized {
  @bits(8) width;
  @oneOf("width", { 1: u8, 2: u16 }) value;
}
describeTable("a tag in a field tells cases of one kind apart", Sized, {
  both: [
    [{ width: 1, value: 5 }, "01 05"],
    [{ width: 2, value: 5 }, "02 00 05"],
  ],
  updates: [[() => ({ width: 2, value: 5 }), "02 00 05"]],
  badBytes: [["03 00", "parse value @8"]],
  badValues: [
    [{ width: 1, value: 256 }, "invalid-value value @8"],
    [{ width: 3, value: 1 }, "invalid-value value @8"],
  ],
});

class Computed {
  @u8 flags;
  @oneOf((self: Computed, ctx) => (self.flags & ctx.mask ? "text" : "ping"), { text: Text, ping: Ping }) body;
}
describeTable("a tag from a function", Computed, {
  both: [
    [{ flags: 1, body: ping }, "01 09"],
    [{ flags: 2, body: text }, "02 02 68 69"],
  ],
  badValues: [[{ flags: 2, body: ping }, "invalid-value body @8"]],
  options: { ctx: { mask: 2 } },
});

class Column {
  @u8 width;
  @array(oneOf("width", { 1: u8, 2: u16 })) @readAll values;
}
describeTable("items that share a tag field", Column, {
  both: [[{ width: 2, values: [1, 2] }, "02 00 01 00 02"]],
  openEnded: true,
});

const Json = oneOf(u8, { 0: u8, 1: field(array(lazy(() => Json)), count(u8)) });
describeTable("a recursive union", Json, { both: [[[1, [2]], "01 02 00 01 01 01 00 02"]] });

class Unknown {
  @u8 tag;
  @bytes @count("tag") data;
}
describeTable("a kept tag that is also a count", oneOf(u8, { 0: Quit }, Unknown), {
  both: [[instance(Unknown, { tag: 2, data: hex`aa bb` }), "02 aa bb"]],
  updates: [[() => instance(Unknown, { tag: 2, data: hex`aa` }), "01 aa"]],
});

class WideTag {
  @u16 tag;
}
describeTable("the tag's type says how a kept tag lies on the wire", oneOf(u8, { 0: Quit }, WideTag), {
  both: [[instance(WideTag, { tag: 5 }), "05"]],
});

describeEngines("a tag past 2^53", () => {
  test("is refused as a number, which may have been rounded", () => {
    for (const cases of [{ [Number(0xafaf6d1f0d989bedn)]: u8 }, [[2 ** 53, u8]]])
      expectFailure(
        () => toBytes(oneOf(u64, cases as never), 1 as never),
        "definition: [[0xffffffffffffffffn, Type]]",
      );
  });

  test("is exact as a bigint, or as its digits", () => {
    for (const cases of [[[0xafaf6d1f0d989bedn, u8]], { [`${0xafaf6d1f0d989bedn}`]: u8 }])
      expectWrites(oneOf(u64, cases as never), 1, "af af 6d 1f 0d 98 9b ed 01");
  });
});

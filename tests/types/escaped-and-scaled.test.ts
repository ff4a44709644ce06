import {
  bits,
  bytes,
  count,
  enumOf,
  escaped,
  field,
  fromBytes,
  i8,
  i16,
  scaled,
  string,
  toBytes,
  u8,
  u16,
  u32,
  u64,
  uint,
} from "bitwright";
import { describeEngines } from "../support/engines";
import { describeTable, hex, refused } from "../support/tables";

const CompactSize = escaped(u8, { 255: u64, 254: u32, 253: u16 });

describeTable("escaped", CompactSize, {
  both: [
    [0, "00"],
    [252, "fc"],
    [253, "fd 00fd"],
    [65_536, "fe 00010000"],
    [2 ** 53 - 1, "ff 001fffffffffffff"],
  ],
  rewrites: [["fe 00000001", 1, "01"]],
  badBytes: [["ff 0020000000000000", "parse: too large for a number"]],
  badValues: refused(-1, 1.5, 2 ** 53, 1n, undefined),
});

describeTable(
  "escaped as a count, with its mark in the middle",
  field(bytes, count(escaped(u8, { 1: u16 }))),
  {
    both: [
      [hex`07`, "01 0001 07"],
      [hex`07 08`, "02 07 08"],
    ],
  },
);

class Apart {
  @uint(4) nibble;
  @bits(4) other = 0;
  @escaped("nibble", { 14: u8, 15: i16 }) value;
}

describeTable("escaped by an earlier field", Apart, {
  both: [
    [{ nibble: 3, other: 0, value: 3 }, "30"],
    [{ nibble: 15, other: 0, value: 3 }, "f0 0003"],
  ],
  updates: [
    [() => ({ other: 0, value: 14 }), "e0 0e"],
    [() => ({ nibble: 14, other: 0, value: -1 }), "f0 ffff"],
    [() => ({ nibble: 15, other: 0, value: 3 }), "f0 0003"],
    [() => ({ nibble: 2, other: 0, value: 3 }), "30"],
  ],
  badValues: [
    [
      { nibble: 2, other: 0, value: 3 },
      "invalid-value value @8: announced by 3, but nibble is 2; call update()",
    ],
  ],
});

describeTable("scaled", scaled(i8, { factor: 0.5, offset: 10 }), {
  both: [
    [10, "00"],
    [9.5, "ff"],
    [73.5, "7f"],
  ],
  writes: [
    [10.2, "00"],
    [9.9, "00"],
    [10.3, "01"],
  ],
  badValues: [[74, "invalid-value: takes -54 to 73.5"], ...refused(NaN, Infinity, "1", undefined)],
});

describeTable("scaled over 64 bits", scaled(u64, { factor: 1e-9 }), {
  both: [[0, "0000000000000000"]],
  badBytes: [["ffffffffffffffff", "parse: more than a number can tell apart"]],
});

describeEngines("scaled", () => {
  test.each([{ factor: 0.1 }, { factor: -1 / 3, offset: 1e6 }, { factor: 1e-7, offset: -273.15 }])(
    "every raw value writes back under %j",
    (scale) => {
      const type = scaled(i16, scale);
      for (let raw = -32_768; raw < 32_768; raw += 7) {
        const stored = toBytes(i16, raw);
        if (String(toBytes(type, fromBytes(type, stored).value)) !== String(stored))
          throw new Error(`${raw}`);
      }
      expect(fromBytes(type, hex`00 00`).value).toBe(scale.offset ?? 0);
    },
  );
});

test.each([
  [scaled(u8, { factor: 0 }), "a factor other than 0"],
  [scaled(u8, { scale: 2 } as never), "has no option scale"],
  [scaled(field(string(), count(1)) as never, { factor: 2 }), "in an integer type"],
  [field(bytes, count(scaled(u8, { factor: 2 }))), "use an integer type"],
  [escaped(uint(7), { 128: u16 }), "out of range for its head"],
  [escaped(u8, {}), "cases such as"],
])("a wrong declaration is named: %#", (type, message) => {
  expect(() => fromBytes<unknown>(type, hex`00`)).toThrow(message);
});

describeTable("an open enum", enumOf(u8, { A: 1 }, { open: true }), {
  both: [
    [1, "01"],
    [9, "09"],
  ],
  badValues: refused(256, "A"),
});

describeTable("a string with a fill", field(string("ascii", { padded: true, fill: " " }), count(4)), {
  both: [
    ["", "20 20 20 20"],
    [" a\0", "20 61 00 20"],
    ["a  b", "61 20 20 62"],
  ],
  badValues: [
    ["a ", "invalid-value: ends with its fill"],
    ["abcde", "invalid-value: has room for 4"],
  ],
});

describeTable(
  "a wide string that needs a fill",
  field(string("utf-16", { padded: "terminated", fill: 0x20 }), count(3)),
  {
    both: [
      ["\u0120", "0120 0020 0020"],
      ["\u2000", "2000 0020 0020"],
    ],
    badBytes: [["0061 0061 0061", "parse: has no fill"]],
    badValues: refused("abc"),
  },
);

const GREEK = "αβγ?";
const greek = {
  decode: (each) => Array.from<number>(each, (byte) => GREEK[byte - 1] ?? "\ufffd").join(""),
  encode: (text) => Uint8Array.from<string>(text, (char) => GREEK.indexOf(char) + 1 || 4),
};

describeTable("a string in another encoding", field(string(greek), count(u8)), {
  both: [["βα?", "03 02 01 04"]],
  badBytes: [["01 09", "parse: not valid in its encoding"]],
  badValues: [["αx", 'invalid-value: would be read as "α?"'], ...refused(1)],
});

describeTable("the same, padded", field(string(greek, { padded: true }), count(3)), {
  both: [["γ", "03 00 00"]],
});

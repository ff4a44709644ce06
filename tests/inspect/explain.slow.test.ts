import { join } from "node:path";
import { inspect } from "node:util";
import {
  array,
  at,
  bitOrder,
  bits,
  BitSlice,
  bytes,
  computed,
  count,
  custom,
  enumOf,
  field,
  firstOf,
  flag,
  magic,
  oneOf,
  padBefore,
  readAll,
  string,
  transform,
  tuple,
  u16,
  u8,
  uint,
} from "bitwright";
import { explain } from "bitwright/inspect";
import { INVERTED } from "../support/bytes";
import { classOf } from "../support/classes";
import { errorOf, fromHex } from "../support/engines";
import { run } from "../support/programs";

class Item {
  @u16 x!: number;
}

class Message {
  @bits(4) version!: number;
  @bits(4) n!: number;
  @array(Item) @count("n") items!: Item[];
}

const spans = ({ fields }) => fields.map(({ path, bitOffset, bitLength }) => [path, bitOffset, bitLength]);

test("gives each field with its place and value, and prints them", () => {
  const explanation = explain(Message, fromHex("41 01 02 ff"));
  expect(explanation).toEqual({
    fields: [
      { path: "version", bitOffset: 0, bitLength: 4, value: 4 },
      { path: "n", bitOffset: 4, bitLength: 4, value: 1 },
      { path: "items", bitOffset: 8, bitLength: 16, value: [{ x: 258 }] },
      { path: "items[0]", bitOffset: 8, bitLength: 16, value: { x: 258 } },
      { path: "items[0].x", bitOffset: 8, bitLength: 16, value: 258 },
    ],
  });
  expect(inspect(explanation)).toBe(String(explanation));
  expect(String(explanation).split("\n")).toEqual([
    "byte    bits  raw       field       value",
    "   0       4  0100....  version     4",
    "   0.4     4  ....0001  n           1",
    "   1      16            items       1 item",
    "   1      16            items[0]    Item",
    "   1      16  01 02     items[0].x  258",
    "1 byte unread",
  ]);
});

test("counts the bits that are left, for the command", () => {
  const unreadOf = (type, hex) => explain(type, fromHex(hex)).unreadBits;
  expect([unreadOf(u8, "01"), unreadOf(uint(3), "01 02"), unreadOf(u16, "01")]).toEqual([0, 13, 0]);
});

test("on bad input, shows all that was read and points at the failing byte", () => {
  const explanation = explain(Message, fromHex("42 00 01 aa"));
  expect(explanation.fields.map(({ path }) => path)).toEqual(["version", "n", "items[0]", "items[0].x"]);
  expect(explanation.error).toMatchObject({ kind: "incomplete", path: "items[1].x", bitOffset: 24 });
  expect(String(explanation).split("\n").slice(-4)).toEqual([
    "   3                    items[1].x  (failed)",
    "incomplete: Message.items[1].x at byte 3: needs 2 bytes, 1 left",
    "  byte 0:  42 00 01 aa (end)",
    "                    ^^",
  ]);
});

test("places a value without its padding or pointer, from the start of a slice", () => {
  class Displaced {
    @u8 @padBefore({ bytes: 1 }) padded!: number;
    @u16 @at(u8) far!: number;
  }
  expect(spans(explain(Displaced, new BitSlice(fromHex("ff 00 01 03 0a 0b"), 8)))).toEqual([
    ["padded", 8, 8],
    ["far", 24, 16],
  ]);
});

test("draws lsb bits where they lie", () => {
  expect(String(explain(field(bits(3), bitOrder("lsb")), fromHex("fd")))).toContain(".....101");
});

test("forgets the attempts of firstOf that failed", () => {
  expect(spans(explain(firstOf(Message, Item), fromHex("4f 01")))).toEqual([["x", 0, 16]]);
});

test("shortens long payloads and lists, but gives all the fields", () => {
  expect(String(explain(field(bytes, readAll), new Uint8Array(5000)))).toMatch(
    / (00 ){8}… +bytes +5000 bytes$/,
  );
  const list = explain(field(array(Item), readAll), new Uint8Array(5000));
  expect(list.fields).toHaveLength(5000);
  expect(String(list).split("\n").slice(-3)).toEqual([
    expect.stringContaining("… 2483 more items"),
    expect.stringContaining("[2499]"),
    expect.stringContaining("[2499].x"),
  ]);
});

test("escapes control characters from the wire", () => {
  const text = String(explain(field(string(), readAll), Buffer.from("\x1b[2J\n\u009b\u202e\x7f")));
  expect(text).toContain(String.raw`"\u001b[2J\n\u{9b}\u{202e}\u{7f}"`);
});

test("still throws for a wrong class", () => {
  expect(errorOf(() => explain(bytes, fromHex("00"))).kind).toBe("definition");
});

test("lists a tag or a prefix on the wire, which is no field", () => {
  const explanation = explain(field(array(oneOf(u8, { 7: Item })), count(u8)), fromHex("01 07 00 05"));
  expect(explanation.fields.map(({ path }) => path)).toEqual(["[0]", "[0].x"]);
  expect(String(explanation)).toMatch(/01 +\(count\) +1\n.*Item\n.*07 +\[0]\.\(tag\) +7\n/);
});

test("the raw column has only what is on the wire", () => {
  const listing = String(explain(tuple(flag, uint(31)), Uint8Array.of(0, 0, 0, 1)));
  expect(listing).toContain("31  .0000000 00 00 01  [1]");
});

test("it names the members of enums, and lists what lies inside a transform by its own offsets", () => {
  class Inside {
    @enumOf(u8, { Ping: 1 }) closed;
    @enumOf(u8, { Pong: 2 }, { open: true }) open;
  }
  class Outside {
    @u8 first;
    @transform(Inside, INVERTED) @count(2) inside;
    @computed(() => 1) free;
  }
  const explanation = explain(Outside, Uint8Array.of(1, 0xfe, 0xf6));
  expect(
    String(explanation)
      .split("\n")
      .map((line) => line.trim().split(/ +/).join(" ")),
  ).toEqual([
    "byte bits raw field value",
    "0 8 01 first 1",
    "1 16 inside Inside",
    "+0 8 01 inside.closed 1 (Ping)",
    "+1 8 09 inside.open 9",
    "3 0 free 1",
  ]);
  expect(explanation.fields[3]).toEqual({ path: "inside.open", bitOffset: 8, bitLength: 16, value: 9 });
});

test("a listing of very many rows counts those that it leaves out, and ends with the last", () => {
  const nest = (type, levels) => (levels ? nest(field(array(type), count(10)), levels - 1) : type);
  const lines = String(explain(nest(u8, 5), new Uint8Array(100_000))).split("\n");
  expect(lines).toHaveLength(100_003);
  expect(lines.at(-2)).toContain("… 11109 more rows");
  expect(lines.at(-1)).toContain("[9][9][9][9][9]");
});

describe("maxFields", () => {
  const input = fromHex("42 00 01 00 02");

  test("stops the read with a limit error, and keeps what came before", () => {
    expect(explain(Message, input, { maxFields: 7 }).error).toBeUndefined();
    const { fields, error } = explain(Message, input, { maxFields: 5 });
    expect(fields.map(({ path }) => path)).toEqual(["version", "n", "items[0]", "items[0].x"]);
    expect(error).toMatchObject({ kind: "limit", path: "items[1]", bitOffset: 24 });
    expect(error!.message).toContain("more than 5 fields to explain (maxFields)");
  });

  test("is not hidden by a firstOf", () => {
    expect(explain(firstOf(Message, u8), input, { maxFields: 2 }).error?.kind).toBe("limit");
  });

  test.each([NaN, -1, "9", null])("cannot be %p", (maxFields) => {
    expect(errorOf(() => explain(u8, input, { maxFields } as never)).kind).toBe("invalid-value");
  });

  test("lets 1 MB of items be listed and drawn in a heap of 256 MB, and refuses 16 MB", async () => {
    const program = join(__dirname, "large-inputs.ts");
    const { stdout } = await run(process.execPath, "--max-old-space-size=256", "--import", "tsx", program);
    expect(JSON.parse(stdout)).toEqual([
      { fields: 2 ** 20, lastLine: expect.stringContaining("[1048575]"), hasPage: true },
      { fields: 1_200_000, lastLine: expect.stringContaining("^^"), hasPage: true, error: "limit" },
    ]);
  });
});

test("the magic of a tag does not move the field that the tag is in", () => {
  const type = tuple(oneOf(field(u8, magic("a")), { 1: u8 }));
  expect(explain(type, fromHex("61 01 07")).fields[0]).toMatchObject({ path: "[0]", bitOffset: 0, value: 7 });
});

test("the fields of a class that is a tag are not taken for those of its case", () => {
  const Tag = classOf({ major: [u8], minor: [u8] });
  const type = oneOf(field(Tag), [
    [(tag) => tag.major === 1, classOf({ version: [field(Tag)], minor: [u8] })],
  ]);
  const paths = explain(type, Uint8Array.of(1, 2, 3)).fields.map(({ path }) => path);
  expect(paths.filter(Boolean)).toEqual(["version", "version.major", "version.minor", "minor"]);
});

test("a custom value covers all that it reads, whatever padding is among that", () => {
  const padded = field(u8, padBefore({ bytes: 1 }));
  const pair = custom({ read: (reader) => [reader.read(padded), reader.read(padded)], write() {} });
  expect(explain(classOf({ pair }), new Uint8Array(4)).fields).toMatchObject([
    { path: "pair", bitOffset: 0, bitLength: 32 },
  ]);
});

import {
  array,
  bitOrder,
  bits,
  bytes,
  computed,
  cond,
  count,
  escaped,
  field,
  flag,
  ifLeft,
  lazy,
  mac,
  magic,
  padAfter,
  padTo,
  string,
  u16,
  u32,
  u8,
} from "bitwright";
import { diagram } from "bitwright/inspect";

const body = (type) => diagram(type).split("\n").slice(2);

test("draws fixed fields under the ruler, and flags by their initials", () => {
  class Header {
    @u16 identification!: number;
    @flag @padAfter({ bits: 7 }) dontFragment!: boolean;
    @u8 timeToLive!: number;
    @bits(4) last!: number;
  }
  expect(diagram(Header).split("\n")).toEqual([
    " 0                   1                   2                   3",
    " 0 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6 7 8 9 0 1",
    "+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+",
    "|        identification         |D|   padding   |  timeToLive   |",
    "|                               |F|             |               |",
    "+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+",
    "| last  |",
    "+-+-+-+-+",
    "DF = dontFragment",
  ]);
});

test("draws magic, prefixes, and fields that are wide, optional or of varying size", () => {
  @magic("AB")
  class Record {
    @mac address!: string;
    @string() @count(u8) name!: string;
    @u32 @cond(() => true) extra?: number;
    @bytes @count(1000) blob!: Uint8Array;
  }
  expect(body(Record).filter((_, i) => i % 2 || i === 2)).toEqual([
    "|             magic             |              ...              |",
    "+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+                               +",
    "|                       address (6 bytes)                       |",
    "|  name count   |                     name                      ~",
    "~                       extra (optional)                        ~",
    "~                       blob (1000 bytes)                       ~",
  ]);
});

test("opens nested structs, and stops at recursion", () => {
  class Point {
    @u16 x!: number;
    @u16 y!: number;
  }
  class Tree {
    @field(Point) at!: Point;
    @array(lazy(() => Tree)) @count(2) children!: Tree[];
  }
  expect([body(Tree)[1], body(Tree)[3]]).toEqual([
    expect.stringMatching(/^\| +at\.x +\| +at\.y +\|$/),
    expect.stringMatching(/^~ +children +~$/),
  ]);
});

test("says when bits are drawn lowest first", () => {
  expect(body(field(u8, bitOrder("lsb"))).at(-1)).toMatch(/lowest of each byte first/);
});

test("slots, escapes and optional ends are drawn, and a computed field is not", () => {
  class Drawn {
    @u8 @padTo(2) slot;
    @computed(() => 1) hidden;
    @escaped(u8, { 255: u16 }) size;
    @u8 @ifLeft last;
  }
  const picture = diagram(Drawn);
  expect(picture).toMatch(/\| +slot +\| +padding +\| +size +\|/);
  expect(picture).toMatch(/size extended[^]*last \(optional\)/);
  expect(picture).not.toContain("hidden");
});

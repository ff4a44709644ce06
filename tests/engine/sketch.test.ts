// The first reads of a type of many classes build only those that they meet.
import * as w from "bitwright";
import { INVERTED } from "../support/bytes";
import { amongMany, classOf } from "../support/classes";
import { describeEngines, errorOf, fromHex, structsWalked, textsAskedFor, toHex } from "../support/engines";

const Byte = classOf({ x: [w.u8] });
const Wrong = classOf({ x: [w.u8, w.count(1)] });
const read = (type, hex, options?) => w.fromBytes<never>(type, fromHex(hex), options).value;

test("they make no code, until there has been enough input to repay that", () => {
  class Any extends w.Struct {
    @amongMany({ 0: Byte }) body;
  }
  const input = fromHex("00 07");
  expect(textsAskedFor(() => expect(Any.fromBytes(input).value.body.x).toBe(7))).toEqual([]);
  expect(textsAskedFor(() => expect(Any.tryFromBytes(input).ok).toBe(true))).toEqual([]);
  for (let i = 0; i < 1024; i++) expect(Any.fromBytes(input).value.body.x).toBe(7);
  expect(structsWalked(() => Any.fromBytes(input))).toBe(0);
  expect(structsWalked(() => w.fromBytes(amongMany({ 0: Byte }), new Uint8Array(1 << 18)))).toBe(0);
});

describeEngines("a type of many classes", () => {
  test.each([
    ["is met", (type) => read(type, "01 07")],
    ["is precompiled", (type) => w.precompile(type)],
    ["stands beside one that is written", (type) => w.toBytes(type, read(type, "00 07"))],
  ])("names a wrong class that %s", (_, use) => {
    const type = amongMany({ 0: Byte, 1: w.firstOf(Wrong, Byte) });
    expect(read(type, "00 07")).toEqual({ x: 7 });
    expect(errorOf(() => use(type))).toMatchObject({
      kind: "definition",
      message: expect.stringMatching(/^Made\.x: @count is for collections/),
    });
  });

  test("refuses bad input as the whole type does", () => {
    const type = w.field(w.array(amongMany({ 0: Byte })), w.count(4));
    const [first, second] = [1, 2].map(() => errorOf(() => read(type, "00 07")));
    expect(first).toMatchObject({ kind: "incomplete", needBits: 48, message: second.message });
  });

  test("gives a case what lies around it", () => {
    const Child = classOf({ items: [w.bytes, w.count((_, __, { parent }) => parent?.n ?? 0)] });
    const Parent = classOf({ n: [w.u8], child: [amongMany({ 0: Child })] });
    expect(read(Parent, "01 00 07")).toEqual({ n: 1, child: { items: fromHex("07") } });
  });

  test("allows for a case that seeks back", () => {
    const Back = classOf({ x: [w.u8, w.seek({ from: "start", bytes: 0 })] });
    const type = w.firstOf(w.field(w.array(amongMany({ 0: Back })), w.count(3)), w.u8);
    expect(read(type, "00 00")).toEqual([{ x: 0 }, { x: 0 }, { x: 0 }]);
  });

  const lastBitIgnored = {
    ...INVERTED,
    decode: (bytes) => INVERTED.decode(bytes).map((byte) => byte & 0xfe),
  };
  test.each([
    ["a missing terminator", [w.string(), w.terminated(0, { orEnd: true })], "00 61"],
    ["the spelling of a transform", [w.transform(w.u8, lastBitIgnored), w.count(1)], "00 f0"],
  ])("writes %s back", (_, decorators, hex) => {
    const type = amongMany({ 0: classOf({ x: decorators }) });
    expect(toHex(w.toBytes(type, read(type, hex)))).toBe(hex);
  });

  test("reads a deferred target that looks around", () => {
    const Item = classOf({ x: [w.computed((_, __, { parent }) => parent.offset)] });
    const Pointing = classOf({
      offset: [w.u8],
      items: [w.array(Item), w.count(1), w.at("offset"), w.deferred],
    });
    expect(read(amongMany({ 0: Pointing }), "00 02")["items"]).toEqual([{ x: 2 }]);
  });
});

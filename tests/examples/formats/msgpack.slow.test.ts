import { isDeepStrictEqual } from "node:util";
import { decode, encode, ExtData } from "@msgpack/msgpack";
import { fromBytes, toBytes } from "bitwright";
import { fromJson, toJson } from "bitwright/json";
import { Decoder } from "bitwright/stream";
import fc from "fast-check";
import {
  Extension,
  messagePack,
  Timestamp32,
  Timestamp64,
  Timestamp96,
} from "../../../examples/formats/msgpack";
import { describeEngines, errorOf, fromHex, toHex } from "../../support/engines";
import { check } from "../../support/fuzz";
import { hex } from "../../support/tables";
import { pattern } from "./support";

const OPTIONS = { useBigInt64: true };
const read = (bytes) => fromBytes(messagePack, bytes, { exact: true }).value;
const bytesOf = (length) => Uint8Array.from(pattern(length));

/** The same value as the other library has it. */
function theirs(value) {
  if (Array.isArray(value)) return value.map(theirs);
  if (value instanceof Map) return Object.fromEntries([...value].map(([key, each]) => [key, theirs(each)]));
  if (!(value instanceof Extension)) return value;
  if (value.data instanceof Uint8Array) return new ExtData(value.type, value.data);
  const { seconds, nanoseconds = 0 } = value.data as Timestamp64;
  return new Date(Number(seconds) * 1000 + nanoseconds / 1e6);
}

/** Returns the format. */
function expectAgreement(value) {
  const [ours, other] = [toBytes(messagePack, value), encode(theirs(value), OPTIONS)];
  expect(Buffer.compare(ours, other)).toBe(0);
  expect(isDeepStrictEqual(read(other), value)).toBe(true);
  expect(Buffer.compare(encode(decode(ours, OPTIONS), OPTIONS), other)).toBe(0);
  return ours[0];
}

const range = (from, to) => Array.from({ length: to - from }, (_, i) => from + i);
const SIZES = [...range(0, 33), 255, 256, 65_535, 65_536];
const timestamp = (data) => Extension.create({ data });

const scalar = fc.oneof(
  fc.constantFrom(null, true, false),
  fc.integer(),
  fc.double().filter((n) => !Object.is(n, -0)),
  fc.bigInt(-(2n ** 63n), 2n ** 64n - 1n),
  fc.string({ unit: "grapheme" }),
  fc.nat(20).map(bytesOf),
  fc.tuple(fc.nat(127), fc.nat(20)).map(([type, size]) => Extension.create({ type, data: bytesOf(size) })),
);
const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 3 },
    scalar,
    fc.array(tie("tree")).map((items) => [...items]),
    fc.array(tie("tree")).map((items) => new Map(items.map((item, i) => [`key ${i}`, item]))),
  ),
}));

describeEngines("MessagePack", () => {
  test("we and @msgpack/msgpack agree on both sides of each change of format, in all that it writes", () => {
    const values = [
      [null, true, false, 0.5, NaN, -Infinity, 0n, 2n ** 64n - 1n, -(2n ** 63n)],
      range(-33, 129),
      [7, 8, 15, 16, 31, 32].flatMap((bits) => [2 ** bits - 1, 2 ** bits, -(2 ** bits), -(2 ** bits) - 1]),
      SIZES.flatMap((size) => ["x".repeat(size), "é".repeat(size), bytesOf(size)]),
      SIZES.map((size) => Extension.create({ type: 5, data: bytesOf(size) })),
      [...range(0, 17), 65_535, 65_536].map((size) => range(0, size)),
      [...range(0, 17), 65_536].map((size) => new Map(range(0, size).map((i) => [`k${i}`, null]))),
    ].flat();
    const formats = new Set(values.map(expectAgreement));
    expect(range(0, 256).filter((format) => !formats.has(format))).toEqual([0xc1, 0xca]);
  });

  test("and on each form of timestamp", () => {
    const forms = [
      Timestamp32.create({ seconds: 2n ** 32n - 1n }),
      Timestamp64.create({ seconds: 2n ** 34n - 1n, nanoseconds: 999e6 }),
      Timestamp96.create({ seconds: -5n, nanoseconds: 1e6 }),
    ];
    expect(forms.map(timestamp).map(expectAgreement)).toEqual([0xd6, 0xd7, 0xc7]);
  });

  test("and on random trees, which also go through JSON and a stream", () => {
    check(
      fc.property(tree, (value: never) => {
        expectAgreement(value);
        const bytes = toBytes(messagePack, value);
        expect(toHex(toBytes(messagePack, fromJson(messagePack, toJson(messagePack, value))))).toBe(
          toHex(bytes),
        );
        const decoder = new Decoder(messagePack);
        expect([...bytes].flatMap((byte) => [...decoder.push(Uint8Array.of(byte))])).toEqual([value]);
      }),
      40,
    );
  });

  test("32-bit floats, longer forms and keys of any kind are read, and -0 keeps its sign", () => {
    expect(read(encode([1.5], { forceFloat32: true }))).toEqual([1.5]);
    expect(read(hex`de 0001 cd 0007 d9 01 61`)).toEqual(new Map([[7, "a"]]));
    expect(decode(toBytes(messagePack, -0))).toBe(-0);
  });

  test.each([
    ["c1", "parse"],
    ["a1 ff", "parse"],
    ["d5 ff 0000", "parse"],
    ["d7 ff ffffffff 00000000", "parse"],
    ["dd ffffffff 00", "incomplete"],
    ["91".repeat(1000), "limit"],
  ])("%# of the bad inputs is refused", (bytes, kind) => {
    expect(errorOf(() => read(fromHex(bytes))).kind).toBe(kind);
  });

  test.each([[undefined], [{ a: 1 }], [2n ** 64n]])("%p cannot be written", (value) => {
    expect(errorOf(() => toBytes(messagePack, [value] as never)).kind).toBe("invalid-value");
  });
});

import {
  array,
  bitOrder,
  BitReader,
  bits,
  bitSize,
  BitWriter,
  byteLength,
  count,
  endian,
  field,
  fromBytes,
  Struct,
  toBytes,
  zigzag,
} from "bitwright";
import * as codes from "bitwright/codes";
import fc from "fast-check";
import { plainHex } from "../support/bytes";
import { describeEngines, expectError, fromHex } from "../support/engines";
import { check } from "../support/fuzz";
import { MAX_U64, range, unsigned } from "../support/integers";
import { describeShared, readJsonLines, sharedPath } from "../support/shared";

const { delta, expGolomb, gamma, golomb, minimalBinary, omega, pi, rice, unary, vbyteBe, vbyteLe, zeta } =
  codes;
const ORDERS = ["msb", "lsb"] as const;

function encode(type, values, order: "msb" | "lsb" = "msb") {
  const writer = new BitWriter({ bitOrder: order });
  for (const value of values) writer.write(type, value);
  return { bitLength: writer.position, hex: plainHex(writer.finish()) };
}

describeShared("dsi-bitstream's own output", () => {
  test("holds both ways, by hand and as fields, as bigints and as numbers", () => {
    const lines = readJsonLines(sharedPath("vectors", "codes.jsonl"));
    expect(lines).toHaveLength(948);
    for (const line of lines) {
      const code = line.param === undefined ? codes[line.code] : codes[line.code](BigInt(line.param));
      const forms = [[code.big, line.values.map(BigInt)]];
      if (line.values.every((value) => Number.isSafeInteger(Number(value))))
        forms.push([code, line.values.map(Number)]);
      for (const [type, values] of forms) {
        const reader = new BitReader(fromHex(line.bytes), { bitOrder: line.bitOrder });
        const list = field(array(type), count(values.length), bitOrder(line.bitOrder));
        const { value, bitsRead } = fromBytes(list, fromHex(line.bytes));
        const got = {
          byHand: [encode(type, values, line.bitOrder), values.map(() => reader.read(type)), reader.position],
          asField: [
            { bitLength: bitSize(list, values), hex: plainHex(toBytes(list, values)) },
            value,
            bitsRead,
          ],
        };
        const expected = [{ bitLength: line.bitLength, hex: line.bytes }, values, line.bitLength];
        expect({ line, ...got }).toEqual({ line, byHand: expected, asField: expected });
      }
    }
  });
});

test.each([
  ["gamma", gamma, 4, "28", "0c"],
  ["delta", delta, 17, "2900", "4c00"],
  ["omega", omega, 10, "ec", "1f"],
  ["zeta(3)", zeta(3), 17, "52", "26"],
  ["pi(2)", pi(2), 17, "42", "22"],
  ["golomb(10)", golomb(10), 17, "74", "3a"],
  ["minimalBinary(7)", minimalBinary(7), 2, "60", "05"],
  ["vbyteBe", vbyteBe, 127, "7f", "7f"],
  ["vbyteBe", vbyteBe, 128, "8000", "8000"],
  ["vbyteBe", vbyteBe, 300, "812c", "812c"],
  ["vbyteLe", vbyteLe, 300, "ac01", "ac01"],
  ["vbyteLe", vbyteLe, 16511, "ff7f", "ff7f"],
  ["vbyteLe", vbyteLe, 16512, "808000", "808000"],
])("%s writes its worked value (case %#)", (_, code, value, msb, lsb) => {
  expect(ORDERS.map((order) => encode(code, [value], order).hex)).toEqual([msb, lsb]);
  expect(fromBytes(code, fromHex(msb)).value).toBe(value);
  expect(new BitReader(fromHex(lsb), { bitOrder: "lsb" }).read(code)).toBe(value);
});

/** Any code, with the largest value that it writes in a sensible number of bits. */
const anyCode = fc.oneof(
  fc.constantFrom([unary, 200n], [gamma, MAX_U64 - 1n], [delta, MAX_U64 - 1n], [omega, MAX_U64 - 1n]),
  fc.constantFrom([vbyteBe, MAX_U64], [vbyteLe, MAX_U64]),
  fc.nat(62).map((k) => [zeta(k + 1), MAX_U64 - 1n]),
  fc.nat(63).map((k) => [pi(k), MAX_U64 - 1n]),
  fc.nat(63).map((k) => [expGolomb(k), k ? MAX_U64 : MAX_U64 - 1n]),
  fc.nat(63).map((k) => [rice(k), 100n << BigInt(k)]),
  unsigned().map((b) => [golomb(b || 1n), 100n * b]),
  unsigned().map((bound) => [minimalBinary(bound || 1n), bound && bound - 1n]),
) as fc.Arbitrary<[codes.CodeType, bigint]>;

test("any value reads back at any alignment, and a cut codeword is incomplete", () => {
  check(
    fc.property(
      anyCode,
      unsigned(),
      fc.constantFrom(...ORDERS),
      fc.nat(7),
      ([code, most], drawn, order, bitOffset) => {
        const value = drawn > most ? most : drawn;
        const type = field(code.big, bitOrder(order));
        const writer = new BitWriter({ bitOrder: order });
        writer.writeBits(2 ** bitOffset - 1, bitOffset);
        writer.write(code.big, value);
        const bitsRead = writer.position - bitOffset;
        const bytes = writer.finish();
        expect(fromBytes(type, bytes, { bitOffset })).toMatchObject({ value, bitsRead });
        if (bytes.length > 1)
          expectError(() => fromBytes(type, bytes.subarray(0, -1), { bitOffset }), "incomplete");
      },
    ),
    1500,
  );
});

test("any bytes are an error, or the one spelling of a value", () => {
  const bytes = fc.array(fc.oneof(fc.constantFrom(0, 0xff), fc.nat(255)), { maxLength: 20, size: "max" });
  check(
    fc.property(anyCode, bytes, fc.constantFrom(...ORDERS), ([code], input, order) => {
      const reader = new BitReader(Uint8Array.from(input), { bitOrder: order });
      let value;
      try {
        value = reader.read(code.big);
      } catch (error) {
        return expect(error).toMatchObject({ kind: expect.stringMatching(/^(parse|incomplete)$/) });
      }
      const length = reader.position;
      const copy = new BitWriter({ bitOrder: order });
      reader.seek(0);
      reader.copyTo(copy, length);
      expect(encode(code.big, [value], order)).toEqual({ bitLength: length, hex: plainHex(copy.finish()) });
    }),
    3000,
  );
});

test.each([
  ["gamma with 64 zeros", gamma, "00".repeat(8)],
  ["delta with 7 zeros", delta, "01"],
  ["delta with a length of 64", delta, "0208"],
  ["omega that keeps growing", omega, "ff".repeat(4)],
  ["zeta past its last band", zeta(3), "000000"],
  ["pi with a length of 64", pi(2), "0000"],
  ["pi with a length in a wide field", pi(8), "a000"],
  ["rice past 64 bits", rice(62), "08"],
  ["golomb past 64 bits", golomb(MAX_U64), "7f" + "ff".repeat(9)],
  ["expGolomb past 64 bits", expGolomb(63), "60" + "00".repeat(9)],
  ["vbyteBe of 11 bytes", vbyteBe, "80".repeat(10)],
  ["vbyteBe past 64 bits", vbyteBe, "ff".repeat(9) + "7f"],
  ["vbyteLe past 64 bits", vbyteLe, "ff".repeat(9) + "00"],
])("%s overflows", (_, code, hex) =>
  expectError(() => fromBytes(code.big, fromHex(hex)), "parse", "overflows"),
);

test("the number form refuses a value past 2^53", () => {
  expectError(() => fromBytes(gamma, toBytes(gamma.big, 2n ** 53n)), "parse", "use gamma.big");
  expect(fromBytes(gamma, toBytes(gamma, 2 ** 53 - 1)).value).toBe(2 ** 53 - 1);
});

test.each([
  [gamma, -1],
  [gamma, 0.5],
  [gamma, 2 ** 53],
  [gamma, undefined],
  [gamma.big, MAX_U64],
  [rice(63).big, MAX_U64 + 1n],
  [minimalBinary(7), 7],
  [minimalBinary(7).big, 2n ** 60n],
])("refuses to write a value that the code lacks (case %#)", (type, value) => {
  expectError(() => toBytes(type as never, value as never), "invalid-value");
});

test("a unary run is bounded by the output limit", () => expectError(() => toBytes(unary, 2 ** 50), "limit"));

test.each([
  () => zeta(0),
  () => zeta(64),
  () => pi(-1),
  () => rice(1.5),
  () => expGolomb(64),
  () => golomb(0),
  () => golomb(2 ** 60),
  () => minimalBinary(2n ** 64n),
])("%s is a definition error", (make) => expectError(make, "definition", "takes an integer from"));

test("zigzag makes a code signed", () => {
  expect(encode(zigzag(gamma), [0, -1, 1, -2, 2])).toEqual(encode(gamma, range(5)));
  expect(fromBytes(zigzag(vbyteLe).big, toBytes(vbyteLe.big, MAX_U64)).value).toBe(-(2n ** 63n));
});

describeEngines("in a struct", () => {
  test("codes are fields and counts, whatever the byte order", () => {
    @endian("little")
    class Run extends Struct {
      @bits(3) kind!: number;
      @gamma start!: number;
      @array(rice(2)) @count(unary) gaps!: number[];
    }
    const bytes = Run.create({ kind: 5, start: 1000, gaps: [1, 6] }).toBytes();
    expect(plainHex(bytes)).toBe("a00fa4d6");
    expect(Run.fromBytes(bytes).value).toEqual({ kind: 5, start: 1000, gaps: [1, 6] });
  });
});

test("a unary run stops at its window", () => {
  expectError(() => fromBytes(field(unary, byteLength(1)), fromHex("00ff")), "parse", "window");
});

test("small values make no BigInt, even under wide parameters", () => {
  const types = [
    gamma,
    delta,
    omega,
    vbyteBe,
    zeta(63),
    pi(63),
    rice(63),
    expGolomb(63),
    golomb(2n ** 62n),
    minimalBinary(MAX_U64 / 2n + 1n),
  ];
  const spy = jest.spyOn(globalThis, "BigInt");
  const values = types.map((type) => fromBytes(type, toBytes(type, 2 ** 40)).value);
  const calls = spy.mock.calls.length;
  spy.mockRestore();
  expect([values, calls]).toEqual([types.map(() => 2 ** 40), 0]);
});

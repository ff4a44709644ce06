import {
  bitOrder,
  bits,
  endian,
  field,
  fromBytes,
  oneOf,
  Struct,
  toBytes,
  tryFromBytes,
  u8,
} from "bitwright";
import { zeta } from "bitwright/codes";
import * as vectors from "bitwright/vectors";
import { plainHex, seeded } from "../support/bytes";
import { describeEngines, expectError, fromHex } from "../support/engines";
import { range } from "../support/integers";
import { describeShared, readJsonLines, sharedPath } from "../support/shared";
import { expectItems } from "./support";

const { AtomicIntVector, BitVector, CodedVector, CompIntList, DArray, IntVector, MonotoneVector } = vectors;
const { PrefixSummedEliasFano, QuadVector, SequenceVector, UnimodalVector } = vectors;

describeShared("the output of sbits and simple-sds", () => {
  test("loads, and is written identically", () => {
    const lines = readJsonLines(sharedPath("vectors", "containers.jsonl"));
    expect(lines).toHaveLength(57);
    for (const line of lines) {
      const isBits = line.format === "sbits-bitvector";
      const Class = (isBits ? BitVector : IntVector) as never;
      const loaded = fromBytes(Class, fromHex(line.bytes), { exact: true }).value as vectors.BitVector;
      if (isBits)
        expect([loaded.length, range(loaded.ones).map((k) => loaded.select1(k))]).toEqual([
          line.length,
          line.ones,
        ]);
      else expectItems(loaded, line.values.map(BigInt));
      const built = isBits
        ? BitVector.fromOnes(line.length, line.ones)
        : IntVector.from(line.values.map(BigInt), line);
      expect([loaded, built].map((vector) => plainHex(toBytes(Class, vector as never)))).toEqual([
        line.bytes,
        line.bytes,
      ]);
    }
  });
});

/** A magic, then u64s. A string is one u64's bytes in hex, for packed data. */
function stored(magic: string, ...words: (number | string)[]) {
  const hex = words.map((word) =>
    typeof word === "string" ? word.padEnd(16, "0") : plainHex(BigUint64Array.of(BigInt(word)).buffer),
  );
  return fromHex(plainHex(Buffer.from(magic)) + hex.join(""));
}

// These bytes are in people's files. A change that breaks one needs a new version in the magic.
const SAMPLES = [
  [AtomicIntVector, [-1, 2, -3], { width: 4 }, stored("BWATOM01", 1, 3, 4, 12, 1, "4105")],
  [DArray, [true, false, false, true], undefined, stored("BWDARR01", 4, "09")],
  [QuadVector, [0, 1, 2, 3, 1], undefined, stored("BWQUAD01", 5, "1a", "0c")],
  [PrefixSummedEliasFano, [5, 14, 334, 10], undefined, stored("BWPSEF01", 4, 363, "4031852b", "0703")],
  [CompIntList, [1, 5, 10], undefined, stored("BWCINT01", 1, 3, 5, "1301", "09")],
  [CodedVector, [17, 0], { code: zeta(3) }, stored("BWCODE01", 2, 32, 6, 3, 0, 11, "2601")],
  [
    SequenceVector,
    [[0, -1], [], [1]],
    { storeLengths: true },
    stored("BWSEQV01", 1, 3, 2, 6, 1, "12", 0, 0, 1, 6, "25"),
  ],
  [
    MonotoneVector,
    [1, 5, 7, 15, 20, 27],
    undefined,
    stored("BWMONO01", 6, 0, 1, 3, "0100000004000000", "408275"),
  ],
  [
    UnimodalVector,
    [-1, 0, 2, 1, 70_000, -1],
    undefined,
    stored("BWUNIM01", 6, 1, 1, 4, "ffffffff02011000", "b4010000045c4400"),
  ],
] as const;

test.each(SAMPLES)("%p keeps its stored sample", (Class, items, options, bytes) => {
  expect([...(fromBytes(Class as never, bytes, { exact: true }).value as Iterable<unknown>)]).toEqual(items);
  expect(plainHex(toBytes(Class as never, Class.from(items as never, options as never) as never))).toBe(
    plainHex(bytes),
  );
});

test.each([
  [DArray, stored("BWQUAD01", 0), "parse", 'bad magic: expected "BWDARR01", found "BWQUAD01"'],
  [DArray, stored("BWDARR02", 0), "parse", "unknown version"],
  [DArray, stored("BWDARR01", 3, "08"), "parse", "a bit past the end"],
  [DArray, stored("BWDARR01", 2 ** 32 - 1), "incomplete", "needs 536870912 bytes"],
  [DArray, stored("BWDARR01", 2 ** 32), "parse", "the length is 4294967296"],
  [IntVector, stored("", 2 ** 30, 0, 0, 0), "parse", "the width is 0"],
  [IntVector, stored("", 1, 65, 65, 2, 0, 0), "parse", "the width is 65"],
  [IntVector, stored("", 1, 8, 9, 1, 0), "parse", "the bit count is 9, but must be 8"],
  [PrefixSummedEliasFano, stored("BWPSEF01", 4, 363, "c054842b", "0703"), "parse", "do not rise"],
  [
    CompIntList,
    stored("BWCINT01", "ff".repeat(8), 3, 5, "1301", "09"),
    "parse",
    "item 1 does not fit 64 bits",
  ],
  [
    CodedVector,
    stored("BWCODE01", 2 ** 32 - 1, 1, 11, 1, 0, 0),
    "parse",
    "the parameter of minimalBinary is 1",
  ],
  [CodedVector, stored("BWCODE01", 2 ** 32 - 1, 1, 1, 0, 0, 1, "01"), "parse", "cannot hold"],
  [CodedVector, stored("BWCODE01", 1, 1, 6, 64, 0, 1, "01"), "parse", "zeta() takes an integer from 1 to 63"],
  [CodedVector, stored("BWCODE01", 1, 1, 1, 0, 0, 2, "03"), "parse", "codewords after the last item"],
  [CodedVector, stored("BWCODE01", 1, 1, 1, 0, 0, 129, 0, 1, 0), "parse", "past 64 bits"],
  [
    SequenceVector,
    stored("BWSEQV01", 0, 1, 64, 64, 1, "ff".repeat(8), 1, 0, 0, 1, "01"),
    "parse",
    "end before the items do",
  ],
  [MonotoneVector, stored("BWMONO01", 2 ** 32 - 1, 0, 1, 2, 0), "parse", "2 words cannot hold"],
  [MonotoneVector, stored("BWMONO01", 1, 0, 1, 2, "0000000021"), "parse", "block 0 is damaged"],
] as const)("%p refuses damaged bytes (case %#)", (Class, bytes, kind, message) => {
  expectError(() => fromBytes(Class as never, bytes), kind, message);
});

describeEngines("a union", () => {
  test("tells vectors apart by their class", () => {
    const either = oneOf(u8, { 1: BitVector, 2: DArray });
    const bytes = toBytes(either, DArray.from([1]));
    expect(bytes[0]).toBe(2);
    expect(fromBytes(either, bytes).value).toBeInstanceOf(DArray);
  });
});

const random = seeded(5);
const numbers = range(150).map((i) => Math.floor(random() * (i % 40 === 9 ? 2 ** 36 : 9)));
const flags = range(600).map(() => random() < 0.9);
const FILLED = [
  ...[IntVector, AtomicIntVector].map((Class) => Class.from(numbers.slice(0, 20))),
  ...[PrefixSummedEliasFano, CompIntList, CodedVector].map((Class) => Class.from(numbers.slice(0, 50))),
  ...[MonotoneVector, UnimodalVector].map((Class) => Class.from(numbers)),
  ...[BitVector, DArray].map((Class) => Class.from(flags)),
  QuadVector.from(numbers.map((n) => n % 4)),
  SequenceVector.from([numbers.slice(0, 12), [], numbers.slice(12, 20)]),
].map((vector) => [vector.constructor as never, vector as never] as const);

/** Whether every item can be read, and the ways of reading agree. */
function isSound(vector): boolean {
  const items = range(vector.length).map((i) => (vector.getBig ? vector.getBig(i) : vector.get(i)));
  if (vector.slice) {
    const target = new (items.some((item) => item < 0) ? BigInt64Array : BigUint64Array)(items.length);
    vector.decodeInto(target);
    if (items.some((item, i) => item !== target[i])) return false;
  }
  if (vector.select1 && items.some((bit, i) => bit && vector.select1(vector.rank1(i)) !== i)) return false;
  return items.every((item) => item !== undefined && !(vector.prefixSum && item < 0));
}

describe.each(FILLED)("%p", (Class, vector) => {
  const bytes = toBytes(Class, vector);

  test("with any one bit flipped is an error, or a sound vector that writes those bytes back", () => {
    const faults = range(bytes.length * 8).filter((bit) => {
      const damaged = bytes.with(bit >> 3, bytes[bit >> 3] ^ (1 << (bit & 7)));
      const result = tryFromBytes(Class, damaged, { exact: true });
      // A failure with a cause is an exception that no check expected.
      if (!result.ok) return result.error.cause !== undefined;
      return !isSound(result.value) || plainHex(toBytes(Class, result.value as never)) !== plainHex(damaged);
    });
    expect(faults).toEqual([]);
  });

  test("cut anywhere is incomplete", () => {
    const results = range(bytes.length).map((length) => tryFromBytes(Class, bytes.subarray(0, length)));
    expect(new Set(results.map((result) => !result.ok && result.error.kind))).toEqual(
      new Set(["incomplete"]),
    );
  });

  test("does not change with the bytes that it was read from", () => {
    const input = bytes.slice();
    const { value } = fromBytes(Class, input);
    input.fill(0xff);
    expect(toBytes(Class, value as never)).toEqual(bytes);
  });

  describeEngines("in a struct", () => {
    test.each(["msb", "lsb"] as const)("is a field at any alignment under %s", (order) => {
      @bitOrder(order)
      @endian("big")
      class Holder extends Struct {
        @bits(3) before!: number;
        @field(Class as typeof IntVector) vector!: vectors.IntVector;
        @u8 after!: number;
      }
      const { value } = Holder.fromBytes(Holder.create({ before: 5, vector, after: 7 }).toBytes());
      expect([value.before, toBytes(Class, value.vector as never), value.after]).toEqual([5, bytes, 7]);
      value.vector = [1, 2] as never;
      expectError(
        () => value.toBytes(),
        "invalid-value",
        /^Holder.vector at byte 0, bit 3: expected the result of \w+.from/,
      );
    });
  });
});

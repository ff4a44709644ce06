import { fromBytes, toBytes } from "bitwright";
import { BitVector, DArray, QuadVector } from "bitwright/vectors";
import fc from "fast-check";
import { seeded } from "../support/bytes";
import { expectError } from "../support/engines";
import { fuzzParameters } from "../support/fuzz";
import { range } from "../support/integers";
import { bitsPerItem, NOT_INDEXES } from "./support";

/** The first query that disagrees with a plain array, in a form that reads well in a failure. */
function firstDisagreement(items: number[], symbols: number, { get, rank, select }) {
  const seen = Array(symbols).fill(0);
  for (let i = 0; i <= items.length; seen[items[i++]]++) {
    // In a long array, a stride that is prime to every block size stands in for all positions.
    if (items.length > 20_000 && i % 11 !== 0 && seen[items[i]] > 3000) continue;
    if (seen.some((count, symbol) => rank(symbol, i) !== count)) return `rank at ${i}`;
    if (get(i) !== items[i]) return `get(${i})`;
    if (i < items.length && select(items[i], seen[items[i]]) !== i) return `select of position ${i}`;
  }
  for (let symbol = 0; symbol < symbols; symbol++) {
    const outside = NOT_INDEXES.flatMap((i) => [get(i), rank(symbol, i), select(symbol, i)]);
    outside.push(rank(symbol, items.length + 1), select(symbol, seen[symbol]));
    if (outside.some((result) => result !== undefined)) return `a query out of range for ${symbol}`;
  }
  return "none";
}

/** Runs of one symbol and stretches of noise, around the sizes of words and blocks. */
const mixtures = (symbols: number) =>
  fc
    .array(fc.tuple(fc.oneof(fc.nat(3000), fc.constantFrom(32, 128, 512, 2048)), fc.nat(symbols), fc.nat()), {
      maxLength: 6,
    })
    .map((parts) =>
      parts.flatMap(([length, symbol, seed]) => {
        const random = seeded(seed);
        return range(length).map(() => (symbol < symbols ? symbol : Math.floor(random() * symbols)));
      }),
    );

const random = seeded(1);
const LONG: [string, number[]][] = [
  ["half set", range(200_000).map(() => +(random() < 0.5))],
  ["sparse", range(300_000).map(() => +(random() < 0.008))],
  ["nearly full", range(300_000).map(() => +(random() > 0.008))],
  ["with a few ones", range(300_000).map(() => +(random() < 0.0002))],
  ["a fifth set", range(100_000).map(() => +(random() < 0.2))],
  ["in bursts", range(300_000).map((i) => +(i % 90_000 < 1500))],
  ...[65_534, 65_535, 65_536].map((span): [string, number[]] => [
    `with 1024 ones that span ${span}`,
    range(70_000).map((i) => +(i < 992 || (i > span - 32 && i <= span + 5))),
  ]),
];

describe.each([BitVector, DArray] as (typeof BitVector)[])("%p", (Class) => {
  function check(bits: number[]) {
    const vector = Class.from(bits);
    const ones = range(bits.length).filter((i) => bits[i]);
    const queries = {
      get: (i) => (vector.get(i) === undefined ? undefined : +vector.get(i)!),
      rank: (bit, i) => (bit ? vector.rank1(i) : vector.rank0(i)),
      select: (bit, k) => (bit ? vector.select1(k) : vector.select0(k)),
    };
    expect(firstDisagreement(bits, 2, queries)).toBe("none");
    expect([vector.ones, vector.zeros]).toEqual([ones.length, bits.length - ones.length]);
    const loaded = fromBytes(Class, toBytes(Class, Class.fromOnes(bits.length, ones.reverse()))).value;
    expect(Array.from(loaded, Number).join("")).toBe(bits.join(""));
  }

  test("agrees with an array", () => fc.assert(fc.property(mixtures(2), check), fuzzParameters(30)));

  test.each(LONG)("agrees with a long array %s", (_, bits) => check(bits));

  test("gives the worked values of sbits and sucds", () => {
    const word = Class.fromWords(64, Uint32Array.of(0b1011, 0));
    expect([word.rank1(4), word.select1(2), word.select1(3), word.select0(0)]).toEqual([3, 3, undefined, 2]);
    const four = Class.from([true, false, false, true]);
    expect([1, 2, 3, 4, 5].map((i) => four.rank1(i))).toEqual([1, 1, 1, 2, undefined]);
    expect([1, 2, 3, 4, 5].map((i) => four.rank0(i))).toEqual([0, 1, 2, 2, undefined]);
    expect([0, 1, 2].map((k) => four.select1(k))).toEqual([0, 3, undefined]);
    expect([0, 1, 2].map((k) => four.select0(k))).toEqual([1, 2, undefined]);
    expect([...four]).toEqual([true, false, false, true]);
  });

  test("ignores bits of the words past the length", () => {
    expect(Class.fromWords(3, Uint32Array.of(0xffffffff, 1)).ones).toBe(3);
  });

  test.each([
    [() => Class.from([2]), "item 0, 2, is not a boolean"],
    [() => Class.fromOnes(4, [4]), "position 4 is out of range"],
    [() => Class.fromOnes(2 ** 32, []), "length must be"],
    [() => Class.fromWords(33, new Uint32Array(1)), "length must be an integer from 0 to 32"],
  ])("refuses %s", (action, message) => expectError(action, "invalid-value", message));
});

test("BitVector writes sbits's worked example", () => {
  const bytes = toBytes(BitVector, BitVector.fromOnes(64, [0, 1, 3]));
  const words = new BigUint64Array(bytes.buffer, 8, 22);
  expect([...words]).toEqual(
    [64, 20, 0, 0x00c06030180c0603n, 0x0b, ...Array(7).fill(0), 3, ...Array(9).fill(0)].map(BigInt),
  );
  expect([bytes.length, toBytes(BitVector, BitVector.from([])).length]).toEqual([208, 128]);
});

describe("QuadVector", () => {
  function check(symbols: number[]) {
    const vector = fromBytes(QuadVector, toBytes(QuadVector, QuadVector.from(symbols))).value;
    const queries = {
      get: (i) => vector.get(i),
      rank: (s, i) => vector.rank(s, i),
      select: (s, k) => vector.select(s, k),
    };
    expect(firstDisagreement(symbols, 4, queries)).toBe("none");
    for (const s of range(4)) {
      expect(vector.occurrences(s)).toBe(symbols.filter((symbol) => symbol === s).length);
      expect(vector.occurrencesBelow(s)).toBe(symbols.filter((symbol) => symbol < s).length);
    }
  }

  test("agrees with an array", () => fc.assert(fc.property(mixtures(4), check), fuzzParameters(30)));

  test("agrees with a long, skewed array", () =>
    check(range(150_000).map(() => Math.floor(random() ** 9 * 4))));

  test("gives qwt's worked values, with select counting from 0", () => {
    const vector = QuadVector.from([0, 1, 2, 3, 0, 1, 2, 3, 0, 1]);
    expect([0, 1, 2, 10, 11].map((i) => vector.rank(0, i))).toEqual([0, 1, 1, 3, undefined]);
    expect([0, 1, 2, 3].map((k) => vector.select(0, k))).toEqual([0, 4, 8, undefined]);
    expect([vector.get(10), vector.occurrences(1), vector.occurrencesBelow(2)]).toEqual([undefined, 3, 6]);
  });

  test("has no symbol 4", () => {
    const vector = QuadVector.from([0, 1]);
    const results = [
      vector.rank(4, 0),
      vector.select(4, 0),
      vector.occurrences(4),
      vector.occurrencesBelow(4),
    ];
    expect(results).toEqual(Array(4).fill(undefined));
    expectError(() => QuadVector.from([7, 4, 6]), "invalid-value", "item 0, 7, does not fit 2 unsigned bits");
  });
});

test("space is within a tenth of the originals'", () => {
  const [, bits] = LONG[0];
  expect(bitsPerItem(BitVector.from(bits))).toBeLessThan(1.3125 * 1.1);
  expect(bitsPerItem(DArray.from(bits))).toBeLessThan(1.8125 * 1.1);
  expect(bitsPerItem(QuadVector.from(bits))).toBeLessThan(2.25 * 1.1);
});

test.each(LONG)("a rare symbol's closer samples take no more room, in an array %s", (_, bits) => {
  const symbols = bits.map((bit, i) => bit * (1 + (i % 3)));
  const sizes = (Class, items, count) =>
    [items, items.map((_, i) => i % count)].map((list) => Class.from(list).byteSize);
  for (const [size, ifEven] of [sizes(BitVector, bits, 2), sizes(QuadVector, symbols, 4)]) {
    // Each symbol's count of samples is rounded up.
    expect(size).toBeLessThanOrEqual(ifEven + 3 * 4);
  }
});

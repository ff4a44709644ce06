import { fromBytes, toBytes } from "bitwright";
import { IntVector } from "bitwright/vectors";
import fc from "fast-check";
import { plainHex } from "../support/bytes";
import { expectError } from "../support/engines";
import { fuzzParameters } from "../support/fuzz";
import { MAX_U64, range, unsigned } from "../support/integers";
import { expectItems, lists } from "./support";

test("holds any items at the least width, through its bytes too", () => {
  fc.assert(
    fc.property(lists(), (items) => {
      const vector = IntVector.from(items);
      expect(vector.width).toBe(Math.max(1, ...items.map((item) => item.toString(2).length)));
      expect(vector.byteSize).toBe(Math.ceil((items.length * vector.width) / 32) * 4);
      expectItems(vector, items);
      expectItems(fromBytes(IntVector, toBytes(IntVector, vector)).value, items);
    }),
    fuzzParameters(100),
  );
});

test.each(range(64).map((i) => i + 1))("changes as an array does at width %i", (width) => {
  const step = fc.tuple(fc.constantFrom("push", "push", "set", "pop", "resize"), fc.nat(70), unsigned(width));
  fc.assert(
    fc.property(fc.array(step, { maxLength: 40, size: "max" }), (steps) => {
      const vector = IntVector.from([], { width });
      let items: bigint[] = [];
      for (const [operation, n, value] of steps) {
        if (operation === "push") expect(vector.push(value)).toBe(items.push(value));
        if (operation === "pop") expect(vector.popBig()).toBe(items.pop());
        if (operation === "set" && n < items.length) vector.set(n, (items[n] = value));
        if (operation === "resize") {
          vector.resize(n, value);
          items = range(n).map((i) => items[i] ?? value);
        }
      }
      expectItems(vector, items);
      expect(vector.firstSet() ?? -1).toBe(items.findIndex((item) => item !== 0n));
      expect(toBytes(IntVector, vector)).toEqual(toBytes(IntVector, IntVector.from(items, { width })));
      vector.pack();
      expectItems(vector, items);
      expect(vector.width).toBe(items.length ? IntVector.from(items).width : width);
    }),
    fuzzParameters(5, 64),
  );
});

test("writes simple-sds's worked examples", () => {
  const vector = IntVector.from([], { width: 13 });
  vector.resize(4, 1234);
  const header = "0400000000000000" + "0d00000000000000" + "3400000000000000" + "0100000000000000";
  expect(plainHex(toBytes(IntVector, vector))).toBe(`${header}d2449a4813690200`);
  expect(toBytes(IntVector, IntVector.from(range(12), { width: 31 }))).toHaveLength(80);
});

test("takes typed arrays and any other iterable", () => {
  expectItems(IntVector.from(Uint16Array.of(1, 65535)), [1, 65535]);
  expectItems(IntVector.from(BigUint64Array.of(1n, MAX_U64)), [1, MAX_U64]);
  expectItems(IntVector.from(new Set([3, 4n, -0]).values()), [3, 4, 0]);
});

test("clears and reserves", () => {
  const vector = IntVector.from([5, 6, 7]);
  vector.reserve(1000);
  const { storage } = vector;
  while (vector.length < 1000) vector.push(1);
  expect([vector.storage === storage, vector.get(2), vector.pop()]).toEqual([true, 7, 1]);
  vector.clear();
  expect([vector.length, vector.width, vector.pop(), vector.firstSet()]).toEqual([
    0,
    3,
    undefined,
    undefined,
  ]);
});

test("keeps an item that pop cannot return", () => {
  const vector = IntVector.from([MAX_U64]);
  expectError(() => vector.pop(), "invalid-value", "use popBig");
  expect(vector.popBig()).toBe(MAX_U64);
});

describe("over the caller's storage", () => {
  test("reads and writes in place, and touches nothing past its items", () => {
    const words = Uint32Array.of(1, 0xffffff00, 0xffffffff, 2);
    const vector = IntVector.fromStorage(words.subarray(1, 3), { width: 4, length: 2 });
    expect([vector.capacity, vector.firstSet()]).toEqual([16, undefined]);
    vector.set(1, 0xa);
    vector.push(3);
    expect([...words]).toEqual([1, 0xfffff3a0, 0xffffffff, 2]);
    expect(plainHex(toBytes(IntVector, vector).subarray(32))).toBe("a003000000000000");
  });

  test("is as long as fits, and never leaves that storage", () => {
    const words = new Uint32Array(2);
    const vector = IntVector.fromStorage(words, { width: 21 });
    vector.set(2, 5);
    expectError(() => vector.push(0), "invalid-value", "holds only 3 items");
    vector.pack();
    vector.push(1);
    expect([vector.storage === words, ...vector]).toEqual([true, 0, 0, 5, 1]);
  });
});

test.each([
  [() => IntVector.from([100, 200, 300], { width: 8 }), "item 2, 300, does not fit 8 unsigned bits"],
  [() => IntVector.from([-1]), "does not fit"],
  [() => IntVector.from([2n ** 64n]), "does not fit 64"],
  [() => IntVector.from([2 ** 53]), "use a bigint"],
  [() => IntVector.from([1.5]), "not an integer"],
  [() => IntVector.from(["1"] as never), "not an integer"],
  [() => IntVector.from(5 as never), "expected an iterable"],
  [() => IntVector.from([], { width: 0 }), "width must be an integer from 1 to 64"],
  [() => IntVector.from([], { width: 65 }), "width must be"],
  [() => IntVector.from([1]).set(1, 0), "index 1 is out of range"],
  [() => IntVector.from([1]).set(0, 2), "does not fit 1 unsigned"],
  [() => IntVector.from([1]).push(2), "does not fit"],
  [() => IntVector.from([1]).resize(3, 2), "does not fit"],
  [() => IntVector.from([1]).resize(-1), "length must be"],
  [
    () => IntVector.fromStorage(new Uint32Array(1), { width: 8, length: 5 }),
    "length must be an integer from 0 to 4",
  ],
  [() => IntVector.fromStorage(new Uint8Array(4) as never, { width: 8 }), "must be a Uint32Array"],
])("refuses %s", (action, message) => expectError(action, "invalid-value", message));

test("refuses a size that no typed array holds", () => {
  expectError(() => IntVector.from([], { width: 64 }).resize(2 ** 32 - 1), "limit", "4 GiB");
});

test("addresses bits past 2^32", () => {
  // Untouched pages of the storage take no memory.
  const vector = IntVector.fromStorage(new Uint32Array(2 ** 27 + 64), { width: 31 });
  vector.set(vector.length - 1, 2 ** 31 - 1);
  expect([vector.get(vector.length - 2), vector.get(vector.length - 1)]).toEqual([0, 2 ** 31 - 1]);
  expect(vector.storage.subarray(0, 128).some(Boolean)).toBe(false);
});

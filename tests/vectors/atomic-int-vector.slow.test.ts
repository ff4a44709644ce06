import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { fromBytes, toBytes } from "bitwright";
import { AtomicIntVector } from "bitwright/vectors";
import fc from "fast-check";
import { expectError } from "../support/engines";
import { fuzzParameters } from "../support/fuzz";
import { MAX_U64, range, signed, unsigned } from "../support/integers";
import { bundle } from "./bundle";
import { expectItems, lists } from "./support";

test("holds any items, through its bytes and its buffer too", () => {
  fc.assert(
    fc.property(fc.oneof(lists(unsigned), lists(signed)), (items) => {
      const vector = AtomicIntVector.from(items);
      expectItems(AtomicIntVector.fromBuffer(vector.buffer), items);
      expectItems(fromBytes(AtomicIntVector, toBytes(AtomicIntVector, vector)).value, items);
    }),
    fuzzParameters(100),
  );
});

test.each([
  [[10], { signed: true }, 5],
  [[20], { signed: true }, 6],
  [[-100, 0, 100, 200], { width: "power-of-two" }, 16],
  [[255], { width: "power-of-two" }, 8],
  [[0], { width: "power-of-two" }, 1],
  [[], {}, 1],
] as const)("%j with %j takes %i bits", (items, options, width) => {
  expect(AtomicIntVector.from(items, options).width).toBe(width);
});

test.each([
  ["fetchAdd", 10, 5, 15],
  ["fetchSub", 10, 5, 5],
  ["fetchMax", 10, 20, 20],
  ["fetchMin", 10, 5, 5],
  ["fetchAnd", 12, 10, 8],
  ["fetchOr", 12, 10, 14],
  ["fetchXor", 12, 10, 6],
  ["swap", 12, 10, 10],
])("%s on %i with %i leaves %i", (operation, start, operand, result) => {
  const vector = AtomicIntVector.from([start], { width: 7 });
  expect([vector[operation](0, operand), vector.load(0)]).toEqual([start, result]);
});

const OPERATIONS: Record<string, (a: bigint, b: bigint) => bigint> = {
  swap: (_, b) => b,
  fetchAdd: (a, b) => a + b,
  fetchSub: (a, b) => a - b,
  fetchAnd: (a, b) => a & b,
  fetchOr: (a, b) => a | b,
  fetchXor: (a, b) => a ^ b,
  fetchMax: (a, b) => (a > b ? a : b),
  fetchMin: (a, b) => (a < b ? a : b),
};

test.each([1, 7, 16, 31, 32, 33, 53, 54, 63, 64])(
  "every operation agrees with an array at width %i",
  (width) => {
    for (const isSigned of [false, true]) {
      const item = isSigned ? signed(width) : unsigned(width);
      const step = fc.tuple(fc.constantFrom(...Object.keys(OPERATIONS)), fc.nat(8), item);
      fc.assert(
        fc.property(fc.array(step, { minLength: 30, maxLength: 60 }), (steps) => {
          const items = range(9).map(() => 0n);
          const vector = AtomicIntVector.from(items, { width, signed: isSigned });
          for (const [operation, i, operand] of steps) {
            const result = OPERATIONS[operation](items[i], operand);
            const form = width <= 53 ? Number : BigInt;
            const apply = () => vector[operation](i, form(operand));
            if ((isSigned ? BigInt.asIntN(width, result) : BigInt.asUintN(width, result)) === result) {
              expect(apply()).toBe(form(items[i]));
              items[i] = result;
            } else expectError(apply, "invalid-value", "does not fit");
          }
          expectItems(vector, items);
        }),
        fuzzParameters(8, 20),
      );
    }
  },
);

test("compareExchange and fetchUpdate return what they found", () => {
  const vector = AtomicIntVector.from([0, 10], { width: 20 });
  expect([vector.compareExchange(1, 9, 50), vector.load(1)]).toEqual([10, 10]);
  expect([vector.compareExchange(1, 10n, 50), vector.load(1)]).toEqual([10n, 50]);
  expect([vector.fetchUpdate(1, () => undefined), vector.load(1)]).toEqual([50, 50]);
  expect([vector.fetchUpdateBig(1, (item) => item * 2n), vector.load(1)]).toEqual([50n, 100]);
});

test("fetchUpdate runs again when the item changed under it, and holds no lock meanwhile", () => {
  const vector = AtomicIntVector.from([0, 1], { width: 20 });
  const seen: number[] = [];
  vector.fetchUpdate(1, (item) => {
    if (seen.push(item) === 1) vector.store(1, 7);
    return item + 1;
  });
  expect([seen, vector.load(1)]).toEqual([[1, 7], 8]);
});

test("a number operand leaves an item past 2^53 alone", () => {
  const vector = AtomicIntVector.from([MAX_U64]);
  expectError(() => vector.fetchSub(0, 1), "invalid-value", "use a bigint operand");
  expect(vector.getBig(0)).toBe(MAX_U64);
  vector.store(0, 1);
  expect(vector.load(0)).toBe(1);
});

test.each([
  [() => AtomicIntVector.from([256], { width: 8 }), "does not fit 8 unsigned bits"],
  [() => AtomicIntVector.from([-1], { signed: false }), "does not fit"],
  [() => AtomicIntVector.from([1], { signed: 1 as never }), "signed must be a boolean"],
  [() => AtomicIntVector.from([1]).load(1), "out of range"],
  [() => AtomicIntVector.from([1]).store(-1, 0), "out of range"],
  [() => AtomicIntVector.from([1]).store(0, undefined as never), "not an integer"],
  [() => AtomicIntVector.from([1]).fetchAdd(0, 0.5), "not an exact integer"],
  [() => AtomicIntVector.from([1]).compareExchange(0, 0, 2), "does not fit"],
  [() => AtomicIntVector.fromBuffer(new SharedArrayBuffer(1024)), "the buffer of an AtomicIntVector"],
  [() => AtomicIntVector.fromBuffer(new SharedArrayBuffer(3)), "the buffer of an AtomicIntVector"],
  [() => AtomicIntVector.fromBuffer(AtomicIntVector.from([1]).buffer.slice(0, -4)), "the buffer of"],
  [() => AtomicIntVector.fromBuffer(new ArrayBuffer(1024) as never), "the buffer of"],
])("refuses %s", (action, message) => expectError(action, "invalid-value", message));

describe("worker threads", () => {
  const [WORKERS, ROUNDS, ITEMS] = [3, 15_000, 5];
  // Each step adds to both ends of an item, so a torn read shows as a value that is no multiple of the step.
  const program = bundle(`
    import { workerData } from "node:worker_threads";
    import { AtomicIntVector } from "bitwright/vectors";
    const { buffer, gate, step } = workerData;
    const vector = AtomicIntVector.fromBuffer(buffer);
    Atomics.add(gate, 0, 1);
    while (Atomics.load(gate, 0) < ${WORKERS});
    for (let round = 0; round < ${ROUNDS}; round++) {
      for (let i = 0; i < vector.length; i++) {
        vector.fetchAdd(i, step);
        if (vector.getBig(i) % BigInt(step) !== 0n) throw new Error("torn read");
      }
    }`);

  test.each([
    ["inside words", 16, 1],
    ["inside and across words", 21, 2 ** 4 + 1],
    ["across three words, and negative", 61, -(2n ** 44n + 1n)],
  ])("lose no update to items %s", async (_, width, step) => {
    const vector = AtomicIntVector.from(new Uint8Array(ITEMS), { width, signed: step < 0 });
    const workerData = { buffer: vector.buffer, gate: new Int32Array(new SharedArrayBuffer(4)), step };
    const workers = range(WORKERS).map(() => new Worker(program, { eval: true, workerData }));
    try {
      await Promise.all(workers.map((worker) => once(worker, "exit")));
    } finally {
      await Promise.all(workers.map((worker) => worker.terminate()));
    }
    expectItems(vector, Array(ITEMS).fill(BigInt(step) * BigInt(WORKERS * ROUNDS)));
  });
});

import { configure } from "bitwright";
import { MonotoneVector, UnimodalVector } from "bitwright/vectors";
import * as kernels from "../../src/vectors/blocks/kernels";
import * as simd from "../../src/vectors/blocks/simd/decoder";
import { expectError } from "../support/engines";
import { range } from "../support/integers";
import { BATCH } from "../../src/vectors/blocks/simd/memory";
import { programBytes } from "../../src/vectors/blocks/simd/program";
import { below, madeUp, type Shape } from "./made-up-blocks";

type Path = "simd" | "generated" | "plain";

/** Which paths decode during `run`. */
function pathsOf(run: () => unknown): Path[] {
  const spies = [
    jest.spyOn(simd.SimdDecoder.prototype, "decode"),
    jest.spyOn(kernels, "kernelFor"),
    jest.spyOn(kernels, "unpack"),
  ];
  try {
    run();
    const [batches, made, loops] = spies.map(({ mock }) => mock.results);
    const ran = {
      simd: batches.length > 0,
      generated: made.some(({ value }) => value),
      plain: loops.length > 0,
    };
    return (Object.keys(ran) as Path[]).filter((path) => ran[path]);
  } finally {
    spies.forEach((spy) => spy.mockRestore());
  }
}

/** Decodes into the middle of a larger array, whose other items must stay. */
function expectRange(vector, expected, start: number, end: number, { offset = 1, shared = false } = {}) {
  const size = (offset + end - start + 2) * expected.BYTES_PER_ELEMENT;
  const whole = new expected.constructor(new (shared ? SharedArrayBuffer : ArrayBuffer)(size));
  const wanted = whole
    .fill(expected instanceof Int32Array || expected instanceof Uint32Array ? 77 : 77n)
    .slice();
  wanted.set(expected.subarray(start, end), offset);
  const count = vector.decodeInto(whole.subarray(offset), start, end);
  const firstWrong = whole.findIndex((item, i) => item !== wanted[i]);
  expect({ start, end, count, firstWrong }).toEqual({ start, end, count: end - start, firstWrong: -1 });
}

const arrayOf = (items: bigint[], signed = false) =>
  signed ? Int32Array.from(items, Number) : Uint32Array.from(items, Number);

function anyShape(): Shape {
  const width = below(33);
  return { width, outliers: below(2) * below(129), outlierWidth: below(33 - width) };
}

describe.each<Path>(["simd", "generated", "plain"])("the %s path", (path) => {
  beforeEach(() => {
    configure({ jit: path !== "plain" });
    if (path === "generated") jest.spyOn(simd, "simdDecoder").mockReturnValue(null);
  });
  afterEach(() => {
    configure({ jit: true });
    jest.restoreAllMocks();
  });

  describe.each([MonotoneVector, UnimodalVector] as (typeof MonotoneVector)[])("of %p", (Class) => {
    describe.each(range(33))("at width %i", (width) => {
      test.each([false, true])("decodes outliers of every width, and none (signed: %p)", (signed) => {
        const shapes: Shape[] = [
          { width },
          ...range(32 - width).map((i) => ({ width, outliers: 1 + below(20), outlierWidth: i + 1 })),
          { width, outliers: 128, outlierWidth: 32 - width },
          { width },
        ];
        const { vector, items } = madeUp(Class, shapes.length * 128, (block) => shapes[block], { signed });
        const expected = arrayOf(items, signed);
        expect(pathsOf(() => expectRange(vector, expected, 0, items.length))).toEqual([path]);
        expect(expected.findIndex((item, i) => i % 5 === 0 && vector.get(i) !== item)).toBe(-1);
      });

      test("decodes a short last block", () => {
        for (const size of [1, 2, 3, 4, 5, 31, 33, 127, 1 + below(127)]) {
          for (const outliers of [0, 3]) {
            const { vector, items } = madeUp(Class, 128 + size, () => ({
              width,
              outliers,
              outlierWidth: 32 - width,
            }));
            expect(pathsOf(() => expectRange(vector, arrayOf(items), 0, items.length))).toContain(path);
          }
        }
      });
    });

    test.each(range(65))("gives back what was encoded from residuals of %i bits", (width) => {
      const anyOf = (bits) => BigInt.asUintN(bits, (BigInt(below(2 ** 32)) << 32n) | BigInt(below(2 ** 32)));
      const bits = width > 32 ? 64 : 32;
      let sum = 0n;
      const items = range(600)
        .map((i) => anyOf(i > 256 && i % 37 === 0 ? bits : width))
        .map((residual) => (Class === MonotoneVector ? (sum += residual) : residual));
      const forms =
        width > 32
          ? [BigUint64Array.from(items), BigInt64Array.from(items)]
          : [Uint32Array, Int32Array].map(
              (Target) => new Target(items.map((item) => Number(item % 2n ** 32n))),
            );
      for (const expected of forms) {
        const vector = Class.from(expected);
        expectRange(vector, expected, 0, 600);
        expectRange(vector, expected, 5, 590);
      }
    });

    test("decodes any range, into a subarray of any buffer", () => {
      const { vector, items } = madeUp(Class, 3 * BATCH + 77, anyShape);
      const expected = arrayOf(items);
      const edges = [
        0,
        1,
        127,
        128,
        129,
        256,
        BATCH - 1,
        BATCH,
        BATCH + 1,
        2 * BATCH,
        3 * BATCH,
        items.length,
      ];
      const places = [...edges, ...range(4).map(() => below(items.length))];
      for (const start of places) {
        for (const end of places.filter((end) => end >= start)) {
          for (const shared of [false, true]) {
            for (const offset of [0, 1]) expectRange(vector, expected, start, end, { offset, shared });
          }
        }
      }
    });

    test("decodes batches of the largest blocks there are", () => {
      const { vector, items } = madeUp(Class, 2 * BATCH, (block) => ({
        width: block % 32,
        outliers: 128,
        outlierWidth: 32 - (block % 32),
      }));
      expectRange(vector, arrayOf(items), 0, items.length);
    });

    test.each([false, true])("decodes two lanes of any shapes (signed: %p)", (signed) => {
      const { vector, items } = madeUp(Class, 5000, anyShape, { signed, lanes: 2 });
      expectRange(vector, (signed ? BigInt64Array : BigUint64Array).from(items), 3, 4999);
    });

    describe.each([
      [Int32Array, 2 ** 31],
      [Uint32Array, -1],
    ])("into a %p, which cannot hold an item %i", (Target, unfit) => {
      const length = 2 * BATCH + 50;
      test.each([0, 1, 130, 143, BATCH - 1, BATCH, BATCH + 200, length - 1])("at %i", (at) => {
        const items = range(length).map((i) => (i === at ? unfit : 2 ** 31 - length + i));
        const vector = Class.from(items);
        // The ranges beside it fit, and stay on the quick path.
        for (const [start, end] of [
          [0, at],
          [at + 1, length],
        ]) {
          const paths = pathsOf(() => expectRange(vector, new Target(items), start, end));
          if (path === "simd" && end - start >= 128) expect(paths).toEqual(["simd"]);
        }
        for (const end of [at + 1, length]) {
          const target = new Target(length);
          expectError(
            () => vector.decodeInto(target, 0, end),
            "invalid-value",
            `${unfit} does not fit the target`,
          );
          expect(target.findIndex((item, i) => i !== at && item !== (i < at ? items[i] : 0))).toBe(-1);
        }
      });
    });
  });
});

test("the module is small enough for any browser to compile synchronously", () => {
  expect(programBytes().length).toBeLessThan(4096);
});

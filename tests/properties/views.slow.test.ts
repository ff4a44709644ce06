import { bitOffsetOf, bitSize, configure, fromBytes, toBytes, update } from "bitwright";
import * as w from "bitwright";
import { explain } from "bitwright/inspect";
import { moveView, view } from "bitwright/view";
import fc from "fast-check";
import { Spot } from "../../src/view/frame";
import { classOf } from "../support/classes";
import { toHex } from "../support/engines";
import { check, fuzzParameters } from "../support/fuzz";
import { samples, specialisedSamples } from "./layouts";
import { agreed, damage, damaged, outcome } from "./support";

/** Most random layouts vary in size from their first field on, so these are put together from ones that do not. */
const pool = fc
  .sample(samples, { seed: fuzzParameters(0).seed, numRuns: 2000 })
  .filter(({ type }) => bitSize(type) !== undefined);
const fixedSamples = fc.oneof(
  fc.constantFrom(...pool),
  fc.constantFrom(...pool.filter(({ text }) => /bool|enumOf|magic/.test(text))),
  specialisedSamples,
);

const layouts = fc
  .tuple(fc.array(fc.tuple(fixedSamples, fc.nat(3)), { minLength: 1, maxLength: 3 }), samples)
  .map(([fixed, last]) => {
    const parts = [
      ...fixed.map(([each, count]) =>
        count < 2 || each.needsByteBoundary
          ? each
          : {
              ...each,
              type: w.field(w.array(each.type), w.count(count)),
              value: [each.value, each.other, each.value].slice(0, count),
              other: [each.other, each.value, each.other].slice(0, count),
            },
      ),
      last,
    ];
    const record = (key) => Object.fromEntries(parts.map((part, i) => [`m${i}`, part[key]]));
    // Each part has a bit order of its own, so each is filled up to whole bytes.
    const filled = parts.map(({ type, text }) => {
      const order = w.bitOrder(text.endsWith("lsb)") ? "lsb" : "msb");
      return w.field(type as never, order, w.padAfter({ bits: -(bitSize(type) ?? 0) & 7 }));
    });
    const type = classOf(Object.fromEntries(filled.map((each, i) => [`m${i}`, w.field(each)])));
    const [value, other] = ["value", "other"].map((key) => update(type, record(key)));
    const text = parts.map((part, i) => `${part.text} x ${fixed[i]?.[1]}`).join(" | ");
    return {
      type,
      value,
      other,
      text,
      [fc.toStringMethod]: () => `${text} = ${fc.stringify([value, other])}`,
    };
  });

const keysOf = (path) => path.split(/[.[\]]+/).filter(Boolean);
const follow = (root, keys) => keys.reduce((value, key) => value?.[key], root);

/** The fields that `explain` lists and that have none inside them. */
function leavesOf(type, bytes) {
  const { fields } = explain(type, bytes);
  return fields.filter(({ path }, i) => {
    const next = fields[i + 1]?.path ?? "";
    return !next.startsWith(`${path}.`) && !next.startsWith(`${path}[`);
  });
}

/** Those of them that `value` has under the same path, which is not so inside a `map`. */
const reachable = (type, bytes, value) =>
  leavesOf(type, bytes).filter(
    (leaf) => fc.stringify(follow(value, keysOf(leaf.path))) === fc.stringify(leaf.value),
  );

const content = (value) =>
  typeof value !== "object" || value === null || ArrayBuffer.isView(value) || value instanceof Set
    ? value
    : Array.isArray(value)
      ? value.map(content)
      : Object.fromEntries(Object.entries(value).map(([key, each]) => [key, content(each)]));

const isHollow = (value) => value?.constructor === Object && Object.values(value).every(isHollow);

test("a view gets what fromBytes reads, wherever it is moved to", () => {
  let compared = 0;
  check(
    fc.property(layouts, fc.nat(3), ({ type, value, other }, byteOffset) => {
      const bytes = toBytes(type, value as never);
      const input = Uint8Array.of(...Array(byteOffset).fill(0xa5), ...bytes);
      const read = fromBytes(type, bytes).value;
      for (const { path, value: expected } of reachable(type, bytes, read)) {
        const { result, error } = agreed(() =>
          content(
            follow(moveView(view(type, toBytes(type, other as never)), input, byteOffset), keysOf(path)),
          ),
        );
        if (error) {
          expect(error.kind).toBe("definition");
          // Only the last part may vary.
          if (!path.startsWith(Object.keys(value).at(-1)!)) expect(error.message).toMatch("cannot share");
        } else {
          expect(result).toEqual(content(expected));
          compared++;
        }
      }
    }),
  );
  expect(compared).toBeGreaterThan(1000);
});

test("a view fails on a field where fromBytes does, with the same error", () => {
  let compared = 0;
  check(
    fc.property(layouts, fc.array(damage, { minLength: 8 }), ({ type, value }, trials) => {
      for (const edits of trials) {
        const input = damaged(toBytes(type, value as never), edits);
        const expected = outcome(() => fromBytes(type, input)).error;
        if (!expected || /checksum/.test(expected.message)) continue;
        const { result, error } = agreed(() => content(follow(view(type, input), keysOf(expected.path))));
        // An inner view reads nothing until a field of it is asked for, and it may have none.
        if (error ? error.kind === "definition" : isHollow(result)) continue;
        expect(error).toEqual(expected);
        compared++;
      }
    }),
  );
  expect(compared).toBeGreaterThan(20);
});

test("a set gives the field the bits that toBytes would, and changes no others; a refused one changes none", () => {
  let compared = 0;
  check(
    fc.property(
      layouts,
      fc.constantFrom(-1, 2 ** 60, 0.5, "x", null),
      ({ type, value, other, text }, wrong) => {
        const [before, after] = [value, other].map((each) => toBytes(type, each as never));
        const later = fromBytes(type, after).value;
        const old = new Set(reachable(type, before, fromBytes(type, before).value).map(({ path }) => path));
        for (const { path, bitOffset, bitLength, value: wanted } of reachable(type, after, later)) {
          if (!old.has(path)) continue;
          const keys = keysOf(path);
          const set = (given) =>
            agreed(() => {
              const bytes = before.slice();
              try {
                follow(view(type, bytes), keys.slice(0, -1))[keys.at(-1)] = given;
              } catch (error) {
                expect(toHex(bytes)).toBe(toHex(before));
                throw error;
              }
              return bytes;
            });
          const { result, error } = set(wanted);
          if (error) {
            // An assert reads its whole struct again, which a new count or width may have made unreadable.
            const isReread = path.startsWith(Object.keys(value).at(-1)!) && /assert/.test(text);
            if (!isReread) expect(error.kind).toBe("definition");
            continue;
          }
          // The two orders number the bits of a byte from either end.
          const mixes = [false, true].map((lsb) => {
            const mix = before.slice();
            for (let i = bitOffset; i < bitOffset + bitLength; i++) {
              const mask = lsb ? 1 << (i & 7) : 128 >> (i & 7);
              mix[i >> 3] = (mix[i >> 3] & ~mask) | (after[i >> 3] & mask);
            }
            return toHex(mix);
          });
          expect(mixes).toContain(toHex(result));
          compared++;

          const edited = fromBytes(type, before).value;
          follow(edited, keys.slice(0, -1))[keys.at(-1)] = wrong;
          const refusal = outcome(() => toBytes(type, edited as never)).error;
          if (refusal?.path === path && !/update\(\)/.test(refusal.message))
            expect(set(wrong).error).toEqual(refusal);
        }
      },
    ),
  );
  expect(compared).toBeGreaterThan(1000);
});

test("generated code does it all for integers, from any bit", () => {
  const opened = jest.spyOn(Spot.prototype, "open");
  check(
    fc.property(specialisedSamples, fc.nat(17), fc.boolean(), ({ type, value, other }, bitOffset, jit) => {
      const [bytes, wanted] = [value, other].map((each) =>
        toBytes(type, update(type, each) as never, { bitOffset }),
      );
      configure({ jit });
      const [target, names] = [
        view<never>(type, bytes, { bitOffset }) as object,
        Object.keys(other as object),
      ];
      const plain = names.filter((name) => !name.endsWith("sum"));
      opened.mockClear();
      for (const name of plain) expect(target[name]).toBe((value as object)[name]);
      for (const name of plain) target[name] = (other as object)[name];
      expect(opened.mock.calls.length).toBe(jit ? 0 : plain.length * 2);
      for (const name of names) target[name] = (other as object)[name];
      configure({ jit: true });
      expect(toHex(bytes)).toBe(toHex(wanted));
    }),
  );
  opened.mockRestore();
});

test("bitOffsetOf agrees with explain, and knows every field that a view has", () => {
  let compared = 0;
  check(
    fc.property(layouts, ({ type, value, other, text }) => {
      // The cases of a union may have one name in two places.
      const mayVary = (path) =>
        path.startsWith(Object.keys(value).at(-1)) || (/variant/.test(text) && /f\d.*f\d/.test(path));
      for (const each of [value, other]) {
        const bytes = toBytes(type, each as never);
        for (const { path, bitOffset } of explain(type, bytes).fields) {
          const { result, error } = outcome(() => bitOffsetOf(type, path));
          // The names inside a `map` or a `custom` are not those of the value.
          if (error) expect(error.kind).toBe("definition");
          else if (result === undefined) expect([path, mayVary(path)]).toEqual([path, true]);
          else expect([path, result]).toEqual([path, bitOffset]);
          if (result !== undefined) compared++;
        }
      }
    }),
  );
  expect(compared).toBeGreaterThan(1000);
});

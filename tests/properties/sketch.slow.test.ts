import fc from "fast-check";
import { fromBytes, toBytes, update } from "bitwright";
import { amongMany } from "../support/classes";
import { textsAskedFor } from "../support/engines";
import { check } from "../support/fuzz";
import { samples } from "./layouts";
import { damage, damaged, outcome } from "./support";
import { copied } from "./values";

test("a sketch reads as the whole type does, and what it reads writes the same", () => {
  let sketched = 0;
  check(
    fc.property(samples, fc.option(damage), ({ type, value }, edits) => {
      const sound = toBytes(type, update(type, copied(value)));
      const input = Uint8Array.of(0, ...(edits ? damaged(sound, edits) : sound));
      const [fresh, whole] = [0, 1].map(() => amongMany({ 0: type }));
      const expected = outcome(() => fromBytes(whole, input, { limits: {} }));
      let actual;
      if (!textsAskedFor(() => (actual = outcome(() => fromBytes(fresh, input)))).length) sketched++;
      expect(actual).toStrictEqual(expected);
      if (expected.error) return;
      expect(outcome(() => toBytes(fresh, actual.result.value))).toStrictEqual(
        outcome(() => toBytes(whole, expected.result.value)),
      );
    }),
  );
  expect(sketched).toBeGreaterThan(50);
});

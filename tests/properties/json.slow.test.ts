import { fromBytes, toBytes, update } from "bitwright";
import { fromJson, toJson } from "bitwright/json";
import fc from "fast-check";
import { throughText } from "../json/support";
import { check } from "../support/fuzz";
import { samples, writingSamples } from "./layouts";
import { agreed, damage, damaged, outcome, slotsOf, succeeded } from "./support";

test("a value comes back from JSON text equal, and writes the same bytes", () => {
  check(
    fc.property(fc.oneof(samples, writingSamples), ({ type, value }) => {
      const { result: bytes } = agreed(() => toBytes(type, update(type, value) as never));
      fc.pre(bytes !== undefined);
      const read = fromBytes(type, bytes).value;
      expect(succeeded(() => throughText(type, read))).toStrictEqual(read);
      expect(succeeded(() => toBytes(type, throughText(type, value)))).toEqual(bytes);
    }),
  );
});

test("so does whatever damaged bytes read as", () => {
  check(
    fc.property(samples, damage, ({ type, value }, edits) => {
      const input = damaged(toBytes(type, update(type, value) as never), edits);
      const { result } = outcome(() => fromBytes(type, input));
      if (!result) return;
      const back = throughText(type, result.value);
      expect(back).toStrictEqual(result.value);
      const written = outcome(() => toBytes(type, result.value));
      // No JSON tells one NaN from another.
      const hasNaN = JSON.stringify(toJson(type, result.value)).includes('"NaN"');
      if (written.result && !hasNaN) expect(toBytes(type, back)).toEqual(written.result);
    }),
  );
});

test("spoilt JSON is refused with an error of ours, or else is a value that has JSON", () => {
  const strangers = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.constantFrom(-1, 0.5, 2 ** 53, "", "NaN", "0g", "12", null, [], {}, { $bytes: "00" }, { $wire: "00" }),
    fc.constantFrom({ $raw: 1 }, { $case: 7 }, { $set: [1, 1] }, JSON.parse('{"__proto__":{"x":1}}')),
  );
  check(
    fc.property(samples, fc.nat(), strangers, ({ type, value }, index, stranger) => {
      const holder = [toJson(type, update(type, value) as never)];
      const slots = slotsOf(holder);
      const [owner, key] = slots[index % slots.length];
      owner[key] = stranger;
      const { result, error } = agreed(() => [fromJson(type, holder[0])]);
      if (error) expect(["parse", "limit"]).toContain(error.kind);
      else expect(throughText(type, result[0])).toStrictEqual(result[0]);
    }),
  );
});

import {
  BitSlice,
  bitSize,
  configure,
  fromBytes,
  readInto,
  toBytes,
  tuple,
  update,
  writeInto,
} from "bitwright";
import { explain } from "bitwright/inspect";
import { Decoder } from "bitwright/stream";
import fc from "fast-check";
import { structsWalked, toHex } from "../support/engines";
import { check } from "../support/fuzz";
import { samples, specialisedSamples } from "./layouts";
import { agreed, damage, damaged, outcome, slotsOf, succeeded } from "./support";
import { strangers } from "./values";

function encoded({ type, value }) {
  update(type, value);
  return {
    bytes: succeeded(() => toBytes(type, value)),
    bits: succeeded(() => bitSize(type, value as never)),
  };
}

test("what is written reads back, from any bit, and leaves the bits around it alone", () => {
  check(
    fc.property(samples, fc.nat(17), fc.constantFrom(0, 0xff), (sample, anyOffset, background) => {
      const bitOffset = sample.needsByteBoundary ? anyOffset & ~7 : anyOffset;
      const { type, value } = sample;
      const { bytes, bits } = encoded(sample);
      expect(bytes.length).toBe(Math.ceil(bits / 8));
      const read = succeeded(() => fromBytes(type, bytes, { exact: true }));
      expect(read.value).toEqual(value);
      expect(read.bitsRead).toBe(bits);
      expect(succeeded(() => fromBytes(type, bytes).value)).toEqual(value);

      const target = succeeded(() => {
        const buffer = new Uint8Array(bytes.length + 4).fill(background);
        expect(writeInto(type, value as never, buffer, bitOffset ? { bitOffset } : undefined)).toBe(bits);
        return buffer;
      });
      expect(succeeded(() => fromBytes(type, target, { bitOffset }).value)).toEqual(value);
      const isLsb = sample.text.endsWith("lsb)");
      const bitAt = (i) => (target[i >> 3] >> (isLsb ? i & 7 : 7 - (i & 7))) & 1;
      const outside = Array.from({ length: target.length * 8 }, (_, i) => i).filter(
        (i) => i < bitOffset || i >= bitOffset + bits,
      );
      expect(outside.filter((i) => bitAt(i) !== (background & 1))).toEqual([]);
    }),
  );
});

test("any bytes give a value or an error of ours, and what is read writes back", () => {
  check(
    fc.property(samples, damage, (sample, edits) => {
      const { type, lossy } = sample;
      const input = damaged(encoded(sample).bytes, edits);
      const { result, error, cause } = agreed(() => fromBytes(type, input));
      expect(cause ?? "is not SLIP").toMatch(/is not (SLIP|COBS)/);
      const explanation = explain(type, input);
      expect(String(explanation)).toContain(error ? `${explanation.error?.kind}:` : "field");
      if (error) return expect(["incomplete", "parse", "assertion", "limit"]).toContain(error.kind);
      // Duplicates in a set, over-long varints and padding change the lengths and checksums around them.
      if (lossy) update(type, result.value);
      const copy = Uint8Array.from(input);
      if (lossy)
        expect(
          fromBytes(
            type,
            succeeded(() => toBytes(type, result.value)),
          ).value,
        ).toEqual(result.value);
      else
        expect([writeInto(type, result.value, copy), toHex(copy)]).toEqual([result.bitsRead, toHex(input)]);
    }),
  );
});

test("every proper prefix is incomplete, by no more than is missing", () => {
  check(
    fc.property(samples, fc.array(fc.nat(), { minLength: 4, maxLength: 4 }), (sample, cuts) => {
      const { bytes, bits } = encoded(sample);
      for (const cut of cuts.flatMap((each) => [each % bits, (each % bits) & ~7])) {
        const { error } = agreed(() => fromBytes(sample.type, new BitSlice(bytes, 0, cut)));
        expect(error?.kind).toBe("incomplete");
        expect(error.needBits).toBeGreaterThan(0);
        expect(error.needBits).toBeLessThanOrEqual(bits - cut);
      }
    }),
  );
});

test("a spoilt value is refused, or else reads back as it is", () => {
  check(
    fc.property(samples, fc.nat(), strangers, (sample, index, stranger) => {
      encoded(sample);
      const [type, value] = [tuple(sample.type), [sample.value]];
      const slots = slotsOf(value);
      const [owner, key] = slots[index % slots.length];
      const original = owner[key];
      // Any object can stand for a struct whose fields are all optional.
      fc.pre(original?.constructor.name !== "Made" || typeof stranger !== "object" || stranger === null);
      owner[key] = stranger;
      const { result, error } = agreed(() => toBytes(type, value as never));
      // Floats and steps round, null is absent, a @temp is recomputed, and a change under a checksum is for the reader to find.
      if (error) expect(["invalid-value", "assertion", "limit"]).toContain(error.kind);
      else if (
        !(stranger === null && /nullable|words/.test(sample.text)) &&
        !/f16|f32|scaled|computed|ummed|InHeader|conditional|positioned|map|oneWay|Computed/.test(sample.text)
      )
        expect(fromBytes(type, result).value).toEqual(value);
      owner[key] = original;
    }),
  );
});

test("readInto gives what fromBytes gives, whatever the target held", () => {
  check(
    fc.property(samples, damage, (sample, edits) => {
      const type = tuple(sample.type);
      const { bytes } = encoded(sample);
      for (const input of [bytes, damaged(bytes, edits)]) {
        const reused = agreed(() => readInto(type, fromBytes(type, bytes).value, input));
        expect(reused).toStrictEqual(outcome(() => fromBytes(type, input)));
      }
    }),
  );
});

test("any cut of a stream gives the same values and the same error", () => {
  function decodeAll(type, input, sizes) {
    const decoder = new Decoder(type, { limits: { frameBytes: 100_000 } });
    const values = [];
    const takeAll = (source) => {
      for (const value of source) values.push(value);
    };
    const { error } = outcome(() => {
      for (let at = 0, i = 0; at < input.length; i++)
        takeAll(decoder.push(input.subarray(at, (at += sizes[i % sizes.length]))));
      takeAll(decoder.end());
    });
    // A frame that is too large is refused as soon as that shows, which depends on what has arrived.
    return { values, error: error?.kind === "limit" ? "limit" : error && { ...error, message: undefined } };
  }
  check(
    fc.property(
      samples,
      fc.option(damage),
      fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 4 }),
      (sample, edits, sizes) => {
        const { type, value } = sample;
        const { bits } = encoded(sample);
        fc.pre(!sample.needsByteBoundary || bits % 8 === 0);
        const two = new Uint8Array(2 * Math.ceil(bitSize(type, value as never) / 8));
        const first = writeInto(type, value as never, two);
        const whole = two.subarray(
          0,
          Math.ceil((first + writeInto(type, value as never, two, { bitOffset: first })) / 8),
        );
        const input = edits ? damaged(whole, edits) : whole;
        const atOnce = succeeded(() => decodeAll(type, input, [input.length]));
        expect(succeeded(() => decodeAll(type, input, sizes))).toEqual(atOnce);
        if (!edits) expect(atOnce.values.slice(0, 2)).toEqual([value, value]);
      },
    ),
  );
});

test("generated code really does the work", () => {
  check(
    fc.property(specialisedSamples, (sample) => {
      const { type, value } = sample;
      const { bytes } = encoded(sample);
      const both = () =>
        expect(toBytes(type, fromBytes(type, bytes).value as never)).toEqual(toBytes(type, value as never));
      expect(structsWalked(both)).toBe(0);
      configure({ jit: false });
      expect(structsWalked(both)).toBe(3);
    }),
  );
});

// The ways to put one layout inside a type or an attribute.
import fc from "fast-check";
import { INVERTED } from "../../support/bytes";
import { classOf } from "../../support/classes";
import { bytesUpTo } from "./leaves";
import { shape, wrap } from "./shape";
import { structOf } from "./structs";
import { w } from "./vocabulary";

/** `inner`, filled up to whole bytes. */
const bytewise = (inner) => structOf([["aligned", inner]]);

const transformed = (label, transformation, extent) => (inner) => {
  const whole = bytewise(inner);
  return shape(
    `${label}(${inner.text})`,
    w.field(w.transform(whole.type, transformation), extent),
    whole.values,
    true,
  );
};

/** A pointer in an origin. The transform gives it a whole input of its own, which starts on a byte boundary. */
const pointerApart =
  (label, ...attributes) =>
  (inner) => {
    const Holder = classOf({ f0at: [w.u32], f0: [w.field(inner.type), ...attributes] });
    const type = w.field(w.transform(w.tuple(w.u8, w.field(Holder, w.origin)), INVERTED), w.count(w.u32));
    const values = inner.values.map((f0) => [7, Object.assign(new Holder(), { f0 })]);
    return shape(`${label}(${inner.text})`, type, values, true);
  };

export const deferredApart = pointerApart("deferred", w.at("f0at"), w.deferred);

function isReadable([, holder]) {
  try {
    return Object.values(holder).length > 0;
  } catch {
    return false;
  }
}

export const WRAPPERS = [
  pointerApart("fromInput", w.at("f0at", { from: "input" })),
  // The assertion uses the target, so that damage shows where the properties look for it: in the read.
  (inner) => wrap(deferredApart(inner), "used", w.assert(isReadable)),
  transformed("inverted", INVERTED, w.count(w.u32)),
  transformed("slip", w.slip, w.terminated(0xc0)),
  transformed("cobs", w.cobs, w.byteLength(w.u32)),
  (inner) => {
    const type = w.field(w.tuple(w.field(inner.type, w.allBut(2)), w.u16), w.bitLength(w.u32));
    return shape(`allBut(${inner.text})`, type, fc.tuple(inner.values, fc.nat(999)), inner.lossy);
  },
  (inner) => {
    const body = w.field(
      inner.type,
      w.located,
      w.bitLength((_, __, { left }) => left * 8 - 16),
    );
    const type = w.field(w.tuple(body, w.u16), w.bitLength(w.u32));
    return shape(`left(${inner.text})`, type, fc.tuple(inner.values, fc.nat(999)), inner.lossy);
  },
  (inner) => {
    const isLast = w.until((_, __, ___, { left }) => left === 0);
    // Alignment can make the length swing with the size of a varint before it, which a write rightly refuses.
    const prefix = /align(Before|After)\(/.test(inner.text) ? w.u32 : w.leb128;
    const type = w.field(w.array(w.tuple(w.flag, inner.type)), w.located, isLast, w.bitLength(prefix));
    const values = fc.array(fc.tuple(fc.boolean(), inner.values), { minLength: 1, maxLength: 2 });
    return shape(`untilEnd(${inner.text})`, type, values, true);
  },
  (inner) => {
    const last = w.field(w.tuple(w.flag, inner.type), w.ifLeft);
    const values = fc.tuple(
      fc.nat(255),
      fc.option(fc.tuple(fc.boolean(), inner.values), { nil: undefined, freq: 2 }),
    );
    return shape(
      `ifLeft(${inner.text})`,
      w.field(w.tuple(w.u8, last), w.bitLength(w.u32)),
      values,
      inner.lossy,
    );
  },
  (inner) => {
    const items = w.field(
      w.array(w.tuple(w.u8, inner.type)),
      w.whileNext(w.u8, (byte) => byte > 0),
    );
    const values = fc.array(fc.tuple(fc.integer({ min: 1, max: 255 }), inner.values), { maxLength: 2 });
    return shape(
      `whileNext(${inner.text})`,
      w.tuple(items, w.u8),
      fc.tuple(values, fc.constant(0)),
      inner.lossy,
    );
  },
  (inner) => {
    const item = w.field(
      inner.type,
      w.endian((_, __, { index }) => (index % 2 ? "little" : "big")),
    );
    return shape(
      `byIndex(${inner.text})`,
      w.field(w.array(item), w.count(w.u8)),
      fc.array(inner.values, { maxLength: 3 }),
      inner.lossy,
    );
  },
  (inner) => {
    const [first, second] = ["a", "b"].map((text) =>
      wrap(structOf([["plain", inner]]), "magic", w.magic(text)),
    );
    return shape(
      `firstOf(${first.text} twice)`,
      w.firstOf(first.type, second.type),
      fc.oneof(first.values, second.values),
      inner.lossy,
    );
  },
  (inner) => {
    const header = structOf([["aligned", inner]]);
    const cut = w.field(w.bytes, w.maxByteLength(5));
    const type = w.field(w.tuple(header.type, cut), w.byteLength(w.u32));
    return shape(`cut(${inner.text})`, type, fc.tuple(header.values, bytesUpTo(5)), true);
  },
  (inner) => {
    const type = w.field(w.tuple(inner.type, w.field(w.array(w.uint(4)), w.readAll)), w.bitLength(w.u32));
    return shape(
      `withRest(${inner.text})`,
      type,
      fc.tuple(inner.values, fc.array(fc.nat(15), { maxLength: 3 })),
      inner.lossy,
    );
  },
  (inner) => wrap(inner, "little", w.endian("little")),
  (inner) =>
    wrap(
      inner,
      "endian(fn)",
      w.endian((_, ctx) => (ctx.flip ? "little" : "big")),
    ),
  (inner) =>
    wrap(
      inner,
      "ctx(fn)",
      w.ctx((_, ctx) => ({ flip: !ctx.flip })),
    ),
  (inner) => wrap(inner, "magic", w.magic([1, 2])),
  (inner) =>
    wrap(
      inner,
      "assert",
      w.assert((value) => value !== null),
    ),
  (inner) => wrap(inner, "padBefore(3 bits)", w.padBefore({ bits: 3, fill: 5 }), true),
  (inner) => wrap(inner, "padAfter(2 bytes)", w.padAfter({ bytes: () => 2, fill: 0xee }), true),
  (inner) => wrap(inner, "alignAfter(1)", w.alignAfter(1), true),
  (inner) => wrap(inner, "alignBefore(4)", w.alignBefore(4), true),
  (inner) => wrap(inner, "bitLength(u32)", w.bitLength(w.u32)),
  (inner) => wrap(inner, "bitLength(leb128)", w.bitLength(w.leb128), true),
  (inner) =>
    shape(
      `optional(${inner.text})`,
      w.optional(w.tuple(inner.type)),
      fc.option(fc.tuple(inner.values), { nil: undefined }),
      inner.lossy,
    ),
  (inner) =>
    shape(
      `map(${inner.text})`,
      w.map(inner.type, { read: (raw) => ({ raw }), write: (value) => value.raw }),
      inner.values.map((raw) => ({ raw })),
      inner.lossy,
    ),
  (inner) =>
    shape(
      `lazy(${inner.text})`,
      w.lazy(() => inner.type),
      inner.values,
      inner.lossy,
    ),
  (inner) =>
    shape(
      `custom(${inner.text})`,
      w.custom({
        read: (reader) => reader.read(inner.type),
        write: (writer, value) => writer.write(inner.type, value as never),
      }),
      inner.values,
      inner.lossy,
    ),
  (inner) =>
    shape(
      `array(${inner.text}, 2)`,
      w.field(w.array(inner.type), w.count(2)),
      fc.array(inner.values, { minLength: 2, maxLength: 2 }),
      inner.lossy,
    ),
  (inner) =>
    shape(
      `array(${inner.text}, u8)`,
      w.field(w.array(inner.type), w.count(w.u8)),
      fc.array(inner.values, { maxLength: 3 }),
      inner.lossy,
    ),
  (inner) => {
    const pair = structOf([
      ["plain", inner],
      ["aligned", inner],
    ]);
    return shape(
      `window(${pair.text})`,
      w.field(w.array(pair.type), w.byteLength(w.u32)),
      fc.array(pair.values, { maxLength: 2 }),
      true,
    );
  },
];

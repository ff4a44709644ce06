// Every feature in every place, under every operation. The other properties nest them at random, and may miss a pair.
import { alignAfter, bitSize, build, field, fromBytes, readInto, toBytes, tuple, update } from "bitwright";
import { diagram, explain } from "bitwright/inspect";
import { Decoder } from "bitwright/stream";
import { view } from "bitwright/view";
import fc from "fast-check";
import { throughText } from "../json/support";
import { classOf } from "../support/classes";
import { check, fuzzParameters } from "../support/fuzz";
import { FEATURES, JUMPING_FEATURES, TRUSTING_FEATURES } from "./layouts";
import { SCALARS } from "./layouts/leaves";
import { fallbackOf, PLACES } from "./layouts/places";
import { EXPORTS, taken } from "./layouts/vocabulary";
import { agreed, outcome, succeeded } from "./support";
import { copied, edited, usersOwn, usersOwnAndTags } from "./values";

/** What does something with a layout, or is only a base class. Any other export has to be in the layouts. */
const NO_PART_OF_A_LAYOUT =
  `BitReader BitSlice BitWriter BitwrightError Struct bitOffsetOf bitSize build configure create fromBytes precompile
  readInto struct toBytes tryFromBytes update writeInto DecodeStream Decoder EncodeStream Encoder decode BlockVector IntegerVector
  RankSelect Vector`.split(/\s+/);

test("every exported type and attribute is in the layouts", () => {
  const lacking = Object.keys(EXPORTS).filter((name) => !taken.has(name));
  expect(lacking.sort()).toEqual(NO_PART_OF_A_LAYOUT.sort());
});

function streamed(type, bytes) {
  const decoder = new Decoder(type);
  return [...[...bytes].flatMap((byte) => [...decoder.push(Uint8Array.of(byte))]), ...decoder.end()][0];
}

function expectEveryOperation({ type: placed, text }, given, other) {
  const type = classOf({ f0: [tuple(placed), alignAfter(1)] });
  const holding = (value) => Object.assign(new type(), { f0: [copied(value)] });
  const [value, bytes] = succeeded(() => {
    const updated = update(type, holding(given));
    return [updated, toBytes(type, updated)];
  });
  const read = () => fromBytes(type, bytes).value;
  expect(succeeded(read)).toEqual(value);
  expect(usersOwn(value)).toEqual(usersOwn(holding(given)));
  expect(Math.ceil(succeeded(() => bitSize(type, value)) / 8)).toBe(bytes.length);
  expect(succeeded(() => update(type, read()))).toStrictEqual(read());
  expect(throughText(type, read())).toStrictEqual(read());
  expect(succeeded(() => streamed(type, bytes))).toStrictEqual(read());
  expect(explain(type, bytes).error).toBeUndefined();
  expect(diagram(type)).toContain("+-");

  const edit = () => edited(read(), holding(other), [1, 2]);
  const changed = succeeded(() => toBytes(type, update(type, edit())));
  expect(usersOwn(succeeded(() => readInto(type, read(), changed).value))).toEqual(usersOwn(edit()));
  expect(succeeded(() => toBytes(type, edit(), { update: true }))).toEqual(changed);
  const created = () => fromBytes(type, build(type, usersOwnAndTags(value))).value;
  if (!/map\(|custom\(/.test(text)) expect(usersOwn(succeeded(created))).toEqual(usersOwn(value));

  const viewed = agreed(() => JSON.stringify(Object.keys(view(type, bytes).f0[0] ?? {})));
  if (viewed.error) expect([viewed.error.kind, bitSize(type)]).toEqual(["definition", undefined]);
}

describe.each(Object.entries(PLACES))("as %s", (_, place) => {
  test("every feature goes through every operation", () => {
    const { seed } = fuzzParameters(1);
    const faults = [...FEATURES, ...JUMPING_FEATURES, ...TRUSTING_FEATURES].flatMap((feature, i) => {
      const layout = place(feature);
      const [value, other] = fc.sample(layout.values, { seed: seed + i, numRuns: 2 });
      try {
        expectEveryOperation(layout, value, other);
        return [];
      } catch (error) {
        return `${layout.text} = ${fc.stringify([value, other])}: ${error.message}`;
      }
    });
    expect(faults).toEqual([]);
  });
});

test("the first field of a fallback reads what it would anywhere else", () => {
  const layouts = SCALARS.filter(({ raw }) => raw).map(fallbackOf);
  check(
    fc.property(fc.constantFrom(...layouts), fc.uint8Array({ minLength: 2 }), ({ Other, union }, input) => {
      const [held, alone] = [
        agreed(() => fromBytes(union, input).value),
        outcome(() => fromBytes(field(Other), input).value),
      ];
      expect([held.result, held.error?.kind]).toEqual([alone.result, alone.error?.kind]);
    }),
  );
});

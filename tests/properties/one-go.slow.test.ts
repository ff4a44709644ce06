// `build` and `update: true` give what the long way gives: the same bytes, the same updated value, and the same error.
import { build, configure, create, toBytes, tuple, update, writeInto } from "bitwright";
import fc from "fast-check";
import { builderFor } from "../../src/engine/build";
import { planOf } from "../../src/engine/plan";
import { noise } from "../support/bytes";
import { classOf } from "../support/classes";
import { check } from "../support/fuzz";
import { samples, simpleSamples, writingSamples } from "./layouts";
import { tangles } from "./layouts/tangles";
import { agreed, outcome, slotsOf } from "./support";
import { copied, edited, edits, read, soundBytes, strangers, usersOwn, usersOwnAndTags } from "./values";

const spoiling = fc.option(fc.tuple(fc.nat(), strangers), { freq: 2 });

function spoilt(value, spoil) {
  const slots = spoil ? slotsOf(value) : [];
  if (slots.length) slots[spoil[0] % slots.length][0][slots[spoil[0] % slots.length][1]] = copied(spoil[1]);
  return value;
}

const optionSets = fc.constantFrom({}, {}, { pooled: true }, { ctx: { flip: true } }, { bitOffset: 16 });

function expectAsUpdated(type, make, given) {
  // A spoilt size may ask for a gigabyte, bit by bit.
  const options = { limits: { outputBytes: 2 ** 20 }, ...given };
  const withValue = (write) => () => {
    const value = make();
    return [write(value), value];
  };
  const long = outcome(withValue((value) => toBytes(type, update(type, value, options), options)));
  expect(agreed(withValue((value) => toBytes(type, value, { ...options, update: true })))).toStrictEqual(
    long,
  );
}

test("toBytes with update is update() and then toBytes, after any edit", () => {
  check(
    fc.property(
      writingSamples,
      fc.nat(),
      edits,
      spoiling,
      optionSets,
      (sample, seed, picks, spoil, options) => {
        const { type, value, other } = sample;
        const bytes = soundBytes(sample, seed);
        expectAsUpdated(type, () => spoilt(edited(read(type, bytes), other, picks), spoil), options);
        expectAsUpdated(type, () => spoilt(copied(value), spoil), options);
      },
    ),
  );
});

test("also where fields lie over each other", () => {
  check(
    fc.property(tangles, fc.tuple(fc.nat(), fc.nat(3)), ({ type, input }, spoil) => {
      if (!outcome(() => read(type, input)).error)
        expectAsUpdated(type, () => spoilt(read(type, input), spoil), {});
    }),
  );
});

test("and so is writeInto, from any bit and into a target of any size", () => {
  check(
    fc.property(
      samples,
      fc.nat(17),
      fc.constantFrom(3, 900),
      fc.boolean(),
      (sample, anyOffset, size, keepGaps) => {
        const { type, value } = sample;
        const options = { bitOffset: sample.needsByteBoundary ? anyOffset & ~7 : anyOffset, keepGaps };
        const over = (write) => () => {
          const target = noise(size);
          return [write(target), target];
        };
        const long = outcome(
          over((target) => writeInto(type, update(type, copied(value), options), target, options)),
        );
        expect(
          agreed(over((target) => writeInto(type, copied(value), target, { ...options, update: true }))),
        ).toStrictEqual(long);
      },
    ),
    150,
  );
});

const asPlain = (value) => copied(value, (copy) => ({ ...copy }));
const GIVEN = { usersOwn, usersOwnAndTags, asPlain, copied };

test("build is create() and then toBytes, from plain objects and from instances", () => {
  let withoutInstances = 0;
  check(
    fc.property(
      fc.oneof(writingSamples, simpleSamples),
      fc.constantFrom(...Object.keys(GIVEN)),
      fc.array(fc.nat(), { maxLength: 2 }),
      spoiling,
      optionSets,
      (sample, how, picks, spoil, options) => {
        const Holder = classOf({ f0: [tuple(sample.type)] });
        const value = edited(update(sample.type, copied(sample.value)), sample.other, picks);
        const fields = () => spoilt({ f0: [GIVEN[how](value)] }, spoil);
        configure({ jit: false });
        const long = outcome(() => toBytes(Holder, create(Holder, fields(), options), options));
        expect(agreed(() => build(Holder, fields(), options))).toStrictEqual(long);
        if (builderFor(planOf(Holder).codec)) withoutInstances++;
      },
    ),
    600,
  );
  expect(withoutInstances).toBeGreaterThan(100);
});

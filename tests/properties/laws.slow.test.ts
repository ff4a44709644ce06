// The laws of writing, on random layouts with random edits. Every step runs in both engines, which must agree.
import { bitSize, create, field, toBytes, tuple, update, writeInto } from "bitwright";
import fc from "fast-check";
import { throughText } from "../json/support";
import { toHex } from "../support/engines";
import { check } from "../support/fuzz";
import { writingSamples } from "./layouts";
import { tangles } from "./layouts/tangles";
import { agreed, damage, damaged, outcome, slotsOf, succeeded } from "./support";
import {
  copied,
  edited,
  edits,
  overNoise,
  read,
  soundBytes,
  stored,
  usersOwn,
  usersOwnAndTags,
} from "./values";

const WRITES = {
  plain: (type, value) => toBytes(type, value),
  pooled: (type, value) => toBytes(type, value, { pooled: true }).slice(),
  keepGaps: (type, value) => overNoise(type, value, 7),
};
const writes = fc.constantFrom(...Object.keys(WRITES));

test("1: an edited value is refused, or else reads back as it is", () => {
  check(
    fc.property(writingSamples, fc.nat(), edits, writes, (sample, seed, picks, how) => {
      const { type, other } = sample;
      const value = edited(read(type, soundBytes(sample, seed)), update(type, copied(other)), picks);
      const before = copied(value);
      const { result: bytes, error } = agreed(() => WRITES[how](type, value));
      expect(value).toStrictEqual(before);
      if (error) return expect(error.kind).toBe("invalid-value");
      const again = agreed(() => read(type, bytes));
      // A checksum that an edit has made stale is the user's affair.
      const stale = /deferred\(.*ummed/.test(sample.text)
        ? /wrong checksum|fails its @assert/
        : /wrong checksum/;
      if (again.error) expect(again.error.message).toMatch(stale);
      else expect(stored(again.result)).toEqual(stored(value));
    }),
  );
});

test("2: what was read, and not edited, never writes bytes that its type refuses", () => {
  check(
    fc.property(writingSamples, fc.nat(), damage, writes, (sample, seed, changes, how) => {
      const { type } = sample;
      const sound = soundBytes(sample, seed);
      const input = damaged(sound, changes).subarray(0, sound.length);
      const { result: value, error } = agreed(() => read(type, input));
      if (error) return;
      const written = agreed(() => WRITES[how](type, read(type, input)));
      if (written.error) expect(["invalid-value", "limit"]).toContain(written.error.kind);
      else expect(stored(succeeded(() => read(type, written.result)))).toEqual(stored(value));
    }),
  );
});

test("3: update() changes nothing in a sound value, which keepGaps then writes back identical", () => {
  check(
    fc.property(writingSamples, fc.nat(), (sample, seed) => {
      const { type } = sample;
      const bytes = soundBytes(sample, seed);
      // Gaps under a checksum that also covers a pointer cannot be put back, so noise in them makes it stale.
      fc.pre(!outcome(() => toBytes(type, read(type, bytes))).error?.message.includes("not written back"));
      expect(succeeded(() => update(type, read(type, bytes)))).toStrictEqual(read(type, bytes));
      const rewritten = succeeded(() => {
        const target = bytes.slice();
        writeInto(type, update(type, read(type, bytes)), target, { keepGaps: true });
        return target;
      });
      expect(toHex(rewritten)).toBe(toHex(bytes));
    }),
  );
});

test("3 and 4: after any edit, one update() is enough, and a second changes nothing", () => {
  check(
    fc.property(writingSamples, fc.nat(), edits, writes, (sample, seed, picks, how) => {
      const { type, other } = sample;
      const bytes = soundBytes(sample, seed);
      const value = succeeded(() => update(type, edited(read(type, bytes), other, picks) as never));
      expect(succeeded(() => update(type, copied(value)))).toStrictEqual(value);
      const written = succeeded(() => WRITES[how](type, value));
      expect(Math.ceil(succeeded(() => bitSize(type, value as never)) / 8)).toBe(written.length);
      expect(succeeded(() => read(type, written))).toEqual(value);
    }),
  );
});

/** Checks that `update()` leaves a value alone whose bytes write back as they are. Returns whether they do. */
function expectSoundStays(type, input) {
  const writesBack = (value) => {
    const target = input.slice();
    return (
      !outcome(() => writeInto(type, value, target, { keepGaps: true })).error &&
      toHex(target) === toHex(input)
    );
  };
  const { result } = outcome(() => [read(type, input)]);
  if (!result || !writesBack(result[0]) || outcome(() => toBytes(type, result[0])).error) return false;
  // A checksum is computed over gaps that are filled.
  const plain = toBytes(type, result[0]);
  expect(succeeded(() => update(type, read(type, plain)))).toStrictEqual(read(type, plain));
  return true;
}

test("3: update() changes nothing in a sound value that was read from damaged bytes", () => {
  let sound = 0;
  check(
    fc.property(
      writingSamples,
      fc.nat(),
      fc.array(damage, { minLength: 4, maxLength: 4 }),
      (sample, seed, trials) => {
        const bytes = soundBytes(sample, seed);
        for (const changes of trials)
          if (expectSoundStays(sample.type, damaged(bytes, changes).slice(0, -4))) sound++;
      },
    ),
  );
  expect(sound).toBeGreaterThan(100);
});

test("3: nor in one that was read from random bytes, which writes back if its fields lie apart", () => {
  let sound = 0;
  check(
    fc.property(tangles, ({ type, input, hasPointers }) => {
      if (expectSoundStays(type, input)) sound++;
      else if (!hasPointers) {
        // Equal numbers in one struct share a spelling.
        const hasTwins = (value) =>
          Object.values(value).some((list) => Array.isArray(list) && list[0] === list[1]);
        expect(outcome(() => hasTwins(read(type, input))).result).not.toBe(false);
      }
    }),
    1000,
  );
  expect(sound).toBeGreaterThan(100);
});

test("4 and 6: an edit of fields that lie over each other is kept, or else refused with no advice to update", () => {
  check(
    fc.property(tangles, fc.nat(), fc.nat(3), ({ type, input }, index, byte) => {
      if (outcome(() => read(type, input)).error) return;
      const edit = () => {
        const value = read(type, input);
        const slots = slotsOf(value).filter(
          ([owner, key]) => typeof owner[key] === "number" && /^f?\d+$/.test(key),
        );
        if (slots.length) slots[index % slots.length][0][slots[index % slots.length][1]] = byte;
        return value;
      };
      const { result, error } = agreed(() => toBytes(type, update(type, edit())));
      if (error) expect(error.message).not.toMatch(/update\(\)|does not settle/);
      else expect(usersOwn(read(type, result))).toEqual(usersOwn(edit()));
    }),
    1000,
  );
});

function holderOf(type) {
  class Holder {
    @field(tuple(type)) held;
  }
  return Holder;
}

/** Only an instance can be seen through a conversion, or choose among classes that have the same fields. */
const takesPlainObjects = ({ text }) => !/map\(|custom\(/.test(text);

test("5: create() gives what reading would give, from plain objects, with their tags or without", () => {
  check(
    fc.property(writingSamples, fc.boolean(), (sample, hasTags) => {
      fc.pre(takesPlainObjects(sample));
      const Holder = holderOf(sample.type);
      const said = (hasTags || /named case/.test(sample.text) ? usersOwnAndTags : usersOwn)(
        update(sample.type, copied(sample.value) as never),
      );
      const made = succeeded(() => create(Holder, { held: [copied(said)] }));
      expect(made).toStrictEqual(
        read(
          Holder,
          succeeded(() => toBytes(Holder, made)),
        ),
      );
      expect(usersOwn(made.held)).toEqual([usersOwn(update(sample.type, copied(sample.value) as never))]);
    }),
  );
});

test("6: update(), a write and toJson keep an edit, or else refuse it", () => {
  check(
    fc.property(writingSamples, fc.nat(), edits, (sample, seed, picks) => {
      const { type, other } = sample;
      const bytes = soundBytes(sample, seed);
      const edit = () => edited(read(type, bytes), update(type, copied(other)), picks) as never;
      const wanted = usersOwn(edit());
      expect(usersOwn(succeeded(() => read(type, toBytes(type, update(type, edit())))))).toEqual(wanted);
      const { result, error } = agreed(() => throughText(type, edit()));
      // The JSON of a `custom` value is its bytes, which have to read.
      if (error && sample.text.includes("custom(")) return expect(error.message).toMatch(/wrong checksum/);
      expect([error, usersOwn(result)]).toEqual([undefined, wanted]);
    }),
  );
});

test("6: create() keeps all that it is given, or else refuses it, whatever the tags say", () => {
  check(
    fc.property(writingSamples, edits, (sample, picks) => {
      fc.pre(takesPlainObjects(sample));
      const [value, other] = [sample.value, sample.other].map((each) => update(sample.type, copied(each)));
      const Holder = holderOf(sample.type);
      const mixed = edited(value, other, picks);
      const { result, error } = agreed(() =>
        toBytes(Holder, create(Holder, { held: [usersOwnAndTags(mixed)] })),
      );
      if (error)
        expect([error.kind, error.message]).toEqual([
          "invalid-value",
          expect.not.stringContaining("missing"),
        ]);
      else expect(usersOwnAndTags(read(Holder, result)["held"])).toEqual([usersOwnAndTags(mixed)]);
    }),
  );
});

import { existsSync } from "node:fs";
import { join } from "node:path";
import { describeEngines, errorOf, toHex } from "../support/engines";
import { describeShared } from "../support/shared";
import { comparable, evaluate, specOf } from "./kst";
import { filesIn, SUITE } from "./shared";
import { load, writtenBack } from "./support";

/** The cases that do not pass, with the reason and what is said instead. */
const OTHERS = {
  process_term_struct: ["its process is code in each target language", /my_custom_fx.* is code outside/],
  debug_array_user_eof_exception: ["it looks at what was read before an error", /needs 1 byte/],
};

const KINDS = [
  [/^EndOfStream/, /^(incomplete|parse): .*(needs|left)/],
  [/^UndecidedEndianness/, /^parse: .*no case gives the byte order/],
  [/^ValidationNotInEnum/, /^parse: .*not in the enum/],
  [/^Validation/, /^assertion: |^parse: .*magic/],
];

const modules = new Map();
function moduleOf(id) {
  if (!modules.has(id))
    modules.set(id, load(join(SUITE, "formats", `${id}.ksy`), join(SUITE, "formats/ks_path")));
  return modules.get(id);
}

async function check(id) {
  const [{ input, asserts = [], exception }, exported] = [specOf(id), await moduleOf(id)];
  const type = exported.default;
  if (exception && !asserts.length) {
    const { kind, message } = errorOf(() => type.fromBytes(input));
    const [, expected] = KINDS.find(([name]) => name.test(exception.type ?? exception))!;
    return expect(`${kind}: ${message}`).toMatch(expected);
  }
  function expectAsserts(value) {
    for (const { actual, expected, exception } of asserts) {
      const got = () => comparable(evaluate(actual, value, exported));
      if (exception) expect(got).toThrow(/not an integer/);
      else expect([actual, got()]).toEqual([actual, comparable(evaluate(expected, value, exported))]);
    }
  }
  const { value, rest } = type.fromBytes(input);
  expectAsserts(value);
  value.update();
  expect(toHex(writtenBack(type, value, input))).toBe(toHex(input));
  if (/\bdeferred\b/.test(exported.source))
    expectAsserts(type.fromBytes(writtenBack(type, value, new Uint8Array(input.length))).value);
  // Without pointers nothing lies in a gap, so the bytes have to come from the value alone.
  if (!/\bdeferred\b|padded: true/.test(exported.source))
    expect(toHex(value.toBytes())).toBe(
      toHex(input.subarray(0, input.length - Math.floor(rest.bitLength / 8))),
    );
}

describeShared("Kaitai Struct's test suite", () => {
  const ids = existsSync(SUITE) ? filesIn(join(SUITE, "spec"), ".kst") : [];
  const [passing, others] = [ids.filter((id) => !(id in OTHERS)), ids.filter((id) => id in OTHERS)];

  test("at least 97% of it passes", () => expect(passing.length / ids.length).toBeGreaterThanOrEqual(0.97));

  describeEngines("reads and writes back", () => {
    test.each(passing)("%s", check);
    for (const id of others)
      test(`not ${id}: ${OTHERS[id][0]}`, () => expect(check(id)).rejects.toThrow(OTHERS[id][1]));
  });
});

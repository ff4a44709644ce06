import fc from "fast-check";
import { JsonSplitter } from "../../src/command/values/json-splitter";
import { BadText, textsOf } from "../../src/command/text";
import { chunksOf } from "../support/bytes";
import { check } from "../support/fuzz";

async function splitAt(input, size, frameBytes = 2 ** 24) {
  const splitter = new JsonSplitter(frameBytes);
  const found: { json; line }[] = [];
  let problem;
  try {
    for await (const text of textsOf(chunksOf(Buffer.from(input), size)))
      for (const value of splitter.push(text)) found.push(value);
    found.push(...splitter.end());
  } catch (error) {
    problem = (error instanceof BadText ? splitter.problem(error.message) : (error as Error)).message;
  }
  return { values: found.map(({ json }) => json), lines: found.map(({ line }) => line), problem };
}

/** The outcome, which must be the same however the input is cut. */
async function split(input) {
  const whole = await splitAt(input, Infinity);
  for (const size of [1, 2, 3, 7]) expect(await splitAt(input, size)).toEqual(whole);
  return whole;
}

const TEXT = '{"a":"é😀\\"}\\u00e9"}\r\n\r\n[\r\n  1,\r\n  -2.5e3\r\n]\n\tnull "x"{}\r12';
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["UTF-8", TEXT],
  ["UTF-8 with a mark", `\ufeff${TEXT}`],
  ["UTF-16LE with a mark", utf16(`\ufeff${TEXT}`)],
  ["UTF-16BE with a mark", utf16(`\ufeff${TEXT}`).swap16()],
  ["UTF-16LE", utf16(TEXT)],
  ["UTF-16BE", utf16(TEXT).swap16()],
])("%s is split into values, each with its line", async (_, input) => {
  expect(await split(input)).toEqual({
    values: [{ a: 'é😀"}é' }, [1, -2500], null, "x", {}, 12],
    lines: [1, 3, 7, 7, 7, 8],
  });
});

test.each([
  ["", []],
  ["\ufeff \r\n", []],
  ["7", [7]],
  ["\ufeff1\n\ufeff2\n", [1, 2]],
  ['"\ufeff\ufffd"', ["\ufeff\ufffd"]],
  ['{"a":{"a":1},"b":[{"a":2}],"__proto__":3}', [JSON.parse('{"a":{"a":1},"b":[{"a":2}],"__proto__":3}')]],
  [
    "9007199254740992 18446744073709551616 123456789012345680000 1e300",
    [2 ** 53, 2 ** 64, 1.2345678901234568e20, 1e300],
  ],
])("%j is accepted", async (text, values) => {
  expect(await split(text)).toEqual({ values, lines: expect.anything() });
});

test.each([
  ['{"a":1\n{"a":2}', 'line 3, column 1: expected "," or "}", not "{", in the value from line 2'],
  ['{"a":"x\n{"a":2}', "line 2, column 8: the string is not closed"],
  ['{"a":1,}', 'line 2, column 8: expected a key in double quotes, not "}"'],
  ["{a:1}", 'line 2, column 2: expected a key in double quotes or "}", not "a"'],
  ["[1}", 'line 2, column 3: expected "," or "]", not "}"'],
  ["]", 'line 2, column 1: expected a JSON value, not "]"'],
  ["[1,\u00a02]", "(U+00A0)"],
  ["[0x10]", 'line 2, column 2: "0x10" is not JSON'],
  ["[01]", '"01" is not JSON'],
  ["NaN", '"NaN" is not JSON'],
  ['"\\x41"', 'line 2, column 3: "x" cannot follow a backslash'],
  ['"\\u12"', "cannot follow \\u"],
  ['"\t"', "as an escape"],
  ['{\n"a":[1', "line 2: the JSON value that starts here is cut off"],
  ['{"b":{"a":":"},"a":1,\n"\\u0061":2}', 'line 3: the key "a" is given twice'],
  ["[9007199254740993]", 'line 2, column 2: the number "9007199254740993" would be rounded'],
  ["-1e999", "would be rounded"],
  [Buffer.from('"caf\xe9"', "latin1"), "line 2, column 5: this is not valid UTF-8"],
  [Buffer.from('"caf\xc3', "latin1"), "line 2, column 5: this is not valid UTF-8"],
])("%j is refused, after the value before it", async (bad, message) => {
  expect(await split(Buffer.concat([Buffer.from("true\r\n"), Buffer.from(bad)]))).toEqual({
    values: [true],
    lines: [1],
    problem: expect.stringContaining(message),
  });
});

test("a lone surrogate in UTF-16 is refused", async () => {
  expect((await split(utf16('1\n"\ud800x"'))).problem).toMatch(/^line 2, column 2: .* not valid UTF-16LE/);
});

test.each(['"', "1", "[ "])("a value that starts with %j and never ends is given up", async (start) => {
  const text = start + (start === "[ " ? " " : "1").repeat(2 ** 21);
  expect((await splitAt(text, 4096, 100)).problem).toMatch(
    /more than 1048576 characters .*--limit frameBytes/,
  );
});

test("nesting is bounded", async () => {
  expect((await splitAt("[".repeat(200_000), 4096)).problem).toMatch(/nested more than/);
});

test("it takes what JSON.parse takes, and nothing else", () => {
  const edit = fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom("", ...'{}[],:"\\ 0-.eu\n'));
  check(
    fc.property(fc.json(), fc.array(edit, { maxLength: 2 }), (json, edits) => {
      const text = `[${edits.reduce((each, [at, removed, added]) => {
        const index = at % (each.length + 1);
        return each.slice(0, index) + added + each.slice(index + removed);
      }, json)}]`;
      let expected, values;
      try {
        expected = [JSON.parse(text)];
      } catch {
        expected = undefined;
      }
      try {
        const splitter = new JsonSplitter(1000);
        values = [...splitter.push(text), ...splitter.end()].map((value) => value.json);
      } catch (error) {
        expect(error).not.toHaveProperty("name", "SyntaxError");
        if (edits.length && /given twice|rounded/.test(String(error))) return;
      }
      expect(values?.length === 1 ? values : undefined).toEqual(expected);
    }),
  );
});

import { symlinkSync } from "node:fs";
import { precompile } from "bitwright";
import { translate } from "../../src/command/import/translate";
import { describeEngines, fromHex, toHex } from "../support/engines";
import { useFolder, writeFiles } from "../support/folders";
import { asNpm, COMMAND } from "../support/programs";
import { CASES, described, HOSTILE, VALUES, valuesDescription } from "./descriptions";
import { run } from "./support";

const path = useFolder();

async function sourceOf(content, others = {}) {
  writeFiles(path(), { "a.ksy": content, ...others });
  return (await translate(path("a.ksy"))).source;
}

const classOf = async (body) => run(await sourceOf(described(body))).default;

describeEngines("a description", () => {
  test.each(CASES)("with %s reads and writes back", async (_, body, hex, expected) => {
    const type = await classOf(body);
    precompile(type);
    const { value } = type.fromBytes(fromHex(hex));
    for (const [key, each] of Object.entries(expected))
      expect(key.split(".").reduce((owner, name) => owner[name], value)).toEqual(each);
    expect(toHex(value.update().toBytes())).toBe(hex);
  });

  test("has its linear sizes, tags and flags mended", async () => {
    const type = await classOf(`
seq:
  - { id: words, type: b7 }
  - { id: has_tail, type: b1 }
  - { id: body, size: len_body }
  - { id: tail, type: u1, if: has_tail }
instances:
  len_body: { value: 2 * (words - 1) }`);
    expect(toHex(type.create({ body: Uint8Array.of(7, 8), tail: 9 }).toBytes())).toBe("05 07 08 09");
  });

  test("refuses a value that its slot would not give back", async () => {
    const type = await classOf("seq: [{ id: a, size: 3, pad-right: 0x40 }]");
    const write = (...bytes) => toHex(type.create({ a: Uint8Array.of(...bytes) }).toBytes());
    expect(write(1)).toBe("01 40 40");
    expect(() => write(1, 0x40)).toThrow(/would be read back with 1/);
    expect(() => write(1, 2, 3, 4)).toThrow(/room for 3/);
  });

  test("needs a terminator that it leaves to the next field", async () => {
    const type = await classOf("seq: [{ id: a, terminator: 9, consume: false }]");
    expect(() => type.fromBytes(fromHex("01 02"))).toThrow(/no terminator/);
  });
});

test("expressions are exact, and bigints only where they may pass 53 bits", async () => {
  const { value } = (await classOf(valuesDescription)).fromBytes(
    fromHex("ff ff ff fe | fb | ff ff ff ff ff ff ff ff"),
  );
  expect(VALUES.map(([text], i) => [text, value[`v${i}`]])).toEqual(VALUES);
});

test.each([
  ["1 / (a - a)", /Division by zero/],
  ["'12x'.to_i", /not an integer/],
  ["1e300.to_i", /not an integer that a number can hold/],
])("%s throws", async (text, message) => {
  const type = await classOf(`seq: [{ id: a, type: u1 }]\ninstances: { v: { value: "${text}" } }`);
  expect(() => type.fromBytes(fromHex("01")).value.v).toThrow(message);
});

test("an offset that counts blocks names its field", async () => {
  const body = "seq: [{ id: n, type: u1 }]\ninstances: { a: { pos: (n + 1) * 512, type: u1 } }";
  expect(await sourceOf(described(body))).toContain('@at("n", { unit: 512, base: 512 })');
});

test("a size that cannot be mended gets a comment", async () => {
  const source = await sourceOf(
    described("seq: [{ id: w, type: u1 }, { id: h, type: u1 }, { id: a, size: w * h }]"),
  );
  expect(source).toContain("// update() cannot mend this size without a @derive on w or h.");
});

test("text from a description stays text", async () => {
  const { default: type, source } = run(await sourceOf(HOSTILE));
  const { value } = type.fromBytes(Buffer.from('";x()//__proto__\x07'));
  expect([value.text, value.update_, value.constructor_]).toEqual(['"+x()+`${x()}\\\u2028', "__proto__", 7]);
  expect(source).not.toMatch(/@ts-nocheck|[\u2028\u202e]/);
});

test("a byte-order mark, CRLF and UTF-16 change nothing", async () => {
  const text = described("doc: |\n  Größe\n  zwei\nseq:\n  - id: a\n    type: u1\n");
  const [expected, wide] = [await sourceOf(text), Buffer.from(`\ufeff${text}`, "utf16le")];
  for (const variant of [
    `\ufeff${text}`,
    text.replaceAll("\n", "\r\n"),
    wide,
    wide.subarray(2),
    Buffer.from(wide).swap16(),
  ])
    expect(await sourceOf(variant)).toBe(expected);
  await expect(sourceOf(Buffer.from(text, "latin1"))).rejects.toThrow(/a.ksy:3: this is neither UTF-8/);
});

const laughs = Array.from({ length: 30 }, (_, i) => `&a${i + 1} [*a${i}, *a${i}]`).join(", ");

test.each([
  ["seq: [{ id: a, type: u1, type: u2 }]", /"type" is given twice/],
  ["seq: [{ id: a, typ: u1 }]", /no key "typ"/],
  ["seq: [{ id: 'a; x()', type: u1 }]", /must be lower-case letters/],
  ["seq: [{ id: a, type: nothing }]", /no type "nothing"/],
  ["seq: [{ id: a }]", /needs a size/],
  ["seq: [{ id: a, size: b }]", /no "b" in sample/],
  ["seq: [{ id: a, size: 1 + }]", /expected a name or a value at the end/],
  ["seq: [{ id: a, size: 'true' }]", /a boolean, where an integer is needed/],
  ["seq: [{ id: a, size: 1, process: rot13 }]", /"rot13" is code outside/],
  ["seq: [{ id: a, size: 1, type: str, encoding: klingon }]", /"klingon" is not known/],
  ["seq: [{ id: a, type: u1, repeat: expr }]", /go together/],
  ["seq: [{ id: a, type: sample }]", /go round without an end: sample holds sample/],
  ["seq: [{ id: a, size: b }, { id: b, type: u1 }]", /a needs b, which is read after it/],
  ["seq: [{ id: a, type: u1, if: _ == 1 }]", /_ means nothing here/],
  ["seq: [{ id: a, type: u1, repeat: eos, if: _index == 0 }]", /_index means nothing here/],
  ["instances: { a: { value: b }, b: { value: a } }", /depends on itself/],
  [`instances: { a: { value: "${"(".repeat(9999)}" } }`, /more than 400 operators/],
  ["seq: a: b", /not YAML/],
  ["-x: &x [*x]", /names nothing that ends before it/],
  [`-x: [&a0 x, ${laughs}]`, /aliases repeat more than/],
])("description %# is refused with its line", async (body, message) => {
  const refusal = sourceOf(described(`\n${body}`));
  await expect(refusal).rejects.toThrow(message);
  await expect(refusal).rejects.toThrow(/a\.ksy:3: /);
});

test.each([
  ["seq: [{ id: a, type: u1, if: a == 1 }]", "a uses a"],
  ["seq: [{ id: a, type: u1, if: v }, { id: b, type: u1 }]\ninstances: { v: { value: b == 1 } }", "a uses b"],
])("a field that is used before it is read gets a warning (%#)", async (body, warning) => {
  await sourceOf(described(body));
  expect((await translate(path("a.ksy"))).warnings).toEqual([
    expect.stringContaining(`a.ksy:2: ${warning}, which has no value yet`),
  ]);
});

test("a description that overflows the stack is refused", async () => {
  const chain = Array.from({ length: 9999 }, (_, i) => `  v${i}: { value: v${i + 1} }\n`).join("");
  await expect(sourceOf(described(`instances:\n${chain}  v9999: { value: 1 }`))).rejects.toThrow(
    /a\.ksy: is too large to translate/,
  );
});

test("files may import each other, by any name, unless their types then never end", async () => {
  symlinkSync(".", path("again"));
  const [a, b] = [
    "meta: { id: a, imports: [again/b] }\nseq: [{ id: b, type: b }]",
    "meta: { id: b, imports: [again/a] }\n",
  ];
  expect(await sourceOf(a, { "b.ksy": `${b}seq: [{ id: a, type: a, if: not _io.eof }]` })).toContain(
    "class B ",
  );
  await expect(sourceOf(a, { "b.ksy": `${b}seq: [{ id: a, type: a }]` })).rejects.toThrow(
    /b.ksy:2: .*a holds b holds a/,
  );
});

test("the command prints the module, or one line and fails", async () => {
  const { run } = asNpm(COMMAND, path);
  const importing = "meta: { id: a, imports: [/b] }\nseq: [{ id: b, type: b }]";
  writeFiles(path(), { "a.ksy": importing, "lib/b.ksy": "meta: { id: b }" });
  expect(run(["import", path("a.ksy"), "--path", path("lib")])).toEqual({
    status: 0,
    stdout: (await translate(path("a.ksy"), [path("lib")])).source,
    stderr: "",
  });
  expect(run(["import", path("a.ksy")])).toEqual({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/^\S*a.ksy:1: cannot find the import "\/b".*--path\n$/),
  });
});

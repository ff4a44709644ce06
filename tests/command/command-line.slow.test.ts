import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { diagram } from "bitwright/inspect";
import { Udp } from "bitwright/net";
import { version } from "../../package.json";
import { parseArguments } from "../../src/command/values/arguments";
import { findType } from "../../src/command/values/find-type";
import { readPage } from "../docs/pages";
import { useFolder } from "../support/folders";
import { asNpm, COMMAND, describeOnTerminal, success } from "../support/programs";
import * as types from "./types";

const TYPES = join(__dirname, "types.ts");
const path = useFolder();

const { start, screenOf, ...program } = asNpm(COMMAND, path);
const run = (args, input?) => program.run(args, input, "latin1");

test.each(["decode", "encode", "explain", "diagram", "compile", "capture"])(
  "%s has --help and --version",
  (command) => {
    expect(run([command, "--help"])).toEqual(success(expect.stringMatching(`^Usage: bitwright ${command} `)));
    expect(run([command, "--version"])).toEqual(success(`${version}\n`));
  },
);

test("--help lists the commands", () => {
  expect(run(["--help"])).toEqual(
    success(expect.stringMatching(/decode[^]*encode[^]*explain[^]*diagram[^]*capture/)),
  );
});

test("the input is a file, standard input or hex", () => {
  writeFileSync(path("in.bin"), Uint8Array.of(1, 2, 0xff, 0xff));
  expect(run(["decode", "bitwright", "u16", "in.bin"])).toEqual(success("258\n65535\n"));
  expect(run(["decode", "--hex", "01 02", "bitwright", "u16"])).toEqual(success("258\n"));
  expect(run(["encode", TYPES, "Wide", "-"], '{"value":"255"}')).toEqual(success("\0\0\0\0\0\0\0\xff"));
});

test("diagram draws the type", () => {
  expect(run(["diagram", "bitwright/net", "Udp"])).toEqual(success(`${diagram(Udp)}\n`));
});

test("explain prints bad bytes, and then fails", () => {
  expect(run(["explain", TYPES, "Message", "--hex", "000107"])).toEqual({
    status: 1,
    stdout: expect.stringMatching(/isUrgent +\(failed\)/),
    stderr: expect.stringMatching(/^--hex: value 1: Message.isUrgent at byte 2: .*\n$/),
  });
});

test.each([
  [[], 2, /^no command is given/],
  [["constructor"], 2, /^there is no command "constructor"/],
  [["decode", "bitwright", "u8"], 2, /^no INPUT is given.*--help/],
  [["capture", "--colour"], 1, /^Unknown option '--colour'/],
  [["diagram", "./none.js", "T"], 2, /^cannot load .\/none.js: no such file$/],
  [["diagram", "none", "T"], 2, /^cannot load none: no such file or package$/],
  [["diagram", "folder", "T"], 2, /^cannot load folder: is a directory/],
  [["diagram", "throws.mjs", "T"], 2, /^cannot load throws.mjs: RangeError: two lines\\u001b$/],
  [["diagram", "imports.mjs", "T"], 2, /^cannot load imports.mjs: Cannot find module '.*gone.mjs'/],
  [["diagram", "timer.mjs", "T"], 2, /^timer.mjs: there is no export "T"; it exports no types$/],
  [["diagram", TYPES, "Endless"], 2, /Endless.data: bytes has no extent/],
  [["decode", "bitwright", "u8", "none.bin"], 1, /^none.bin: no such file or directory$/],
  [["encode", "bitwright", "u8", "folder"], 1, /^folder: is a directory$/],
  [["decode", "bitwright", "u8", "--hex", "0g"], 1, /^--hex: column 2: "g" is not a hex digit$/],
])("%j exits with %d and one line", (args, status, line) => {
  mkdirSync(path("folder"));
  writeFileSync(path("throws.mjs"), 'throw new RangeError("two\\n  lines\\x1b");');
  writeFileSync(path("imports.mjs"), 'import "./gone.mjs";');
  writeFileSync(path("timer.mjs"), "setInterval(() => {}, 1000);");
  const result = run(args);
  expect([result.status, result.stdout, result.stderr.split("\n")]).toEqual([
    status,
    "",
    [expect.stringMatching(line), ""],
  ]);
});

test.each([
  [[], "no MODULE is given"],
  [["m"], "no TYPE is given"],
  [["m", "T", "a", "b"], '"b" is one argument too many'],
  [["m", "T", "--hex", "01", "02"], "needs quotes if it has spaces"],
  [["m", "T", "--hex", "01", "--hex", "02"], "only once"],
  [["m", "T", "-", "--hex"], "use --to-hex"],
  [["m", "T", "--hex", "in.json"], "use --to-hex"],
  [["m", "T", "-", "--html"], "Unknown option '--html'"],
  [["m", "T", "-", "--ctx", "{size:1}"], "--ctx takes a JSON object"],
  [["m", "T", "-", "--ctx", "[]"], "--ctx takes a JSON object"],
  [["m", "T", "-", "--limit", "5"], "--limit takes NAME=N"],
  [["m", "T", "-", "--limit", "depth=1e3"], "--limit depth takes a whole number"],
  [["m", "T", "-", "--limit", "size=1"], "there is no limit size; the limits are depth, "],
])("%j is refused", (args, message) => {
  expect(() => parseArguments(args, ["hex", "ctx", "limit", "to-hex"])).toThrow(message);
});

test.each([
  ["message", 'there is no export "message"'],
  ["toString", 'there is no export "toString"'],
  ["VERSION", "VERSION is not a type or a class with decorated fields"],
  ["helper", "helper is not a type or a class with decorated fields"],
  ["Plain", "Plain is not a type or a class with decorated fields"],
])("in place of %s, the types are listed", (name, fault) => {
  expect(() => findType(types, name, "m")).toThrow(
    `m: ${fault}; its types are Endless, Message, Padded, Pointing, Sized, Summed, Varint, Wide`,
  );
});

test.each([
  ["decode", "\x01", "1\n"],
  ["encode", "65\n", "A"],
])(
  "%s answers a live pipe at once, and ends quietly when its reader goes",
  async (command, input, output) => {
    const child = start([command, "bitwright", "u8", "-"]);
    let errors = "";
    child.stderr.on("data", (chunk) => (errors += chunk));
    child.stdin.write(input);
    expect(String(await once(child.stdout, "data"))).toBe(output);
    await once(child.stdout.destroy(), "close");
    child.stdin.write(input);
    expect([await once(child, "close"), errors]).toEqual([[0, null], ""]);
  },
);

test("capture --explain takes --html", () => {
  const { status, stdout } = run(["capture", "--explain", "3", "--html"]);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^<!doctype html>[^]*sample.pcap, packet 3/i)]);
  expect(run(["capture", "--html"]).stderr).toContain("--html needs --explain N");
  expect(run(["capture", "--explain", "1", "--html", "a", "b"]).stderr).toContain("takes one file");
});

test.each(
  [...readPage("docs/command.md").matchAll(/^\$ npx bitwright (.*)\n([^$`]*)/gm)].map((match) =>
    match.slice(1),
  ),
)("the manual has the output of %s", (line, output) => {
  const { stdout, stderr } = run(line.match(/"[^"]*"|\S+/g)!.map((word) => word.replaceAll('"', "")));
  expect(stdout + stderr).toBe(output);
});

describeOnTerminal(() => {
  test("encode prints hex", () => {
    writeFileSync(path("in.json"), "27 7");
    expect(screenOf("encode bitwright u8 in.json")).toBe("1b\r\n07\r\n");
  });
});

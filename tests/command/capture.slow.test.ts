import { once } from "node:events";
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { parseArguments } from "../../src/command/capture/arguments";
import { foreignCapture, pcap } from "../net/capture-files";
import { readParts, SAMPLE } from "../net/captures";
import { dns, eth, ip, udp } from "../net/frames";
import { useFolder, writeFiles } from "../support/folders";
import { asNpm, COMMAND, describeOnTerminal } from "../support/programs";

const FRAME = eth("0800", ip(17, udp("616263")));
const ONE = pcap([FRAME]);
const TWO = pcap([FRAME, FRAME]);
const LONG = pcap(Array(20_000).fill(FRAME));

const path = useFolder();
const { runForLines: run, start, screenOf } = asNpm([...COMMAND, "capture"], path);
const put = (files) => writeFiles(path(), files);

test("with no arguments it prints the sample", () => {
  const { status, lines, errors } = run([]);
  expect([status, errors]).toEqual([0, []]);
  expect(lines).toEqual(readParts(readFileSync(SAMPLE)).lines);
  expect(lines[3]).toContain(
    "192.0.2.1:53 > 192.0.2.2:37910 DNS response 46006 A www.example.test: CNAME example.test, A 192.0.2.1",
  );
});

test("each bad file gets one line, after its whole packets, and leaves no output", () => {
  put({
    "cut.pcap": TWO.subarray(0, -1),
    "text.pcap": "no capture at all, but some text",
    "in/good.pcap": TWO,
    "out/cut.pcap": "older",
  });
  const { status, lines, errors } = run(
    ["--json", "--write", "out", "missing.pcap", "cut.pcap", "text.pcap", "in", "in/good.pcap", "-"],
    ONE,
  );
  expect(status).toBe(1);
  expect(lines.map((line) => JSON.parse(line).file)).toEqual([
    "cut.pcap",
    "in/good.pcap",
    "in/good.pcap",
    "-",
  ]);
  expect(errors).toEqual([
    "missing.pcap: no such file or directory",
    expect.stringMatching(/^cut.pcap: is cut off after packet 1 /),
    expect.stringMatching(/^text.pcap: is not a pcap or pcapng file /),
    expect.stringMatching(/^in: .*directory/),
  ]);
  expect(readdirSync(path("out")).sort()).toEqual(["cut.pcap", "good.pcap", "stdin"]);
  expect(readFileSync(path("out/cut.pcap"), "utf8")).toBe("older");
  expect(readFileSync(path("out/good.pcap"))).toEqual(TWO);
  expect(readFileSync(path("out/stdin"))).toEqual(ONE);
});

test("--write replaces neither an input nor an output of the same run", () => {
  put({ "a/x.pcap": ONE, "b/x.pcap": TWO, "a/y.pcap": ONE, "real/y.pcap": TWO });
  symlinkSync(path("real"), path("link"));
  const { status, errors } = run([
    "--set-ttl",
    "7",
    "--write",
    "link",
    "a/x.pcap",
    "b/x.pcap",
    "a/y.pcap",
    "real/y.pcap",
  ]);
  expect(status).toBe(1);
  expect(errors).toEqual([
    expect.stringMatching(/^b\/x.pcap: will not write .*, which is the output of a\/x.pcap$/),
    expect.stringMatching(/^a\/y.pcap: will not write .*, which is the input real\/y.pcap$/),
    expect.stringMatching(/^real\/y.pcap: will not write .*, which is the input real\/y.pcap$/),
  ]);
  expect(readFileSync(path("real/y.pcap"))).toEqual(TWO);
  expect(readParts(readFileSync(path("real/x.pcap"))).fields).toMatchObject([{ "ip.ttl": 7 }]);
});

test("it reads gzip and writes it unpacked, and tells of a skipped section without failing", () => {
  const [sample, foreign] = [readFileSync(SAMPLE), foreignCapture(FRAME)];
  put({ "a.pcap.gz": gzipSync(sample), "b.pcapng": foreign });
  const { status, lines, errors } = run(["--write", "out", "a.pcap.gz", "b.pcapng"]);
  expect([status, lines.length, errors]).toEqual([
    0,
    30,
    ["b.pcapng: skipped a section of pcapng version 2.0"],
  ]);
  expect([readFileSync(path("out/a.pcap")), readFileSync(path("out/b.pcapng"))]).toEqual([sample, foreign]);
  const cut = run(["-"], gzipSync(ONE).subarray(0, -4));
  expect([cut.status, cut.errors]).toEqual([1, [expect.stringMatching(/^-: is damaged or cut off \(gzip/)]]);
});

test("nothing in the name of a file or a host can steer the terminal", () => {
  const [name, escaped] = ["a\x1b[2J\u202e\u009b\n.pcap", String.raw`a\u001b[2J\u202e\u009b\u000a.pcap`];
  const query = dns("0102 0100 0001 0000 0000 0000 08 e280a8 e280ae c29b 00 0001 0001");
  put({ [name]: pcap([query]), [`${name}ng`]: foreignCapture(FRAME) });
  const { lines, errors } = run([name, `${name}ng`, `${name}x`]);
  expect([...lines, ...errors].map((line) => line.slice(0, escaped.length))).toEqual(Array(4).fill(escaped));
  const [json] = run(["--json", name]).lines;
  expect(json).toMatch(/^[ -~]*$/);
  expect(JSON.parse(json).file).toBe(name);
});

test("--explain shows one packet, and minds no damage after it", () => {
  put({ "cut.pcap": pcap([FRAME, FRAME, FRAME]).subarray(0, -1), "one.pcap": ONE });
  const { lines, errors } = run(["--explain", "2", "cut.pcap", "one.pcap"]);
  expect(lines[0]).toMatch(/^cut.pcap +2 /);
  expect(lines.filter((line) => /\bttl\b.*\b64\b/.test(line))).toHaveLength(1);
  expect(errors).toEqual(["one.pcap: has no packet 2, only 1"]);
});

test("a closed pipe is no error, and --write still finishes", async () => {
  put({ "long.pcap": LONG });
  const child = start(["--write", "out", "long.pcap"]);
  let errors = "";
  child.stderr.on("data", (chunk) => (errors += chunk));
  await once(child.stdout, "data");
  child.stdout.destroy();
  expect([await once(child, "close"), errors]).toEqual([[0, null], ""]);
  expect(readFileSync(path("out/long.pcap")).equals(LONG)).toBe(true);
});

test("packets are printed as they arrive, and an interruption leaves no output", async () => {
  const child = start(["--write", "out", "-"]);
  child.stdin.write(ONE);
  await once(child.stdout, "data");
  expect(readdirSync(path("out"))).toHaveLength(1);
  child.kill("SIGINT");
  expect(await once(child, "close")).toEqual([null, "SIGINT"]);
  expect(readdirSync(path("out"))).toEqual([]);
});

describeOnTerminal(() => {
  test("progress is shown, and wiped at the end", () => {
    put({ "long.pcap": LONG });
    const screen = screenOf("long.pcap >/dev/null");
    expect(screen).toMatch(/\d+%, [\d.]+ MB, \d+ packets/);
    expect(screen.endsWith("\r\x1b[K")).toBe(true);
  });
});

test.each([
  [["--set-ttl", "256"], '--set-ttl takes a whole number from 0 to 255, not "256"'],
  [["--set-ttl", "1.5"], "--set-ttl takes a whole number"],
  [["--explain", "0"], "--explain takes a whole number from 1"],
  [["--explain", "1", "--json"], "exclude each other"],
  [["--write", ""], "--write takes a directory"],
  [["--write"], "argument missing"],
  [["--colour"], "Unknown option '--colour'"],
  [["-", "-"], "only once"],
])("%j is refused", (args, message) => {
  expect(() => parseArguments(args)).toThrow(message);
});

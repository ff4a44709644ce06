import { bytes, count, field, string, toBytes, u8, u32, uint, update, bitOrder } from "bitwright";
import { toJson } from "bitwright/json";
import { Ethernet } from "bitwright/net";
import fc from "fast-check";
import { escapeControls } from "../../src/command/escape";
import { BadType } from "../../src/command/problem";
import { decode } from "../../src/command/values/decode";
import { encode } from "../../src/command/values/encode";
import { eth, ip, udp } from "../net/frames";
import { samples } from "../properties/layouts";
import { describeEngines, fromHex } from "../support/engines";
import { check } from "../support/fuzz";
import { runJob } from "./run-job";
import { Message, Padded, Pointing, Sized, Summed, Varint, Wide } from "./types";

const TWO = fromHex("0001 01 02 6869  0002 00 00");
const FIRST = '{"id":1,"isUrgent":true,"length":2,"text":"hi"}\n';
const SECOND = '{"id":2,"isUrgent":false,"length":0,"text":""}\n';
const FRAME = eth("0800", ip(17, udp("616263"))).replace(/\s/g, "");
const Blob = field(bytes, count(u32));

describeEngines("decode and encode", () => {
  test.each([1, 5, Infinity])("a line for each value, and back, in chunks of %d", async (chunkSize) => {
    expect(await runJob(decode, Message, TWO, { chunkSize })).toMatchObject({
      text: FIRST + SECOND,
      warnings: [],
      error: undefined,
    });
    expect(await runJob(encode, Message, FIRST + SECOND, { chunkSize })).toMatchObject({
      bytes: Buffer.from(TWO),
      warnings: [],
      error: undefined,
    });
  });

  test.each([
    ["empty input", Message, ""],
    ["a bigint", Wide, "ffffffffffffffff"],
    ["a type that reads to the end", Ethernet, FRAME],
    ["values of 12 bits", uint(12), "abcdef1230"],
    ["values of 3 bits, lowest first", field(uint(3), bitOrder("lsb")), "a5c3f1"],
    ["pointers, which count from each value", Pointing, "11aa2200bb"],
    ["values larger than a batch", Blob, `00030000${"ab".repeat(0x30000)}`.repeat(3)],
    ["more values than a batch", uint(12), "abcdef".repeat(50_000)],
  ])("%s comes back", async (_, type, hex) => {
    const decoded = await runJob(decode, type, fromHex(hex), { chunkSize: 40_001 });
    const encoded = await runJob(encode, type, decoded.text, { chunkSize: 40_001 });
    expect([decoded.problem, encoded.problem, decoded.warnings, encoded.warnings]).toEqual([
      undefined,
      undefined,
      [],
      [],
    ]);
    expect(encoded.hex === hex).toBe(true);
  });

  test.each([
    [
      "a cut-off value",
      "0001 01 02 6869  0002 00 03 61",
      "value 2: Message.text at byte 10: needs 3 bytes, 1 left",
    ],
    ["a bad value", "0001 01 02 6869  0002 07 00", "value 2: Message.isUrgent at byte 8: "],
  ])("%s is named, after those before it", async (_, hex, message) => {
    const { text, problem } = await runJob(decode, Message, fromHex(hex));
    expect([text, problem]).toEqual([FIRST, expect.stringContaining(message)]);
  });

  test("a type that takes no bits is refused, and not repeated for ever", async () => {
    expect((await runJob(decode, field(bytes, count(0)), TWO)).problem).toMatch(/^value 1: .*takes no bits/);
  });

  test("the error for a large value names the flag that lifts it", async () => {
    const input = toBytes(Blob, new Uint8Array(2 ** 24));
    expect((await runJob(decode, Blob, input)).problem).toMatch(/more than 16777216 \(--limit frameBytes=N/);
    const raised = await runJob(decode, Blob, input, { flags: ["--limit", "frameBytes=20000000"] });
    expect([raised.error, raised.warnings, raised.text.length]).toEqual([undefined, [], 2 ** 25 + 3]);
  });

  test("a context is asked for, and passed on", async () => {
    const { error } = await runJob(decode, Sized, TWO);
    expect(error).toBeInstanceOf(BadType);
    expect(error.message).toMatch(/needs "size" in its context; give it with --ctx JSON$/);
    const flags = ["--ctx", '{"size":5}'];
    const { text } = await runJob(decode, Sized, TWO, { flags });
    expect(text).toBe('{"data":"0001010268"}\n{"data":"6900020000"}\n');
    expect((await runJob(encode, Sized, text, { flags })).bytes).toEqual(Buffer.from(TWO));
  });

  test.each([
    ["padding", Padded, "0100 02ff 03ff", 3],
    ["an over-long varint", Varint, "01 8200 8300", 1],
  ])("one warning says that %s will not come back", async (_, type, hex, offset) => {
    for (const chunkSize of [1, Infinity]) {
      const { text, warnings, error } = await runJob(decode, type, fromHex(hex), { chunkSize });
      expect([text.split("\n").length, error]).toEqual([4, undefined]);
      expect(warnings).toEqual([expect.stringContaining(`first differs at byte ${offset},`)]);
    }
    expect((await runJob(decode, type, fromHex(hex), { flags: ["--no-check"] })).warnings).toEqual([]);
  });

  test("decode warns exactly when the input does not come back", async () => {
    const input = fc.array(fc.constantFrom(0, 0, 0, 1, 0x11, 0x80), { maxLength: 8 });
    const type = fc.constantFrom<unknown>(Padded, Varint, Pointing, uint(3), field(string(), count(u8)));
    const property = fc.asyncProperty(
      type,
      input,
      fc.integer({ min: 1, max: 8 }),
      async (type, list, chunkSize) => {
        const decoded = await runJob(decode, type, Uint8Array.from(list), { chunkSize });
        if (decoded.error) return;
        const encoded = await runJob(encode, type, decoded.text);
        expect(decoded.warnings).toHaveLength(
          !encoded.error && encoded.bytes.equals(Buffer.from(list)) ? 0 : 1,
        );
      },
    );
    await check(property, 500);
  });

  test("the JSON of random layouts comes back", async () => {
    const property = fc.asyncProperty(samples, async ({ type, value, other, needsByteBoundary }) => {
      const values = (needsByteBoundary ? [value] : [value, other]).map((each) => update(type, each));
      const text = values.map((each) => `${JSON.stringify(toJson(type, each as never))}\n`).join("");
      const encoded = await runJob(encode, type, text);
      expect(encoded.problem).toBeUndefined();
      const decoded = await runJob(decode, type, encoded.bytes, { chunkSize: 3 });
      const isSame = !decoded.error && decoded.text === escapeControls(text);
      expect(encoded.warnings).toHaveLength(isSame ? 0 : 1);
      if (isSame) expect(decoded.warnings).toEqual([]);
    });
    await check(property, 200);
  });

  test("a stale count is an error until --update", async () => {
    const text = `${FIRST}\n${SECOND.replace('""', '"abc"')}`;
    const { hex, problem } = await runJob(encode, Message, text);
    expect(hex).toBe("000101026869");
    expect(problem).toMatch(/^line 3, value 2: Message.text .*pass --update to refresh length$/);
    expect((await runJob(encode, Message, text, { flags: ["--update"] })).hex).toBe(
      "00010102686900020003616263",
    );
  });

  test("wrong JSON is named by line and field", async () => {
    const { problem } = await runJob(encode, Message, FIRST + SECOND.replace("2", '"two"'));
    expect(problem).toMatch(/^line 2, value 2: Message.id\b/);
    expect((await runJob(encode, Message, `[${FIRST}]`)).problem).toMatch(
      /give the values one after another/,
    );
  });

  test("encode warns of output that will not decode as it was given", async () => {
    const frame = (await runJob(decode, Ethernet, fromHex(FRAME))).text;
    const warningsOf = async (type, text, ...flags) => (await runJob(encode, type, text, { flags })).warnings;
    expect(await warningsOf(Ethernet, frame + frame)).toEqual([
      expect.stringMatching(/find 1 value .*not 2/),
    ]);
    expect(await warningsOf(uint(4), "1 2 3")).toEqual([expect.stringMatching(/find 4 values .*not 3/)]);
    expect(await warningsOf(Summed, '{"level":1,"sum":0}')).toEqual([
      expect.stringMatching(/refuse value 1 .*--update/),
    ]);
    expect(await warningsOf(Summed, '{"level":1,"sum":0}', "--update")).toEqual([]);
    expect(await warningsOf(uint(4), "1 2 3", "--no-check")).toEqual([]);
  });

  test("--to-hex prints a line for each value", async () => {
    const flags = ["--to-hex"];
    expect((await runJob(encode, Message, FIRST + SECOND, { flags })).text).toBe("000101026869\n00020000\n");
    expect((await runJob(encode, uint(12), "1 2 3", { flags })).text).toBe("00\n1002\n00\n30\n");
  });

  test("controls from the wire are escaped, and come back", async () => {
    const Text = field(string(), count(u8));
    const input = toBytes(Text, "é\x1b[2J\x7f\x9b\u202e\u2028\u{e0001}");
    const { text } = await runJob(decode, Text, input);
    expect(text).toBe('"é\\u001b[2J\\u007f\\u009b\\u202e\\u2028\\udb40\\udc01"\n');
    expect((await runJob(encode, Text, text)).bytes).toEqual(Buffer.from(input));
  });
});

test.each([
  ["decode", decode, TWO],
  ["encode", encode, Buffer.from(FIRST)],
])(
  "%s reads no further while its output waits, and stops when the reader has gone",
  async (_, command, chunk) => {
    const events: string[] = [];
    function* endless() {
      try {
        for (;;) {
          events.push("read");
          yield chunk;
        }
      } finally {
        events.push("closed");
      }
    }
    async function onPrint() {
      await new Promise((resolve) => setTimeout(resolve));
      return events.push("taken") < 4;
    }
    expect((await runJob(command, Message, endless(), { onPrint })).error).toBeUndefined();
    expect(events).toEqual(["read", "taken", "read", "taken", "closed"]);
  },
);

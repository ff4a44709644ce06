import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { uint } from "bitwright";
import { explain, toHtml } from "bitwright/inspect";
import { writeCapture } from "bitwright/net";
import { postgres } from "../../examples/formats/postgres";
import { decodeMessages } from "../../src/command/messages/decode";
import { encodeMessages } from "../../src/command/messages/encode";
import { explainMessage } from "../../src/command/messages/explain";
import { programsOf, readPage } from "../docs/pages";
import { ends } from "../net/reassembly/wire";
import { describeEngines, fromHex } from "../support/engines";
import { root, useFolder, writeFiles } from "../support/folders";
import { asNpm, COMMAND, success } from "../support/programs";
import { runJob } from "./run-job";
import { chat, Message, Padded, Sized, Summed } from "./types";

const { client, server } = ends({ ports: [40000, 7000] });
const captureOf = (...packets) => Buffer.concat([...writeCapture(packets)]);
const linesOf = (...lines) => lines.map((line) => `${JSON.stringify(line)}\n`).join("");

const ENDS = { client: { address: "192.0.2.1", port: 40000 }, server: { address: "192.0.2.2", port: 7000 } };
const [HI, EMPTY] = [fromHex("0001 01 02 6869"), fromHex("0002 00 00")];
const FIRST = {
  time: { seconds: 2, nanoseconds: 0 },
  ...ENDS,
  fromClient: true,
  value: { id: 1, isUrgent: true, length: 2, text: "hi" },
};
const SECOND = { ...FIRST, fromClient: false, value: { id: 2, isUrgent: false, length: 0, text: "" } };
const CAPTURE = captureOf(
  client(0, HI.subarray(0, 3)),
  client(3, HI.subarray(3), { seconds: 2 }),
  server(0, EMPTY, { seconds: 2 }),
);
const QUIET = { warnings: [], complaints: [], error: undefined };

async function thereAndBack(protocol, text, ...flags) {
  const encoded = await runJob(encodeMessages, protocol, text, { flags, chunkSize: 50 });
  expect(encoded).toMatchObject(QUIET);
  const decoded = await runJob(decodeMessages, protocol, encoded.bytes, { flags });
  expect(decoded).toMatchObject(QUIET);
  return decoded.text;
}

describeEngines("the command on a capture", () => {
  test.each([1, 50, Infinity])(
    "decode prints a line for each message, in chunks of %d",
    async (chunkSize) => {
      for (const file of [CAPTURE, gzipSync(CAPTURE)])
        expect(await runJob(decodeMessages, chat, file, { chunkSize })).toMatchObject({
          ...QUIET,
          text: linesOf(FIRST, SECOND),
        });
    },
  );

  test.each([chat, { udp: 7000, type: Message }])("lines come back from a capture (%#)", async (protocol) => {
    const text = linesOf(FIRST, { ...SECOND, client: { address: "192.0.2.9", port: 1 } }, SECOND);
    expect(await thereAndBack(protocol, text)).toBe(text);
  });

  test("only the sender and the value are required", async () => {
    const line = JSON.parse(await thereAndBack(chat, linesOf({ fromClient: true, value: FIRST.value })));
    expect(line).toEqual({
      ...FIRST,
      time: { seconds: 0, nanoseconds: 0 },
      client: { ...ENDS.client, port: 49152 },
    });
  });

  test("ports that are used again are marked, and start a new context", async () => {
    const startup = { value: { body: { major: 3, minor: 0, parameters: [["user", "ada"]] } } };
    const quit = { value: { type: "X", body: {} } };
    const { time, fromClient } = FIRST;
    const text = linesOf(
      ...[startup, quit, startup, quit].map((line, i) => ({
        time,
        ...ENDS,
        reconnects: i === 2 || undefined,
        fromClient,
        ...line,
      })),
    );
    expect(await thereAndBack({ ...postgres, tcp: 7000 }, text)).toBe(text);
  });

  test("--ctx starts each context, and values of some bits pass the checks", async () => {
    const sized = linesOf({ ...FIRST, value: { data: "cafe" } });
    expect(await thereAndBack({ tcp: 7000, type: Sized }, sized, "--ctx", '{"size":2}')).toBe(sized);
    const bits = linesOf(...[0xabc, 0xdef].map((value) => ({ ...FIRST, value })));
    expect(await thereAndBack({ tcp: 7000, type: uint(12) }, bits)).toBe(bits);
  });

  test("a bad message is a complaint, and other directions go on", async () => {
    const result = await runJob(
      decodeMessages,
      chat,
      captureOf(client(0, fromHex("0001 07")), server(0, EMPTY, { seconds: 2 })),
    );
    expect(result).toMatchObject({
      text: linesOf(SECOND),
      complaints: [
        expect.stringMatching(
          /^message 1 \(192.0.2.1:40000 > 192.0.2.2:7000\): Message.isUrgent at byte 2: /,
        ),
      ],
    });
  });

  test.each([
    ["a cut-off file", CAPTURE.subarray(0, -1), linesOf(FIRST), /^is cut off/],
    ["another kind of file", Buffer.alloc(100, 7), "", /no pcap or pcapng file/],
    ["an empty file", "", "", /the capture is empty/],
  ])("%s is an error, after its messages", async (_, file, text, problem) => {
    expect(await runJob(decodeMessages, chat, file)).toMatchObject({
      text,
      problem: expect.stringMatching(problem),
    });
  });

  test.each([
    [{ ...chat, tcp: 1 }, CAPTURE, [], "the capture has no messages on tcp 1"],
    [
      { ...chat, type: Padded },
      captureOf(client(0, fromHex("0100 02ff 03ff"))),
      [],
      "encode will not give message 2 (",
    ],
    [
      chat,
      captureOf(client(0), server(0, EMPTY), ends().client(0), ends({ ports: [1, 7000] }).client(0)),
      ["--limit", "connections=1"],
      "(--limit connections=N raises that)",
    ],
  ])("decode warns (%#)", async (protocol, file, flags, warning) => {
    expect((await runJob(decodeMessages, protocol, file, { flags })).warnings).toEqual([
      expect.stringContaining(warning),
    ]);
  });

  test.each([
    [
      { ...chat, type: Summed },
      { ...FIRST, value: { level: 1, sum: 0 } },
      /^decode will refuse message 1 .*pass --update/,
    ],
    [{ ...chat, tcp: 1 }, FIRST, /^decode will find 0 messages on tcp 1, not 1$/],
  ])("encode warns (%#)", async (protocol, line, warning) => {
    expect((await runJob(encodeMessages, protocol, linesOf(line))).warnings).toEqual([
      expect.stringMatching(warning),
    ]);
    expect(
      (await runJob(encodeMessages, protocol, linesOf(line), { flags: ["--no-check"] })).warnings,
    ).toEqual([]);
  });

  test.each([
    [FIRST.value, 'there is no key "id"; a message is {"fromClient":true,"value":…}'],
    [[FIRST], "give the values one after another"],
    [{ value: FIRST.value }, "fromClient is missing"],
    [{ ...FIRST, fromClient: "yes" }, 'fromClient must be true or false, not "yes"'],
    [{ ...FIRST, time: 1.5 }, "time must be {"],
    [{ ...FIRST, time: { seconds: 2 ** 32, nanoseconds: 0 } }, "that pcap can hold"],
    [{ ...FIRST, client: "192.0.2.1:5" }, "client must be {"],
    [{ ...FIRST, client: undefined }, "give both a client and a server"],
    [{ ...FIRST, client: { address: "localhost", port: 1 } }, "expected an address"],
    [{ ...FIRST, value: { ...FIRST.value, text: "longer" } }, "pass --update to refresh length"],
    [{ ...FIRST, value: { ...FIRST.value, id: "one" } }, "Message.id"],
  ])("encode names the line of %j, after the packets before it", async (line, message) => {
    const { bytes, problem } = await runJob(encodeMessages, chat, linesOf(SECOND, line));
    expect(problem).toMatch(/^line 2, message 2: /);
    expect(problem).toContain(message);
    expect((await runJob(decodeMessages, chat, bytes)).text).toBe(linesOf(SECOND));
  });

  test("an error in the protocol's own code is one line", async () => {
    const note = () => JSON.parse("{");
    expect((await runJob(decodeMessages, { ...chat, note }, CAPTURE)).problem).toMatch(
      /^the protocol's note\(\) threw SyntaxError/,
    );
  });

  test("explain lists the first message or the one that is asked for, in its context", async () => {
    const flags = ["--message", "2"];
    expect((await runJob(explainMessage, chat, CAPTURE)).text).toBe(`${explain(Message, HI)}\n`);
    const title = "The title, message 2 (192.0.2.2:7000 > 192.0.2.1:40000)";
    expect((await runJob(explainMessage, chat, CAPTURE, { flags: [...flags, "--html"] })).text).toBe(
      toHtml(explain(Message, EMPTY), { title }),
    );
    const asked = captureOf(client(0, fromHex("00000008 04d2162f")), server(0, "N"));
    expect((await runJob(explainMessage, { ...postgres, tcp: 7000 }, asked, { flags })).text).toMatch(
      /answer +"N"/,
    );
    expect((await runJob(explainMessage, chat, CAPTURE, { flags: ["--message", "3"] })).problem).toBe(
      "has no message 3, only 2 on tcp 7000",
    );
    expect(await runJob(explainMessage, chat, captureOf(client(0, fromHex("0001 07"))))).toMatchObject({
      text: expect.stringMatching(/isUrgent +\(failed\)/),
      problem: expect.stringMatching(/^message 1 .*isUrgent at byte 2/),
    });
  });
});

test.each([
  ["decode", decodeMessages, CAPTURE, CAPTURE.subarray(24)],
  ["encode", encodeMessages, Buffer.from(linesOf(FIRST)), Buffer.from(linesOf(FIRST))],
])("%s prints before it reads on, and stops when the reader has gone", async (_, command, first, later) => {
  const events: string[] = [];
  function* endless() {
    try {
      for (let chunk = first; events.push("read"); chunk = later) yield chunk;
    } finally {
      events.push("closed");
    }
  }
  expect(await runJob(command, chat, endless(), { onPrint: () => !events.push("printed") })).toMatchObject(
    QUIET,
  );
  expect(events.filter((event, i) => event !== events[i - 1])).toEqual(["read", "printed", "closed"]);
});

describe("the flags", () => {
  const TYPES = join(__dirname, "types.ts");
  const path = useFolder();
  const { run } = asNpm(COMMAND, path);
  beforeEach(() => writeFileSync(path("in.pcap"), CAPTURE));

  test.each([[["Message", "--tcp", "7000"]], [["chat"]], [["portless", "--tcp", "7000"]]])(
    "%j reads a capture",
    (args) => {
      expect(run(["decode", TYPES, ...args, "in.pcap"])).toEqual(success(linesOf(FIRST, SECOND)));
    },
  );

  test.each([
    [["decode", "chat", "--udp", "7000"], 0, /no messages on udp 7000\n$/],
    [["decode", "Wide", "--tcp", "7000"], 1, /^(in.pcap: message \d .*needs 8 bytes.*\n){2}$/],
    [["decode", "portless"], 2, /portless: a protocol has one of tcp, udp, /],
    [["decode", "chat", "--tcp", "1", "--udp", "1"], 2, /^give --tcp or --udp, not both/],
    [["explain", "Message", "--message", "2"], 2, /need --tcp PORT or --udp PORT/],
  ])("%j exits with %d", ([command, ...args], status, stderr) => {
    expect(run([command, TYPES, ...args, "in.pcap"])).toEqual({
      status,
      stdout: "",
      stderr: expect.stringMatching(stderr),
    });
  });

  test("the README has the output for its class", () => {
    const page = readPage("README.md");
    const [, line, output] = /^\$ npx bitwright (decode .*)\n(.*\n)/m.exec(page)!;
    const declaration = /^[^]*?^}$/m.exec(programsOf("README.md", page)[0].source)![0];
    const source = declaration
      .replace("class", "export class")
      .replace('"bitwright"', JSON.stringify(`${root}/src`));
    writeFiles(path(), { "wire.ts": source, "tsconfig.json": { compilerOptions: { target: "ES2022" } } });
    const { client } = ends({ ports: [49152, 7000] });
    writeFileSync(
      path("trace.pcap"),
      captureOf(client(0, fromHex("41")), client(1, fromHex("01 0050"), { seconds: 17e8 })),
    );
    expect(run(line.split(" "))).toEqual(success(output));
  });
});

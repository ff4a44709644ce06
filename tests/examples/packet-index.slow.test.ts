import { appendFileSync, copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { PacketIndex } from "../../examples/packet-index/packet-index";
import { summarize } from "../../src/command/capture/summary";
import { pcap, variedCapture } from "../net/capture-files";
import { readParts, SAMPLE } from "../net/captures";
import { eth, ip, udp } from "../net/frames";
import { describeEngines } from "../support/engines";
import { useFolder } from "../support/folders";
import { asNpm, scriptArguments } from "../support/programs";

const RAW = ip(17, udp("616263"));

const storedIndexOf = async (file) =>
  PacketIndex.fromBytes((await PacketIndex.build([file], 0)).toBytes()).value;

describeEngines("a packet index", () => {
  test.each([
    ["pcap", readFileSync(SAMPLE)],
    ["pcapng", variedCapture(eth("0800", RAW), RAW)],
    ["empty", pcap([])],
  ])("opens every packet of a %s file, and no other", async (_, file) => {
    const index = await storedIndexOf(file);
    const open = (number) => index.open(number, (start, end) => file.subarray(start, end));
    const { lines } = readParts(file);
    expect(index.packets).toBe(lines.length);
    expect(lines.map((_, i) => summarize(open(i + 1), i + 1))).toEqual(lines);
    expect([open(0), open(lines.length + 1)]).toEqual([undefined, undefined]);
  });

  test("reads only the file's header and the packet", async () => {
    const file = pcap(Array(1000).fill(RAW), { link: 101 });
    const read = jest.fn((start, end) => file.subarray(start, end));
    (await storedIndexOf(file)).open(1000, read);
    expect(read.mock.calls).toEqual([
      [0, 24],
      [file.length - 47, file.length],
    ]);
  });
});

describe("the program", () => {
  const path = useFolder();
  const program = asNpm([...scriptArguments("packet-index"), "a.pcap"], path);
  const run = (...args) => program.runForLines(args);
  const refusal = (text) => ({ status: 1, errors: [expect.stringContaining(`a.pcap: ${text}`)] });

  test("stores an index and uses it, unless it is missing, stale or damaged", () => {
    copyFileSync(SAMPLE, path("a.pcap"));
    expect(run("4")).toMatchObject(refusal("has no index"));
    expect(run().lines).toEqual([expect.stringMatching(/^a.pcap.index: 29 packets in \d+ bytes$/)]);
    expect(run("4").lines.join("\n")).toMatch(/^packet 4, 117 bytes[^]*"www.example.test"/);
    expect(run("30")).toMatchObject(refusal("has no packet 30, only 29"));

    appendFileSync(path("a.pcap"), "more");
    expect(run("4")).toMatchObject(refusal("has changed"));
    writeFileSync(path("a.pcap.index"), readFileSync(path("a.pcap.index")).fill(0xff, 8, 10));
    expect(run("4")).toMatchObject(refusal("has a damaged index"));
  }, 180_000);
});

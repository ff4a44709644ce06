import { readFileSync } from "node:fs";
import { PcapHeader } from "bitwright/net";
import { Problem } from "../../src/command/problem";
import { describeEngines, structsWalked } from "../support/engines";
import { pcap, pcapng, variedCapture } from "./capture-files";
import { readParts, roundTrip, SAMPLE } from "./captures";
import { eth, ip, udp } from "./frames";

const RAW = ip(17, udp("616263"));
const ETHERNET = eth("0800", RAW);
const VARIED = variedCapture(ETHERNET, RAW);

describeEngines("capture files", (engine) => {
  describe.each(["big", "little"])("%s-endian pcap", (order) => {
    test.each([
      [0xa1b2c3d4, 5000],
      [0xa1b23c4d, 5],
    ])("with the magic %d", (magic, nanoseconds) => {
      const { packets, fields } = roundTrip(pcap([ETHERNET], { order, magic }));
      expect(packets[0].time).toEqual({ seconds: 1000, nanoseconds });
      expect(fields[0]).toMatchObject({ "frame.cap_len": 45, "udp.srcport": 40000 });
    });

    test("with a frame check sequence in its link type", () => {
      const file = pcap([`${ETHERNET} a1b2c3d4`], { order, link: 0x24000001 });
      expect(PcapHeader.fromBytes(file).value.link).toMatchObject({
        type: 1,
        hasFcsLength: true,
        fcsLength: 2,
      });
      expect(roundTrip(file).packets[0].frame.fcs).toBe(0xd4c3b2a1);
    });
  });

  test("pcapng with sections, interfaces and every kind of packet block", () => {
    const { packets } = roundTrip(VARIED);
    expect(
      packets.map((each) => [each.linkType, each.capturedLength, each.originalLength, each.time]),
    ).toEqual([
      [1, 45, 45, { seconds: 1_500_000_000, nanoseconds: 250_000_000 }],
      [101, 31, 31, { seconds: 102, nanoseconds: 500_000_000 }],
      [1, 21, 60, undefined],
      [101, 31, 31, { seconds: 3, nanoseconds: 7 }],
      [101, 31, 31, undefined],
    ]);
  });

  const { section, device, enhanced, ints } = pcapng("little");

  test("an option that overruns its block is kept", () => {
    const overrun = ints([2, 1], [2, 99], [4, 0]);
    const file = Buffer.concat([section(overrun), device(1, 0, overrun), enhanced(0, ETHERNET, 0, overrun)]);
    expect(roundTrip(file).packets).toHaveLength(1);
  });

  test.each([1, 7, 100])("chunks of %d bytes give the same", (chunkSize) => {
    for (const file of [VARIED, readFileSync(SAMPLE)])
      expect(roundTrip(file, { chunkSize }).lines).toEqual(roundTrip(file).lines);
  });

  test("a file cut anywhere gives its whole packets, and says so unless it ends between parts", () => {
    const { lines } = roundTrip(VARIED);
    let betweenParts = 0;
    for (let length = 1; length < VARIED.length; length++) {
      const cut = readParts(VARIED.subarray(0, length));
      expect(cut.lines).toEqual(lines.slice(0, cut.lines.length));
      if (cut.written.length === length) betweenParts++;
      else expect(cut.error.message).toMatch(/^is cut off /);
    }
    expect(betweenParts).toBe(10);
  });

  const good = [section(), device(1), enhanced(0, ETHERNET)];
  test.each([
    ["no bytes", [], /^is empty/],
    [
      "text",
      [Buffer.from("This is no capture, though it is long enough for one.")],
      /^is not a pcap or pcapng file/,
    ],
    ["an unknown interface", [...good, enhanced(1, ETHERNET)], /^is damaged after packet 1 .*no interface 1/],
    ["an interface of the section before", [...good, section(), enhanced(0, ETHERNET)], /no interface 0/],
    [
      "two lengths that differ",
      [...good, ints([4, 9], [4, 12], [4, 16])],
      /^is damaged .*must end with the length/,
    ],
    [
      "a block of no length",
      [section(), ints([4, 9], [4, 0], [4, 0])],
      /^is damaged before its first packet/,
    ],
    ["a record of 4 GB", [pcap([]), ints([8, 0], [4, 2 ** 32 - 1], [4, 0])], /^is damaged .*frameBytes/],
  ])("%s: a clear error", (_, parts, message) => {
    const { error } = readParts(Buffer.concat(parts));
    expect(error).toBeInstanceOf(Problem);
    expect(error.message).toMatch(message);
  });

  if (engine === "generated") {
    test("the sample needs no struct to be walked", () => {
      expect(structsWalked(() => roundTrip(readFileSync(SAMPLE)))).toBe(0);
    });
  }
});

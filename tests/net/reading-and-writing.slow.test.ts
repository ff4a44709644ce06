import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import {
  type Block,
  type Ethernet,
  layerOf,
  type Packet,
  readCapture,
  type SectionHeader,
  SimplePacket,
  Udp,
  writeCapture,
} from "bitwright/net";
import { chunksOf } from "../support/bytes";
import { describeEngines, errorOf } from "../support/engines";
import { foreignCapture, pcapng, variedCapture } from "./capture-files";
import { readParts, roundTrip, SAMPLE } from "./captures";
import { eth, ip, udp } from "./frames";

const RAW = ip(17, udp("616263"));
const ETHERNET = eth("0800", RAW);
const sample = readFileSync(SAMPLE);
const { section, device, enhanced, simple, option, block, ints } = pcapng("little");

async function all<T>(source: AsyncIterable<T>) {
  const items: T[] = [];
  for await (const item of source) items.push(item);
  return items;
}

describeEngines("readCapture and writeCapture", () => {
  test.each([1, 100, 1e6])("read a file, gzipped or not, in chunks of %i", async (size) => {
    const { packets } = readParts(sample);
    for (const file of [sample, gzipSync(sample)])
      expect(await all(readCapture(chunksOf(file, size)))).toEqual(packets);
  });

  test.each(["pcap", "pcapng"] as const)(
    "give the packets back through %s, also as they come",
    async (format) => {
      const packets = await all(readCapture([sample]));
      expect(await all(readCapture(writeCapture(packets, { format })))).toEqual(packets);
      expect(await all(readCapture(writeCapture(readCapture([sample]), { format })))).toEqual(packets);
      expect(await all(readCapture(writeCapture([], { format })))).toEqual([]);
    },
  );

  test("keep link types, times and what was cut off, and a packet's original length grows with it", async () => {
    const packets = await all(readCapture([variedCapture(ETHERNET, RAW)]));
    layerOf(packets[0].frame, Udp)!.payload = new Uint8Array(13);
    (packets[0].frame as Ethernet).update();
    const facts = ({ linkType, capturedLength, originalLength, time }: Packet) => [
      linkType,
      capturedLength,
      originalLength,
      time?.nanoseconds,
    ];
    expect((await all(readCapture(writeCapture(packets, { format: "pcapng" })))).map(facts)).toEqual([
      [1, 55, 55, 250_000_000],
      [101, 31, 31, 500_000_000],
      [1, 21, 60, 0],
      [101, 31, 31, 7],
      [101, 31, 31, 0],
    ]);
    expect(() => [...writeCapture(packets)]).toThrow("packet 2 is of another link type");
    const time = { seconds: 1.5, nanoseconds: 0 };
    expect(() => [...writeCapture([{ ...packets[0], time }])]).toThrow("packet 1 has a time of 1.5 s");
    const refusalOf = (packet) => errorOf(() => [...writeCapture([packet])]).message;
    expect(refusalOf({ ...packets[0], time: 5 })).toBe(
      "packet 1 has 5 for a time; give { seconds, nanoseconds }",
    );
    expect(refusalOf(packets[0].frame)).toBe("packet 1 has no frame; give each packet as { frame }");
    expect(refusalOf({ frame: new Date(0) })).toMatch(
      /^packet 1 has .* for a frame, which link type 1 cannot/,
    );
  });

  test.each([
    ["an empty file", Buffer.alloc(0), "is empty"],
    ["a cut file", sample.subarray(0, -1), "needs"],
    ["a cut gzip file", gzipSync(sample).subarray(0, -9), "gzip data are damaged"],
  ])("refuse %s", async (_, file, message) => {
    await expect(all(readCapture([file]))).rejects.toMatchObject({
      name: "BitwrightError",
      message: expect.stringContaining(message),
    });
  });

  test.each([sample, gzipSync(sample)])(
    "close their source when the loop is left, and pass on its error: %#",
    async (file) => {
      let isClosed;
      const closed = new Promise((resolve) => (isClosed = resolve));
      async function* source(error?) {
        try {
          yield file.subarray(0, -20);
          while (!error)
            yield await new Promise<Uint8Array>((resolve) => setImmediate(resolve, new Uint8Array(0)));
          throw error;
        } finally {
          isClosed();
        }
      }
      for await (const packet of readCapture(source())) if (packet) break;
      await closed;
      await expect(all(readCapture(source(new Error("the disk"))))).rejects.toThrow("the disk");
    },
  );

  test("skip a section of another version with a word", async () => {
    const warn = jest.fn();
    expect(await all(readCapture([foreignCapture(ETHERNET)], { warn }))).toHaveLength(1);
    expect(warn.mock.calls).toEqual([["skipped a section of pcapng version 2.0"]]);
  });

  test("ignore a resolution after the end of the options", () => {
    const file = Buffer.concat([
      section(),
      device(1, 0, option(0, ""), option(9, [3])),
      enhanced(0, ETHERNET, 2e6),
    ]);
    expect(roundTrip(file).packets[0].time.seconds).toBe(2);
  });

  test("update() grows a simple packet block, and unsays the length of its section", () => {
    const stated = block(0x0a0d0d0a, ints([4, 0x1a2b3c4d], [2, 1], [2, 0], [8, 84]));
    const parts: object[] = [];
    const { written, error } = readParts(Buffer.concat([stated, device(1), simple(ETHERNET)]), {
      edit(part, packet, options) {
        if (packet) layerOf(packet.frame, Udp)!.payload = new Uint8Array(9);
        parts.push(part.update(options).content);
      },
    });
    expect([error, roundTrip(written).packets[0].originalLength]).toEqual([undefined, 51]);
    expect([(parts[0] as SectionHeader).sectionLength, (parts[2] as Block).body]).toEqual([
      -1n,
      expect.any(SimplePacket),
    ]);
  });
});

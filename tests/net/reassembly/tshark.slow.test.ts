import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { bytes, count, field, toBytes, u32 } from "bitwright";
import {
  defragment,
  Ipv4,
  Ipv6,
  layersOf,
  readCapture,
  Tcp,
  writeCapture,
  writeMessages,
} from "bitwright/net";
import { noise, plainHex } from "../../support/bytes";
import { useFolder } from "../../support/folders";
import { describeShared, sharedPath } from "../../support/shared";
import { readParts, SHARED_CAPTURES } from "../captures";
import { describeWithTshark } from "../tshark";
import { complaintsOfTshark, fieldsByTshark } from "./judge";
import { all, followed } from "./wire";

const path = useFolder();
const quiet = { warn() {} };

const isGap = /^\[(\d+) bytes missing in capture file\]\0$/;

/** The sender's port and the hex of each direction that has any, with `[N]` for a gap; and each reassembled datagram. */
function reassembledByTshark(file, connections) {
  const taps = Array.from({ length: connections }, (_, stream) => ["-z", `follow,tcp,raw,${stream}`]).flat();
  const lines = fieldsByTshark(file, ["ip.reassembled.data", "ipv6.reassembled.data"], ...taps);
  const [packets, ...followed] = lines
    .map((line) => line.join("\t"))
    .join("\n")
    .split("Follow: tcp,raw");
  const spelt = (hex) =>
    isGap.exec(Buffer.from(hex, "hex").toString("latin1"))?.[1].replace(/.+/, "[$&]") ?? hex;
  const streams = followed.flatMap((stream) =>
    [/^[\da-f]+$/gm, /(?<=^\t)[\da-f]+$/gm].flatMap((pattern, node) => {
      const data = stream.match(pattern)?.map(spelt).join("");
      return data ? `${new RegExp(`Node ${node}: .*:(\\d+)`).exec(stream)![1]} ${data}` : [];
    }),
  );
  return { streams: streams.sort(), datagrams: packets.match(/[\da-f]+/g) ?? [] };
}

async function reassembled(file) {
  const packets = await all(readCapture([readFileSync(file)], quiet));
  const { chunks, connections } = await followed(packets);
  const streams = connections.flatMap((connection) =>
    [true, false].flatMap((fromClient) => {
      const own = chunks.filter(
        (chunk) => chunk.connection === connection && chunk.fromClient === fromClient,
      );
      const data = own
        .map(({ missing, bytes }) => (missing ? `[${missing}]` : "") + plainHex(bytes))
        .join("");
      return data ? `${connection[fromClient ? "client" : "server"].port} ${data}` : [];
    }),
  );
  const whole = (await all(defragment(packets, quiet))).filter((packet) => !packets.includes(packet));
  const datagrams = whole.map(({ frame }) => {
    const { payload } = layersOf(frame).find((layer) => layer instanceof Ipv4 || layer instanceof Ipv6)!;
    return plainHex(payload instanceof Uint8Array ? payload : payload.toBytes());
  });
  return { streams: streams.sort(), datagrams, connections: connections.length };
}

const WITH_GAP = "streams/unidirectional_tcp_stream_with_missing_packet.pcap";

/** Each run of tshark takes a while, so captures with no segment or fragment are left out. */
const isWorthJudging = (name) =>
  readParts(readFileSync(sharedPath(name))).packets.some(({ frame }) =>
    layersOf(frame).some((layer) => layer instanceof Tcp || (layer as Ipv4).moreFragments),
  );

describeWithTshark("against tshark", () => {
  describeShared("public captures", () => {
    const files = [
      ...readdirSync(sharedPath("streams")).map((name) => `streams/${name}`),
      ...SHARED_CAPTURES.map((name) => `captures/${name}`).filter(isWorthJudging),
    ];
    test.each(files.filter((name) => name.includes(".pcap") && name !== WITH_GAP))("%s", async (name) => {
      const { connections, ...ours } = await reassembled(sharedPath(name));
      expect(ours).toEqual(reassembledByTshark(sharedPath(name), connections + 1));
    });

    test("past a gap that nobody acknowledges, where tshark stops following, come the payloads that it lists", async () => {
      const file = sharedPath(WITH_GAP);
      const [first, ...rest] = fieldsByTshark(file, ["tcp.payload"]).flat().filter(Boolean);
      expect(reassembledByTshark(file, 1).streams).toEqual([`61541 ${first}`]);
      expect((await reassembled(file)).streams).toEqual([`61541 ${first}[1420]${rest.join("")}`]);
    });
  });

  test("what is written has right checksums, and nothing to remark on", async () => {
    const Blob = field(bytes, count(u32));
    const values = [10, 1456, 1457, 60_000, 0].map((length) => noise(length));
    const between = (client, server) => ({
      client: { address: client, port: 50000 },
      server: { address: server, port: 7777 },
    });
    const messages = [
      undefined,
      between("2001:db8::1", "2001:db8::2"),
      between("2001:db8::1", "2001:db8::2"),
    ].flatMap((connection) =>
      [...values, ...values, ...values].map((value, i) => ({ value, fromClient: i % 3 === 0, connection })),
    );
    const packets = [];
    for (const carrier of [{ tcp: 7777 }, { udp: 7777 }])
      packets.push(...(await all(writeMessages(messages, { ...carrier, type: Blob }))));
    writeFileSync(path("out.pcap"), Buffer.concat([...writeCapture(packets)]));
    expect(complaintsOfTshark(path("out.pcap"))).toBe("");
    const sent = (fromClient) =>
      messages
        .slice(0, 15)
        .filter((each) => each.fromClient === fromClient)
        .map(({ value }) => plainHex(toBytes(Blob, value)))
        .join("");
    expect(new Set(reassembledByTshark(path("out.pcap"), 3).streams)).toEqual(
      new Set([`49152 ${sent(true)}`, `50000 ${sent(true)}`, `7777 ${sent(false)}`]),
    );
  });
});

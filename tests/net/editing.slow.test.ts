import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { internetChecksum } from "bitwright/checksums";
import { Ethernet, FrameWithFcs, layersOf, Tcp, Udp } from "bitwright/net";
import { setTtl } from "../../src/command/capture/set-ttl";
import { describeEngines, fromHex, toHex } from "../support/engines";
import { useFolder } from "../support/folders";
import { describeShared, readJsonLines, sharedPath } from "../support/shared";
import { mixedCapture, pcap, variedCapture } from "./capture-files";
import { readParts, roundTrip, SAMPLE, SHARED_CAPTURES } from "./captures";
import { eth, FRAMES, ip, tcp, udp } from "./frames";
import { describeWithTshark, tshark } from "./tshark";

function edited(bytes, edit) {
  const { written, error } = readParts(bytes, { edit });
  if (error) throw error;
  return written;
}

const withTtl = (bytes) => edited(bytes, (_, packet) => packet && setTtl(packet.frame, 7));

function lengthenPayload(part, packet, options) {
  const segment =
    packet && layersOf(packet.frame).find((layer) => layer instanceof Tcp || layer instanceof Udp);
  if (segment?.payload instanceof Uint8Array) segment.payload = Uint8Array.of(...segment.payload, 1, 2, 3);
  part.update(options);
}

describeEngines("editing", () => {
  const FRAME_START = 40;

  test.each([
    ["a plain packet", ip(17, udp("01")), [0]],
    ["an offloaded packet", ip(6, tcp("", "01"), { length: 0 }), [0]],
    ["a snapped packet", ip(17, udp("01", { length: 900 }), { length: 920 }), [0]],
    ["a tunnel", ip(4, ip(17, udp("01"))), [0, 20]],
    ["an ICMP error", ip(1, `0303 1234 00000000 ${ip(17, udp(""))}`), [0]],
  ])("setTtl changes only TTLs and header checksums in %s", (_, hex, headers) => {
    const expected = pcap([hex], { link: 101 });
    const actual = withTtl(Buffer.from(expected));
    for (const offset of headers) {
      const header = expected.subarray(FRAME_START + offset).subarray(0, 20);
      header[8] = 7;
      header.writeUInt16BE(0, 10);
      header.writeUInt16BE(internetChecksum(header), 10);
    }
    expect(actual.toString("hex")).toBe(expected.toString("hex"));
  });

  test("setTtl keeps the length and checksum of a header whose options are cut off", () => {
    const { fields } = roundTrip(withTtl(pcap([ip(17, "0101", { ihl: 7 })], { link: 101 })));
    expect(fields[0]).toMatchObject({ "ip.ttl": 7, "ip.hdr_len": 28, "ip.checksum": 0xbeef });
  });

  test("setTtl keeps a right frame check sequence right, and a wrong one wrong", () => {
    const sealed = (frame) => FrameWithFcs.create({ ...frame });
    const frame = sealed(Ethernet.fromBytes(fromHex(eth("0800", ip(17, udp("01".repeat(20)))))).value);
    const right = toHex(frame.toBytes());
    frame.fcs = (frame.fcs ^ 1) >>> 0;
    const { packets } = roundTrip(withTtl(pcap([right, toHex(frame.toBytes())], { link: 0x24000001 })));
    const facts = ({ frame }) => [frame.payload.ttl, frame.fcs ^ sealed(frame).fcs];
    expect(packets.map(facts)).toEqual([
      [7, 0],
      [7, 1],
    ]);
  });

  test("update() mends the lengths and padding of a pcapng block", () => {
    const raw = ip(17, udp("61"));
    const file = edited(variedCapture(eth("0800", raw), raw), (part, packet, options) => {
      if (packet?.time) lengthenPayload(part, packet, options);
    });
    const { packets } = roundTrip(file);
    expect(packets.map((packet) => packet.capturedLength)).toEqual([46, 32, 21, 32, 29]);
    expect(packets.map((packet) => packet.originalLength)).toEqual([46, 32, 60, 32, 29]);
    expect(packets[1].frame).toMatchObject({ totalLength: 32, payload: { length: 12 } });
  });

  test("a payload that outgrows its length is refused without update()", () => {
    const { error } = readParts(pcap([ip(17, udp("01"))], { link: 101 }), {
      edit(part, packet) {
        if (!packet) return;
        packet.frame.payload.payload = Uint8Array.of(1, 2);
        part.content.capturedLength++;
      },
    });
    expect(error).toMatchObject({ kind: "invalid-value" });
  });
});

describeWithTshark("edited captures under tshark", () => {
  const path = useFolder();
  const GOOD = "1";

  function inspect(bytes, names) {
    writeFileSync(path("edited"), bytes);
    return tshark(path("edited"), names);
  }

  function expectNewTtl(bytes) {
    const packets = inspect(bytes, ["ip.ttl", "ip.checksum.status"]).filter((packet) => packet["ip.ttl"]);
    for (const packet of packets)
      expect([packet["ip.ttl"][0], packet["ip.checksum.status"][0]]).toEqual(["7", GOOD]);
    return packets.length;
  }

  test("the new TTL and good checksums in untidy frames", () => {
    const whole = FRAMES.filter(({ name, layers }) => layers.includes("Ipv4") && name !== "cut IPv4 options");
    expect(expectNewTtl(withTtl(mixedCapture(whole)))).toBeGreaterThan(30);
  });

  describeShared("public captures", () => {
    test("the new TTL and good checksums in all of them", () => {
      const originals = SHARED_CAPTURES.map((name) => readFileSync(sharedPath("captures", name)));
      const files = originals.map((_, i) => path(`${i}`));
      originals.forEach((bytes, i) => writeFileSync(files[i], withTtl(bytes)));
      // Joined, as tshark is slow to start.
      const joined = execFileSync("mergecap", ["-a", "-w", "-", ...files], { maxBuffer: 2 ** 28 });
      const expected = SHARED_CAPTURES.flatMap((name) =>
        readJsonLines(sharedPath("captures", `${name}.jsonl`)),
      );
      expect(expectNewTtl(joined)).toBe(expected.filter((fields) => "ip.ttl" in fields).length);
    });
  });

  test("update() mends every length and checksum", () => {
    const file = edited(readFileSync(SAMPLE), lengthenPayload);
    const names = ["tcp", "udp", "icmp", "icmpv6"].map((layer) => `${layer}.checksum.status`);
    const statuses = inspect(file, names).flatMap((packet) => Object.entries(packet));
    // An ICMP error quotes a datagram, with the checksum that it had.
    const outermost = statuses.slice(0, -2);
    expect(new Set(outermost.map(([name]) => name))).toEqual(new Set(names));
    expect(outermost.filter(([, [status]]) => status !== GOOD)).toEqual([]);
  });
});

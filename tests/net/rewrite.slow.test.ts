import { readFileSync, writeFileSync } from "node:fs";
import { toBytes } from "bitwright";
import { internetChecksum } from "bitwright/checksums";
import {
  DnsMessage,
  Echo,
  Ethernet,
  FrameWithFcs,
  IcmpError,
  Ipv4,
  Ipv6,
  layerOf,
  layersOf,
  linkFrame,
  rewrite,
  Tcp,
  Udp,
  writeCapture,
} from "bitwright/net";
import { randomFrom } from "../support/bytes";
import { describeEngines, expectError, fromHex, toHex } from "../support/engines";
import { useFolder } from "../support/folders";
import { describeShared, sharedPath } from "../support/shared";
import { pcap } from "./capture-files";
import { packetsOf, roundTrip, SHARED_CAPTURES } from "./captures";
import { dns, eth, FRAMES, ip, ip6, tcp, udp } from "./frames";
import { describeWithTshark, tshark } from "./tshark";

const read = (bytes) => Ethernet.fromBytes(bytes).value;
/** The bytes of the frame with every checksum right. */
const sound = (hex) => read(fromHex(hex)).update().toBytes();
const DATA = "0102030405060708090a0b";
const ADDRESS = "20010db8000000000000000000000009";

/** Changes every address and port, to what depends on the old one alone. */
function disguise(frame) {
  for (const layer of layersOf(frame)) {
    if (layer instanceof Ipv4) layer.source = layer.source.replace(/^\d+/, "10");
    if (layer instanceof Ipv4) layer.destination = layer.destination.replace(/^\d+/, "11");
    if (layer instanceof Ipv6) layer.source = layer.source.replace(/^\w*/, "fd00");
    if (layer instanceof Ipv6) layer.destination = layer.destination.replace(/^\w*/, "fd01");
    if ((layer instanceof Tcp || layer instanceof Udp) && layer.sourcePort > 32_767)
      layer.sourcePort ^= 0x155;
    if (layer instanceof IcmpError) disguise(layer.quoted);
  }
}

const WHOLE = {
  TCP: eth("0800", ip(6, tcp("020405b4", DATA), { options: "94040000" })),
  UDP: eth("0800", `${ip(17, udp(DATA))} 0000`),
  "a source route": eth("0800", ip(17, udp(DATA), { options: "01 830704 c0000203" })),
  ICMPv6: eth("86dd", ip6(58, `8000 1234 0001 0002 ${DATA}`)),
  "a routing header": eth("86dd", ip6(43, `0602 0201 00000000 ${ADDRESS} ${tcp("", DATA)}`)),
  "a home address": eth("86dd", ip6(60, `1102 01020000 c910 ${ADDRESS} ${udp(DATA)}`)),
  GRE: eth("0800", ip(47, `8000 86dd 1234 0000 ${ip6(6, tcp("", DATA))}`)),
  VXLAN: eth("86dd", ip6(17, udp(`08000000 00000700 ${eth("0800", ip(6, tcp("", DATA)))}`, { port: 4789 }))),
};

function disguisedWhole(bytes) {
  const frame = read(bytes);
  disguise(frame);
  return frame.update().toBytes();
}

describeEngines("rewrite", () => {
  test.each(Object.keys(WHOLE))("gives %s what update() does, also where it is snapped", (name) => {
    const bytes = sound(WHOLE[name]);
    const expected = disguisedWhole(bytes);
    for (let cut = 0; cut <= DATA.length / 2; cut++) {
      const snapped = bytes.subarray(0, bytes.length - cut);
      expect(toHex(rewrite(read(snapped), disguise).toBytes())).toBe(
        toHex(expected.subarray(0, snapped.length)),
      );
    }
  });

  test("mends a first fragment as the whole datagram needs, and leaves the bytes of a later one", () => {
    const whole = sound(eth("0800", ip(6, tcp("", DATA + DATA))));
    const segment = toHex(whole.subarray(34, 58));
    const [first, later] = ["2000", "0003"].map((fragment) =>
      rewrite(read(fromHex(eth("0800", ip(6, segment, { fragment })))), disguise).toBytes(),
    );
    expect(first.subarray(34)).toEqual(disguisedWhole(whole).subarray(34, 58));
    expect(toHex(later.subarray(34))).toBe(segment);
  });

  test("mends a quoted packet, and the error around it", () => {
    const quoted = sound(WHOLE.TCP);
    const error = (bytes) => eth("0800", ip(1, `0b00 0000 00000000 ${toHex(bytes.subarray(14, -5))}`));
    const expected = read(fromHex(error(disguisedWhole(quoted))));
    Object.assign(expected.payload, { source: "10.0.2.1", destination: "11.0.2.2" });
    expect(rewrite(read(sound(error(quoted))), disguise).toBytes()).toEqual(expected.update().toBytes());
  });

  test("mends a checksum in bytes, and not in the input", () => {
    const whole = sound(eth("0800", ip(6, tcp("", DATA))));
    const input = whole.slice(0, 34 + 18);
    const readdress = (frame) => (layerOf(frame, Ipv4)!.source = "10.1.2.3");
    const expected = rewrite(read(whole), readdress).toBytes();
    expect(rewrite(read(input), readdress).toBytes()).toEqual(expected.subarray(0, input.length));
    expect(input).toEqual(whole.subarray(0, input.length));
  });

  test("keeps a right frame check sequence right, and a wrong one as wrong", () => {
    const right = FrameWithFcs.create({ ...read(fromHex(WHOLE.TCP)) });
    const wrong = FrameWithFcs.fromBytes(right.toBytes()).value;
    wrong.fcs = (wrong.fcs ^ 5) >>> 0;
    const { fcs } = rewrite(right, disguise);
    expect([right.update().fcs, rewrite(wrong, disguise).fcs]).toEqual([fcs, (fcs ^ 5) >>> 0]);
  });

  test("leaves a wrong checksum wrong, none as none, and one that the edit sets", () => {
    const header = rewrite(read(fromHex(WHOLE.UDP)), disguise)
      .toBytes()
      .subarray(14, 34);
    expect(internetChecksum(header)).toBe(internetChecksum(fromHex(WHOLE.UDP).subarray(14, 34)));
    const none = read(fromHex(eth("0800", ip(17, "9c40 0009 0008 0000"))));
    expect(layerOf(rewrite(none, disguise), Udp)!.checksum).toBe(0);
    const set = rewrite(read(sound(WHOLE.TCP)), (frame) => {
      disguise(frame);
      layerOf(frame, Tcp)!.checksum = 7;
    });
    expect(layerOf(set, Tcp)!.checksum).toBe(7);
  });

  test("spells a sum of zero as each protocol does", () => {
    for (const [hex, type] of [
      [WHOLE.UDP, Udp],
      [WHOLE.TCP, Tcp],
    ] as [string, typeof Udp][]) {
      const frame = read(sound(hex));
      const segment = layerOf(frame, type)!;
      rewrite(frame, () => (segment.sourcePort = (segment.sourcePort + segment.checksum) % 0xffff));
      expect(segment.checksum).toBe(type === Udp ? 0xffff : 0);
    }
    const reply = read(sound(eth("0800", ip(1, "0000 0000 0007 0000"))));
    rewrite(reply, () => (layerOf(reply, Echo)!.identifier = 0));
    expect(reply.toBytes()).toEqual(sound(toHex(reply.toBytes())));
  });

  test("takes a payload or a name of the same size, and refuses any other", () => {
    const query = dns("0102 0100 0001 0000 0000 0000 0161 00 0001 0001");
    const renamed = (name) =>
      rewrite(read(sound(query)), (frame) => (layerOf(frame, DnsMessage)!.questions[0].name = name));
    expect(renamed("b").toBytes()).toEqual(renamed("b").update().toBytes());
    expectError(() => renamed("bb"), "invalid-value");
    const snapped = () => read(sound(WHOLE.TCP).subarray(0, -3));
    for (const edit of [
      (frame) => (layerOf(frame, Tcp)!.payload = new Uint8Array(1)),
      (frame) => (layerOf(frame, Ipv4)!.payload = new Uint8Array(0)),
    ])
      expectError(() => rewrite(snapped(), edit), "invalid-value", "keeps the layers and their sizes");
  });

  test("says the same of a payload that outgrows its length, which a write would refuse", () => {
    const packet = Ipv4.create({
      source: "192.0.2.1",
      destination: "192.0.2.2",
      payload: Udp.create({ sourcePort: 1, destinationPort: 2 }),
    });
    const grow = () => (layerOf(packet, Udp)!.payload = Uint8Array.of(1));
    expectError(() => rewrite(packet, grow), "invalid-value", "keeps the layers and their sizes");
  });

  test("refuses only the edits that touch a route which it cannot follow", () => {
    const frame = () => read(fromHex(eth("86dd", ip6(43, `0600 0301 00000000 ${tcp()}`))));
    const to = (key) => (each) => (layerOf(each, Ipv6)![key] = "2001:db8::5");
    expect(layerOf(rewrite(frame(), to("source")), Tcp)!.checksum).toBe(0x1234 - 4);
    expectError(() => rewrite(frame(), to("destination")), "invalid-value", "last hop");
  });

  test("changes nothing without an edit, wherever a frame is cut", () => {
    const random = randomFrom(7);
    for (const { hex, linkType } of FRAMES.filter((frame) => frame.hex.length < 1000)) {
      const whole = fromHex(hex);
      const cuts = [whole.length, ...Array.from({ length: 8 }, () => random(whole.length + 1))];
      const inputs = cuts.map((length) => toHex(whole.subarray(0, length)));
      roundTrip(pcap(inputs, { link: linkType })).packets.forEach(({ frame }, i) => {
        const written = () => toBytes(linkFrame, frame, { ctx: { linkType } });
        rewrite(frame, () => {});
        expect(toHex(written())).toBe(inputs[i]);
        rewrite(frame, disguise);
        expect(written()).toHaveLength(cuts[i]);
      });
    }
  });
});

describeWithTshark("rewrite under tshark", () => {
  const path = useFolder();
  const STATUSES = ["ip", "udp", "tcp", "icmp", "icmpv6", "gre"]
    .map((layer) => `${layer}.checksum.status`)
    .concat("eth.fcs.status");

  describeShared("public captures", () => {
    test("every checksum is as right or wrong as it was", async () => {
      const files = SHARED_CAPTURES.map((name) => readFileSync(sharedPath("captures", name)));
      const packets = (await Promise.all(files.map(packetsOf))).flat();
      function seen(names) {
        const bare = packets.map((packet) => ({ ...packet, interface: undefined }));
        writeFileSync(path("all"), Buffer.concat([...writeCapture(bare, { format: "pcapng" })]));
        return tshark(path("all"), names);
      }
      const before = seen(STATUSES);
      for (const { frame } of packets) rewrite(frame, disguise);
      const after = seen([...STATUSES, "ip.src"]);
      expect(after.filter((each) => each["ip.src"]?.[0].startsWith("10.")).length).toBeGreaterThan(1000);
      expect(after).toMatchObject(before);
    });
  });
});

// Packets that are made from nothing or edited, as tshark sees them.
import { readFileSync, writeFileSync } from "node:fs";
import { fromBytes, toBytes, update } from "bitwright";
import {
  Arp,
  DnsMessage,
  DnsRecord,
  DnsType,
  Echo,
  Ethernet,
  FrameWithFcs,
  Gre,
  Icmp,
  IcmpError,
  IcmpType,
  Icmpv6,
  Ipv4,
  Ipv6,
  Ipv6Fragment,
  Ipv6Options,
  Ipv6Routing,
  layerOf,
  layersOf,
  linkFrame,
  Llc,
  NoOperation,
  type Packet,
  readCapture,
  Snap,
  Tcp,
  Udp,
  Vlan,
  Vxlan,
  WindowScale,
  writeCapture,
} from "bitwright/net";
import { randomFrom } from "../support/bytes";
import { describeEngines, errorOf, fromHex } from "../support/engines";
import { useFolder } from "../support/folders";
import { describeShared, sharedPath } from "../support/shared";
import { SHARED_CAPTURES } from "./captures";
import { eth, FRAMES, ip, udp as udpHex } from "./frames";
import { describeWithTshark, tshark } from "./tshark";

const MACS = { destination: "02:00:00:00:00:01", source: "02:00:00:00:00:02" };
const over = (payload) => Ethernet.create({ ...MACS, payload });
const v4 = (payload, more = {}) =>
  Ipv4.create({ source: "192.0.2.1", destination: "192.0.2.2", payload, ...more });
const v6 = (payload, more = {}) =>
  Ipv6.create({ source: "2001:db8::1", destination: "2001:db8::2", payload, ...more });
const udp = (payload: Udp["payload"] = fromHex("010203"), destinationPort = 9) =>
  Udp.create({ sourcePort: 40_000, destinationPort, payload });
const tcp = (options: object[] = []) => Tcp.create({ sourcePort: 40_000, destinationPort: 40_001, options });
const scale = () => WindowScale.create({ shift: 7 });
const echo = () => Echo.create({ identifier: 1, sequenceNumber: 2 });
const ADDRESS = "20010db8000000000000000000000009";

const answer = () =>
  DnsMessage.create({
    header: { isResponse: true },
    questions: [{ name: "www.example.org", type: DnsType.A }],
    answers: [{ name: "www.example.org", type: DnsType.A, data: "192.0.2.7" }],
  });

/** By the protocols that tshark is to find. */
const BUILT = {
  "ip:udp:dns": () => over(v4(udp(answer(), 53))),
  "ip:tcp": () => over(v4(tcp([scale()]), { options: [new NoOperation()] })),
  "vlan:ethertype:ipv6:icmpv6": () =>
    over(Vlan.create({ id: 5, payload: v6(Icmpv6.create({ type: 128, body: echo() })) })),
  "llc:ip:icmp": () =>
    over(
      Llc.create({
        payload: Snap.create({ payload: v4(Icmp.create({ type: IcmpType.EchoRequest, body: echo() })) }),
      }),
    ),
  "ip:icmp:ip:udp": () =>
    over(v4(Icmp.create({ type: IcmpType.Unreachable, body: IcmpError.create({ quoted: v4(udp()) }) }))),
  arp: () =>
    over(
      Arp.create({
        operation: 1,
        senderHardware: MACS.source,
        sender: "192.0.2.1",
        targetHardware: MACS.destination,
        target: "192.0.2.2",
      }),
    ),
  "ip:gre:ipv6:tcp": () => over(v4(Gre.create({ hasChecksum: true, key: 7, payload: v6(tcp()) }))),
  "ipv6:udp:vxlan:eth:ethertype:ip:udp": () =>
    over(v6(udp(Vxlan.create({ networkIdentifier: 9, payload: over(v4(udp())) }), 4789))),
  "ipv6:ipv6.dstopts:udp": () =>
    over(
      v6(Ipv6Options.create({ options: fromHex(`01020000 c910 ${ADDRESS} 1e01aa`), payload: udp() }), {
        nextHeader: 60,
      }),
    ),
  "ipv6:ipv6.routing:tcp": () =>
    over(
      v6(
        Ipv6Routing.create({
          routingType: 2,
          segmentsLeft: 1,
          data: fromHex(`00000000 ${ADDRESS}`),
          payload: tcp(),
        }),
      ),
    ),
};

const STATUSES = ["ip", "udp", "tcp", "icmp", "icmpv6", "gre"].map((layer) => `${layer}.checksum.status`);
const BAD = "0";

const faultsIn = (seen) => [
  ...Object.keys(seen).filter((key) => key === "_ws.malformed"),
  ...STATUSES.filter((key) => seen[key]?.includes(BAD)),
];

describeEngines("building", () => {
  test.each(Object.keys(BUILT))("%s reads back as it was made, and update() changes nothing more", (name) => {
    const frame = BUILT[name]();
    const bytes = frame.toBytes();
    const { value } = Ethernet.fromBytes(bytes);
    expect(value).toEqual(frame);
    expect(value.update().toBytes()).toEqual(bytes);
  });

  test("layerOf finds the outermost, and looks past no ICMP error", () => {
    expect(layerOf(BUILT["ipv6:udp:vxlan:eth:ethertype:ip:udp"](), Udp)!.destinationPort).toBe(4789);
    expect(layerOf(BUILT["ip:udp:dns"](), DnsMessage)!.answers[0].data).toBe("192.0.2.7");
    expect(layerOf(BUILT["ip:icmp:ip:udp"](), Udp)).toBeUndefined();
  });

  test("update() leaves a quoted packet that is cut short, but an edit of it is written", () => {
    const bytes = fromHex(ip(1, `0303 0000 00000000 ${ip(17, udpHex("", { length: 99 }), { length: 119 })}`));
    const { value } = Ipv4.fromBytes(bytes);
    (layerOf(value, IcmpError)!.quoted as Ipv4).ttl = 1;
    expect(value.update().toBytes().subarray(28)).toEqual(bytes.subarray(28).with(8, 1));
  });

  test("quotes in quotes, to the size of a packet, do not fill the stack", () => {
    const bytes = fromHex(ip(1, "0303 0000 00000000", { length: 0 }).repeat(2000));
    expect(Ipv4.fromBytes(bytes).value.toBytes()).toEqual(bytes);
  });

  test("what cannot be mended is refused by name", () => {
    const refusalOf = (make) => errorOf(make).message;
    expect(refusalOf(() => over(fromHex("01020304")))).toMatch(/etherType.*needs an EtherType/);
    expect(refusalOf(() => v4(udp(new Uint8Array(70_000))))).toMatch(/length.*does not fit/);
    expect(refusalOf(() => v4(udp(), { moreFragments: true }))).toMatch(/checksum.*fragment/);
    expect(
      refusalOf(() => v6(Ipv6Fragment.create({ identification: 1, moreFragments: true, payload: tcp() }))),
    ).toMatch(/fragment/);
    expect(
      refusalOf(() =>
        v6(Ipv6Routing.create({ routingType: 3, segmentsLeft: 1, data: new Uint8Array(4), payload: tcp() })),
      ),
    ).toMatch(/routing header of type 3/);
  });

  test("a UDP checksum of 0 stays, and an 802.3 length follows its payload both ways", () => {
    const { value } = Ethernet.fromBytes(fromHex(eth("0800", ip(17, "9c40 0009 0008 0000"))));
    expect(layerOf(value.update(), Udp)!.checksum).toBe(0);
    const frame = over(Llc.create({ control: 0, payload: new Uint8Array(9) }));
    const lengths = [20, 1].map(
      (size) => (((frame.payload as Llc).payload = new Uint8Array(size)), frame.update().etherType),
    );
    expect(lengths).toEqual([23, 4]);
  });
});

describeWithTshark("under tshark", () => {
  const path = useFolder();
  function seenIn(packets, names, format: "pcap" | "pcapng" = "pcapng") {
    writeFileSync(path("made"), Buffer.concat([...writeCapture(packets, { format })]));
    return tshark(path("made"), [
      "_ws.malformed",
      "eth.fcs.status",
      "frame.protocols",
      ...STATUSES,
      ...names,
    ]);
  }

  test.each(["pcap", "pcapng"] as const)("what create() makes is sound, in %s", (format) => {
    const seen = seenIn(
      Object.values(BUILT).map((make) => ({ frame: make() })),
      [],
      format,
    );
    Object.keys(BUILT).forEach((name, i) => {
      expect(seen[i]["frame.protocols"][0]).toContain(name);
      expect([name, faultsIn(seen[i])]).toEqual([name, []]);
    });
    expect(seen[0]["udp.checksum.status"]).toEqual(["1"]);
  });

  test("a jumbogram and a frame with a check sequence are right after an edit", () => {
    const jumbo = Ethernet.fromBytes(fromHex(FRAMES.find(({ name }) => name === "a jumbogram")!.hex)).value;
    Object.assign(layerOf(jumbo, Udp)!, { sourcePort: 7, payload: new Uint8Array(70_000) });
    const checked = FrameWithFcs.create({ ...MACS, payload: v4(udp(new Uint8Array(40))) });
    layerOf(checked, Udp)!.sourcePort = 7;
    const seen = seenIn([{ frame: jumbo.update() }, { frame: checked.update() }], ["ipv6.opt.jumbo"]);
    expect(seen).toMatchObject([
      { "ipv6.opt.jumbo": ["70016"], "udp.checksum.status": ["1"] },
      { "eth.fcs.status": ["1"], "udp.checksum.status": ["1"] },
    ]);
  });

  describeShared("random edits of the public captures", () => {
    const random = randomFrom(20_261_220);

    /** Each gives what tshark must then see first, if it applies. */
    const EDITS = [
      (frame) =>
        layerOf(frame, Ipv4) && { "ip.src": (layerOf(frame, Ipv4)!.source = `198.51.100.${random(256)}`) },
      (frame) =>
        layerOf(frame, Ipv6) && {
          "ipv6.src": (layerOf(frame, Ipv6)!.source = `2001:db8::${1 + random(9999)}`),
        },
      (frame) => {
        const segment = layersOf(frame).findLast((layer) => layer instanceof Tcp || layer instanceof Udp);
        if (!(segment?.payload instanceof Uint8Array)) return undefined;
        // Ports that tshark has no protocol for, as the payload is no longer of any.
        Object.assign(segment, {
          sourcePort: 61_000 + random(400),
          destinationPort: 61_500,
          payload: new Uint8Array(random(300)).fill(0xff),
        });
        return segment instanceof Tcp
          ? { "tcp.srcport": segment.sourcePort, "tcp.len": segment.payload.length }
          : {};
      },
      (frame) => {
        const segment = layerOf(frame, Tcp);
        if (!segment || segment.dataOffset > 14) return undefined;
        segment.options = [scale(), ...segment.options];
        return { "tcp.options.wscale.shift": 7 };
      },
      (frame) => void layerOf(frame, Ipv4)?.options.push(new NoOperation()),
      (frame) => {
        const [message, name] = [layerOf(frame, DnsMessage), `host${random(1000)}.example.org`];
        if (!message?.questions.length || message.answers.length) return undefined;
        message.questions[0].name = name;
        message.answers.push(DnsRecord.create({ name, type: DnsType.A, data: "192.0.2.9" }));
        return { "dns.qry.name": name, "dns.a": "192.0.2.9" };
      },
      (frame) => {
        const message = layerOf(frame, DnsMessage);
        if (!message?.questions.length) return undefined;
        const kept = message.records[0]?.name;
        return {
          "dns.qry.name": (message.questions[0].name = "a.longer.name.example"),
          "dns.resp.name": kept === "." ? "<Root>" : kept,
        };
      },
    ];

    /** Whether it is no fragment, and is not cut short. */
    function isWhole({ frame, capturedLength, originalLength }) {
      const isFragment = (layer) => layer.moreFragments || layer.fragmentOffset;
      return (
        capturedLength === originalLength &&
        !(frame instanceof Uint8Array) &&
        !layersOf(frame).some(isFragment)
      );
    }

    test("leave nothing malformed and no bad checksum, and show", async () => {
      const all: Packet[] = [];
      for (const name of SHARED_CAPTURES)
        for await (const packet of readCapture([readFileSync(sharedPath("captures", name))]))
          if (isWhole(packet)) all.push(packet);
      const before = seenIn(all, []);
      // An ICMP error keeps the checksums that it quotes.
      const sound = all.filter(
        ({ frame }, i) =>
          !before[i]["_ws.malformed"] && !(layerOf(frame, IcmpError) && faultsIn(before[i]).length),
      );
      expect(sound.length).toBeGreaterThan(1000);
      expect(sound.some(({ frame }) => frame instanceof FrameWithFcs)).toBe(true);

      const expected = sound.map(({ frame, linkType }) => {
        const wanted = Object.assign({}, ...EDITS.map((edit) => random(2) && edit(frame)));
        const options = { ctx: { linkType, hasFcs: frame instanceof FrameWithFcs } };
        const bytes = toBytes(linkFrame, update(linkFrame, frame, options), options);
        expect(fromBytes(linkFrame, bytes, options).value).toEqual(frame);
        return Object.fromEntries(
          Object.entries(wanted).flatMap(([key, value]) => (value === undefined ? [] : [[key, `${value}`]])),
        );
      });
      const seen = seenIn(sound, [...new Set(expected.flatMap(Object.keys)), "frame.len", "frame.cap_len"]);
      const wrong = seen.flatMap((each, i) => {
        const missed = Object.keys(expected[i]).filter((key) => each[key]?.[0] !== expected[i][key]);
        if (each["frame.len"][0] !== each["frame.cap_len"][0]) missed.push("frame.len");
        if (sound[i].frame instanceof FrameWithFcs && each["eth.fcs.status"]?.includes(BAD))
          missed.push("fcs");
        return [...faultsIn(each), ...missed].map((fault) => `${i + 1} ${each["frame.protocols"]}: ${fault}`);
      });
      expect(wrong).toEqual([]);
    });
  });
});

test("a missing address is named, and not the checksum that needs it", () => {
  const make = () => Ipv4.create({ payload: Udp.create({ sourcePort: 1, destinationPort: 2 }) }).toBytes();
  expect(make).toThrow(/^Ipv4\.source /);
});

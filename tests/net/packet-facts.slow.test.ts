// What a capture says about its packets beside their bytes, through `readCapture` and `writeCapture`.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { crc32 } from "bitwright/checksums";
import { decapsulate, Ethernet, type Packet, readCapture, writeCapture } from "bitwright/net";
import { describeEngines, errorOf, fromHex, toHex } from "../support/engines";
import { useFolder } from "../support/folders";
import { isInstalled } from "../support/programs";
import { describeIf, describeShared, sharedPath } from "../support/shared";
import { pcap, pcapng } from "./capture-files";
import { packetsOf, roundTrip, SHARED_CAPTURES } from "./captures";
import { ENCAPSULATED } from "./encapsulated-frames";
import { eth, ip, udp } from "./frames";
import { describeWithTshark, tshark } from "./tshark";

const RAW = ip(17, udp("61".repeat(20)));
const ETHERNET = eth("0800", RAW);
const WRONG_FCS = `${ETHERNET} a1b2c3d4`;
const RIGHT_FCS = `${ETHERNET} ${toHex(new Uint8Array(Uint32Array.of(crc32(fromHex(ETHERNET))).buffer))}`;
const FORMATS = ["pcap", "pcapng"] as const;

const written = (packets, format?) => Buffer.concat([...writeCapture(packets as Packet[], { format })]);
const again = (packets, format?) => packetsOf(written(packets, format));
const sectionsIn = (file) => file.toString("hex").split("0a0d0d0a").length - 1;

function annotated(order) {
  const { section, device, enhanced, simple, option, ints } = pcapng(order);
  const flags = (word) => option(2, ints([4, word]));
  return Buffer.concat([
    section(),
    device(1, 0, option(2, "eth0\0")),
    device(101),
    device(1, 0, option(2, Buffer.from("wlän"))),
    enhanced(2, ETHERNET, 1, option(1, "first"), flags(1), option(1, Buffer.from("zweite Größe"))),
    enhanced(0, ETHERNET, 2, flags(2), option(0, ""), option(1, "after the end")),
    enhanced(1, RAW, 3, flags(3), option(1, [0x61, 0xff])),
    section(),
    device(101, 0, option(2, "tun0")),
    simple(RAW),
  ]);
}

const factsOf = (packet) => [packet.interface, packet.direction, packet.comments];

describeEngines("interfaces, directions and comments", () => {
  test.each(["big", "little"])("are read from %s-endian pcapng, and written", async (order) => {
    const packets = await packetsOf(annotated(order));
    const expected = [
      [{ index: 2, name: "wlän" }, "inbound", ["first", "zweite Größe"]],
      [{ index: 0, name: "eth0" }, "outbound", undefined],
      [{ index: 1 }, undefined, ["a\ufffd"]],
      [{ index: 0, name: "tun0" }, undefined, undefined],
    ];
    expect(packets.map(factsOf)).toEqual(expected);
    expect((await again(packets, "pcapng")).map(factsOf)).toEqual(expected);
    expect(sectionsIn(written(packets, "pcapng"))).toBe(2);
  });

  const frame = fromHex(ETHERNET);

  test("that are made up are kept, in any order", async () => {
    const interfaces = [3, 0, 3, 1, 0].map((index) => ({ index, name: `eth${index}` }));
    const packets = interfaces.map((each) => ({ frame, interface: each }));
    expect(sectionsIn(written(packets, "pcapng"))).toBe(1);
    for (const source of [packets, packets.values()])
      expect((await again(source, "pcapng")).map((packet) => packet.interface)).toEqual(interfaces);
  });

  test("that take turns at one index do not make a section each", async () => {
    const [[a], [b]] = [await packetsOf(pcap([ETHERNET])), await packetsOf(pcap([RAW], { link: 101 }))];
    const file = written([a, b, a, b, a], "pcapng");
    expect((await packetsOf(file)).map((packet) => packet.interface!.index)).toEqual([0, 1, 0, 1, 0]);
    expect(sectionsIn(file)).toBe(1);
  });

  test.each([
    [{ interface: "eth0" }, "has no index from 0 to 65535"],
    [{ interface: { index: 1e9 } }, "has no index from 0 to 65535"],
    [{ interface: { index: 0, name: 7 } }, "has an interface's name that pcapng cannot hold"],
    [{ direction: "in" }, 'has "in" for a direction'],
    [{ comments: "hello" }, 'has "hello" for comments'],
    [{ comments: ["x".repeat(65_536)] }, "has a comment that pcapng cannot hold"],
    [{ fcsLength: 16 }, "has 16 for an fcsLength"],
    [{ byteOrder: "host" }, 'has "host" for a byteOrder'],
  ])("%# is refused", (facts, message) => {
    expect(errorOf(() => written([{ frame, ...facts }], "pcapng")).message).toContain(`packet 1 ${message}`);
  });

  test("a field that is wrong is told by its path, not as a frame of the wrong kind", () => {
    const wrong = Object.assign(Ethernet.fromBytes(frame).value, { source: "none" });
    expect(errorOf(() => written([{ frame: wrong }])).path).toBe("source");
  });

  test("a section cannot describe interfaces without end", async () => {
    const { section, device, option } = pcapng("little");
    const large = device(1, 0, option(3, "x".repeat(60_000)));
    const many = [section(), ...Array(34).fill(large)];
    expect(await packetsOf(Buffer.concat([...many, ...many]))).toEqual([]);
    await expect(packetsOf(Buffer.concat([...many, large]))).rejects.toMatchObject({ kind: "limit" });
  });
});

const little = pcapng("little");
const inFlags = (bytes) => little.option(2, little.ints([4, bytes << 5]));
const DECLARING = {
  "a pcap header": pcap([RIGHT_FCS, WRONG_FCS], { link: 0x24000001 }),
  "an interface": Buffer.concat([
    little.section(),
    little.device(1, 0, little.option(13, [32])),
    ...[RIGHT_FCS, WRONG_FCS].map((hex) => little.enhanced(0, hex)),
  ]),
  "a packet's flags": Buffer.concat([
    little.section(),
    little.device(1),
    ...[RIGHT_FCS, WRONG_FCS].map((hex) => little.enhanced(0, hex, 0, inFlags(4))),
  ]),
};

describeEngines("a check sequence", () => {
  test.each(Object.keys(DECLARING))("that %s declares is honoured and kept", async (name) => {
    const { packets } = roundTrip(DECLARING[name]);
    expect(packets[1]).toMatchObject({ fcsLength: 4, frame: { fcs: 0xd4c3b2a1 } });
    for (const format of FORMATS) expect(await again(packets, format)).toEqual(packets);
  });

  test("is kept for a frame that is cut before it, and for a link type that is not decoded", async () => {
    const cut = { frame: fromHex(ETHERNET), capturedLength: 62, originalLength: 99, fcsLength: 4 };
    const ppp = { frame: fromHex(`ff03 0021 ${RAW} abcd`), linkType: 50, fcsLength: 2 };
    for (const format of FORMATS)
      for (const packet of [cut, ppp])
        expect((await again([packet], format))[0].fcsLength).toBe(packet.fcsLength);
  });

  test("is not declared for a frame that has replaced the one that had it", async () => {
    const [packet] = await packetsOf(DECLARING["a pcap header"]);
    const plain = { ...packet, frame: Ethernet.fromBytes(fromHex(ETHERNET)).value };
    for (const format of FORMATS) expect((await again([plain], format))[0].frame).toStrictEqual(plain.frame);
    expect(errorOf(() => written([packet, plain])).message).toMatch(/^packet 2 has another length of check/);
  });

  test("that is right needs no declaring, so such frames mix with others in pcap", async () => {
    const packets = await packetsOf(pcap([RIGHT_FCS, ETHERNET, RIGHT_FCS]));
    expect(await again(packets)).toEqual(packets);
  });

  test("stays with the outer frame", async () => {
    const file = pcap([`${ENCAPSULATED[0].hex} a1b2c3d4`], { link: 0x24000001 });
    expect((await decapsulate(readCapture([file])).next()).value).not.toHaveProperty("fcsLength");
  });
});

const USB = `0100000000000000 53 03 81 02 0100 2d 3c ${"00".repeat(8)} 00000000 00000000 40000000 00000000 ${"00".repeat(24)}`;
const IN_HOST_ORDER = [
  ["loopback", pcap([`02000000 ${RAW}`], { link: 0 })],
  ["NFLOG", pcap([ENCAPSULATED.find(({ name }) => name === "NFLOG")!.hex], { link: 239 })],
  ["usbmon", pcap([USB], { link: 220 })],
] as const;

describeEngines("the byte order of a file", () => {
  test.each(IN_HOST_ORDER)("is kept for %s", async (_, file) => {
    const packets = await packetsOf(file);
    expect(packets[0].byteOrder).toBe("little");
    for (const format of FORMATS) expect(await again(packets, format)).toEqual(packets);
  });

  test.each(IN_HOST_ORDER.slice(0, 2))("follows the header of %s where none is given", async (_, file) => {
    const [{ frame, linkType }] = await packetsOf(file);
    expect((await again([{ frame, linkType }]))[0].byteOrder).toBe("little");
  });

  test("changes with a new section of pcapng, and cannot in pcap", async () => {
    const [packet] = await packetsOf(IN_HOST_ORDER[2][1]);
    const mixed = [packet, { ...packet, byteOrder: "big" }, packet];
    expect(await again(mixed, "pcapng")).toEqual(mixed);
    expect(errorOf(() => written(mixed)).message).toMatch(/^packet 2 is in another byte order/);
  });
});

describeEngines("the start of a file", () => {
  test.each([
    ["deadbeef", "no capture starts with deadbeef"],
    ["28b52ffd", "packed with zstd"],
    ["04224d18", "packed with lz4"],
    ["fd377a58", "packed with xz"],
    ["425a6839", "packed with bzip2"],
  ])("%s is refused", async (magic, message) => {
    const file = Buffer.concat([fromHex(magic), pcap([ETHERNET], { order: "big" }).subarray(4)]);
    await expect(packetsOf(file)).rejects.toMatchObject({
      name: "BitwrightError",
      message: expect.stringContaining(message),
    });
  });

  test.each(["big", "little"])("%s-endian modified pcap reads, and writes back", async (order) => {
    const plain = pcap([ETHERNET], { order });
    const header = pcap([], { order, magic: 0xa1b2cd34 });
    const record = [plain.subarray(24, 40), fromHex("00000002 0800 04 00"), plain.subarray(40)];
    const [packet] = await packetsOf(plain);
    expect(roundTrip(Buffer.concat([header, ...record, ...record])).packets).toEqual([packet, packet]);
  });
});

describeWithTshark("written facts under tshark", () => {
  const path = useFolder();
  function seenIn(file, names) {
    writeFileSync(path("file"), file);
    return tshark(path("file"), names);
  }
  const NAMES = [
    "frame.interface_id",
    "frame.interface_name",
    "frame.packet_flags_direction",
    "frame.comment",
  ];

  test("are those of the file that was read", async () => {
    const packets = (await packetsOf(annotated("big"))).slice(0, 2);
    expect(seenIn(written(packets, "pcapng"), NAMES)).toEqual(seenIn(annotated("big"), NAMES).slice(0, 2));
  });

  test.each(FORMATS)("a wrong check sequence is one in %s", async (format) => {
    const file = written(await packetsOf(DECLARING["a packet's flags"]), format);
    expect(seenIn(file, ["eth.fcs.status"]).map((each) => each["eth.fcs.status"])).toEqual([["1"], ["0"]]);
  });

  describeShared("public captures", () => {
    test("keep them all", async () => {
      const many = readFileSync(sharedPath("streams", "many_interfaces-1.pcapng"));
      expect(seenIn(written(await packetsOf(many), "pcapng"), NAMES)).toEqual(seenIn(many, NAMES));
      for (const name of SHARED_CAPTURES.filter((each) => each.endsWith("ng"))) {
        const packets = await packetsOf(readFileSync(sharedPath("captures", name)));
        expect((await again(packets, "pcapng")).map(factsOf)).toEqual(packets.map(factsOf));
      }
    });
  });
});

describeIf(isInstalled("tcpdump"), "tcpdump", "headers in the byte order of the file", () => {
  const printed = (input, ...filter) =>
    execFileSync("tcpdump", ["-tnr", "-", ...filter], { input, encoding: "utf8", stdio: "pipe" });

  test.each(IN_HOST_ORDER)("%s is the same to tcpdump", async (name, file) => {
    const filter = name === "loopback" ? ["udp"] : [];
    expect(printed(file, ...filter)).toMatch(/UDP|USB/);
    for (const format of FORMATS)
      expect(printed(written(await packetsOf(file), format), ...filter)).toBe(printed(file, ...filter));
  });
});

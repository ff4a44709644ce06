import { toBytes } from "bitwright";
import { crc32, internetChecksum } from "bitwright/checksums";
import {
  defragment,
  Ethernet,
  FrameWithFcs,
  Ipv4,
  Ipv6,
  layerOf,
  layersOf,
  linkFrame,
  LinkType,
  Udp,
} from "bitwright/net";
import { noise } from "../../support/bytes";
import { describeEngines, fromHex } from "../../support/engines";
import { all, ethernet, fragments, ip, number, packet, udp } from "./wire";

const DATA = noise(40);
const DATAGRAM = udp(DATA);
const inFrames = (packets, options?) => packets.map((each) => packet(ethernet(each), options));

async function defragmented(packets, limits?) {
  const warnings: string[] = [];
  const whole = await all(defragment(packets, { limits, warn: (message) => warnings.push(message) }));
  return { whole, warnings, payloads: whole.map(({ frame }) => layerOf(frame, Udp)?.payload) };
}

describeEngines("defragment", () => {
  describe.each([4, 6])("IPv%d", (version) => {
    const [a, b, c] = fragments(17, DATAGRAM, [16, 32], { version });
    const piece = (offset, data, more = true) => ip(17, data, { version, offset, more });

    test.each([
      ["in order", [a, b, c]],
      ["backwards", [c, b, a]],
      ["each twice", [a, a, b, b, c, c]],
      [
        "overlapping, where the first count",
        [b, piece(8, Buffer.concat([DATAGRAM.subarray(8, 16), noise(16, 9)])), c, a],
      ],
    ])("%s", async (_, packets) => {
      expect(await defragmented(inFrames(packets))).toMatchObject({ payloads: [DATA], warnings: [] });
    });

    test("the whole stands where the last fragment did, among other packets as they are", async () => {
      const packets = [a, ip(17, udp("x")), b, c, ip(17, udp("y"))].map((each, seconds) =>
        packet(ethernet(each), { seconds }),
      );
      const { whole } = await defragmented(packets);
      expect(whole.map(({ time }) => time?.seconds)).toEqual([1, 3, 4]);
      expect(whole[0]).toBe(packets[1]);
      const { frame, linkType, capturedLength, originalLength } = whole[1];
      const bytes = toBytes(linkFrame, frame, { ctx: { linkType } });
      expect([capturedLength, originalLength]).toEqual([bytes.length, bytes.length]);
      const names = layersOf(frame).map((layer) => layer.constructor.name);
      expect(names).toEqual(["Ethernet", ...(version === 4 ? ["Ipv4"] : ["Ipv6", "Ipv6Options"]), "Udp"]);
      if (version === 6)
        return expect(layerOf(frame, Ipv6)).toMatchObject({ payloadLength: 56, payload: { nextHeader: 17 } });
      expect(layerOf(frame, Ipv4)).toMatchObject({
        totalLength: 68,
        moreFragments: false,
        fragmentOffset: 0,
      });
      expect(internetChecksum(bytes.subarray(14, 34))).toBe(0);
    });

    test("an identification serves again", async () => {
      const other = fragments(17, udp(noise(40, 2)), [16, 32], { version });
      expect((await defragmented(inFrames([a, b, c, ...other, a, b, c]))).payloads).toEqual([
        DATA,
        noise(40, 2),
        DATA,
      ]);
    });

    test.each([
      ["a lost one", inFrames([a, c]), "32 bytes in fragments, as the capture lacks the rest"],
      [
        "a snapped one",
        [...inFrames([a, b]), ...inFrames([c], { snap: c.length + 10 })],
        "44 bytes in fragments",
      ],
      ["one past the last", inFrames([c, piece(48, noise(8))]), "they reach past the last of them"],
      [
        "more than IP can say",
        inFrames([piece(0, noise(65_000)), piece(65_000, noise(600), false)]),
        "longer than a packet",
      ],
    ])("%s is told, and gives no packet", async (_, packets, warning) => {
      expect(await defragmented(packets)).toMatchObject({
        whole: [],
        warnings: [expect.stringContaining(warning)],
      });
    });

    test("an old fragment does not become part of a new packet", async () => {
      const packets = [...inFrames([piece(16, noise(16, 9))]), ...inFrames([a, b, c], { seconds: 61 })];
      expect(await defragmented(packets)).toMatchObject({
        payloads: [DATA],
        warnings: [expect.stringContaining("limits.waitSeconds")],
      });
    });

    test.each([[{ fragments: 2 }], [{ waitingBytes: 100 }]])("%j pushes out the oldest", async (limits) => {
      const lone = ip(17, noise(64), { version, id: 1, offset: 8, more: true });
      expect(await defragmented(inFrames([lone, a, b, c]), limits)).toMatchObject({
        payloads: [DATA],
        warnings: [expect.stringMatching(`identification 1\\b.*limits.${Object.keys(limits)}`)],
      });
    });
  });

  test("packets that are whole do not count against the limits", async () => {
    const [first, last] = fragments(17, DATAGRAM, [16]);
    const others = [1, 2, 3].flatMap((id) => fragments(17, DATAGRAM, [16], { id }));
    const { whole, warnings } = await defragmented(inFrames([first, ...others, last]), { fragments: 2 });
    expect([whole.length, warnings]).toEqual([4, []]);
  });

  test("packets of other protocols and hosts are kept apart", async () => {
    const [a, b] = fragments(17, DATAGRAM, [16]);
    const strangers = [
      fragments(99, noise(48), [16])[1],
      fragments(17, noise(48), [16], { hosts: [1, 3] })[1],
    ];
    const { payloads, warnings } = await defragmented(inFrames([a, ...strangers, b]));
    expect([payloads, warnings.length]).toEqual([[DATA], 2]);
  });

  test("padding is no part of a fragment, and a check sequence is made anew", async () => {
    const frames = fragments(17, DATAGRAM, [8, 40]).map((each) => {
      const padded = Buffer.concat([ethernet(each), Buffer.alloc(30)]);
      return packet(Buffer.concat([padded, Buffer.from(Uint32Array.of(crc32(padded)).buffer)]));
    });
    expect(await defragmented(frames)).toMatchObject({
      payloads: [DATA],
      whole: [{ frame: expect.any(FrameWithFcs) }],
    });
  });

  test("a frame that starts with IP stays so", async () => {
    const packets = fragments(17, DATAGRAM, [16]).map((each) => packet(each, { linkType: LinkType.Raw }));
    expect(await defragmented(packets)).toMatchObject({
      payloads: [DATA],
      whole: [{ frame: expect.any(Ipv4) }],
    });
  });

  test("a tunnel grows around the whole, and its own fragments are joined first", async () => {
    const outer = fragments(17, DATAGRAM, [16]).flatMap((inner, id) =>
      fragments(4, inner, [24], { id, hosts: [8, 9] }),
    );
    const { whole, payloads } = await defragmented(inFrames(outer));
    expect([payloads, layerOf(whole[0].frame, Ipv4)?.totalLength]).toEqual([[DATA], 88]);
    expect(whole[0].frame).toBeInstanceOf(Ethernet);
  });

  test("a whole that its frame cannot hold comes without that", async () => {
    const large = noise(2000);
    const packets = fragments(17, udp(large), [1000]).map((each) =>
      packet(ethernet(Buffer.concat([fromHex("aaaa03 000000 0800"), each]), each.length + 8)),
    );
    expect(await defragmented(packets)).toMatchObject({
      payloads: [large],
      whole: [{ linkType: LinkType.Raw }],
    });
  });

  test("a whole that has lost its frame has lost what was said of that", async () => {
    const packets = fragments(17, udp(noise(2000)), [1000]).map((each) => ({
      ...packet(ethernet(Buffer.concat([fromHex("aaaa03 000000 0800"), each]), each.length + 8)),
      fcsLength: 2,
    }));
    const [whole] = (await defragmented(packets)).whole;
    expect([whole.linkType, whole.fcsLength]).toEqual([LinkType.Raw, undefined]);
  });

  test("a short frame keeps the check sequence that its file tells of", async () => {
    const packets = fragments(17, udp("short"), [8]).map((each) => {
      const bytes = Buffer.concat([ethernet(each), Buffer.alloc(4)]);
      return { ...packet(bytes), frame: FrameWithFcs.fromBytes(bytes).value, fcsLength: 4 };
    });
    const [whole] = (await defragmented(packets)).whole;
    expect(whole.frame).toBeInstanceOf(FrameWithFcs);
    expect(layerOf(whole.frame, Ipv4)!.trailer).toHaveLength(0);
  });

  test("IPv6's fragment header makes no fragment of an IPv4 packet", async () => {
    const authenticated = (offset, data) =>
      ip(51, Buffer.concat([fromHex(`2c010000 00000001 00000001 1100 ${offset} 00000007`), data]));
    const packets = inFrames([
      authenticated("0001", DATAGRAM.subarray(0, 16)),
      authenticated("0010", DATAGRAM.subarray(16)),
    ]);
    expect(await defragmented(packets)).toMatchObject({ whole: packets, warnings: [] });
  });
});

test("a whole may be the last fragment of another, deeper than the stack", async () => {
  const DEPTH = 16_000;
  const header = (id, place) => Buffer.concat([fromHex(id ? "2c00" : "3b00"), fromHex(place), number(id, 4)]);
  const [first, last] = ["0001", "0008"].map((place) => (id) => header(id, place));
  const packets = [
    ...Array.from({ length: DEPTH }, (_, id) => [first(id), id ? last(id - 1) : noise(8)]),
    [last(DEPTH - 1), noise(8)],
  ].map((parts) => packet(ip(44, Buffer.concat(parts), { version: 6 }), { linkType: LinkType.Raw }));
  expect(await defragmented(packets)).toMatchObject({ whole: [{ capturedLength: 56 }], warnings: [] });
});

import { bytes, checksum, count, field, magic, toBytes, u8, u16, u32 } from "bitwright";
import { crc32 } from "bitwright/checksums";
import fc from "fast-check";
import { plainHex, randomFrom } from "../../support/bytes";
import { describeEngines } from "../../support/engines";
import { fuzzParameters } from "../../support/fuzz";
import { ACK, ethernet, FIN, followed, fragments, ip, messagesIn, packet, PSH, SYN, tcp } from "./wire";

@magic("M")
class Sealed {
  @bytes @count(u16) data!: Uint8Array;
  @u32 @checksum(crc32, { verify: true }) sum = 0;
}

const Plain = field(bytes, count(u8));
const sealed = (data) => toBytes(Sealed, { data, sum: crc32(toBytes(field(bytes, count(u16)), data)) });

const start = fc.oneof(fc.nat(2 ** 32 - 1), fc.integer({ min: 2 ** 32 - 300, max: 2 ** 32 - 1 }));
const conversations = fc.array(
  fc.record({
    version: fc.constantFrom(4, 6),
    starts: fc.tuple(start, start),
    messages: fc.array(
      fc.record({ side: fc.nat(1), data: fc.uint8Array({ maxLength: 200, size: "medium" }) }),
      { maxLength: 12 },
    ),
  }),
  { minLength: 1, maxLength: 4 },
);

/** The packets of one connection: cut anywhere, repeated with other cuts, fragmented, and shuffled after the SYN. */
function packetsOf({ version, starts, messages }, index, encode, random, isLossy) {
  const ports = [40000 + (index >> 1), 80];
  const hosts = [10 + index, 2];
  const streams = [0, 1].map((side) =>
    Buffer.concat(messages.filter((each) => each.side === side).map(({ data }) => encode(data))),
  );
  const sent = [0, 0];
  const packets: { order: number; frame: Buffer; snap?: number }[] = [];
  let id = 0;

  function send(side, from, to, flags, mayBeLost = false) {
    const pair = (both) => [both[side], both[1 - side]];
    const [seq, ack] = [starts[side] + from + (flags & SYN ? 0 : 1), starts[1 - side] + 1 + sent[1 - side]];
    const segment = tcp({ ports: pair(ports), seq, ack, flags, data: streams[side].subarray(from, to) });
    const fields = { version, hosts: pair(hosts), id: id++ };
    const cuts = [8, 16, 24, 32, 64].filter((cut) => cut < segment.length && random(2));
    const isFirst = flags === SYN;
    for (const each of cuts.length && !isFirst && !random(4)
      ? fragments(6, segment, cuts, fields)
      : [ip(6, segment, fields)]) {
      const frame = ethernet(each);
      const order = isFirst ? -1 : flags & SYN ? 0 : 1 + packets.length + (random(3) ? 0 : random(30));
      if (!mayBeLost || random(8))
        packets.push({ order, frame, snap: mayBeLost && !random(8) ? random(frame.length) : undefined });
    }
  }

  send(0, 0, 0, SYN);
  send(1, 0, 0, SYN | ACK);
  const due = [0, 0];
  messages.forEach(({ side, data }, i) => {
    due[side] += encode(data).length;
    const isLastOfTurn = messages[i + 1]?.side !== side;
    while (sent[side] < due[side] && (isLastOfTurn || random(3))) {
      const from = sent[side];
      sent[side] += 1 + random(random(2) ? due[side] - from : Math.min(due[side] - from, 3));
      send(side, from, sent[side], ACK | PSH, isLossy);
      if (!random(3)) send(1 - side, sent[1 - side], sent[1 - side], ACK, isLossy);
      const again = random(sent[side]);
      if (!random(4)) send(side, again, again + 1 + random(sent[side] - again), ACK, isLossy);
    }
  });
  for (const side of [0, 1]) send(side, sent[side], sent[side], FIN | ACK);
  packets.sort((a, b) => a.order - b.order);
  return { streams, packets: packets.map(({ frame, snap }) => packet(frame, { snap })) };
}

function captureOf(all, seed, encode, isLossy) {
  const random = randomFrom(seed);
  const made = all.map((each, index) => packetsOf(each, index, encode, random, isLossy));
  const packets = [];
  for (let left; (left = made.filter((each) => each.packets.length)).length;)
    packets.push(left[random(left.length)].packets.shift());
  return { packets, streams: made.map((each) => each.streams) };
}

const isOf = (index, side?) => (item) =>
  parseInt(
    item.connection.client.address.split(/[.:]/).at(-1),
    item.connection.client.address.includes(":") ? 16 : 10,
  ) ===
    10 + index &&
  (side === undefined || item.fromClient === (side === 0));

const sentBy = (messages, side) =>
  messages.filter((each) => each.side === side).map(({ data }) => plainHex(data));

const holds = (predicate) =>
  fc.assert(fc.asyncProperty(conversations, fc.nat(), predicate), fuzzParameters(60, 2));

describeEngines("messages in any packets", () => {
  test("come out the same", () =>
    holds(async (all, seed) => {
      const { packets } = captureOf(all, seed, (data) => toBytes(Plain, data), false);
      const { messages, warnings } = await messagesIn(packets, { tcp: 80, type: Plain });
      expect(warnings).toEqual([]);
      for (const [index, sent] of all.entries())
        for (const side of [0, 1]) {
          const read = messages.filter(isOf(index, side)).map(({ value, error }) => error ?? plainHex(value));
          expect(read).toEqual(sentBy(sent.messages, side));
        }
    }));

  test("with losses, every byte is in its place or counted as missing", () =>
    holds(async (all, seed) => {
      const { packets, streams } = captureOf(all, seed, (data) => toBytes(Plain, data), true);
      const { chunks } = await followed(packets, { waitingBytes: seed % 2 ? 2000 : undefined });
      for (const index of all.keys())
        for (const side of [0, 1]) {
          const own = chunks.filter(isOf(index, side));
          let at = 0;
          for (const { missing, bytes } of own)
            expect(plainHex(bytes)).toBe(
              plainHex(streams[index][side].subarray((at += missing), (at += bytes.length))),
            );
          expect([at, own.findIndex(({ isEnd }) => isEnd)]).toEqual([
            streams[index][side].length,
            own.length - 1,
          ]);
        }
    }));

  test("with losses, every value was sent, and an error stands wherever one is lacking", () =>
    holds(async (all, seed) => {
      const resync = seed % 2 === 0;
      const { packets } = captureOf(all, seed, sealed, true);
      const { messages } = await messagesIn(packets, { tcp: 80, type: Sealed, resync });
      for (const [index, sent] of all.entries())
        for (const side of [0, 1]) {
          const read = messages
            .filter(isOf(index, side))
            .map(({ value }) => (value ? `${plainHex((value as Sealed).data)},` : ".*"));
          const pattern = new RegExp(`^${read.join("").replace(/(\.\*)+/g, "(?:[^,]*,)+")}$`);
          expect(
            sentBy(sent.messages, side)
              .map((each) => `${each},`)
              .join(""),
          ).toMatch(pattern);
          if (!resync) expect(read.slice(0, -1)).not.toContain(".*");
        }
    }));
});

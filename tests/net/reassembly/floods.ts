// Run by floods.slow.test.ts under a small heap: prints what comes of the flood that is named, at the size that is given.
import { defragment, followTcp, type Ipv4, type Packet, type Tcp } from "bitwright/net";
import { ip, packet, SYN, tcp } from "./wire";

const SEGMENT_BYTES = 1460;

/** One packet, changed each time, as decoding each would take most of the time. */
function* variations(bytes, size, change: (frame: Ipv4, i: number) => void): Generator<Packet> {
  const model = packet(bytes, { linkType: 101 });
  for (let i = 0; i < size; i++) {
    change(model.frame as Ipv4, i);
    yield model;
  }
}

const fromNewHost = (frame, i) => (frame.source = `10.${i >> 16}.${(i >> 8) & 255}.${i & 255}`);

const segments = (length, size, offsetOf) =>
  variations(ip(6, tcp({ data: Buffer.alloc(length) })), size, (frame, i) => {
    (frame.payload as Tcp).sequenceNumber = offsetOf(i);
  });

const FLOODS = {
  syns: (size, options) => followTcp(variations(ip(6, tcp({ flags: SYN })), size, fromNewHost), options),
  fragments: (size, options) =>
    defragment(variations(ip(17, Buffer.alloc(64), { offset: 64, more: true }), size, fromNewHost), options),
  gap: (size, options) =>
    followTcp(
      segments(SEGMENT_BYTES, size, (i) => (i ? i + 1 : 0) * SEGMENT_BYTES),
      options,
    ),
  backwards: (size, options) =>
    followTcp(
      segments(1, size, (i) => (i ? 2 * (size - i) : 0)),
      options,
    ),
};

async function main(name, size) {
  const totals = { items: 0, bytes: 0, missing: 0, lastWarning: "" };
  for await (const item of FLOODS[name](size, { warn: (message) => (totals.lastWarning = message) })) {
    totals.items++;
    totals.bytes += item.bytes.length;
    totals.missing += item.missing;
  }
  console.log(JSON.stringify(totals));
}

void main(process.argv[2], Number(process.argv[3]));

// Puts the data of all the fragments behind the headers of the first.
import { BitwrightError, fromBytes, toBytes, update } from "../..";
import { internetChecksum } from "../../checksums";
import { type Self, shallowCopy } from "../../values";
import { type Framing, type Packet, withInnerFrame } from "../capture/packet";
import { Ipv4, Ipv6 } from "../layers/carriers";
import { FrameWithFcs } from "../layers/fcs";
import { layersOf } from "../layers/layer-of";
import { type Frame, linkFrame, LinkType } from "../layers/link";
import { headerBytesOf, type Ip, type IpHeader, IPV6_HEADER_BYTES, protocolOf } from "./ip-layers";

const MOST_LENGTH = 0xffff;

/** Offsets in the headers of RFC 791, 3.1 and RFC 8200, 3. */
const [TOTAL_LENGTH, FLAGS, CHECKSUM] = [2, 6, 10];
const [PAYLOAD_LENGTH, NEXT_HEADER] = [4, 6];

const MORE_FRAGMENTS = 0x20;

/** The headers of the whole packet, but for their length, from the fragment at offset 0. `header` has its offset. */
export function unfragmentedHeaders(ip: Ip, header: IpHeader): Uint8Array {
  if (ip instanceof Ipv4) {
    const bytes = toBytes(Ipv4, ip).slice(0, ip.headerLength);
    bytes[FLAGS] &= ~MORE_FRAGMENTS;
    return bytes;
  }
  // The fragment header goes, and the one before it announces what it did (RFC 8200, 4.5).
  let [announcement, length] = [NEXT_HEADER, IPV6_HEADER_BYTES];
  for (let layer = ip.payload as IpHeader; layer !== header; layer = layer.payload as IpHeader)
    [announcement, length] = [length, length + headerBytesOf(layer)];
  const bytes = toBytes(Ipv6, ip).slice(0, length);
  bytes[announcement] = protocolOf(header);
  return bytes;
}

/** The bytes of the IP packet, unless it would be longer than IP can say. */
export function joined(headers: Uint8Array, data: Uint8Array): Uint8Array | undefined {
  const bytes = new Uint8Array(headers.length + data.length);
  const view = new DataView(bytes.buffer);
  const isIpv4 = headers[0] >> 4 === 4;
  const length = isIpv4 ? bytes.length : bytes.length - IPV6_HEADER_BYTES;
  if (length > MOST_LENGTH) return undefined;
  bytes.set(headers);
  bytes.set(data, headers.length);
  view.setUint16(isIpv4 ? TOTAL_LENGTH : PAYLOAD_LENGTH, length);
  if (isIpv4) {
    view.setUint16(CHECKSUM, 0);
    view.setUint16(CHECKSUM, internetChecksum(bytes.subarray(0, headers.length)));
  }
  return bytes;
}

/** The frame with `whole` in place of `ip`, if the layers around it can hold that much. */
function frameAround(frame: Frame, ip: Ip, whole: Uint8Array, ctx: object): Uint8Array | undefined {
  const layers = layersOf(frame);
  // As bytes, the packet keeps its own checksums, right or wrong, while those around it are mended.
  const outer = layers
    .slice(0, layers.indexOf(ip))
    .reduceRight((payload, layer) => Object.assign(shallowCopy(layer as Self), { payload }), whole) as Frame;
  try {
    return toBytes(linkFrame, update(linkFrame, outer, { ctx }), { ctx });
  } catch (error) {
    if (error instanceof BitwrightError) return undefined;
    throw error;
  }
}

const decoded = (bytes: Uint8Array, ctx: { linkType: number }): Framing => ({
  linkType: ctx.linkType,
  capturedLength: bytes.length,
  originalLength: bytes.length,
  frame: fromBytes(linkFrame, bytes, { ctx }).value,
});

/** `last`, with `whole` in place of its fragment `ip`. */
export function wholePacket(last: Packet, ip: Ip, whole: Uint8Array): Packet {
  const ctx = { linkType: last.linkType, hasFcs: last.frame instanceof FrameWithFcs };
  const framed = frameAround(last.frame, ip, whole, ctx);
  return framed
    ? { ...last, ...decoded(framed, ctx) }
    : withInnerFrame(last, decoded(whole, { linkType: LinkType.Raw }));
}

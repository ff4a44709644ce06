// Mends checksums by what an edit changed (RFC 1624), which needs none of the bytes that a capture lacks.
import { bitSize, BitwrightError, type Class, toBytes } from "../..";
import { crc32 } from "../../checksums";
import { hex } from "../../failure";
import { isBytes } from "../../values";
import {
  Gre,
  Icmp,
  IcmpError,
  Icmpv6,
  Ipv4,
  Ipv6,
  Ipv6Fragment,
  Ipv6Options,
  Ipv6Routing,
  Udp,
} from "./carriers";
import { FCS_BYTES, FrameWithFcs } from "./fcs";
import { type Ends, IpProtocol, isIpv6Address, sumOf, sumOfEnds } from "./ip-protocol";
import { Ipv4Header } from "./ipv4";
import { endsAtHome, endsOf, endsOfRoute, hidesDestination } from "./ipv6-ends";
import { layersOf } from "./layer-of";
import { Tcp } from "./tcp";

const [DCCP, OSPF, PIM, VRRP, MOBILITY, UDP_LITE] = [33, 89, 103, 112, 135, 136];

/** Where the checksum lies that covers the addresses, in a payload that is not decoded or is cut within its header. */
const OFFSET_IN_IPV4: Partial<Record<number, number>> = { [IpProtocol.Tcp]: 16, [DCCP]: 6, [UDP_LITE]: 6 };
const OFFSET_IN_IPV6: typeof OFFSET_IN_IPV4 = {
  ...OFFSET_IN_IPV4,
  [OSPF]: 12,
  [PIM]: 2,
  [VRRP]: 6,
  [MOBILITY]: 4,
};

/** What the IP headers around a segment put in its pseudo-header. */
interface Around {
  readonly ends: Ends;
  /** The length that IP states. It differs from the segment's by the headers, which keep their size. */
  readonly length: number;
  /** Where the last hop cannot be told: all that it may be made of. */
  readonly route?: string;
}

/** A checksum as it stands. */
interface Sum {
  readonly stored: number;
  /** The sum of all else that it covers, as far as that was captured. */
  readonly covered: number;
  /** The same as the `route` of the headers around it, if it covers the addresses. */
  readonly route?: string;
  /** For UDP, 0 means none, and a sum of 0 is written as 0xffff. */
  readonly avoidsZero?: boolean;
  store(value: number): void;
}

/** A layer, and what there is to know of it before and after an edit. */
interface Place {
  readonly layer: object;
  readonly around: Around | undefined;
}

const bytesOf = (layer: object): Uint8Array =>
  toBytes(layer.constructor as Class<object>, layer, { pooled: true });

function aroundPayloadOf(layer: object, outer: Around | undefined): Around | undefined {
  if (layer instanceof Ipv4) return { ends: layer, length: layer.totalLength };
  if (layer instanceof Ipv6) return { ends: endsOf(layer), length: layer.payloadLength };
  if (outer && layer instanceof Ipv6Options) return { ...outer, ends: endsAtHome(outer.ends, layer) };
  if (!outer || !(layer instanceof Ipv6Routing)) return outer;
  return hidesDestination(layer)
    ? { ...outer, route: `${outer.ends.finalDestination} ${layer.segmentsLeft} ${hex(layer.data)}` }
    : { ...outer, ends: endsOfRoute(outer.ends, layer) };
}

/** From the outside in, and on into the packet that an ICMP error quotes. */
function placesIn(frame: object): Place[] {
  let around: Around | undefined;
  return layersOf(frame).flatMap((layer) => {
    around = aroundPayloadOf(layer, around);
    return [{ layer, around }, ...(layer instanceof IcmpError ? placesIn(layer.quoted) : [])];
  });
}

/** `bytes` hold the checksum at `offset`. */
function sumIn(bytes: Uint8Array, offset: number, around: Around | undefined, store: Sum["store"]): Sum {
  const pseudoHeader = around ? sumOfEnds(around.ends) + around.length : 0;
  const covered = pseudoHeader + sumOf(bytes.subarray(0, offset)) + sumOf(bytes.subarray(offset + 2));
  return { stored: (bytes[offset] << 8) | bytes[offset + 1], covered, route: around?.route, store };
}

function sumOfLayer({ layer, around }: Place): Sum | undefined {
  const store = (checksum: number): void => void Object.assign(layer, { checksum });
  if (layer instanceof Ipv4Header) return sumIn(toBytes(Ipv4Header, layer), 10, undefined, store);
  if (layer instanceof Tcp) return sumIn(bytesOf(layer), 16, around, store);
  if (layer instanceof Icmp) return sumIn(bytesOf(layer), 2, undefined, store);
  if (layer instanceof Icmpv6) return sumIn(bytesOf(layer), 2, around, store);
  if (layer instanceof Gre && layer.hasChecksum) return sumIn(bytesOf(layer), 4, undefined, store);
  if (!(layer instanceof Udp) || layer.checksum === 0) return undefined;
  const bytes = bytesOf(layer);
  const datagram = bytes.subarray(0, bytes.length - layer.trailer.length);
  return { ...sumIn(datagram, 6, around && { ...around, length: layer.length }, store), avoidsZero: true };
}

function sumOfPayload({ layer, around }: Place): Sum | undefined {
  const { payload, nextHeader } = layer as { payload?: unknown; nextHeader?: number };
  if (!around || !isBytes(payload)) return undefined;
  if ((layer instanceof Ipv4 || layer instanceof Ipv6Fragment) && layer.fragmentOffset > 0) return undefined;
  const protocol = layer instanceof Ipv4 ? layer.protocol : nextHeader;
  const offset = (isIpv6Address(around.ends.source) ? OFFSET_IN_IPV6 : OFFSET_IN_IPV4)[protocol ?? -1];
  if (offset === undefined || payload.length < offset + 2) return undefined;
  const sum = sumIn(payload, offset, around, (checksum) => {
    // The bytes may be a view on the caller's input.
    const copy = Uint8Array.from(payload);
    copy.set([checksum >> 8, checksum], offset);
    Object.assign(layer, { payload: copy });
  });
  return { ...sum, avoidsZero: protocol === UDP_LITE };
}

const refusal = (reason: string): BitwrightError =>
  new BitwrightError("invalid-value", `rewrite() ${reason}`);

/** A checksum that the edit has set stays as it is. */
function mend(before: Sum | undefined, after: Sum | undefined): void {
  if (!before || !after || after.stored !== before.stored) return;
  if (after.route !== before.route)
    throw refusal("cannot tell the last hop of this routing header, which a checksum covers");
  if (after.covered === before.covered) return;
  const sum = (((before.stored + before.covered - after.covered) % 0xffff) + 0xffff) % 0xffff;
  after.store(sum === 0 && (after.avoidsZero || after.covered === 0) ? 0xffff : sum);
}

const crcOf = (frame: FrameWithFcs): number => crc32(bytesOf(frame).subarray(0, -FCS_BYTES));

/** The classes of the layers, each with its size. */
const shapeOf = (places: readonly Place[]): unknown[] =>
  places.flatMap(({ layer }) => [layer.constructor, bitSize(layer.constructor as Class<object>, layer)]);

/** Notes the checksums of a layer, and returns what mends them by the same layer after an edit. */
function noteSums(before: Place): (after: Place) => void {
  const [ofPayload, ofLayer, { layer }] = [sumOfPayload(before), sumOfLayer(before), before];
  const [fcs, crc] = layer instanceof FrameWithFcs ? [layer.fcs, crcOf(layer)] : [];
  return (after) => {
    mend(ofPayload, sumOfPayload(after));
    mend(ofLayer, sumOfLayer(after));
    if (after.layer instanceof FrameWithFcs && after.layer.fcs === fcs)
      after.layer.fcs = (fcs ^ crc! ^ crcOf(after.layer)) >>> 0;
  };
}

/**
 * Calls `edit(frame)`, which may change addresses, ports and whatever else keeps its size, and mends every checksum by
 * the difference: also in a snapped packet, a first fragment, a quoted packet and the frame check sequence. A wrong
 * checksum stays wrong.
 *
 * @returns `frame`.
 * @throws {@link BitwrightError} if the edit changed which layers there are, or the size of one. The edit is not undone.
 * @example `rewrite(frame, (frame) => { layerOf(frame, Ipv4)!.source = "192.0.2.7"; })`
 */
export function rewrite<T extends object>(frame: T, edit: (frame: T) => unknown): T {
  const before = placesIn(frame);
  const [shape, menders] = [shapeOf(before), before.map(noteSums)];
  edit(frame);
  const after = placesIn(frame);
  if (after.length !== before.length || shapeOf(after).some((each, i) => each !== shape[i]))
    throw refusal("keeps the layers and their sizes; after any other edit, call update()");
  // An outer checksum covers the inner ones.
  for (let i = after.length - 1; i >= 0; i--) menders[i](after[i]);
  return frame;
}

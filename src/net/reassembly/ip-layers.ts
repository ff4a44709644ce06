// What reassembly needs to know of the layers of a frame.
import type { Struct } from "../..";
import { isBytes } from "../../values";
import type { Packet } from "../capture/packet";
import { Authentication, Ipv4, Ipv6, Ipv6Fragment, Ipv6Options, Ipv6Routing } from "../layers/carriers";

export type Ip = Ipv4 | Ipv6;

/** A header that says which protocol follows it. */
export type IpHeader = Ip | Ipv6Options | Ipv6Routing | Ipv6Fragment | Authentication;

/** A packet with its layers, from the outside in, which the stages find once and share. */
export interface Layered {
  readonly packet: Packet;
  readonly layers: readonly object[];
}

export const IPV6_HEADER_BYTES = 40;
export const UDP_HEADER_BYTES = 8;
const FRAGMENT_HEADER_BYTES = 8;

export const isIp = (layer: unknown): layer is Ip => layer instanceof Ipv4 || layer instanceof Ipv6;

/** 0 for a layer that is no `IpHeader`. */
export function headerBytesOf(layer: unknown): number {
  if (layer instanceof Ipv4) return layer.headerLength;
  if (layer instanceof Ipv6) return IPV6_HEADER_BYTES;
  if (layer instanceof Ipv6Options || layer instanceof Ipv6Routing) return (layer.length + 1) * 8;
  if (layer instanceof Ipv6Fragment) return FRAGMENT_HEADER_BYTES;
  return layer instanceof Authentication ? (layer.length + 2) * 4 : 0;
}

export const protocolOf = (header: IpHeader): number =>
  header instanceof Ipv4 ? header.protocol : header.nextHeader;

/** The bytes that followed `header` on the wire, within `ip`. Unknown where a network card was left to set the length. */
export function sentAfter(ip: Ip, header: IpHeader): number | undefined {
  const isIpv4 = ip instanceof Ipv4;
  const stated = isIpv4 ? ip.totalLength : ip.payloadLength;
  if (stated === 0) return undefined;
  let left = isIpv4 ? stated - ip.headerLength : stated;
  for (let layer: IpHeader = ip; layer !== header; left -= headerBytesOf(layer))
    layer = layer.payload as IpHeader;
  return left;
}

/** A payload as it was on the wire, whether or not it was decoded. */
export const bytesOf = (payload: unknown): Uint8Array =>
  isBytes(payload) ? payload : (payload as Struct).toBytes();

import { checksum, Struct, u16 } from "../..";
import {
  type IpContext,
  IpProtocol,
  isIpv6Address,
  segmentChecksum,
  sumWithPseudoHeader,
} from "./ip-protocol";

export const DNS_PORT = 53;

/** IPv6 allows a datagram without a checksum only to tunnels (RFC 6935), and having come so is the sign of one. */
const CAME_UNCHECKED = Symbol("came unchecked");

const lacksRequiredChecksum = (udp: UdpHeader, { ip }: IpContext): boolean =>
  udp.checksum === 0 && ip !== undefined && isIpv6Address(ip.source);

const sumWithAddresses = sumWithPseudoHeader(IpProtocol.Udp);

const checksumOrNone = segmentChecksum((bytes, start, end, udp: UdpHeader, ctx) => {
  const staysNone = udp.checksum === 0 && (!lacksRequiredChecksum(udp, ctx) || CAME_UNCHECKED in udp);
  return staysNone ? 0 : sumWithAddresses(bytes, start, end, udp, ctx);
});

/** For the read of a datagram, once its header is there. */
export function noteMissingChecksum(udp: UdpHeader, ctx: IpContext): void {
  if (lacksRequiredChecksum(udp, ctx)) Reflect.defineProperty(udp, CAME_UNCHECKED, {});
}

/** No checksum is this, so the callback alone says when 0 stays. With no `unset`, a missing checksum would start as 0. */
const NEVER_STORED = -1;

/** The header of UDP (RFC 768). */
export abstract class UdpHeader extends Struct {
  @u16 sourcePort!: number;
  @u16 destinationPort!: number;
  @u16 length = 8;
  /** 0 means none, and stays. Over IPv6 it stays only in a datagram that was read so. */
  @u16 @checksum(checksumOrNone, { to: "payload", unset: NEVER_STORED }) checksum!: number;
  abstract payload: unknown;

  get isDns(): boolean {
    return this.sourcePort === DNS_PORT || this.destinationPort === DNS_PORT;
  }
}

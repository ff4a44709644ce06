// What IP can carry, and the checksum that ties it to IP's addresses.
import { type Context, firstOf, ipv4, ipv6, toBytes, u16, u32 } from "bitwright";
import { internetChecksum } from "bitwright/checksums";

export enum IpProtocol {
  HopByHop = 0,
  Icmp = 1,
  Ipv4 = 4,
  Tcp = 6,
  Udp = 17,
  Ipv6 = 41,
  Routing = 43,
  Fragment = 44,
  Authentication = 51,
  Icmpv6 = 58,
  DestinationOptions = 60,
}

/** IPv6's pseudo-header (RFC 8200, 8.1). IPv4's has narrower fields in another order, and the same sum. */
class PseudoHeader {
  @firstOf(ipv4, ipv6) source!: string;
  @firstOf(ipv4, ipv6) destination!: string;
  @u32 length!: number;
  @u32 protocol!: number;
  /** The sum of the segment stands for all its words. */
  @u16 segmentSum!: number;
}

/** For `@checksum` in a segment. Outside an IP packet there are no addresses to sum, so the field stays as it is. */
export function withPseudoHeader(protocol: IpProtocol) {
  return (segment: Uint8Array, { checksum }: { checksum: number }, { ip }: Context): number => {
    if (!ip) return checksum;
    const [source, destination] = [ip.source, ip.finalDestination ?? ip.destination];
    const segmentSum = 0xffff - internetChecksum(segment);
    const sum = internetChecksum(
      toBytes(PseudoHeader, { source, destination, length: segment.length, protocol, segmentSum }),
    );
    // To UDP, zero means that there is no checksum.
    return sum === 0 && protocol === IpProtocol.Udp ? 0xffff : sum;
  };
}

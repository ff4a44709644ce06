import { checksum, field, fromBytes, map, oneOf, Struct, toBytes, type Type, u8, u16, u32 } from "../..";
import { ipPacket, type Ipv4, type Ipv6 } from "./ip";
import { IpProtocol, plainChecksum, withPseudoHeader } from "./ip-protocol";
import { NO_BYTES, orBytes, rest } from "./layer";

/** The usual values of `Icmp.type`. */
export enum IcmpType {
  EchoReply = 0,
  Unreachable = 3,
  SourceQuench = 4,
  Redirect = 5,
  EchoRequest = 8,
  TimeExceeded = 11,
  ParameterProblem = 12,
}

/** The usual values of `Icmpv6.type`. */
export enum Icmpv6Type {
  Unreachable = 1,
  PacketTooBig = 2,
  TimeExceeded = 3,
  ParameterProblem = 4,
  EchoRequest = 128,
  EchoReply = 129,
  RouterSolicitation = 133,
  RouterAdvertisement = 134,
  NeighborSolicitation = 135,
  NeighborAdvertisement = 136,
  ListenerReport = 143,
}

/** The body of an echo request or reply. */
export class Echo extends Struct {
  @u16 identifier!: number;
  @u16 sequenceNumber!: number;
  @rest data = NO_BYTES;
}

type Quoted = Ipv4 | Ipv6 | Uint8Array;

/** Errors are not sent about errors, so a quote in a quote stays as bytes, and no depth of them can fill the stack. */
let isInQuote = false;

function readQuote(quote: Uint8Array): Quoted {
  if (isInQuote) return quote;
  isInQuote = true;
  try {
    return fromBytes(ipPacket, quote).value;
  } finally {
    isInQuote = false;
  }
}

/** It is a read and a write of its own, which keeps `update()` out. */
const quote: Type<Quoted> = map(rest, { read: readQuote, write: (packet) => toBytes(ipPacket, packet) });

/** The body of an error. */
export class IcmpError extends Struct {
  /** By the type of the error: unused, a pointer, a gateway, or an MTU. */
  @u32 detail = 0;
  /** The start of the packet that caused it. That is evidence, and mostly cut short, so `update()` leaves it as it is. */
  @field(quote) quoted!: Ipv4 | Ipv6 | Uint8Array;
}

const bodies = (echoes: number[], errors: number[]): Type<Echo | IcmpError | Uint8Array> =>
  oneOf(
    "type",
    Object.fromEntries([
      ...echoes.map((type) => [type, orBytes(Echo)]),
      ...errors.map((type) => [type, orBytes(IcmpError)]),
    ]),
    rest,
  ) as never;

/** An ICMP message (RFC 792). */
export class Icmp extends Struct {
  @u8 type!: number;
  @u8 code = 0;
  @u16 @checksum(plainChecksum) checksum = 0;

  @bodies(
    [IcmpType.EchoRequest, IcmpType.EchoReply],
    [
      IcmpType.Unreachable,
      IcmpType.SourceQuench,
      IcmpType.Redirect,
      IcmpType.TimeExceeded,
      IcmpType.ParameterProblem,
    ],
  )
  body!: Echo | IcmpError | Uint8Array;
}

/** An ICMPv6 message (RFC 4443). As with `Udp`, its checksum is mended by `update()` on the IP packet around it. */
export class Icmpv6 extends Struct {
  @u8 type!: number;
  @u8 code = 0;
  @u16 @checksum(withPseudoHeader(IpProtocol.Icmpv6)) checksum = 0;

  @bodies(
    [Icmpv6Type.EchoRequest, Icmpv6Type.EchoReply],
    [Icmpv6Type.Unreachable, Icmpv6Type.PacketTooBig, Icmpv6Type.TimeExceeded, Icmpv6Type.ParameterProblem],
  )
  body!: Echo | IcmpError | Uint8Array;
}

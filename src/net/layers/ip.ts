// IP packets: each header, followed by what it announces. They are declared together, as any may hold any other.
import {
  assertEq,
  bits,
  bytes,
  count,
  ctx,
  derive,
  flag,
  ipv6,
  maxByteLength,
  oneOf,
  Struct,
  type Type,
  u8,
  u16,
  u32,
} from "../..";
import { Icmp, Icmpv6 } from "./icmp";
import { type IpContext, IpProtocol } from "./ip-protocol";
import { Ipv4Header } from "./ipv4";
import { endsAtHome, endsOfFragment, endsOfRoute } from "./ipv6-ends";
import { paddedOptions, withJumboLength } from "./ipv6-options";
import { byteSize, layer, nested, NO_BYTES, orBytes, rest } from "./layer";
import { Tcp } from "./tcp";
import { Gre } from "./tunnels";
import { Udp } from "./udp";

/** What an IP header can announce. */
export type IpPayload =
  | Tcp
  | Udp
  | Icmp
  | Icmpv6
  | Gre
  | Ipv4
  | Ipv6
  | Authentication
  | Ipv6Options
  | Ipv6Routing
  | Ipv6Fragment
  | Uint8Array;

const CARRIED_BY_IPV4 = {
  [IpProtocol.Tcp]: orBytes(Tcp),
  [IpProtocol.Udp]: layer(() => Udp),
  [IpProtocol.Icmp]: layer(() => Icmp),
  [IpProtocol.Icmpv6]: layer(() => Icmpv6),
  [IpProtocol.Gre]: nested(() => Gre),
  [IpProtocol.Authentication]: nested(() => Authentication),
  [IpProtocol.Ipv4]: nested(() => Ipv4),
  [IpProtocol.Ipv6]: nested(() => Ipv6),
};

const ipv4Payload: Type<IpPayload> = oneOf("protocol", CARRIED_BY_IPV4, rest);

const ipv6Payload: Type<IpPayload> = oneOf(
  "nextHeader",
  {
    ...CARRIED_BY_IPV4,
    [IpProtocol.HopByHop]: nested(() => Ipv6Options),
    [IpProtocol.DestinationOptions]: nested(() => Ipv6Options),
    [IpProtocol.Routing]: nested(() => Ipv6Routing),
    [IpProtocol.Fragment]: nested(() => Ipv6Fragment),
  },
  rest,
);

/** A fragment after the first has no header to decode. */
const inFirstFragment = (payload: Type<IpPayload>): Type<IpPayload> =>
  oneOf((header) => header.fragmentOffset === 0, { true: payload, false: rest });

/** An IPv4 packet. A length of 0 sets no bound, as in a packet that was captured before the network card divided it. */
export class Ipv4 extends Ipv4Header {
  @inFirstFragment(ipv4Payload)
  @maxByteLength("totalLength", { from: "version", unbounded: 0 })
  @ctx((ip) => ({ ip }))
  payload: IpPayload = NO_BYTES;

  /** What the link added after the packet, such as padding. */
  @rest trailer = NO_BYTES;
}

/** An IPv6 packet (RFC 8200, 3). A length of 0 sets no bound, as in a jumbogram. */
export class Ipv6 extends Struct {
  @bits(4) @assertEq(6) version = 6;
  @u8 trafficClass = 0;
  @bits(20) flowLabel = 0;
  @u16 payloadLength!: number;
  @u8 nextHeader!: number;
  @u8 hopLimit = 64;
  @ipv6 source!: string;
  @ipv6 destination!: string;

  @ipv6Payload
  @maxByteLength("payloadLength", { unbounded: 0 })
  @ctx((ip) => ({ ip: { source: ip.source, finalDestination: ip.destination } }))
  payload: IpPayload = NO_BYTES;

  @rest trailer = NO_BYTES;
}

/** Hop-by-hop or destination options. As it can be either, the header before it has to be given its `nextHeader`. */
export class Ipv6Options extends Struct {
  @u8 nextHeader!: number;
  @u8 length!: number;

  /** `update()` pads them, and keeps the length in a jumbo option right. */
  @bytes
  @count("length", { unit: 8, plus: 6 })
  @derive((header: Ipv6Options, ctx) =>
    withJumboLength(paddedOptions(header.options), () => byteSize(Ipv6Options, header, ctx)),
  )
  options = NO_BYTES;

  @ipv6Payload
  @ctx((header, { ip }: IpContext) => ({ ip: ip && endsAtHome(ip, header) }))
  payload: IpPayload = NO_BYTES;
}

/** A routing header (RFC 8200, 4.4). */
export class Ipv6Routing extends Struct {
  @u8 nextHeader!: number;
  @u8 length!: number;
  @u8 routingType!: number;
  @u8 segmentsLeft!: number;
  @bytes @count("length", { unit: 8, plus: 4 }) data!: Uint8Array;

  @ipv6Payload
  @ctx((header, { ip }: IpContext) => ({ ip: ip && endsOfRoute(ip, header) }))
  payload: IpPayload = NO_BYTES;
}

/** A fragment header (RFC 8200, 4.5). */
export class Ipv6Fragment extends Struct {
  @u8 nextHeader!: number;
  @u8 reserved = 0;
  /** In units of 8 bytes. */
  @bits(13) fragmentOffset = 0;
  @bits(2) reservedFlags = 0;
  @flag moreFragments = false;
  @u32 identification!: number;

  @inFirstFragment(ipv6Payload)
  @ctx((header, { ip }: IpContext) => ({ ip: ip && endsOfFragment(ip, header) }))
  payload: IpPayload = NO_BYTES;
}

/** An authentication header (RFC 4302, 2), in either version of IP. `update()` leaves its check value. */
export class Authentication extends Struct {
  @u8 nextHeader!: number;
  @u8 length!: number;
  @u16 reserved = 0;
  @u32 securityParametersIndex!: number;
  @u32 sequenceNumber!: number;
  @bytes @count("length", { unit: 4, plus: -4 }) integrityCheckValue!: Uint8Array;
  @ipv6Payload payload: IpPayload = NO_BYTES;
}

/** Either version, told apart by its first field. */
export const ipPacket: Type<Ipv4 | Ipv6 | Uint8Array> = orBytes(Ipv4, Ipv6);

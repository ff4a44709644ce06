// PPP (RFC 1661), in the framing of RFC 1662 or over Ethernet (RFC 2516).
import { assert, assertEq, bits, cond, derive, maxByteLength, oneOf, Struct, u8, u16 } from "../..";
import { Ipv4, Ipv6 } from "./carriers";
import { nextBitsPass } from "./hooks";
import { NO_BYTES, numberFor, type Numbering, orBytes, rest } from "./layer";
import { Mpls } from "./mpls";

const ALL_STATIONS_UNNUMBERED = 0xff03;
const [IPV4, IPV6, MPLS, MULTICAST_MPLS] = [0x21, 0x57, 0x281, 0x283];

const PROTOCOLS: Numbering = [
  [Ipv4, IPV4],
  [Ipv6, IPV6],
  [Mpls, MPLS, MULTICAST_MPLS],
];

/** A PPP frame. Its peers may agree to leave out the address and control, and a protocol's first byte if it is 0. */
export class Ppp extends Struct {
  @nextBitsPass(16, (next) => next === ALL_STATIONS_UNNUMBERED) hasAddress = false;

  @u16
  @cond((ppp) => ppp.hasAddress, ALL_STATIONS_UNNUMBERED)
  @assertEq(ALL_STATIONS_UNNUMBERED)
  addressAndControl = ALL_STATIONS_UNNUMBERED;

  @nextBitsPass(8, (next) => next % 2 === 1) hasShortProtocol = false;

  @oneOf((ppp) => ppp.hasShortProtocol, { true: u8, false: u16 })
  @derive((ppp) => numberFor(PROTOCOLS, ppp.payload, ppp.protocol))
  @assert((protocol: number) => (protocol & 0x101) === 1 && protocol !== 0xff, "is no protocol of PPP")
  protocol!: number;

  @oneOf(
    "protocol",
    { [IPV4]: orBytes(Ipv4), [IPV6]: orBytes(Ipv6), [MPLS]: orBytes(Mpls), [MULTICAST_MPLS]: orBytes(Mpls) },
    rest,
  )
  payload!: Ipv4 | Ipv6 | Mpls | Uint8Array;
}

const SESSION_DATA = 0;

/** A PPPoE packet. Those of discovery, which have another `code`, keep their tags as bytes. */
export class Pppoe extends Struct {
  @bits(4) @assertEq(1) version = 1;
  @bits(4) @assertEq(1) type = 1;
  @u8 code = SESSION_DATA;
  @u16 sessionId!: number;
  @u16 length!: number;
  @oneOf("code", { [SESSION_DATA]: orBytes(Ppp) }, rest) @maxByteLength("length") payload!: Ppp | Uint8Array;
  /** What the link added after the packet, such as padding. */
  @rest trailer = NO_BYTES;
}

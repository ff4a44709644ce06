// Ethernet (IEEE 802.3), VLAN tags (802.1Q and 802.1ad), and LLC with SNAP (802.2, RFC 1042).
import {
  allBut,
  bits,
  bytes,
  checksum,
  derive,
  endian,
  field,
  flag,
  lazy,
  mac,
  maxByteLength,
  oneOf,
  Struct,
  type Type,
  u8,
  u16,
  u24,
  u32,
} from "../..";
import { crc32 } from "../../checksums";
import { Arp } from "./arp";
import { EtherType } from "./ether-type";
import { FCS_BYTES } from "./fcs";
import { ipPacket, Ipv4, Ipv6 } from "./ip";
import { byteSize, layer, nested, NO_BYTES, numberFor, type Numbering, orBytes, rest } from "./layer";

/** Up to here, an EtherType is the length of an LLC frame. */
const MAX_LENGTH = 1500;
const LLC_HEADER_BYTES = 3;
const SNAP_ACCESS_POINT = 0xaa;
const UNNUMBERED_INFORMATION = 3;

/** What an EtherType can announce. */
export type EtherPayload = Ipv4 | Ipv6 | Arp | Vlan | Ethernet | Uint8Array;

/** What the field `etherType` announces. */
export const etherPayload: Type<EtherPayload> = oneOf(
  "etherType",
  {
    [EtherType.Ipv4]: lazy(() => ipPacket),
    [EtherType.Ipv6]: layer(() => Ipv6),
    [EtherType.Arp]: orBytes(Arp),
    [EtherType.ReverseArp]: orBytes(Arp),
    [EtherType.Vlan]: nested(() => Vlan),
    [EtherType.StackedVlan]: nested(() => Vlan),
    [EtherType.ServiceVlan]: nested(() => ServiceVlan),
    [EtherType.Bridged]: nested(() => Ethernet),
  },
  rest,
);

interface Typed {
  readonly etherType: number;
  readonly payload: unknown;
}

let numbering: Numbering | undefined;

export function etherTypeOf({ etherType, payload }: Typed): number {
  numbering ??= [
    [Ipv4, EtherType.Ipv4],
    [Ipv6, EtherType.Ipv6, EtherType.Ipv4],
    [Arp, EtherType.Arp, EtherType.ReverseArp],
    [ServiceVlan, EtherType.ServiceVlan],
    [Vlan, EtherType.Vlan, EtherType.StackedVlan],
    [Ethernet, EtherType.Bridged],
  ];
  return numberFor(numbering, payload, etherType);
}

/** The extension of LLC that has an EtherType. */
export class Snap extends Struct {
  @u24 organization = 0;
  @u16 @derive(etherTypeOf) etherType!: number;
  /** Other organizations number their own protocols. 0xf8 is the bridge tunnel of 802.1H. */
  @oneOf("organization", { 0: etherPayload, 0xf8: etherPayload }, rest) payload!: EtherPayload;
}

/** What an 802.3 frame carries that has a length in place of an EtherType. The defaults are those before a `Snap`. */
export class Llc extends Struct {
  @u8 destinationAccessPoint = SNAP_ACCESS_POINT;
  @u8 sourceAccessPoint = SNAP_ACCESS_POINT;
  @u8 control = UNNUMBERED_INFORMATION;
  @oneOf((llc) => llc.isSnap, { true: orBytes(Snap), false: rest }) payload!: Snap | Uint8Array;

  get isSnap(): boolean {
    return (
      this.destinationAccessPoint === SNAP_ACCESS_POINT &&
      this.sourceAccessPoint === SNAP_ACCESS_POINT &&
      this.control === UNNUMBERED_INFORMATION
    );
  }
}

function typeOrLengthOf(frame: Typed, ctx: object): number {
  const { etherType, payload } = frame;
  if (payload instanceof Llc) {
    const length = byteSize(Llc, payload, ctx);
    if (length > MAX_LENGTH)
      throw new RangeError(`an LLC frame has at most ${MAX_LENGTH} bytes, not ${length}`);
    return length;
  }
  if (etherType > MAX_LENGTH || !ArrayBuffer.isView(payload)) return etherTypeOf(frame);
  if (payload.byteLength < LLC_HEADER_BYTES) return payload.byteLength;
  throw new RangeError(`a payload of bytes needs an EtherType above ${MAX_LENGTH}; give one, or an Llc`);
}

const typeOrLength = (typed: Type<EtherPayload>): Type<EtherPayload | Llc> =>
  oneOf((frame) => frame.etherType <= MAX_LENGTH, {
    true: field(orBytes(Llc), maxByteLength("etherType")),
    false: typed,
  });

const framePayload = typeOrLength(etherPayload);

/** An Ethernet frame, without its preamble. */
export class Ethernet extends Struct {
  @mac destination!: string;
  @mac source!: string;
  /** Or the length of an `Llc`. */
  @u16 @derive(typeOrLengthOf) etherType!: number;
  @framePayload payload!: EtherPayload | Llc;
  /** The padding after an LLC frame. Other payloads keep their own. */
  @rest trailer = NO_BYTES;
}

/** An Ethernet frame with its check sequence. */
export class FrameWithFcs extends Ethernet {
  @typeOrLength(field(etherPayload, allBut(FCS_BYTES))) override payload: EtherPayload | Llc = NO_BYTES;
  @bytes @allBut(FCS_BYTES) override trailer = NO_BYTES;
  @u32 @endian("little") @checksum(crc32, { to: "trailer" }) fcs = 0;
}

/** An 802.1Q tag. */
export class Vlan extends Struct {
  @bits(3) priority = 0;
  @flag dropEligible = false;
  @bits(12) id!: number;
  @u16 @derive(typeOrLengthOf) etherType!: number;
  @framePayload payload!: EtherPayload | Llc;
  @rest trailer = NO_BYTES;
}

/** The outer tag of 802.1ad. */
export class ServiceVlan extends Vlan {}

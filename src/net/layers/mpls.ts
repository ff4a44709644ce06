// MPLS (RFC 3032), with the control word that comes before Ethernet on a pseudowire (RFC 4448).
import { array, assert, bits, cond, derive, field, flag, oneOf, Struct, u8, u32, until } from "../..";
import { isBytes } from "../../values";
import { Ethernet, ipPacket, type Ipv4, type Ipv6, Llc } from "./carriers";
import { nextBitsPass } from "./hooks";
import { orBytes } from "./layer";

/** An entry of the label stack. */
export class MplsLabel extends Struct {
  @bits(20) label!: number;
  @bits(3) trafficClass = 0;
  @flag
  @derive((entry, _, { parent }) => (parent?.labels ? parent.labels.at(-1) === entry : entry.isBottom))
  isBottom = true;
  @u8 ttl = 64;
}

/** Other traffic starts with four zeros too, so it counts as Ethernet only if what it announces is there. */
const bridgedFrame = field(
  Ethernet,
  assert(({ payload }: Ethernet) => !isBytes(payload) && !(payload instanceof Llc)),
);

/** A label stack. It does not say what it carries, so the four bits after it decide (RFC 4928). */
export class Mpls extends Struct {
  @array(MplsLabel) @until((entry: MplsLabel) => entry.isBottom) labels!: MplsLabel[];

  @nextBitsPass(4, (next) => next === 0)
  @derive((mpls) => mpls.controlWord !== undefined || mpls.payload instanceof Ethernet)
  hasControlWord = false;

  @u32
  @cond((mpls) => mpls.hasControlWord)
  @derive((mpls) => mpls.controlWord ?? 0)
  @assert((word: number) => word >>> 28 === 0, "must start with four zeros")
  controlWord?: number;

  @oneOf((mpls) => mpls.hasControlWord, { true: orBytes(bridgedFrame), false: ipPacket })
  payload!: Ipv4 | Ipv6 | Ethernet | Uint8Array;
}

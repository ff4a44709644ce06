import { assertEq, bits, checksum, cond, derive, flag, lazy, Struct, u8, u16, u24, u32 } from "../..";
import { Ethernet, type EtherPayload, etherPayload, etherTypeOf } from "./ethernet";
import { plainChecksum } from "./ip-protocol";
import { nested } from "./layer";

/** Generic Routing Encapsulation (RFC 2784, with the key and sequence number of RFC 2890). */
export class Gre extends Struct {
  @flag @derive((gre) => gre.hasChecksum || gre.checksum !== undefined) hasChecksum = false;
  /** The routing of RFC 1701 is not decoded. */
  @flag @assertEq(false) hasRouting = false;
  @flag @derive((gre) => gre.key !== undefined) hasKey = false;
  @flag @derive((gre) => gre.sequenceNumber !== undefined) hasSequenceNumber = false;
  @bits(9) reserved = 0;
  @bits(3) @assertEq(0) version = 0;
  @u16 @derive((gre) => etherTypeOf(gre)) etherType!: number;
  @u16 @cond((gre) => gre.hasChecksum) @checksum(plainChecksum) checksum?: number;
  @u16 @cond((gre) => gre.hasChecksum, 0) afterChecksum = 0;
  @u32 @cond((gre) => gre.hasKey) key?: number;
  @u32 @cond((gre) => gre.hasSequenceNumber) sequenceNumber?: number;
  @lazy(() => etherPayload) payload!: EtherPayload;
}

/** VXLAN (RFC 7348, 5). */
export class Vxlan extends Struct {
  /** 0x08 says that the identifier is valid. */
  @u8 flags = 0x08;
  @u24 reserved = 0;
  @u24 networkIdentifier!: number;
  @u8 lastReserved = 0;
  @nested(() => Ethernet) payload!: Ethernet | Uint8Array;
}

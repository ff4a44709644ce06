import {
  array,
  assert,
  bits,
  checksum,
  field,
  maxByteLength,
  readAll,
  Struct,
  tuple,
  u8,
  u16,
  u32,
} from "../..";
import { IpProtocol, withPseudoHeader } from "./ip-protocol";
import { NO_BYTES, rest } from "./layer";
import { type HeaderOption, optionLength, optionList } from "./options";

/** The bits of `Tcp.flags`. */
export enum TcpFlag {
  FIN = 0x001,
  SYN = 0x002,
  RST = 0x004,
  PSH = 0x008,
  ACK = 0x010,
  URG = 0x020,
  ECE = 0x040,
  CWR = 0x080,
  AE = 0x100,
}

/** The option of RFC 9293, 3.7.1. */
export class MaximumSegmentSize extends Struct {
  @u16 size!: number;
}

/** The option of RFC 7323, 2. */
export class WindowScale extends Struct {
  @u8 shift!: number;
}

/** The option of RFC 2018, 2. */
export class SackPermitted extends Struct {}

/** The option of RFC 2018, 3. */
export class Sack extends Struct {
  /** The left and right edge of each. */
  @array(tuple(u32, u32)) @readAll blocks!: [number, number][];
}

/** The option of RFC 7323, 3. */
export class Timestamps extends Struct {
  @u32 value!: number;
  @u32 echoReply!: number;
}

const tcpOptions = optionList({
  2: field(MaximumSegmentSize, optionLength),
  3: field(WindowScale, optionLength),
  4: field(SackPermitted, optionLength),
  5: field(Sack, optionLength),
  8: field(Timestamps, optionLength),
});

/** An item of a TCP header's options. */
export type TcpOption = HeaderOption<MaximumSegmentSize | WindowScale | SackPermitted | Sack | Timestamps>;

/**
 * A TCP segment (RFC 9293, 3.1). Its checksum covers the addresses too, so after an edit call `update()` on the frame or
 * the IP packet: on the segment alone it leaves the checksum as it is.
 */
export class Tcp extends Struct {
  @u16 sourcePort!: number;
  @u16 destinationPort!: number;
  @u32 sequenceNumber = 0;
  @u32 acknowledgmentNumber = 0;
  /** The length of the header in 32-bit words. */
  @bits(4)
  @assert((words) => words >= 5)
  dataOffset = 5;
  /** A set of `TcpFlag`, below three reserved bits. */
  @bits(12) flags = 0;
  @u16 window = 0;
  @u16 @checksum(withPseudoHeader(IpProtocol.Tcp)) checksum = 0;
  @u16 urgentPointer = 0;
  @tcpOptions @maxByteLength("dataOffset", { unit: 4, from: "sourcePort" }) options: TcpOption[] = [];
  @rest payload = NO_BYTES;
}

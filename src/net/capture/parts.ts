// A capture file of either format as a stream of parts: headers, records and blocks.
import { endian, oneOf, position, Struct, u32 } from "../..";
import { fileMagic } from "./file-magic";
import { PcapHeader, PcapRecord } from "./pcap";
import { Block, BlockType, type InterfaceDescription, type SectionHeader, sectionHeader } from "./pcapng";

/** What a capture file is made of. */
export type Part = PcapHeader | PcapRecord | SectionHeader | Block;

/** What the parts so far say about those to come. */
export interface CaptureContext {
  format: "unknown" | "pcap" | "pcapng";
  byteOrder: "big" | "little";
  /** Of a pcap file. */
  linkType: number;
  hasFcs: boolean;
  isModified?: boolean;
  /** Of a pcapng section. */
  isSkipped: boolean;
  interfaces: InterfaceDescription[];
}

const SECTION = { [BlockType.SectionHeader]: sectionHeader };

/** The next part of a file. It needs the `ctx` of a `CaptureState` that has noted the parts before it. */
export class CapturePart extends Struct {
  @oneOf((_, ctx: CaptureContext) => ctx.format, {
    pcap: PcapRecord,
    pcapng: oneOf(u32, SECTION, Block),
    unknown: oneOf(fileMagic, SECTION, PcapHeader),
  })
  @endian((_, ctx: CaptureContext) => ctx.byteOrder)
  content!: Part;

  @position bitLength = 0;
}

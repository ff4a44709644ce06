// A capture file of either format as a stream of parts: headers, records and blocks.
import { endian, oneOf, position, Struct, u32 } from "../..";
import type { Frame } from "../layers/link";
import { PcapHeader, PcapRecord } from "./pcap";
import {
  BigEndianSection,
  Block,
  BlockType,
  EnhancedPacket,
  InterfaceDescription,
  ObsoletePacket,
  SectionHeader,
  sectionHeader,
  SimplePacket,
  type TimedFrame,
  TimeOffset,
  TimeResolution,
} from "./pcapng";

/** What a capture file is made of. */
export type Part = PcapHeader | PcapRecord | SectionHeader | Block;

/** What the parts so far say about those to come. */
export interface CaptureContext {
  format: "unknown" | "pcap" | "pcapng";
  byteOrder: "big" | "little";
  /** Of a pcap file. */
  linkType: number;
  hasFcs: boolean;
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
    unknown: oneOf(u32, SECTION, PcapHeader),
  })
  @endian((_, ctx: CaptureContext) => ctx.byteOrder)
  content!: Part;

  @position bitLength = 0;
}

/** How the ticks of a timestamp become seconds since 1970. */
interface Clock {
  readonly ticksPerSecond: bigint;
  readonly offsetSeconds: bigint;
}

/** A packet, whichever kind of part holds it. */
export interface Packet {
  readonly linkType: number;
  readonly capturedLength: number;
  readonly originalLength: number;
  /** The outermost layer. */
  readonly frame: Frame;
  /** Since 1970. A simple packet block has no time. */
  readonly time?: Time;
}

/** A moment, since 1970. */
export interface Time {
  readonly seconds: number;
  readonly nanoseconds: number;
}

function clockOf(described: InterfaceDescription): Clock {
  const { isBinary = false, exponent = 6 } = described.option(TimeResolution) ?? {};
  return {
    ticksPerSecond: (isBinary ? 2n : 10n) ** BigInt(exponent),
    offsetSeconds: described.option(TimeOffset)?.seconds ?? 0n,
  };
}

function timeOf({ ticksHigh, ticksLow }: TimedFrame, { ticksPerSecond, offsetSeconds }: Clock): Time {
  const ticks = BigInt(ticksHigh) * 2n ** 32n + BigInt(ticksLow);
  return {
    seconds: Number(ticks / ticksPerSecond + offsetSeconds),
    nanoseconds: Number(((ticks % ticksPerSecond) * 1_000_000_000n) / ticksPerSecond),
  };
}

/** Follows a file from part to part. */
export class CaptureState {
  readonly ctx: CaptureContext = {
    format: "unknown",
    byteOrder: "big",
    linkType: 0,
    hasFcs: false,
    isSkipped: false,
    interfaces: [],
  };
  #clocks: Clock[] = [];
  #ticksPerSecond = 0;

  /** `warn` is told of a section that is skipped. */
  constructor(private readonly warn: (message: string) => void = console.warn) {}

  /** Takes in a part that has been read or written. */
  note(part: Part): void {
    if (part instanceof PcapHeader) {
      this.ctx.format = "pcap";
      this.ctx.byteOrder = part.byteOrder;
      this.ctx.linkType = part.link.type;
      this.ctx.hasFcs = part.link.hasFcsLength && part.link.fcsLength === 2;
      this.#ticksPerSecond = part.ticksPerSecond;
    } else if (part instanceof SectionHeader) {
      this.ctx.format = "pcapng";
      this.ctx.byteOrder = part instanceof BigEndianSection ? "big" : "little";
      this.ctx.interfaces = [];
      this.#clocks = [];
      this.ctx.isSkipped = part.majorVersion !== 1;
      if (this.ctx.isSkipped)
        this.warn(`skipped a section of pcapng version ${part.majorVersion}.${part.minorVersion}`);
    } else if (part instanceof Block && part.body instanceof InterfaceDescription) {
      this.ctx.interfaces.push(part.body);
      this.#clocks.push(clockOf(part.body));
    }
  }

  /** The packet in the latest part, if it has one. */
  packetIn(part: Part): Packet | undefined {
    if (part instanceof PcapRecord) {
      const { capturedLength, originalLength, frame, seconds, ticks } = part;
      const perSecond = this.#ticksPerSecond;
      const time = {
        seconds: seconds + Math.floor(ticks / perSecond),
        nanoseconds: (ticks % perSecond) * (1e9 / perSecond),
      };
      return { linkType: this.ctx.linkType, capturedLength, originalLength, frame, time };
    }
    const body = part instanceof Block && part.body;
    if (body instanceof EnhancedPacket || body instanceof ObsoletePacket) {
      const { capturedLength, originalLength, frame } = body.record;
      const time = timeOf(body.record, this.#clocks[body.interfaceId]);
      return {
        linkType: this.ctx.interfaces[body.interfaceId].linkType,
        capturedLength,
        originalLength,
        frame,
        time,
      };
    }
    if (body instanceof SimplePacket) {
      const { originalLength, frame } = body;
      const [first] = this.ctx.interfaces;
      return { linkType: first.linkType, capturedLength: body.lengthOn(first), originalLength, frame };
    }
    return undefined;
  }
}

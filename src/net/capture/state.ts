// What the headers and interface blocks of a file mean for its packets.
import { BitwrightError, fromBytes, toBytes } from "../..";
import { FCS_BYTES, FrameWithFcs } from "../layers/fcs";
import { type Frame, linkFrame, LinkType } from "../layers/link";
import { IN_FILE_ORDER, type Interface, interfaceIn, PCAP_INTERFACE, type Source } from "./interfaces";
import { nameIn, notesIn } from "./options";
import type { Packet, Time } from "./packet";
import type { CaptureContext, Part } from "./parts";
import { PcapHeader, PcapMagic, PcapRecord } from "./pcap";
import {
  BigEndianSection,
  Block,
  EnhancedPacket,
  fcsLengthOn,
  InterfaceDescription,
  ObsoletePacket,
  SectionHeader,
  SimplePacket,
  type TimedFrame,
  TimeOffset,
  TimeResolution,
} from "./pcapng";

/** How the ticks of a timestamp become seconds since 1970. */
interface Clock {
  readonly ticksPerSecond: bigint;
  readonly offsetSeconds: bigint;
}

/** The interface blocks of a section stay in memory. This is room for some ten thousand. */
const MOST_INTERFACE_BYTES = 2 ** 21;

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

function packetFrom(
  source: Source,
  { capturedLength, originalLength, frame }: Pick<Packet, "capturedLength" | "originalLength" | "frame">,
  time: Time | undefined,
): Packet {
  const { linkType, traits } = source;
  const packet = time
    ? { linkType, capturedLength, originalLength, frame, time, interface: source.interface }
    : { linkType, capturedLength, originalLength, frame, interface: source.interface };
  return traits ? Object.assign(packet, traits) : packet;
}

/** A block's flags come after its frame, which is decoded again if only they tell of its check sequence. */
function withFcs({ frame, capturedLength, originalLength }: TimedFrame): Frame {
  if (frame instanceof FrameWithFcs || capturedLength < originalLength) return frame;
  const linkType = LinkType.Ethernet;
  const bytes = toBytes(linkFrame, frame, { ctx: { linkType } });
  return fromBytes(linkFrame, bytes, { ctx: { linkType, hasFcs: true } }).value;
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
  #sources: Source[] = [];
  #clocks: Clock[] = [];
  #interfaceBytes = 0;
  #ticksPerSecond = 0;

  /** `warn` is told of a section that is skipped. */
  constructor(private readonly warn: (message: string) => void = console.warn) {}

  /**
   * Takes in a part that has been read or written.
   *
   * @throws {@link BitwrightError} if the interface blocks of a section have over 2 MiB.
   */
  note(part: Part): void {
    if (part instanceof PcapHeader) this.#noteHeader(part);
    else if (part instanceof SectionHeader) this.#noteSection(part);
    else if (part instanceof Block && part.body instanceof InterfaceDescription)
      this.#noteInterface(part.body, part.length);
  }

  /** The packet in the latest part, if it has one. */
  packetIn(part: Part): Packet | undefined {
    if (part instanceof PcapRecord) {
      const { seconds, ticks } = part;
      const perSecond = this.#ticksPerSecond;
      return packetFrom(this.#sources[0], part, {
        seconds: seconds + Math.floor(ticks / perSecond),
        nanoseconds: (ticks % perSecond) * (1e9 / perSecond),
      });
    }
    const body = part instanceof Block && part.body;
    if (body instanceof EnhancedPacket || body instanceof ObsoletePacket) {
      const { interfaceId, record } = body;
      const source = this.#sources[interfaceId];
      const notes = record.options.length ? notesIn(record.options, this.ctx.byteOrder) : undefined;
      if (notes?.fcsLength === FCS_BYTES && source.linkType === LinkType.Ethernet)
        record.frame = withFcs(record);
      const packet = packetFrom(source, record, timeOf(record, this.#clocks[interfaceId]));
      return notes ? Object.assign(packet, notes) : packet;
    }
    if (body instanceof SimplePacket) {
      const { originalLength, frame } = body;
      const capturedLength = body.lengthOn(this.ctx.interfaces[0]);
      return packetFrom(this.#sources[0], { capturedLength, originalLength, frame }, undefined);
    }
    return undefined;
  }

  #noteHeader({ magic, byteOrder, link, ticksPerSecond }: PcapHeader): void {
    const fcsLength = link.hasFcsLength ? link.fcsLength * 2 : 0;
    this.ctx.format = "pcap";
    this.ctx.byteOrder = byteOrder;
    this.ctx.linkType = link.type;
    this.ctx.hasFcs = fcsLength === FCS_BYTES;
    // The context is copied for each IP packet, so other files are spared the key.
    if (magic === PcapMagic.BigEndianModified || magic === PcapMagic.LittleEndianModified)
      this.ctx.isModified = true;
    else delete this.ctx.isModified;
    this.#ticksPerSecond = ticksPerSecond;
    this.#sources = [this.#sourceOf(PCAP_INTERFACE, link.type, fcsLength)];
  }

  #noteSection(header: SectionHeader): void {
    this.ctx.format = "pcapng";
    this.ctx.byteOrder = header instanceof BigEndianSection ? "big" : "little";
    this.ctx.interfaces = [];
    this.#sources = [];
    this.#clocks = [];
    this.#interfaceBytes = 0;
    this.ctx.isSkipped = header.majorVersion !== 1;
    if (this.ctx.isSkipped)
      this.warn(`skipped a section of pcapng version ${header.majorVersion}.${header.minorVersion}`);
  }

  #noteInterface(described: InterfaceDescription, blockBytes: number): void {
    if ((this.#interfaceBytes += blockBytes) > MOST_INTERFACE_BYTES)
      throw new BitwrightError(
        "limit",
        `the interface blocks of a section have over ${MOST_INTERFACE_BYTES} bytes`,
      );
    const [index, name] = [this.#sources.length, nameIn(described.options)];
    const from = interfaceIn(this.#sources, name === undefined ? { index } : { index, name });
    this.#sources.push(this.#sourceOf(from, described.linkType, fcsLengthOn(described)));
    this.#clocks.push(clockOf(described));
    this.ctx.interfaces.push(described);
  }

  #sourceOf(from: Interface, linkType: number, fcsLength: number): Source {
    const traits = {
      ...(fcsLength > 0 && { fcsLength }),
      ...(IN_FILE_ORDER.has(linkType) && { byteOrder: this.ctx.byteOrder }),
    };
    return { interface: from, linkType, traits: Object.keys(traits).length ? traits : undefined };
  }
}

import { BitwrightError, endian, field, toBytes, tuple, u32 } from "../..";
import { show } from "../../failure";
import { isWhole } from "../../values";
import { FCS_BYTES, FrameWithFcs } from "../layers/fcs";
import { LinkType } from "../layers/link";
import { type Interface, sectionOf } from "./interfaces";
import { DIRECTIONS, ended, optionsForName, optionsForNotes } from "./options";
import {
  BigEndianSection,
  Block,
  type BlockOption,
  BlockType,
  type EnhancedPacket,
  InterfaceDescription,
  LittleEndianSection,
  sectionHeader,
  TimeResolution,
} from "./pcapng";
import {
  type FormatWriter,
  linkTypeOf,
  type PacketToWrite,
  Refusal,
  SNAP_LENGTH,
  type StoredPacket,
} from "./stored-packet";

const BLOCK = { big: Block, little: field(Block, endian("little")) };
const SECTION = { big: BigEndianSection, little: LittleEndianSection };
const sectionStart = tuple(u32, sectionHeader);

/** The frames are encoded first, so to the blocks they are of no known link type. */
const OPAQUE_INTERFACE = { linkType: 0xffff };

/** An interface needs a block for each index before its own. */
const MOST_INDEX = 0xffff;

interface Description {
  readonly linkType: number;
  readonly name: string | undefined;
}

const isAlike = (a: Description | undefined, b: Description): boolean =>
  a?.linkType === b.linkType && a.name === b.name;

/** The byte order that another interface of its section will need, so that no new section has to start for that. */
const orderForSiblings = (from: Interface | undefined): "big" | "little" =>
  (from && sectionOf(from)?.find(({ traits }) => traits?.byteOrder)?.traits!.byteOrder) ?? "big";

function checkNotes({ interface: from, direction, comments }: StoredPacket["given"]): void {
  if (from !== undefined && !isWhole(from?.index, 0, MOST_INDEX))
    throw new Refusal(`has no index from 0 to ${MOST_INDEX} in its interface; give { index, name? }`);
  if (!DIRECTIONS.includes(direction))
    throw new Refusal(`has ${show(direction)} for a direction; give "inbound" or "outbound"`);
  if (comments !== undefined && !Array.isArray(comments))
    throw new Refusal(`has ${show(comments)} for comments; give a list of strings`);
}

function optionsOrRefusal(what: string, make: () => BlockOption[]): BlockOption[] {
  try {
    return make();
  } catch (error) {
    if (!(error instanceof BitwrightError)) throw error;
    throw new Refusal(`has ${what} that pcapng cannot hold (${error.message})`);
  }
}

export class PcapngWriter implements FormatWriter {
  private readonly options = { ctx: { interfaces: [] as InterfaceDescription[] }, pooled: true };
  /** Of the section that is being written; none before the first. */
  private byteOrder: "big" | "little" | undefined = undefined;
  private described: Description[] = [];
  private readonly met = new WeakSet<Interface>();
  private readonly foreseen = new Map<number, Description>();

  /** `coming` are the packets, if they are all at hand. They tell what to put at an index before it is used. */
  constructor(coming: readonly PacketToWrite[]) {
    for (const packet of coming) {
      const from = packet?.interface;
      if (from && !this.foreseen.has(from.index))
        this.foreseen.set(from.index, { linkType: linkTypeOf(packet), name: from.name });
    }
  }

  *chunksOf(packet: StoredPacket): Generator<Uint8Array> {
    checkNotes(packet.given);
    const { given, linkType, byteOrder = this.byteOrder ?? orderForSiblings(given.interface) } = packet;
    if (byteOrder !== this.byteOrder) yield* this.startSection(byteOrder, this.described);
    const [from, wanted] = [given.interface, { linkType, name: given.interface?.name }];
    let index = from?.index ?? 0;
    if (!isAlike(this.described[index], wanted)) {
      if (from && !this.met.has(from)) yield* this.describeAtIndex(from, wanted);
      // It has no index, or the packets of several files or link types take turns at one.
      else if ((index = this.described.findIndex((each) => isAlike(each, wanted))) < 0)
        yield this.describe(wanted, (index = this.described.length));
    }
    if (from) this.met.add(from);
    yield this.packetBlock(index, packet);
  }

  emptyFile(): Iterable<Uint8Array> {
    return this.startSection("big", [{ linkType: LinkType.Ethernet, name: undefined }]);
  }

  /** If another interface has that index, only a new section can give it to this one. */
  private *describeAtIndex(from: Interface, wanted: Description): Generator<Uint8Array> {
    const [{ described }, siblings] = [this, sectionOf(from)];
    const isTaken = from.index < described.length;
    if (isTaken) yield* this.startSection(this.byteOrder!, []);
    for (let index = this.described.length; index < from.index; index++) {
      const sibling = siblings?.[index];
      const earlier = sibling
        ? { linkType: sibling.linkType, name: sibling.interface.name }
        : (described[index] ?? this.foreseen.get(index));
      yield this.describe(earlier ?? { linkType: wanted.linkType, name: undefined }, index);
    }
    yield this.describe(wanted, from.index);
    // Packets that were not read from a section may still come for the later ones.
    if (isTaken && !siblings)
      for (let index = from.index + 1; index < described.length; index++)
        yield this.describe(described[index], index);
  }

  private *startSection(byteOrder: "big" | "little", kept: readonly Description[]): Generator<Uint8Array> {
    [this.byteOrder, this.described] = [byteOrder, []];
    yield toBytes(sectionStart, [BlockType.SectionHeader, SECTION[byteOrder].create()]);
    for (const [index, description] of kept.entries()) yield this.describe(description, index);
  }

  private describe({ linkType, name }: Description, index: number): Uint8Array {
    const resolution = Object.assign(new TimeResolution(), { exponent: 9 });
    const options = ended([
      ...optionsOrRefusal("an interface's name", () => optionsForName(name)),
      resolution,
    ]);
    const body = InterfaceDescription.create({ linkType, snapLength: SNAP_LENGTH, options });
    this.described[index] = { linkType, name };
    this.options.ctx.interfaces[index] ??= InterfaceDescription.create(OPAQUE_INTERFACE);
    return toBytes(BLOCK[this.byteOrder!], Block.create({ body }));
  }

  private packetBlock(interfaceId: number, packet: StoredPacket): Uint8Array {
    const { time, given, showsFcs } = packet;
    const fcsLength = given.frame instanceof FrameWithFcs && !showsFcs ? FCS_BYTES : packet.fcsLength;
    const notes = { direction: given.direction, comments: given.comments, fcsLength };
    const { capturedLength, originalLength, frame } = packet.record;
    const ticks = BigInt(time.seconds) * 1_000_000_000n + BigInt(time.nanoseconds);
    const record = {
      capturedLength,
      originalLength,
      frame,
      ticksHigh: Number(ticks >> 32n),
      ticksLow: Number(ticks & 0xffffffffn),
      options: ended(optionsOrRefusal("a comment", () => optionsForNotes(notes, this.byteOrder!))),
    };
    const body = { interfaceId, record } as EnhancedPacket;
    const block = Block.create({ type: BlockType.EnhancedPacket, body }, this.options);
    return toBytes(BLOCK[this.byteOrder!], block, this.options);
  }
}

// 64-bit ELF files (System V ABI, chapters 4 and 5): a header that points to two tables, and sections by their offsets.
import {
  array,
  assertEq,
  at,
  bitSize,
  bytes,
  cond,
  count,
  endian,
  magic,
  Struct,
  u8,
  u16,
  u32,
  u64,
  writeInto,
} from "bitwright";

const BIG_ENDIAN = 2;
/** The type of a section that takes memory, but no bytes of the file. */
const NO_BITS = 8;

export class Segment {
  @u32 type!: number;
  @u32 flags!: number;
  @u64 offset!: bigint;
  @u64 virtualAddress!: bigint;
  @u64 physicalAddress!: bigint;
  @u64 fileSize!: bigint;
  @u64 memorySize!: bigint;
  @u64 alignment!: bigint;
}

export class Section {
  /** Where its name starts in the section of names. */
  @u32 nameOffset!: number;
  @u32 type!: number;
  @u64 flags!: bigint;
  @u64 address!: bigint;
  @u64 offset!: bigint;
  @u64 size!: bigint;
  @u32 link!: number;
  @u32 info!: number;
  @u64 alignment!: bigint;
  @u64 entrySize!: bigint;
  @bytes @count("size") @at("offset") @cond((section) => section.type !== NO_BITS) data?: Uint8Array;
}

@magic("\x7fELF")
@endian((elf) => (elf.byteOrder === BIG_ENDIAN ? "big" : "little"))
export class Elf extends Struct {
  @u8 @assertEq(2) wordSize!: number;
  @u8 byteOrder!: number;
  @bytes @count(10) identification!: Uint8Array;
  @u16 type!: number;
  @u16 machine!: number;
  @u32 version!: number;
  @u64 entry!: bigint;
  @u64 segmentsOffset!: bigint;
  @u64 sectionsOffset!: bigint;
  @u32 flags!: number;
  @u16 @assertEq(64) headerSize!: number;
  @u16 segmentSize!: number;
  @u16 segmentCount!: number;
  @u16 sectionSize!: number;
  @u16 sectionCount!: number;
  @u16 namesIndex!: number;
  @array(Segment) @count("segmentCount") @at("segmentsOffset") segments!: Segment[];
  @array(Section) @count("sectionCount") @at("sectionsOffset") sections!: Section[];

  nameOf({ nameOffset }: Section): string {
    const names = this.sections[this.namesIndex].data!;
    return new TextDecoder().decode(names.subarray(nameOffset, names.indexOf(0, nameOffset)));
  }

  /** This, updated and written over a copy of the file that it was read from, so that what lies between sections stays. */
  over(original: Uint8Array): Uint8Array {
    const copy = new Uint8Array(Math.max(original.length, bitSize(Elf, this.update()) / 8));
    copy.set(original);
    writeInto(Elf, this, copy, { keepGaps: true });
    return copy;
  }
}

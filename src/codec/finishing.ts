import type { EmitScope } from "../emit/scope";
import type { WriteEmitter } from "../emit/write-emitter";
import type { Reading } from "../state/reading";
import type { ChecksumPlace, Writing } from "../state/writing";
import type { Self } from "../values";

/** A field with a checksum, and the fields that it covers, all as indexes. */
export interface ChecksumSpan {
  readonly index: number;
  readonly first: number;
  readonly last: number;
  /** Whether it is verified, and covers bits that may be written back as others. */
  readonly isFragile: boolean;
}

/** Where the fields of one struct lay in the input. */
export interface ReadPlaces {
  /** The start of each field, and then the end of the last. */
  readonly starts: number[];
  /** By field: the start of its checksum value, or -1 if it was not on the wire. */
  readonly sums: number[];
}

/** Where the fields of one struct lie in the output. */
export interface WritePlaces {
  readonly structStart: number;
  /** The output's count of jumps, and its number of kept gaps, at the start of the struct. */
  readonly jumps: number | undefined;
  readonly gaps: number | undefined;
  /** The start of each field, and then the end of the last. */
  readonly starts: number[];
  /** By field: its checksum value, if that is on the wire. */
  readonly sums: (ChecksumPlace | undefined)[];
  /** Whether a callback may look at a checksum. Where that is not known, one may. */
  readonly isWatched: boolean;
  /** Set once the targets of its pointers are written. A pass of `update()` then has the stored checksums in its bytes. */
  readonly hasWaited?: boolean;
}

/** The struct whose fields are being mended. */
export interface MendedScope extends EmitScope {
  /** By field that is patched in place: a variable that says whether it has been claimed. */
  readonly claimed: ReadonlyMap<object, string>;
  current(name: string): string;
  /** Whether a callback may have seen the field. */
  isWatched(name: string): boolean;
  /** Emits the setting of a field to a primitive, and then `ifChanged` where that is news. */
  assign(name: string, value: string, ifChanged?: () => void): void;
}

export interface InLineChecksums {
  /** Emits the room for the checksum in that field, and returns an expression for its `ChecksumPlace`. */
  reserve(index: number): string;
  /** `starts` are as in `WritePlaces`. `recheck` emits what may have looked at a checksum that has changed since. */
  refresh(starts: readonly string[], recheck: () => void): void;
}

/** The checksums of one struct. */
export interface StructChecksums {
  /** Each after those that it covers. */
  readonly spans: readonly ChecksumSpan[];
  /** None if reading checks none of them. `end` is that of the window or input. */
  readonly verify:
    ((source: Reading, places: ReadPlaces, end: number, self: Self, ctx: object) => void) | undefined;
  /** For code that mends: computes them with no call of `inspect`, if they are all plain enough. */
  inLine(code: WriteEmitter): InLineChecksums | undefined;
  /** Looks at the finished bytes. `value` is the caller's object, and `self` the one that callbacks see. */
  inspect(sink: Writing, places: WritePlaces, value: Self, self: Self, ctx: object): void;
}

/** Emits the `WritePlaces` of a struct as its fields are emitted, and then the call that needs them. */
export interface PlacesEmitter {
  field(hasChecksum: boolean, emit: () => void): void;
  finish(value: string): void;
}

/** What is left to do for a struct once its fields are written or read: its derived fields, and its checksums. */
export interface Finishing {
  readonly verify: StructChecksums["verify"];
  isNeeded(mends: boolean, keepsGaps: boolean): boolean;
  run: StructChecksums["inspect"];
  /** None where it is not needed. */
  emitter(code: WriteEmitter): PlacesEmitter | undefined;
}

import type { Amount, AnySelf, Context, FieldName } from "./typing";

/** How much padding there is. Bits and bytes add up. */
export interface Padding<S = AnySelf, C = Context> {
  /** The padding in bits. */
  readonly bits?: Amount<S, C>;
  /** The padding in bytes. */
  readonly bytes?: Amount<S, C>;
  /** The byte that is written; a last partial byte takes its low bits. Zero by default. */
  readonly fill?: number;
}

/** Where `@seek` moves to. */
export interface SeekTarget<S = AnySelf, C = Context> {
  /** What `bytes` counts from. On write, what lies before the end is placed after the rest. */
  readonly from: "start" | "current" | "end";
  /** May be negative. */
  readonly bytes: Amount<S, C>;
}

/** Which fields a checksum covers, and whether reading checks it. */
export interface ChecksumOptions<S = AnySelf> {
  /** The first field covered; by default the first of the class. */
  readonly from?: FieldName<S>;
  /** The last field covered; by default the last of the class. */
  readonly to?: FieldName<S>;
  /** Makes a wrong checksum a `parse` error. */
  readonly verify?: boolean;
}

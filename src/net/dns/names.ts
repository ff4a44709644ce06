// What the names of one message know of each other.
import type { Cursor } from "../../bits/cursor";
import type { NameTable } from "./name-table";

/** The numbers that a spelling has for each name. */
export const STRIDE = 3;

const NO_TEXTS = new Map<number, string>();

/** How a message was compressed. For each name: its offset, the bytes of its own labels, and what it points to. */
export interface Spelling {
  readonly names: number[];
  bytes: number;
}

/** The message that is being read or written. */
export class Names {
  /** When reading, or writing by a spelling: the text at each offset. */
  readonly texts: Map<number, string>;
  /** When compressing: the offset of each text. */
  offsets: NameTable | undefined = undefined;
  /** The index in the spelling of the next name. */
  next = 0;
  /** How many names of the spelling were given as bytes that end with a pointer, and so have no text to check. */
  unchecked = 0;

  constructor(
    readonly cursor: Cursor,
    readonly base: number,
    readonly spelling: Spelling | undefined,
  ) {
    this.texts = spelling ? new Map() : NO_TEXTS;
  }
}

/** It is set only during `within`. The context could carry it, but would have to be copied for each message. */
let current: Names | undefined;

export function within<T>(names: Names, run: () => T): T {
  const outer = current;
  current = names;
  try {
    return run();
  } finally {
    current = outer;
  }
}

/** None outside a message, as in a read or a write that a callback starts. */
export function namesOn(cursor: Cursor): Names | undefined {
  return current?.cursor === cursor ? current : undefined;
}

export function byteOf(cursor: Cursor): number {
  if (cursor.position & 7) throw cursor.fail("DNS has to start on a byte boundary");
  return cursor.position / 8;
}

// A value that the heap cannot hold ends the process without a word, so what would not fit is refused first.
import { getHeapStatistics } from "node:v8";
import type { Limits } from "bitwright";

const HEAP_BYTES = getHeapStatistics().heap_size_limit;

/** With less than this, the default limits allow values that do not fit. */
const IS_SMALL = HEAP_BYTES < 2 ** 30;

/** An item is there three times: as it is read, as JSON, and as it is read back from that. */
export const MOST_ITEMS = IS_SMALL ? Math.floor(HEAP_BYTES / 256) : undefined;

/** The limits of a protocol, if any, held to what fits the heap; and over them those that the flags give. */
export function limitsInForce(
  own: Partial<Limits> | undefined,
  given: Partial<Limits> | undefined,
): Partial<Limits> | undefined {
  const ofHeap = MOST_ITEMS ? { items: Math.min(MOST_ITEMS, own?.items ?? Infinity) } : undefined;
  return ofHeap || given ? { ...own, ...ofHeap, ...given } : own;
}

/** A text is there in pieces, joined, and parsed, with up to two bytes for a character. */
export const MOST_CHARACTERS = Math.floor(HEAP_BYTES / 9);

/** What `explain` may record. */
export const MOST_FIELDS = Math.floor(HEAP_BYTES / 270);

export const MORE_HEAP = "(a larger heap, by NODE_OPTIONS=--max-old-space-size=MB, raises that)";

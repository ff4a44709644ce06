import { getUint, naturalStyle } from "../../bits/access";
import type { Source } from "../../bits/source";
import type { Codec } from "../../codec/codec";
import { defineCodec } from "../../codec/define";
import type { Extent, OpenEnd } from "../../codec/env";
import { Failure, invalid, plural } from "../../failure";
import { DEFAULT_LIMITS } from "../../limits";
import type { Writing } from "../../state/writing";

/** What holds the items of a list. */
export interface Container {
  readonly description: string;
  holds(value: unknown): boolean;
  /** For a container that cannot grow: makes one of that length. */
  readonly Sized?: new (length: number) => unknown;
}

export interface List {
  readonly item: Codec;
  readonly extent: Extent;
  readonly container: Container;
  /** A sentinel that is a byte on the wire, not an item, as when a 0 ends a list of structs. */
  readonly stopByte: number | undefined;
  /** Set if the end may stand for the sentinel. */
  readonly openEnd: OpenEnd | undefined;
  readonly lsb: boolean;
  /** Whether a callback wants to know the place of each item. */
  readonly looksAround: boolean;
}

/** Whether the size of the input tells how many items there are before they are read. */
export const isCountable = ({ item, extent }: List): boolean =>
  item.minBits > 0 && (extent.kind === "count" || (extent.kind === "rest" && item.fixed));

/** Refuses too many items. A typed array that is made at its full length is safe at any, so only the caller's limit holds. */
export function requireFewItems(source: Source, count: number, isSized: boolean): void {
  const { items } = source.limits;
  if (count > items! && !(isSized && items === DEFAULT_LIMITS.items))
    throw new Failure("limit", `has more than ${plural(items!, "item")} (limits.items)`);
}

/** `item`, which a write refuses if reading would take its start for the byte that ends the list. */
export function beforeStopByte(item: Codec, stopByte: number, lsb: boolean): Codec {
  function inspect(sink: Writing, start: number): void {
    if (getUint(sink.bytes, start, 8, naturalStyle(lsb)) === stopByte)
      throw invalid(`would be read as the terminator, ${stopByte}`);
  }
  function check(sink: Writing, start: number, end: number, jumps: number | undefined): void {
    if (end < start + 8) throw invalid("is shorter than the byte that ends the list");
    // The first byte may be an offset that is yet to be filled in.
    if ((sink.output?.jumps ?? 0) === (jumps ?? 0)) inspect(sink, start);
    else sink.output!.afterwards(start, { inspect: () => inspect(sink, start) });
  }
  return defineCodec({
    ...item,
    write(sink, value, self, ctx) {
      const [start, jumps] = [sink.position, sink.output?.jumps];
      item.write(sink, value, self, ctx);
      if (!sink.draft) check(sink, start, sink.position, jumps);
    },
    emitWrite(code, value) {
      if (code.isDraft) return code.write(item, value);
      const [start, jumps] = [code.local(code.position()), code.local(`${code.cursor()}.output?.jumps`)];
      code.write(item, value);
      code.line(`${code.call(check, code.syncCursor(), start, code.position(), jumps)};`);
    },
  });
}

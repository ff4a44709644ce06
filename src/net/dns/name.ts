// Domain names as strings. A name cannot be read or written alone, as it may point into any before it. So it is written
// against the engine, and not declared.
import type { Type } from "../../records/typing";
import { atLeast } from "../../bits/size";
import { defineCodec } from "../../codec/define";
import { defineType } from "../../codec/type";
import { isFailure, unexpected } from "../../failure";
import type { Reading } from "../../state/reading";
import type { Writing } from "../../state/writing";
import { NO_BYTES } from "../layers/layer";
import { NameTable } from "./name-table";
import { DOT, labels, ownBytesAt, POINTER, pointerAt, spell, textAt, textStarts } from "./name-text";
import { byteOf, type Names, namesOn, STRIDE } from "./names";

const MOST_OFFSET = 0x3fff;
const NO_POINTER = -1;

function readName(source: Reading): string {
  const { bytes } = source;
  const names = namesOn(source);
  const [start, base] = [byteOf(source), names?.base ?? source.base / 8];
  const own = ownBytesAt(bytes, start, Math.floor(source.end / 8));
  source.require(own * 8 + 8);
  const head = bytes[start + own];
  source.take(own * 8 + (head ? 16 : 8), false);
  const text = textAt(bytes, base, start, names?.texts);
  if (names === undefined) return text;
  const list = names.spelling!.names;
  // Another type may be tried on the same bytes.
  while (list.length > 0 && list[list.length - STRIDE] >= start - base) list.length -= STRIDE;
  list.push(start - base, own, head ? pointerAt(bytes, start + own) : NO_POINTER);
  names.texts.set(start - base, text);
  return text;
}

/** Writes the first `own` bytes of the labels, and then the pointer or the root. */
function put(sink: Writing, own: number, pointer: number): void {
  let at = sink.take(own * 8 + (pointer === NO_POINTER ? 8 : 16), false) / 8;
  const { bytes } = sink;
  for (let i = 0; i < own; i++) bytes[at++] = labels[i];
  bytes[at] = pointer === NO_POINTER ? 0 : POINTER | (pointer >> 8);
  if (pointer !== NO_POINTER) bytes[at + 1] = pointer;
}

/** Whether the next name of the spelling lies at `offset`. */
function isNextAt(names: Names, offset: number): boolean {
  const list = names.spelling!.names;
  while (names.next > 0 && list[names.next - STRIDE] >= offset) names.next -= STRIDE;
  return list[names.next] === offset;
}

/** Whether that is right is seen once the message is whole. */
function writeAsSpelt(sink: Writing, text: string, offset: number, names: Names): void {
  const list = names.spelling!.names;
  const size = spell(text);
  const isThere = isNextAt(names, offset) && list[names.next + 1] <= size;
  put(sink, isThere ? list[names.next + 1] : size, isThere ? list[names.next + 2] : NO_POINTER);
  names.texts.set(offset, text);
  if (isThere) names.next += STRIDE;
}

function writeCompressed(
  sink: Writing,
  text: string,
  offset: number,
  offsets: NameTable,
  mayPoint: boolean,
): void {
  const whole = offsets.find(text, offset);
  if (mayPoint && whole !== undefined) return put(sink, 0, whole);
  const size = spell(text);
  for (let own = 0; own < size; own += labels[own] + 1) {
    const tail = own ? text.slice(textStarts[own]) : text;
    const earlier = own ? offsets.find(tail, offset) : whole;
    if (mayPoint && earlier !== undefined) return put(sink, own, earlier);
    if (earlier === undefined && offset + own <= MOST_OFFSET) offsets.add(tail, offset + own);
  }
  put(sink, size, NO_POINTER);
}

function writeName(sink: Writing, given: unknown, mayPoint: boolean): void {
  if (typeof given !== "string") throw unexpected("a domain name", given);
  const text =
    given.charCodeAt(given.length - 1) === DOT && /[^.\\]\.$/.test(given) ? given.slice(0, -1) : given;
  const start = byteOf(sink);
  const names = namesOn(sink);
  if (!names) return put(sink, spell(text), NO_POINTER);
  if (names.spelling) writeAsSpelt(sink, text, start - names.base, names);
  else writeCompressed(sink, text, start - names.base, (names.offsets ??= new NameTable()), mayPoint);
}

const nameType = (mayPoint: boolean): Type<string> =>
  defineType({
    name: "a domain name",
    build: () =>
      defineCodec({
        kind: "string",
        ...atLeast(8),
        lossy: true,
        read: readName,
        write: (sink, value) => writeName(sink, value, mayPoint),
      }),
  });

export const name = nameType(true);

/** A name that may be found compressed, but must not be written so (RFC 3597, 4). */
export const plainName = nameType(false);

function readExpanded(source: Reading): Uint8Array {
  const { position } = source;
  try {
    const size = spell(readName(source));
    return labels.slice(0, size + 1).fill(0, size);
  } catch (thrown) {
    if (!isFailure(thrown)) throw thrown;
    source.position = position;
    return NO_BYTES;
  }
}

/** No other name is made to point into it. */
function writeExpanded(sink: Writing, given: Uint8Array): void {
  if (given.length === 0) return;
  const own = ownBytesAt(given, 0, given.length);
  const pointer = given[own] ? pointerAt(given, own) : NO_POINTER;
  const names = namesOn(sink);
  const offset = byteOf(sink) - (names?.base ?? 0);
  if (names?.spelling && isNextAt(names, offset)) {
    if (pointer === NO_POINTER) return writeAsSpelt(sink, textAt(given, 0, 0, undefined), offset, names);
    names.next += STRIDE;
    names.unchecked++;
  }
  labels.set(given.subarray(0, own));
  put(sink, own, pointer);
}

/** A name as the bytes that spell it in full, or none if no sound name is there. Bytes that are given are written as they are. */
export const expandedName: Type<Uint8Array> = defineType({
  name: "a domain name",
  build: () =>
    defineCodec({
      kind: "object",
      ...atLeast(0),
      lossy: true,
      read: readExpanded,
      write: (sink, value) => writeExpanded(sink, value as Uint8Array),
    }),
});

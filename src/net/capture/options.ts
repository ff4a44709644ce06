// The options of pcapng that a `Packet` shows. To the blocks they stay `BlockOption`s.
import { endian, field, fromBytes, readAll, string, toBytes, tryFromBytes, u32 } from "../..";
import { NO_BYTES } from "../layers/layer";
import type { Packet } from "./packet";
import { BlockOption, type BlockOptions, END_OF_OPTIONS } from "./pcapng";

const COMMENT = 1;
/** The same number means one in an interface's block, and the other in a packet's. */
const [INTERFACE_NAME, PACKET_FLAGS] = [2, 2];

export const DIRECTIONS = [undefined, "inbound", "outbound"] as const;
const DIRECTION_MASK = 3;
const FCS_SHIFT = 5;
export const MOST_FCS_BYTES = 15;

const WORD = { big: field(u32, endian("big")), little: field(u32, endian("little")) };
const utf8 = field(string(), readAll);

type ByteOrder = keyof typeof WORD;
type PacketNotes = Pick<Packet, "direction" | "comments" | "fcsLength">;

function valuesOf(options: BlockOptions<object>, code: number): Uint8Array[] {
  const values: Uint8Array[] = [];
  for (const option of options) {
    if (!(option instanceof BlockOption)) continue;
    if (option.code === END_OF_OPTIONS) break;
    if (option.code === code) values.push(option.value);
  }
  return values;
}

/** A reader must not count on valid UTF-8 there, so what is not becomes U+FFFD. */
function textOf(value: Uint8Array): string {
  const strict = tryFromBytes(utf8, value);
  // Only damaged text needs a TextDecoder, which a runtime may lack.
  return strict.ok ? strict.value : new TextDecoder("utf-8", { ignoreBOM: true }).decode(value.slice());
}

export function nameIn(options: BlockOptions<object>): string | undefined {
  const [value] = valuesOf(options, INTERFACE_NAME);
  // Some writers count the NUL of a C string.
  return value && textOf(value).split("\0", 1)[0];
}

/** Only what the options say has a key. */
export function notesIn(options: BlockOptions, byteOrder: ByteOrder): PacketNotes {
  const word = valuesOf(options, PACKET_FLAGS).find(({ length }) => length === 4);
  const flags = word ? fromBytes(WORD[byteOrder], word).value : 0;
  const [direction, fcsLength] = [DIRECTIONS[flags & DIRECTION_MASK], (flags >> FCS_SHIFT) & MOST_FCS_BYTES];
  const comments = valuesOf(options, COMMENT).map(textOf);
  return {
    ...(direction && { direction }),
    ...(fcsLength > 0 && { fcsLength }),
    ...(comments.length > 0 && { comments }),
  };
}

const option = (code: number, value: Uint8Array): BlockOption => BlockOption.create({ code, value });

export const ended = <T>(options: T[]): (T | BlockOption)[] =>
  options.length ? [...options, option(END_OF_OPTIONS, NO_BYTES)] : options;

export const optionsForName = (name: string | undefined): BlockOption[] =>
  name === undefined ? [] : [option(INTERFACE_NAME, toBytes(utf8, name))];

export function optionsForNotes(
  { direction, comments = [], fcsLength = 0 }: PacketNotes,
  byteOrder: ByteOrder,
): BlockOption[] {
  const options = comments.map((comment) => option(COMMENT, toBytes(utf8, comment)));
  const flags = DIRECTIONS.indexOf(direction) | (fcsLength << FCS_SHIFT);
  if (flags) options.push(option(PACKET_FLAGS, toBytes(WORD[byteOrder], flags)));
  return options;
}

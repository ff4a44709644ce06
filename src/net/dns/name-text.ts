// Domain names between their labels on the wire (RFC 1035, 3.1 and 4.1.4) and their text, as in a zone file (5.1).
import { invalid, malformed, show } from "../../failure";
import { encodeText, textCodec } from "../../types/runs/encodings";

const MOST_LABEL_BYTES = 63;
const MOST_NAME_BYTES = 255;
/** One for each label that a name can have. */
const MOST_HOPS = 127;
export const POINTER = 0xc0;
const ROOT = ".";
export const DOT = 0x2e;
const [BACKSLASH, ZERO] = [0x5c, 0x30];

const LATIN1 = textCodec("latin1", false)!;

// These are scratch space, as a new array for each name would cost more than spelling it.
const characters = new Uint8Array(4 * (MOST_NAME_BYTES + MOST_LABEL_BYTES + 1));

/** The labels of the last name that was spelt, and the index in its text where each of them starts. */
export const labels = new Uint8Array(MOST_NAME_BYTES + 1);
export const textStarts = new Uint16Array(MOST_NAME_BYTES + 1);

const notAName = (text: string, reason: string): unknown =>
  invalid(`${show(text)} is not a domain name: ${reason}`);

/** Multicast DNS (RFC 6762, 16) and service discovery (RFC 6763, 4.1.1) have names in UTF-8, where hosts have Punycode. */
const IN_UTF8 = /\.local\.?$|\._(?:tcp|udp)(?:\.|$)/i;

/** The bytes of the character at `index`, which is a space or not ASCII. */
function utf8At(text: string, index: number): Uint8Array {
  const character = String.fromCodePoint(text.codePointAt(index)!);
  if (/[\p{Cc}\p{Cs}]/u.test(character)) throw notAName(text, "write such a byte as \\009");
  if (!IN_UTF8.test(text))
    throw notAName(
      text,
      "outside .local and services, write a space as \\032, and other letters as Punycode",
    );
  return encodeText(textCodec("utf-8", false)!, character);
}

function putByte(text: string, size: number, byte: number): number {
  if (size >= MOST_NAME_BYTES - 1) throw notAName(text, `a name is at most ${MOST_NAME_BYTES} bytes`);
  labels[size] = byte;
  return size + 1;
}

/** Puts the labels of `text` in `labels`, and returns their bytes, without the root's. A last dot is optional. */
export function spell(text: string): number {
  if (text === ROOT) return 0;
  let size = 0;
  for (let i = 0; i < text.length || size === 0; i++) {
    const head = size++;
    textStarts[head] = i;
    for (let unit; i < text.length && (unit = text.charCodeAt(i)) !== DOT; i++) {
      if (unit <= 0x20 || unit >= 0x7f) {
        const encoded = utf8At(text, i);
        for (const byte of encoded) size = putByte(text, size, byte);
        if (encoded.length === 4) i++;
        continue;
      }
      if (unit === BACKSLASH) {
        const escape = /^(?:[01]\d\d|2[0-4]\d|25[0-5]|[ -/:-~])/.exec(text.slice(i + 1, i + 4))?.[0];
        if (!escape) throw notAName(text, "a backslash escapes nothing");
        unit = escape.length === 3 ? Number(escape) : escape.charCodeAt(0);
        i += escape.length;
      }
      size = putByte(text, size, unit);
    }
    const length = size - head - 1;
    if (length === 0 || length > MOST_LABEL_BYTES)
      throw notAName(text, `a label has 1 to ${MOST_LABEL_BYTES} bytes`);
    labels[head] = length;
  }
  return size;
}

/** The offset in its message that the pointer at the byte `at` leads to. */
export function pointerAt(bytes: Uint8Array, at: number): number {
  return ((bytes[at] - POINTER) << 8) | bytes[at + 1];
}

function putLabel(bytes: Uint8Array, start: number, end: number, length: number): number {
  for (let i = start; i < end; i++) {
    const byte = bytes[i];
    if (byte > 0x20 && byte < 0x7f) {
      if (byte === DOT || byte === BACKSLASH) characters[length++] = BACKSLASH;
      characters[length++] = byte;
    } else {
      characters.set([BACKSLASH, ZERO + byte / 100, ZERO + ((byte / 10) % 10), ZERO + (byte % 10)], length);
      length += 4;
    }
  }
  return length;
}

/**
 * The text of the name at the byte `start`, whose own labels are known to be there. Its message starts at `base`.
 * `known` has the text of earlier names, by their offset.
 */
export function textAt(
  bytes: Uint8Array,
  base: number,
  start: number,
  known: ReadonlyMap<number, string> | undefined,
): string {
  let length = 0;
  let size = 1;
  let end = bytes.length;
  for (let at = start, hops = 0; ;) {
    const head = bytes[at];
    if (head === 0 && at < end) return length ? LATIN1.decode(characters, 0, length - 1) : ROOT;
    if (at + (head < POINTER ? head : 0) + 1 >= end)
      throw malformed("a pointer leads to a name that runs into it");
    if (head >= POINTER) {
      const offset = pointerAt(bytes, at);
      // Each step leads further back, so a name cannot loop.
      if (base + offset >= start) throw malformed("a pointer must lead to an earlier name");
      if (++hops > MOST_HOPS) throw malformed(`a name follows at most ${MOST_HOPS} pointers`);
      const tail = known?.get(offset);
      if (tail !== undefined && tail !== ROOT && size + tail.length < MOST_NAME_BYTES)
        return length ? LATIN1.decode(characters, 0, length) + tail : tail;
      end = at + 2;
      at = start = base + offset;
    } else {
      if (head > MOST_LABEL_BYTES) throw reservedLabel(head);
      if ((size += head + 1) > MOST_NAME_BYTES) throw malformed(`a name is at most ${MOST_NAME_BYTES} bytes`);
      length = putLabel(bytes, at + 1, (at += head + 1), length);
      characters[length++] = DOT;
    }
  }
}

const reservedLabel = (head: number): unknown => malformed(`a label is of the reserved kind ${head >> 6}`);

/** The bytes of the labels at the byte `start`, up to the root or a pointer. They may run past `end`. */
export function ownBytesAt(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  for (; at < end && bytes[at] !== 0 && bytes[at] < POINTER; at += bytes[at] + 1) {
    if (bytes[at] > MOST_LABEL_BYTES) throw reservedLabel(bytes[at]);
    if (at - start >= MOST_NAME_BYTES) throw malformed(`a name is at most ${MOST_NAME_BYTES} bytes`);
  }
  return at - start;
}

/** The size of the name that `bytes` start with, with its root or pointer; 0 if they start with none. */
export function nameBytesIn(bytes: Uint8Array): number {
  let at = 0;
  while (bytes[at] > 0 && bytes[at] <= MOST_LABEL_BYTES) at += bytes[at] + 1;
  const size = bytes[at] === 0 ? at + 1 : bytes[at] >= POINTER ? at + 2 : 0;
  return at < MOST_NAME_BYTES && size <= bytes.length ? size : 0;
}

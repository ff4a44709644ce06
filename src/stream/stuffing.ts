// Two ways to keep one byte out of a frame, so that it can end the frame.

import { viewOf } from "../bits/access";
import { BitwrightError, withoutStack } from "../errors";

/** A way of stuffing bytes, for `transform`. */
export interface Stuffing {
  /** From a frame, without the byte that ends it, to its contents. */
  decode(bytes: Uint8Array): Uint8Array;
  /** The inverse. */
  encode(bytes: Uint8Array): Uint8Array;
}

/** Noise is common on a serial line, and a stack trace would cost more than all else about it. */
const malformed = (message: string): BitwrightError =>
  withoutStack(() => new BitwrightError("parse", message));

const [END, ESCAPE, ESCAPED_END, ESCAPED_ESCAPE] = [0xc0, 0xdb, 0xdc, 0xdd];

/**
 * SLIP (RFC 1055), whose frames end with 0xc0. An escape that it does not define is an error.
 *
 * @example `@transform(Packet, slip) @terminated(0xc0) packet!: Packet`
 */
export const slip: Stuffing = {
  decode(bytes) {
    const contents = new Uint8Array(bytes.length);
    let length = 0;
    for (let i = 0; i < bytes.length; i++) {
      let byte = bytes[i];
      if (byte === END) throw malformed(`is not SLIP: byte ${i} ends a frame`);
      if (byte === ESCAPE) {
        const next = bytes[++i];
        if (next !== ESCAPED_END && next !== ESCAPED_ESCAPE)
          throw malformed(`is not SLIP: byte ${i - 1} escapes nothing`);
        byte = next === ESCAPED_END ? END : ESCAPE;
      }
      contents[length++] = byte;
    }
    return length === bytes.length ? contents : viewOf(contents, 0, length);
  },
  encode(bytes) {
    const frame = new Uint8Array(
      bytes.reduce((sum, byte) => sum + (byte === END || byte === ESCAPE ? 2 : 1), 0),
    );
    let length = 0;
    for (const byte of bytes) {
      if (byte === END || byte === ESCAPE) frame[length++] = ESCAPE;
      frame[length++] = byte === END ? ESCAPED_END : byte === ESCAPE ? ESCAPED_ESCAPE : byte;
    }
    return frame;
  },
};

/** The code of a group of 254 bytes, which no zero follows. */
const FULL = 0xff;

/**
 * Consistent Overhead Byte Stuffing, whose frames end with 0.
 *
 * @example `@transform(Packet, cobs) @terminated(0) packet!: Packet`
 */
export const cobs: Stuffing = {
  decode(bytes) {
    let length = bytes.length - 1;
    if (length < 0) throw malformed("is not COBS: it is empty");
    // The codes are checked first, so that noise is refused before anything is copied.
    for (let i = 0; i < bytes.length; i += bytes[i]) {
      if (!bytes[i] || i + bytes[i] > bytes.length)
        throw malformed(`is not COBS: byte ${i} leads to no code`);
      if (bytes[i] === FULL && i + FULL < bytes.length) length--;
    }
    const contents = new Uint8Array(length);
    for (let i = 0, at = 0; i < bytes.length;) {
      const code = bytes[i++];
      for (const end = i + code - 1; i < end; i++)
        if (!(contents[at++] = bytes[i])) throw malformed(`is not COBS: byte ${i} ends a frame`);
      if (code !== FULL) at++;
    }
    return contents;
  },
  encode(bytes) {
    const frame = new Uint8Array(bytes.length + Math.floor(bytes.length / (FULL - 1)) + 1);
    let [code, length] = [0, 1];
    for (let i = 0; i < bytes.length; i++) {
      if (bytes[i]) frame[length++] = bytes[i];
      if (bytes[i] && (length - code < FULL || i === bytes.length - 1)) continue;
      frame[code] = length - code;
      code = length++;
    }
    frame[code] = length - code;
    return length === frame.length ? frame : frame.slice(0, length);
  },
};

// The one rule for bits: a field is cut into groups of 8 from its own start. The bit order says which end of a
// group comes first, and the byte order which group is the top of the value. Nothing here checks bounds.

export interface Style {
  readonly lsb: boolean;
  readonly little: boolean;
}

/** The style in which a field is "the next n bits as one number". */
export const naturalStyle = (lsb: boolean): Style => (lsb ? LSB : MSB);
const MSB: Style = { lsb: false, little: false };
const LSB: Style = { lsb: true, little: true };

/** The byte that holds a bit. Shifts stop at 2^32 bits, which is only 512 MiB. */
export const byteIndex = (bit: number): number => (bit < 0x80000000 ? bit >> 3 : Math.floor(bit / 8));

/** The first byte boundary at or after a bit. */
export const nextByte = (bit: number): number => bit + (-bit & 7);

/** A group of 1 to 8 bits. */
function getGroup(bytes: Uint8Array, index: number, phase: number, width: number, lsb: boolean): number {
  const next = phase + width > 8 ? bytes[index + 1] : 0;
  const aligned = lsb
    ? (bytes[index] | (next << 8)) >> phase
    : ((bytes[index] << 8) | next) >> (16 - phase - width);
  return aligned & ((1 << width) - 1);
}

function setGroup(
  bytes: Uint8Array,
  index: number,
  phase: number,
  width: number,
  lsb: boolean,
  group: number,
): void {
  const shift = lsb ? phase : 16 - phase - width;
  const mask = ((1 << width) - 1) << shift;
  const bits = (group << shift) & mask;
  const [first, second] = lsb ? [0, 8] : [8, 0];
  bytes[index] = (bytes[index] & ~(mask >> first)) | (bits >> first);
  if (phase + width > 8) bytes[index + 1] = (bytes[index + 1] & ~(mask >> second)) | (bits >> second);
}

/** An unsigned field of up to 53 bits. */
export function getUint(bytes: Uint8Array, position: number, width: number, style: Style): number {
  if (width > 32) {
    const first = getUint(bytes, position, 32, style);
    const second = getUint(bytes, position + 32, width - 32, style);
    return style.little ? first + second * 0x100000000 : first * (1 << (width - 32)) + second;
  }
  const phase = position & 7;
  let value = 0;
  for (let done = 0, index = byteIndex(position); done < width; done += 8, index++) {
    const size = Math.min(8, width - done);
    const group = getGroup(bytes, index, phase, size, style.lsb);
    value = style.little ? value | (group << done) : (value << size) | group;
  }
  return value >>> 0;
}

/** Stores the low `width` bits (up to 53) of an integer, and leaves every other bit alone. */
export function setUint(
  bytes: Uint8Array,
  position: number,
  width: number,
  style: Style,
  value: number,
): void {
  if (width > 32) {
    const top = Math.floor(value / (style.little ? 0x100000000 : 1 << (width - 32)));
    setUint(bytes, position, 32, style, style.little ? value : top);
    setUint(bytes, position + 32, width - 32, style, style.little ? top : value);
    return;
  }
  const phase = position & 7;
  for (let done = 0, index = byteIndex(position); done < width; done += 8, index++) {
    const size = Math.min(8, width - done);
    const group = value >>> (style.little ? done : width - done - size);
    if (phase === 0 && size === 8) bytes[index] = group;
    else setGroup(bytes, index, phase, size, style.lsb, group);
  }
}

/** Where a wide field is cut in two: near the middle, so that the time is not quadratic, and between groups. */
const splitPoint = (width: number): number => Math.ceil(width / 16) * 8;

export function getBigUint(bytes: Uint8Array, position: number, width: number, style: Style): bigint {
  if (width <= 53) return BigInt(getUint(bytes, position, width, style));
  const cut = splitPoint(width);
  const first = getBigUint(bytes, position, cut, style);
  const second = getBigUint(bytes, position + cut, width - cut, style);
  return style.little ? first | (second << BigInt(cut)) : (first << BigInt(width - cut)) | second;
}

export function setBigUint(
  bytes: Uint8Array,
  position: number,
  width: number,
  style: Style,
  value: bigint,
): void {
  if (width <= 53) return setUint(bytes, position, width, style, Number(BigInt.asUintN(width, value)));
  const cut = splitPoint(width);
  const lowWidth = style.little ? cut : width - cut;
  const [low, high] = [BigInt.asUintN(lowWidth, value), value >> BigInt(lowWidth)];
  setBigUint(bytes, position, cut, style, style.little ? low : high);
  setBigUint(bytes, position + cut, width - cut, style, style.little ? high : low);
}

/** Part of `bytes` as a plain `Uint8Array`, even where `bytes` is a `Buffer`. */
export function viewOf(bytes: Uint8Array, start: number, length: number): Uint8Array {
  return new Uint8Array(bytes.buffer, bytes.byteOffset + start, length);
}

/** Copies between any two bit positions, and leaves every other bit of the target alone. */
export function copyBits(
  from: Uint8Array,
  start: number,
  to: Uint8Array,
  at: number,
  bits: number,
  lsb: boolean,
): void {
  const style = naturalStyle(lsb);
  let done = 0;
  // Below this length a loop is quicker than making the view that `set` needs.
  if (bits > 256 && (start & 7) === 0 && (at & 7) === 0) {
    const whole = byteIndex(bits);
    to.set(whole === from.length ? from : viewOf(from, start / 8, whole), at / 8);
    done = whole * 8;
  }
  for (; done < bits; done += 24) {
    const size = Math.min(24, bits - done);
    setUint(to, at + done, size, style, getUint(from, start + done, size, style));
  }
}

/** A copy of a range of bits that starts on a byte boundary, with a last partial byte zero-filled. */
export function extractBits(from: Uint8Array, start: number, bits: number, lsb: boolean): Uint8Array {
  const copy = new Uint8Array(Math.ceil(bits / 8));
  copyBits(from, start, copy, 0, bits, lsb);
  return copy;
}

/** Stores the byte `fill` over and over; a last partial byte takes its low bits. */
export function fillBits(bytes: Uint8Array, start: number, bits: number, lsb: boolean, fill: number): void {
  let done = 0;
  if ((start & 7) === 0) {
    const [first, whole] = [byteIndex(start), byteIndex(bits)];
    // Below this length a loop is quicker than the call.
    if (whole > 32) bytes.fill(fill, first, first + whole);
    else for (let i = 0; i < whole; i++) bytes[first + i] = fill;
    done = whole * 8;
  }
  for (; done < bits; done += 8)
    setUint(bytes, start + done, Math.min(8, bits - done), naturalStyle(lsb), fill);
}

// A WebSocket frame (RFC 6455, 5.2).
import {
  bits,
  bytes,
  cond,
  count,
  derive,
  enumOf,
  escaped,
  flag,
  Struct,
  transform,
  u16,
  u64,
  uint,
} from "bitwright";

export enum Opcode {
  Continuation = 0,
  Text = 1,
  Binary = 2,
  Close = 8,
  Ping = 9,
  Pong = 10,
}

/** Masking is its own inverse (5.3). */
function mask(data: Uint8Array, { maskingKey }: { maskingKey?: Uint8Array }): Uint8Array {
  if (!maskingKey) return data;
  const masked = Buffer.allocUnsafe(data.length);
  const key = maskingKey[0] | (maskingKey[1] << 8) | (maskingKey[2] << 16) | (maskingKey[3] << 24);
  for (let i = 0; i < data.length; i++) masked[i] = data[i] ^ (key >> ((i & 3) * 8));
  return masked;
}

export class Frame extends Struct {
  @flag fin = true;
  @bits(3) reserved = 0;
  @enumOf(uint(4), Opcode) opcode!: Opcode;
  @flag @derive((frame) => frame.maskingKey !== undefined) isMasked!: boolean;
  @escaped(uint(7), { 126: u16, 127: u64 }) length!: number;
  @bytes @count(4) @cond((frame) => frame.isMasked) maskingKey?: Uint8Array;
  @transform(bytes, { decode: mask, encode: mask }) @count("length") payload!: Uint8Array;
}

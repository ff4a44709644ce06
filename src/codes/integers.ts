// Exact arithmetic past 2^53 that makes a BigInt only for a value that needs one.

import { narrow } from "../types/numbers/integer-encoding";

/** An integer in its one canonical form: a `number` while that is exact, else a `bigint`. */
export type Int = number | bigint;

export const MAX_U64 = 0xffff_ffff_ffff_ffffn;
export const WORD_RANGE = 0x1_0000_0000;

/** The canonical form of a caller's value, or `undefined` if it is no exact integer. */
export function toInt(value: unknown): Int | undefined {
  if (typeof value === "bigint") return narrow(value);
  // Adding zero turns -0 into 0.
  return Number.isSafeInteger(value) ? (value as number) + 0 : undefined;
}

// `2 ** n` is a call into the runtime, many times slower than a shift.
const scale = (n: number): number => (n < 31 ? 1 << n : n < 61 ? (1 << (n - 30)) * 0x4000_0000 : 2 ** n);

export function add(a: Int, b: Int): Int {
  if (typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a + b)) return a + b;
  return narrow(BigInt(a) + BigInt(b));
}

export function subtract(a: Int, b: Int): Int {
  if (typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a - b)) return a - b;
  return narrow(BigInt(a) - BigInt(b));
}

export function multiply(a: Int, b: Int): Int {
  if (a === 0) return 0;
  if (typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a * b)) return a * b;
  return narrow(BigInt(a) * BigInt(b));
}

/** Divides non-negative integers, rounding down. */
export function divide(a: Int, b: Int): Int {
  if (a < b) return 0;
  return typeof a === "number" && typeof b === "number" ? (a - (a % b)) / b : narrow(BigInt(a) / BigInt(b));
}

/** `high * 2^width + low`. */
export function join(high: Int, width: number, low: Int): Int {
  if (typeof high === "number" && typeof low === "number") {
    // Scaling by a power of two is exact, so the sum is unless it comes out too large.
    const value = high * scale(width) + low;
    if (Number.isSafeInteger(value)) return value;
  }
  return narrow((BigInt(high) << BigInt(width)) + BigInt(low));
}

/** `value / 2^width`, rounded down. */
export function highBits(value: Int, width: number): Int {
  return typeof value === "number" ? Math.floor(value / scale(width)) : narrow(value >> BigInt(width));
}

/** The low `width` bits of a non-negative integer. */
export function lowBits(value: Int, width: number): Int {
  if (typeof value === "bigint") return narrow(BigInt.asUintN(width, value));
  return width < 31 ? value & ((1 << width) - 1) : value - Math.floor(value / scale(width)) * scale(width);
}

/** Bits 0 to 31 of an integer in two's complement. */
export function lowWord(value: Int): number {
  return typeof value === "number" ? value >>> 0 : Number(BigInt.asUintN(32, value));
}

/** Bits 32 to 63 of an integer in two's complement. */
export const highWord = (value: Int): number => lowWord(highBits(value, 32));

/** The bits that a non-negative integer needs; 0 for zero. */
export function bitLength(value: Int): number {
  if (typeof value === "number" && value < WORD_RANGE) return 32 - Math.clz32(value);
  return 32 + bitLength(highBits(value, 32));
}

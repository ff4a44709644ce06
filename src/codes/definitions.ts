// The twelve codes. Each numbers from 0. Fields are split exactly as dsi-bitstream splits them, which is what
// makes one definition right for both bit orders.

import { BitwrightError } from "../errors";
import { show } from "../failure";
import type { Code, CodeInput, CodeOutput } from "./code";
import {
  add,
  bitLength,
  divide,
  highBits,
  type Int,
  join,
  lowBits,
  MAX_U64,
  multiply,
  subtract,
  toInt,
} from "./integers";

/** The largest value of a code that works on n + 1. */
const MAX_SUCCESSOR = 0xffff_ffff_ffff_fffen;

function checkParameter(family: string, given: unknown, min: number, max: Int): Int {
  const value = toInt(given);
  if (value !== undefined && value >= min && value <= max) return value;
  throw new BitwrightError(
    "definition",
    `${family}() takes an integer from ${min} to ${max}, not ${show(given)}`,
  );
}

/** A code for the position of the leading one of n + 1, then the bits below that one. */
function lengthPrefixed(
  family: string,
  parameter: number | undefined,
  readLength: (input: CodeInput) => Int,
  writeLength: (output: CodeOutput, length: number) => void,
): Code {
  return {
    family,
    parameter,
    largest: MAX_SUCCESSOR,
    read(input) {
      const length = readLength(input);
      return length > 63 ? input.overflow() : readBelowLeadingOne(input, length as number);
    },
    write(output, value) {
      const successor = add(value, 1);
      const length = bitLength(successor) - 1;
      writeLength(output, length);
      output.field(lowBits(successor, length), length);
    },
  };
}

function readBelowLeadingOne(input: CodeInput, length: number): Int {
  return join(1, length, subtract(input.field(length), 1));
}

function readRice(input: CodeInput, k: number, mostZeros: number): Int {
  return join(input.unary(mostZeros), k, input.field(k));
}

function writeRice(output: CodeOutput, k: number, value: Int): void {
  output.unary(Number(highBits(value, k)));
  output.field(lowBits(value, k), k);
}

export const unary: Code = {
  family: "unary",
  largest: MAX_SUCCESSOR,
  read: (input) => input.unary(Infinity),
  write: (output, value) => output.unary(Number(value)),
};

export const gamma: Code = /* @__PURE__ */ lengthPrefixed(
  "gamma",
  undefined,
  (input) => input.unary(63),
  (output, length) => output.unary(length),
);

export const delta: Code = /* @__PURE__ */ lengthPrefixed(
  "delta",
  undefined,
  (input) => readBelowLeadingOne(input, input.unary(6)),
  (output, length) => gamma.write(output, length),
);

export function pi(parameter: unknown): Code {
  const k = checkParameter("pi", parameter, 0, 63) as number;
  const mostZeros = highBits(63, k) as number;
  return lengthPrefixed(
    "pi",
    k,
    (input) => readRice(input, k, mostZeros),
    (output, length) => writeRice(output, k, length),
  );
}

function writeOmegaGroups(output: CodeOutput, value: Int): void {
  const length = bitLength(value) - 1;
  if (length === 0) return;
  writeOmegaGroups(output, length);
  output.field(1, 1);
  output.field(lowBits(value, length), length);
}

export const omega: Code = {
  family: "omega",
  largest: MAX_SUCCESSOR,
  read(input) {
    let value: Int = 0;
    while (input.field(1))
      value = value > 62 ? input.overflow() : readBelowLeadingOne(input, Number(value) + 1);
    return value;
  },
  write(output, value) {
    writeOmegaGroups(output, add(value, 1));
    output.field(0, 1);
  },
};

export function minimalBinary(parameter: unknown): Code {
  const bound = checkParameter("minimalBinary", parameter, 1, MAX_U64);
  const width = bitLength(bound) - 1;
  const shortCodes = subtract(join(1, width + 1, 0), bound);
  return {
    family: "minimalBinary",
    parameter: bound,
    largest: subtract(bound, 1),
    read(input) {
      const prefix = input.field(width);
      return prefix < shortCodes ? prefix : subtract(join(prefix, 1, input.field(1)), shortCodes);
    },
    write(output, value) {
      if (value < shortCodes) output.field(value, width);
      else writeLongCodeword(output, add(value, shortCodes), width);
    },
  };
}

/** The last bit is a field of its own, so that in either bit order a reader meets the prefix first. */
function writeLongCodeword(output: CodeOutput, codeword: Int, prefixWidth: number): void {
  output.field(highBits(codeword, 1), prefixWidth);
  output.field(lowBits(codeword, 1), 1);
}

/** Minimal binary is worked out by hand here: its bound is a bigint for a large k, however small the value. */
export function zeta(parameter: unknown): Code {
  const k = checkParameter("zeta", parameter, 1, 63) as number;
  const mostZeros = Math.floor(63 / k);
  const prefixWidth = (floor: number): number => Math.min(floor + k, 64) - 1;
  return {
    family: "zeta",
    parameter: k,
    largest: MAX_SUCCESSOR,
    read(input) {
      const floor = input.unary(mostZeros) * k;
      const prefix = input.field(prefixWidth(floor));
      return subtract(
        bitLength(prefix) <= floor ? join(1, floor, prefix) : join(prefix, 1, input.field(1)),
        1,
      );
    },
    write(output, value) {
      const successor = add(value, 1);
      const length = bitLength(successor) - 1;
      const floor = length - (length % k);
      output.unary(floor / k);
      if (length === floor) output.field(lowBits(successor, floor), prefixWidth(floor));
      else writeLongCodeword(output, successor, prefixWidth(floor));
    },
  };
}

export function rice(parameter: unknown): Code {
  const k = checkParameter("rice", parameter, 0, 63) as number;
  const mostZeros = Number(highBits(MAX_U64, k));
  return {
    family: "rice",
    parameter: k,
    largest: MAX_U64,
    read: (input) => readRice(input, k, mostZeros),
    write: (output, value) => writeRice(output, k, value),
  };
}

export function golomb(parameter: unknown): Code {
  const b = checkParameter("golomb", parameter, 1, MAX_U64);
  const remainder = minimalBinary(b);
  const mostZeros = Number(divide(MAX_U64, b));
  return {
    family: "golomb",
    parameter: b,
    largest: MAX_U64,
    read: (input) => add(multiply(input.unary(mostZeros), b), remainder.read(input)),
    write(output, value) {
      const quotient = divide(value, b);
      output.unary(Number(quotient));
      remainder.write(output, subtract(value, multiply(quotient, b)));
    },
  };
}

export function expGolomb(parameter: unknown): Code {
  const k = checkParameter("expGolomb", parameter, 0, 63) as number;
  const mostZeros = Math.min(63, 64 - k);
  return {
    family: "expGolomb",
    parameter: k,
    largest: k === 0 ? MAX_SUCCESSOR : MAX_U64,
    read: (input) => join(readBelowLeadingOne(input, input.unary(mostZeros)), k, input.field(k)),
    write(output, value) {
      gamma.write(output, highBits(value, k));
      output.field(lowBits(value, k), k);
    },
  };
}

// In VByte every group but the lowest counts from 1, so that a number has one spelling.
const MORE = 0x80;
const MOST_VBYTES = 10;

function vbyte(family: string, highFirst: boolean): Code {
  function writeGroups(output: CodeOutput, value: Int, lowest: boolean): void {
    const group = lowBits(value, 7) as number;
    const above = highBits(value, 7);
    if (!highFirst) output.field(above ? group | MORE : group, 8);
    if (above) writeGroups(output, subtract(above, 1), false);
    if (highFirst) output.field(lowest ? group : group | MORE, 8);
  }
  return {
    family,
    largest: MAX_U64,
    isWholeBytes: true,
    read(input) {
      let byte = input.field(8) as number;
      let value: Int = byte & ~MORE;
      for (let count = 1; byte & MORE; count++) {
        if (count === MOST_VBYTES) input.overflow();
        byte = input.field(8) as number;
        const group = byte & ~MORE;
        value = highFirst ? join(add(value, 1), 7, group) : join(group + 1, 7 * count, value);
      }
      return value;
    },
    write: (output, value) => writeGroups(output, value, true),
  };
}

export const vbyteBe: Code = /* @__PURE__ */ vbyte("vbyteBe", true);
export const vbyteLe: Code = /* @__PURE__ */ vbyte("vbyteLe", false);

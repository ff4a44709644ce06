import { toByteView } from "../bits/bit-slice";
import { type RangeSum, rangeSumOf, withRangeSum } from "../codec/range-sum";
import { BitwrightError } from "../errors";
import { show } from "../failure";
import { isWhole } from "../values";
import { makeRegister } from "./register";

/** A CRC as catalogues give it. With `bigint` values it can be of any width, and gives a `bigint`. */
export interface CrcParameters<N extends number | bigint = number> {
  /** In bits: up to 53 with `number` values. */
  readonly width: number;
  /** The polynomial, without its top bit and not reflected. */
  readonly poly: N;
  /** The register before the first byte, not reflected. Default 0. */
  readonly init?: N;
  /** Whether each byte goes in lowest bit first. Default false. */
  readonly reflectIn?: boolean;
  /** Whether the register is reflected at the end. Default false. */
  readonly reflectOut?: boolean;
  /** What the result is XORed with. Default 0. */
  readonly xorOut?: N;
}

function reflect(value: bigint, width: number): bigint {
  return BigInt(`0b${[...value.toString(2).padStart(width, "0")].reverse().join("")}`);
}

/**
 * Makes a CRC function.
 *
 * @example `const modbus = crc({ width: 16, poly: 0x8005, init: 0xffff, reflectIn: true, reflectOut: true })`
 */
export function crc<N extends number | bigint = number>(
  parameters: CrcParameters<N>,
): (bytes: Uint8Array) => N extends bigint ? bigint : number {
  const { width, reflectIn = false, reflectOut = false } = parameters;
  const isBig = typeof parameters.poly === "bigint";
  if (!isWhole(width, 1, isBig ? undefined : 53)) {
    throw new BitwrightError(
      "definition",
      `crc: the width cannot be ${show(width)}; give 1 to 53, or a bigint poly for more`,
    );
  }
  const [poly, init, xorOut] = (["poly", "init", "xorOut"] as const).map((name) => {
    const value = parameters[name] ?? (name === "poly" ? undefined : 0);
    if ((typeof value === "bigint" || isWhole(value)) && BigInt(value) >> BigInt(width) === 0n)
      return BigInt(value);
    throw new BitwrightError(
      "definition",
      `crc: ${name} is ${show(value)}; give an unsigned value of ${width} bits`,
    );
  });
  const size = Math.max(width, 32);
  const place = (value: bigint): bigint =>
    reflectIn ? reflect(value, width) : value << BigInt(size - width);
  const register = makeRegister(size, place(poly), place(init), reflectIn);
  const shift = reflectIn ? 0 : size - width;
  const mask = Number(xorOut);
  const sum: RangeSum = (bytes, start, end) => {
    const state = register(bytes, start, end);
    if (typeof state === "number" && !isBig && reflectIn === reflectOut)
      return ((state >>> shift) ^ mask) >>> 0;
    const aligned = BigInt(state) >> BigInt(shift);
    const result = (reflectIn === reflectOut ? aligned : reflect(aligned, width)) ^ xorOut;
    return isBig ? result : Number(result);
  };
  const ofWhole = (input: Uint8Array): unknown => {
    const bytes = toByteView(input);
    return sum(bytes, 0, bytes.length);
  };
  return withRangeSum(ofWhole, sum) as (bytes: Uint8Array) => N extends bigint ? bigint : number;
}

let standard: RangeSum | undefined;

function crc32OfRange(bytes: Uint8Array, start: number, end: number): number {
  standard ??= rangeSumOf(
    crc({
      width: 32,
      poly: 0x04c11db7,
      init: 0xffffffff,
      reflectIn: true,
      reflectOut: true,
      xorOut: 0xffffffff,
    }),
  )!;
  return standard(bytes, start, end) as number;
}

/** The CRC-32 of Ethernet, PNG, zip and gzip. */
export function crc32(bytes: Uint8Array): number {
  const view = toByteView(bytes);
  return crc32OfRange(view, 0, view.length);
}

withRangeSum(crc32, crc32OfRange);

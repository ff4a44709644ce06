// What an integer can be decides how it is held, and which of JavaScript's operators are exact on it.
import type { IntegerType, Range } from "./model";

const SAFE = BigInt(Number.MAX_SAFE_INTEGER);
/** Stands for no bound, so that the bounds themselves stay small. */
const HUGE = 1n << 256n;

const least = (values: readonly bigint[]): bigint => values.reduce((a, b) => (b < a ? b : a));
const greatest = (values: readonly bigint[]): bigint => values.reduce((a, b) => (b > a ? b : a));
const bounded = (value: bigint): bigint => (value > HUGE ? HUGE : value < -HUGE ? -HUGE : value);
const magnitudeOf = ({ min, max }: Range): bigint => greatest([-min, max]);

export const isWithin = (range: Range, outer: Range): boolean =>
  range.min >= outer.min && range.max <= outer.max;

export const isSafe = (range: Range): boolean => isWithin(range, { min: -SAFE, max: SAFE });

export const mayBeZero = ({ min, max }: Range): boolean => min <= 0n && max >= 0n;

/** The integers from the least to the greatest of `values`. */
export function spanning(...values: bigint[]): IntegerType {
  const range = { min: bounded(least(values)), max: bounded(greatest(values)) };
  return { is: "integer", ...range, form: isSafe(range) ? "number" : "bigint" };
}

export function ofWidth(bits: number, isSigned: boolean): IntegerType {
  const count = 1n << BigInt(bits);
  return isSigned ? spanning(-count / 2n, count / 2n - 1n) : spanning(0n, count - 1n);
}

export const INT32 = ofWidth(32, true);
export const UINT32 = ofWidth(32, false);
export const SAFE_INTEGER = spanning(-SAFE, SAFE);
/** No input is longer. */
export const LENGTH = ofWidth(40, false);

export const onlyValueOf = ({ min, max }: Range): bigint | undefined =>
  min === max && min < HUGE && min > -HUGE ? min : undefined;

function floorOf(a: bigint, b: bigint): bigint {
  return a / b - (a % b !== 0n && a < 0n !== b < 0n ? 1n : 0n);
}

/** Enough to take any bounded value to 0, or past the bound. */
const shiftOf = (amount: bigint): bigint => least([greatest([amount, 0n]), 512n]);

/** A missing bound, moved so far out that no shift or division brings it back. */
const opened = ({ min, max }: Range): Range => ({
  min: min === -HUGE ? -(HUGE ** 4n) : min,
  max: max === HUGE ? HUGE ** 4n : max,
});

const EXACT: Record<string, (a: bigint, b: bigint) => bigint> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": floorOf,
  "%": (a, b) => a - b * floorOf(a, b),
  "<<": (a, b) => a << shiftOf(b),
  ">>": (a, b) => a >> shiftOf(b),
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
};

/** The range of `left operator right`. */
export function rangeOf(operator: string, left: Range, right: Range): IntegerType {
  const [a, b] = [opened(left), opened(right)];
  const corners = (): IntegerType =>
    spanning(...[a.min, a.max].flatMap((x) => [b.min, b.max].map((y) => EXACT[operator](x, y))));
  const isDivision = operator === "/" || operator === "%";
  if (a.min === a.max && b.min === b.max && !(isDivision && mayBeZero(b))) return corners();
  if (operator === "/" && mayBeZero(b))
    return spanning(a.min < 0n || b.min < 0n ? -magnitudeOf(a) : 0n, magnitudeOf(a));
  if (operator === "%") return spanning(least([0n, b.min + 1n]), greatest([0n, b.max - 1n]));
  if (!"&|^".includes(operator)) return corners();
  const masks = [a, b].filter(({ min }) => min >= 0n).map(({ max }) => max);
  if (operator === "&" && masks.length) return spanning(0n, least(masks));
  const ones = (1n << BigInt(greatest([magnitudeOf(a), magnitudeOf(b)]).toString(2).length)) - 1n;
  return spanning(masks.length === 2 ? 0n : ~ones, ones);
}

import type { Int } from "./integers";

/** Where a code gets its bits: the input of a read, or a vector's own words. */
export interface CodeInput {
  /** The next `width` bits (0 to 64) as one field in the stream's bit order. */
  field(width: number): Int;
  /** Counts zeros and takes the one that ends them. More than `most` zeros is an {@link overflow}. */
  unary(most: number): number;
  /** Fails because the bits so far spell a number too large for the code. */
  overflow(): never;
}

/** Where a code puts its bits. */
export interface CodeOutput {
  /** Writes `value`, which fits `width` bits (0 to 64), as one field. */
  field(value: Int, width: number): void;
  /** Writes `zeros` zeros and a one. */
  unary(zeros: number): void;
}

/** One integer code with its parameter, apart from where its bits live. */
export interface Code {
  readonly family: string;
  readonly parameter?: Int;
  readonly largest: Int;
  readonly isWholeBytes?: boolean;
  /** May return more than `largest`; {@link decode} checks. */
  read(input: CodeInput): Int;
  /** `value` is from 0 to `largest`. */
  write(output: CodeOutput, value: Int): void;
}

/** The code as a program would spell it, such as `zeta(3)`. */
export function nameOf({ family, parameter }: Code): string {
  return parameter === undefined ? family : `${family}(${parameter})`;
}

/** Whether `value` is past the largest of the code. Comparing a number with a bigint is slow, and here needless. */
export function exceeds({ largest }: Code, value: Int): boolean {
  return (typeof value === "bigint" || typeof largest === "number") && value > largest;
}

export function decode(code: Code, input: CodeInput): Int {
  const value = code.read(input);
  return exceeds(code, value) ? input.overflow() : value;
}

/** The key under which a code's type holds the code. */
export const CODE: unique symbol = /* @__PURE__ */ Symbol.for("bitwright.code");

/** An output that only counts. */
export class BitCounter implements CodeOutput {
  bits = 0;

  field(_value: Int, width: number): void {
    this.bits += width;
  }

  unary(zeros: number): void {
    this.bits += zeros + 1;
  }
}

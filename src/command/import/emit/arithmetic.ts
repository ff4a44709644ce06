// Integer operators, each in the plainest form that is exact for all that its operands can be.
import type { Range } from "../model/model";
import { INT32, isWithin, mayBeZero, UINT32 } from "../model/ranges";
import { atom, binary, type Code } from "./code";
import type { Output } from "./output";

export interface Operand extends Range {
  readonly code: Code;
}

const powerOfTwo = ({ code }: Operand): Code => binary(atom("2"), "**", code);
const floored = (a: Code, b: Code): Code => atom(`Math.floor(${binary(a, "/", b).text})`);
const isPlainDivision = (a: Range, b: Range): boolean => a.min >= 0n && b.min > 0n;

export function onBigints(output: Output, operator: string, a: Operand, b: Operand): Code {
  if ((operator !== "/" && operator !== "%") || isPlainDivision(a, b))
    return binary(a.code, operator, b.code);
  return atom(output.helper(operator === "/" ? "div" : "mod", a.code.text, b.code.text));
}

/** None if numbers cannot do it, as their bitwise operators keep 32 bits. */
export function onNumbers(
  output: Output,
  operator: string,
  a: Operand,
  b: Operand,
  result: Range,
): Code | undefined {
  const plain = binary(a.code, operator, b.code);
  const isShortShift = isWithin(b, { min: 0n, max: 31n });
  switch (operator) {
    case "/":
      return b.min > 0n ? floored(a.code, b.code) : onBigints(output, operator, a, b);
    case "*":
      // Zero times a negative number would be -0.
      return (mayBeZero(a) && b.min < 0n) || (mayBeZero(b) && a.min < 0n)
        ? binary(plain, "+", atom("0"))
        : plain;
    case "<<":
      return isShortShift && isWithin(result, INT32) ? plain : binary(a.code, "*", powerOfTwo(b));
    case ">>":
      if (isShortShift && isWithin(a, INT32)) return plain;
      return isShortShift && isWithin(a, UINT32)
        ? binary(a.code, ">>>", b.code)
        : floored(a.code, powerOfTwo(b));
    case "&":
    case "|":
    case "^":
      if (isWithin(result, INT32)) return plain;
      return isWithin(result, UINT32) ? binary(plain, ">>>", atom("0")) : undefined;
    default:
      return onBigints(output, operator, a, b);
  }
}

// Pieces of TypeScript that know how tightly they bind, so that they get only the brackets that a reader would want.

export interface Code {
  readonly text: string;
  /** Its outermost operator; none for a name, a literal or a call. */
  readonly operator?: string;
  /** What says the opposite without a `!`. */
  readonly opposite?: Code;
}

const LEVELS = [
  ["?"],
  ["||"],
  ["&&"],
  ["|"],
  ["^"],
  ["&"],
  ["===", "!=="],
  ["<", "<=", ">", ">=", "as"],
  ["<<", ">>", ">>>"],
  ["+", "-"],
  ["*", "/", "%"],
  ["**"],
  ["unary"],
];

/** Few readers know where these stand among the others. */
const OBSCURE = ["|", "^", "&", "<<", ">>", ">>>", "as", "%"];

/** A longer condition or choice takes several lines. */
const LONGEST = 80;

const levelOf = (operator: string | undefined): number =>
  operator ? LEVELS.findIndex((level) => level.includes(operator)) : LEVELS.length;

export const atom = (text: string): Code => ({ text });

/** The text of `code` where a dot or a sign is put beside it. */
export const tight = ({ text, operator }: Code): string => (operator ? `(${text})` : text);

export const unary = (sign: string, operand: Code): Code => ({
  text: sign + tight(operand),
  operator: "unary",
});

export function binary(left: Code, operator: string, right: Code): Code {
  function side(code: Code, isRight: boolean): string {
    const inner = code.operator;
    if (!inner || (inner === "unary" && operator !== "**")) return code.text;
    if (inner === operator && !isRight && /^(&&?|\|\|?|[-+*^])$/.test(inner)) return code.text;
    const isObscure =
      OBSCURE.includes(inner) || OBSCURE.includes(operator) || (inner === "&&" && operator === "||");
    const isChained = levelOf(inner) === levelOf(operator) && (isRight || !/[-+]/.test(inner));
    return isObscure || isChained || levelOf(inner) < levelOf(operator) ? `(${code.text})` : code.text;
  }
  const [before, after] = [side(left, false), side(right, true)];
  const isLong = (operator === "&&" || operator === "||") && before.length + after.length > LONGEST;
  const text = `${before} ${operator}${isLong ? `\n  ${after.replaceAll("\n", "\n  ")}` : ` ${after}`}`;
  return { text, operator, opposite: operator === "===" ? binary(left, "!==", right) : undefined };
}

export const negated = (code: Code): Code => code.opposite ?? unary("!", code);

export function ternary(test: Code, yes: Code, no: Code): Code {
  const inner = (code: Code): string =>
    code.operator === "?" || code.operator === "as" ? tight(code) : code.text;
  const parts = [inner(test), `? ${inner(yes)}`, `: ${no.operator === "?" ? no.text : inner(no)}`];
  const isLong = parts.join(" ").length > LONGEST;
  return {
    text: isLong ? parts.map((part) => part.replaceAll("\n", "\n  ")).join("\n  ") : parts.join(" "),
    operator: "?",
  };
}

export const asserted = (code: Code, type: string): Code => ({
  text: `${code.operator === "as" ? code.text : tight(code)} as ${type}`,
  operator: "as",
});

// The expressions of a member, typed and checked against what their keys take.
import { refuse } from "../fault";
import type { Expression } from "../parse/syntax";
import {
  type Case,
  isRead,
  type Member,
  type ReadMember,
  type Struct,
  type Term,
  type ValueType,
} from "./model";
import { integerTerm, operation, type Typing } from "./typing";
import { describeType, isNumeric } from "./value-types";

function suits(given: ValueType, wanted: ValueType): boolean {
  if (given.is === "any" || wanted.is === "any") return true;
  if (given.is === "union") return given.of.some((each) => suits(each, wanted));
  if (given.is === "enum" && wanted.is === "enum") return given.of === wanted.of;
  if (given.is === "list" && wanted.is === "list") return suits(given.item, wanted.item);
  return wanted.is === "float" ? isNumeric(given) : given.is === wanted.is;
}

/** Each parameter of the struct that a case reads, with what it is given. */
export function argumentsOf(typing: Typing, { member, choice, content }: Case): [Member, Term][] {
  if (content.is !== "struct") return [];
  return choice.type!.args.map((argument, index) => {
    const [parameter, term] = [content.of.members[index], typing.termOf(argument, member)];
    const wanted = typing.typeOf(parameter);
    if (!suits(term.type, wanted))
      refuse(
        argument.place,
        `${parameter.id} is ${describeType(wanted)}, but is given ${describeType(term.type)}`,
      );
    return [parameter, term];
  });
}

/** Whether a switch on `on` takes the case with `key`. */
export const matchOf = (typing: Typing, on: Expression, key: Expression, where: Member | Struct): Term =>
  operation("==", [typing.termOf(on, where), typing.termOf(key, where)], key.place);

/** What has to be true of each value that a member reads. */
export function checksOf(typing: Typing, member: ReadMember): Term[] {
  const { eq, min, max, expr, anyOf } = member.spec.valid;
  const compared = (operator: string, bound: Expression): Term =>
    operation(operator, [typing.itemTerm(member), typing.termOf(bound, member)], bound.place);
  return [
    eq && compared("==", eq),
    min && compared(">=", min),
    max && compared("<=", max),
    anyOf?.map((each) => compared("==", each)).reduce((a, b) => operation("or", [a, b], member.place)),
    expr && typing.termOf(expr, member, "boolean"),
  ].filter((check) => check !== undefined);
}

/** All that is computed to get a member, but for the stream that it points into. */
export function termsOf(typing: Typing, member: Member): Term[] {
  if (member.role === "parameter") return [];
  const { spec } = member;
  const typed = (wanted: ValueType["is"] | undefined, ...all: (Expression | undefined)[]): Term[] =>
    all.flatMap((each) => (each ? typing.termOf(each, member, wanted) : []));
  const terms = [
    ...typed("boolean", spec.condition, spec.until),
    ...typed("integer", spec.size, spec.count, spec.pos),
    ...typed(undefined, spec.value, ...(spec.process?.args ?? [])),
  ];
  if (!isRead(member)) return terms;
  if (spec.switchOn) terms.push(...typed(undefined, spec.switchOn));
  for (const each of member.cases) {
    if (each.choice.key) terms.push(matchOf(typing, spec.switchOn!, each.choice.key, member).args[1]);
    terms.push(...argumentsOf(typing, each).map(([, term]) => term));
  }
  return [...terms, ...checksOf(typing, member)];
}

export const streamOf = (typing: Typing, member: Member): Term | undefined =>
  isRead(member) && member.spec.io ? typing.termOf(member.spec.io, member, "stream") : undefined;

export const termsWithStreamOf = (typing: Typing, member: Member): Term[] =>
  termsOf(typing, member).concat(streamOf(typing, member) ?? []);

/** How many bytes the read has passed: a size, all that were left, or a number that only the read can tell. */
export type Passed = Term | "all" | "unknown";

/** What it has passed of a member once it has one item, or has cut out the bytes for that. */
export function passedBy(typing: Typing, member: ReadMember): Passed {
  const { size, sizeEos } = member.spec;
  if (member.cases.every(({ isBounded }) => isBounded) && (size ?? sizeEos))
    return size ? typing.termOf(size, member) : "all";
  const bits = member.spec.switchOn ? undefined : typing.bitsOfCase(member.cases[0]);
  return bits === undefined || bits % 8n ? "unknown" : integerTerm(bits / 8n);
}

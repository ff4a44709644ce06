// A switch between types, as a `oneOf`.
import { type Case, isOpenSwitch, isOperation, partsOf, type ReadMember, type Term } from "../model/model";
import { isWithin } from "../model/ranges";
import { matchOf } from "../model/terms";
import { constantOf } from "../model/typing";
import { fieldNameOf } from "./amounts";
import { formOf, Printer } from "./expression";
import { unionOf } from "./output";
import type { Stack } from "./stack";
import { bracketed } from "./text";

const isLiteral = (term: Term): boolean =>
  partsOf(term).every(
    (part) => part.is === "literal" || part.is === "enumMember" || isOperation(part, "list"),
  );

/** Whether a key means the same as the name of a property. */
const isPropertyName = (key: Term): boolean =>
  key.is === "literal" && typeof key.value === "string"
    ? !/^(__proto__|-?\d+)$/.test(key.value)
    : constantOf(key) !== undefined;

const propertyOf = (key: string): string =>
  /^"([a-z]\w*)"$/i.exec(key)?.[1] ?? (/^["\d]/.test(key) ? key : `[${key}]`);

export function setSwitch(stack: Stack, member: ReadMember, stackOf: (each: Case) => Stack): void {
  const { output } = stack;
  const { typing } = output.analysis;
  const on = member.spec.switchOn!;
  const tag = typing.termOf(on, member);
  const form = formOf(tag.type) === "number" ? "number" : "bigint";
  const arms: { key: string; isName: boolean; inner: Stack }[] = [];
  const seen = new Set<bigint | string>();
  for (const each of member.cases) {
    if (!each.choice.key) continue;
    const match = matchOf(typing, on, each.choice.key, member);
    const key = match.args[1];
    const text = isLiteral(key)
      ? new Printer(output, stack).inForm(key, form).text
      : stack.callback(match, { first: ["value"], isNested: true });
    // The library refuses a case that can never be taken.
    const isOutOfRange =
      "min" in key.type && "min" in tag.type && isLiteral(key) && !isWithin(key.type, tag.type);
    const identity = (isLiteral(key) ? constantOf(key) : undefined) ?? text;
    if (isOutOfRange || seen.has(identity)) continue;
    seen.add(identity);
    const isName = isLiteral(key) && isPropertyName(key) && form === "number";
    arms.push({ key: text, isName, inner: stackOf(each) });
  }
  const cases =
    arms.every(({ isName }) => isName) && arms.length
      ? bracketed(
          "{",
          arms.map(({ key, inner }) => `${propertyOf(key)}: ${inner.asType()}`),
          "}",
          60,
        )
      : bracketed(
          "[",
          arms.map(({ key, inner }) => `[${key}, ${inner.asType()}]`),
          "]",
          60,
        );
  const fallback = isOpenSwitch(member) ? undefined : stackOf(member.cases.at(-1)!);
  const name = formOf(tag.type) === "either" || tag.type.is === "float" ? undefined : fieldNameOf(stack, tag);
  const chooser = name ?? stack.callback((printer) => printer.inForm(tag, form), { isNested: true });
  const type = output.call(
    "oneOf",
    chooser,
    cases,
    fallback?.asType() ?? output.call("constant", "undefined"),
  );
  stack.setType(
    type,
    unionOf([...arms.map(({ inner }) => inner.valueType), fallback?.valueType ?? "undefined"]),
  );
}

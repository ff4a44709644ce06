// The `@ctx` that hands a struct its parameters and its links.
import { refuse } from "../fault";
import { asksPosition, type Case, partsOf, type ReadMember, type Term, type ValueType } from "../model/model";
import { argumentsOf, passedBy, termsWithStreamOf } from "../model/terms";
import type { Output } from "./output";
import type { Stack } from "./stack";
import { bracketed } from "./text";

/** What each key is given. `null` hides what the context has, and `undefined` counts on it. */
type Bindings = Map<string, { term: Term | null | undefined; type?: ValueType }>;

function bindingsOf({ analysis: { typing, needs }, names }: Output, each: Case): Bindings {
  const bindings: Bindings = new Map();
  if (each.content.is !== "struct") return bindings;
  for (const link of needs.of(each.content.of).given)
    bindings.set(link, { term: needs.linkGivenBy(each, each.content.of, link) });
  for (const [parameter, term] of argumentsOf(typing, each))
    bindings.set(names.of(parameter), { term, type: typing.typeOf(parameter) });
  return bindings;
}

function addBindings(stack: Stack, bindings: Bindings, each: Case, isNested: boolean): void {
  const given = [...bindings].filter(([, { term }]) => term !== undefined);
  if (!given.length) return;
  const callback = stack.callback(
    (printer) => {
      const entries = given.map(
        ([key, { term, type }]) => `${key}: ${term ? printer.as(term, type ?? term.type).text : "undefined"}`,
      );
      return `(${bracketed("{", entries, "}")})`;
    },
    { isNested, passed: each.isBounded ? passedBy(stack.output.analysis.typing, each.member) : undefined },
  );
  stack.add("ctx", callback);
}

/** Whether the member's other callbacks, which lie inside its `@ctx`, read a key that that would replace. */
function hidesOwnKeys(output: Output, member: ReadMember, bindings: Bindings): boolean {
  const { typing } = output.analysis;
  const passed = new Set(member.cases.flatMap((each) => argumentsOf(typing, each).map(([, term]) => term)));
  return termsWithStreamOf(typing, member)
    .filter((term) => !passed.has(term))
    .flatMap(partsOf)
    .some((term) => {
      const key =
        term.is === "link"
          ? term.link
          : term.is === "member" && term.members[0].role === "parameter" && output.names.of(term.members[0]);
      return key && key !== "_io" && term.args[0].is === "self" && bindings.get(key)?.term !== undefined;
    });
}

/** Gives the whole member one context, if that does for every item and case, and tells whether it did. */
export function addSharedContext(stack: Stack, member: ReadMember): boolean {
  const shared: Bindings = new Map();
  for (const each of member.cases) {
    for (const [key, binding] of bindingsOf(stack.output, each)) {
      const isForOne = binding.type !== undefined && member.spec.switchOn !== undefined;
      const differs =
        shared.has(key) &&
        (shared.get(key)!.term?.is ?? shared.get(key)!.term) !== (binding.term?.is ?? binding.term);
      const parts = binding.term ? partsOf(binding.term) : [];
      const moves = parts.some((part) => part.is === "index" || asksPosition(part));
      // What is computed for each item must not be computed for none.
      const mayThrow = binding.type !== undefined && member.spec.repeat !== undefined && parts.length > 2;
      if (isForOne || differs || mayThrow || (moves && (member.spec.repeat ?? member.role === "pointer")))
        return false;
      shared.set(key, binding);
    }
  }
  if (hidesOwnKeys(stack.output, member, shared)) return false;
  addBindings(stack, shared, member.cases[0], false);
  return true;
}

/** Gives the struct that `stack` has as its type its context, inside all that is added later. */
export function addOwnContext(stack: Stack, each: Case): void {
  addBindings(stack, bindingsOf(stack.output, each), each, true);
  if (
    each.isBounded &&
    (stack.looksAt.has("size") || stack.looksAt.has("left") || (stack.isLocated && each.member.spec.process))
  )
    refuse(
      each.member.place,
      "these arguments cannot look at _io, as they are computed inside the struct's own stream",
    );
  stack.nest();
}

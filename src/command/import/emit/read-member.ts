// The decorators of a field or a pointer: its item, then the list of those, its place, and its condition.
import { refuse } from "../fault";
import { type Case, isOpenSwitch, isOperation, type ReadMember } from "../model/model";
import { checksOf, passedBy } from "../model/terms";
import { amountOf, fieldNameOf, optionsText } from "./amounts";
import { setContent } from "./content";
import { addOwnContext, addSharedContext } from "./context";
import { itemReadsToEnd } from "./ending";
import { formOf, Printer } from "./expression";
import { addSize, frame } from "./framing";
import { listOf, type Output } from "./output";
import { Stack } from "./stack";
import { setSwitch } from "./switch";

function addChecks(stack: Stack, member: ReadMember): void {
  const { output } = stack;
  const { typing } = output.analysis;
  const passed = passedBy(typing, member);
  const itemType = typing.itemTypeOf(member);
  if (member.spec.valid.inEnum && !member.enum) refuse(member.place, "in-enum needs an enum");
  for (const check of checksOf(typing, member)) {
    const [left, right] = isOperation(check, "==") ? check.args : [];
    const isConstant = right?.is === "literal" || right?.is === "enumMember";
    if (left?.is === "item" && isConstant && formOf(itemType) !== "either")
      stack.add("assertEq", new Printer(output, stack).inForm(right, formOf(itemType)).text);
    else stack.add("assert", stack.callback(check, { first: ["value", output.typeText(itemType)], passed }));
  }
}

function itemOf(output: Output, member: ReadMember, notes: Set<string>, hasContext: boolean): Stack {
  const { spec, cases } = member;
  const stack = new Stack(
    output,
    member.owner,
    member,
    spec.repeat !== undefined || member.role === "pointer",
  );
  const isSizeShared =
    spec.switchOn !== undefined &&
    !spec.process &&
    spec.padRight === undefined &&
    cases.every(({ isBounded, terminator }) => isBounded && !terminator);
  function fill(inner: Stack, each: Case): Stack {
    setContent(inner, each);
    if (!hasContext && each.content.is === "struct") addOwnContext(inner, each);
    if (!isSizeShared) frame(inner, each, notes);
    return inner;
  }
  if (!spec.switchOn) fill(stack, cases[0]);
  else setSwitch(stack, member, (each) => fill(new Stack(output, member.owner, member, true), each));
  if (isSizeShared) addSize(stack, member, "byteLength", notes);
  addChecks(stack, member);
  return stack;
}

function addRepeat(stack: Stack, item: Stack, member: ReadMember, notes: Set<string>): void {
  const { typing } = stack.output.analysis;
  const { count, until } = member.spec;
  // The first such item takes all, and any others get nothing.
  if (itemReadsToEnd(member)) item.nest().add("allBut", "0");
  stack.setType(stack.output.call("array", item.asType()), listOf(item.valueType));
  if (count) {
    const { text, options } = amountOf(stack, typing.termOf(count, member), "count", notes);
    stack.add("count", text, optionsText(options));
  } else if (until) {
    const type = stack.output.typeText(typing.itemTypeOf(member));
    stack.add("until", stack.callback(typing.termOf(until, member), { first: ["value", type] }));
  } else stack.add("readAll");
}

function addPointer(stack: Stack, member: ReadMember, notes: Set<string>): void {
  const { typing, streams } = stack.output.analysis;
  const { pos, io } = member.spec;
  const target = streams.targetOf(member);
  const takesNothing = member.cases.every((each) => typing.bitsOfCase(each) === 0n);
  if (!pos && !takesNothing && target) refuse(io!.place, "an instance in another stream needs a pos");
  const { text, options } = pos
    ? amountOf(stack, typing.termOf(pos, member), "offset", notes)
    : {
        text: takesNothing ? "0" : stack.callback((printer) => printer.ownPosition("io.pos", member.place)),
        options: [],
      };
  const from = target ? [`from: ${target === "input" ? '"input"' : stack.callback(target)}`] : [];
  stack.add("at", text, optionsText([...options, ...from])).add("deferred");
}

export function addCondition(stack: Stack, member: ReadMember): void {
  const { typing, streams } = stack.output.analysis;
  if (!member.spec.condition) return;
  const test = typing.termOf(member.spec.condition, member);
  const asksIfLeft = isOperation(test, "not") && streams.asksOwn(test.args[0], "io.eof", member.owner);
  // `update()` sets a named flag from whether the value is there.
  const tellsOfFlag = member.role === "field" && !isOpenSwitch(member) && stack.member === member;
  if (asksIfLeft && member.role === "field") stack.add("ifLeft");
  else stack.add("cond", (tellsOfFlag && fieldNameOf(stack, test)) || stack.callback(test));
}

export function stackOfRead(output: Output, member: ReadMember, notes: Set<string>): Stack {
  // No refusal, as the branch that asks for it may never be taken.
  const unread = member.role === "field" && output.analysis.ordering.unreadNeededBy(member);
  if (unread)
    output.warn(member.place, `${member.id} uses ${unread.id}, which has no value yet at that point`);
  const stack = Stack.outermost(output, member.owner, member);
  const value = new Stack(output, member.owner, member, member.role === "pointer");
  const item = itemOf(output, member, notes, addSharedContext(stack, member));
  if (member.spec.repeat) addRepeat(value, item, member, notes);
  else value.absorb(item);
  if (member.role === "pointer") {
    // Inside the target, positions are those of the stream that it lies in.
    if (!output.analysis.streams.targetOf(member)) {
      if (value.isLocated) value.nest();
    } else if (
      item.isLocated
        ? member.spec.repeat || stack.passed
        : value.isLocated && (member.spec.until ?? stack.passed)
    )
      refuse(
        member.place,
        "this use of _io, in an instance that lies in another stream, cannot be translated",
      );
    addPointer(stack, member, notes);
  }
  addCondition(stack, member);
  return stack.absorb(value);
}

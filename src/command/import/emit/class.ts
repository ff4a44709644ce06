// A struct as a class.
import { ALIGNED, eachPhase, type Phases } from "../model/alignment";
import {
  asksStream,
  isRead,
  type Link,
  mayBeAbsent,
  type Member,
  partsOf,
  type ReadMember,
  type Struct,
  type ValueMember,
} from "../model/model";
import { termsOf } from "../model/terms";
import { selfTerm } from "../model/typing";
import { atom, type Code, ternary } from "./code";
import { hasSizedForm, leavesBytes } from "./ending";
import { Printer } from "./expression";
import { orderDecorators } from "./orders";
import type { Output } from "./output";
import { addCondition, stackOfRead } from "./read-member";
import { Stack } from "./stack";
import { bracketed, comment, hex, indented, quoted, WIDTH } from "./text";

/** The lines of one member of a class. */
type Block = string[];

function declare(stack: Stack, declaration: string, above: Block = []): Block {
  const parts = [...stack.asDecorators(), `${declaration};`];
  const line = parts.join(" ");
  const [name, union] = declaration.split(/(?<=:) /);
  if (declaration.length + 3 > WIDTH && !declaration.includes("("))
    parts.splice(-1, 1, name, ...indented(`${union};`.split(" | ").map((each) => `| ${each}`)));
  return [...above, ...(line.length + 2 <= WIDTH && !line.includes("\n") ? [line] : parts)];
}

/** Blocks of several lines stand apart. */
function classText(head: Block, blocks: readonly Block[]): string {
  const body = blocks.flatMap((block, i) =>
    i && (block.length > 1 || blocks[i - 1].length > 1) ? ["", ...block] : block,
  );
  return body.length ? `${head.join("\n")} {\n${indented(body).join("\n")}\n}` : `${head.join("\n")} {}`;
}

const returning = (text: string): Block => indented([`return ${text};`]);

function magicText(output: Output, bytes: Uint8Array): string {
  const isText = bytes.filter((byte) => byte >= 0x20 && byte < 0x7f).length * 3 > bytes.length * 2;
  const text = String.fromCharCode(...bytes.subarray(0, 256));
  return output.call(
    "magic",
    isText && text.length === bytes.length ? quoted(text) : bracketed("[", Array.from(bytes, hex), "]", 90),
  );
}

class ClassWriter {
  private readonly members: readonly Member[];
  private gaps = 0;

  constructor(
    private readonly output: Output,
    private readonly struct: Struct,
  ) {
    this.members = output.analysis.ordering.membersOf(struct);
  }

  text(): string {
    const { output, struct } = this;
    const { names, analysis } = output;
    const { needs, streams } = analysis;
    const isMain = struct === analysis.structs[0];
    const [hasSubclass, isOwner] = [hasSizedForm(output, struct), streams.ownsStream(struct)];
    const leading = this.members.find(isRead);
    const classMagic = leading && this.isMagic(leading, undefined) ? leading : undefined;
    const parameters = struct.members
      .filter(({ role }) => role === "parameter")
      .map((each) => quoted(names.of(each)));
    const isOrigin = (isOwner && needs.of(struct).isOrigin) || (isMain && needs.isInputHandedOut);
    const head = [
      ...comment([struct.spec.doc, classMagic?.doc].filter(Boolean).join("\n\n")),
      ...orderDecorators(output, struct),
      ...(isMain && parameters.length ? [`@${output.call("needs", ...parameters)}`] : []),
      ...(isOrigin ? [`@${output.use("origin")}`] : []),
      ...(classMagic ? [`@${magicText(output, classMagic.spec.contents!)}`] : []),
      `export class ${names.of(struct)} extends ${output.use("Struct")}`,
    ];
    const endsStream = isOwner && (isMain || struct.uses.length > 0);
    const blocks = [
      ...this.links(),
      ...this.fields(classMagic),
      ...(endsStream ? this.ending() : []),
      ...this.methods(),
    ];
    output.declared.add(struct);
    if (!hasSubclass) return classText(head, blocks);
    const subclassHead = [
      ...comment(`${names.of(struct)}, where it has a size.`),
      ...(needs.of(struct).isOrigin ? [`@${output.use("origin")}`] : []),
      `export class ${names.ofSized(struct)} extends ${names.of(struct)}`,
    ];
    return `${classText(head, blocks)}\n\n${classText(subclassHead, this.ending())}`;
  }

  private computed(
    name: string,
    type: string,
    body: (printer: Printer) => Code | string,
    member?: Member,
  ): Block {
    const stack = Stack.outermost(this.output, this.struct, member);
    stack.setType(this.output.call("computed", stack.callback(body)));
    return declare(
      stack,
      `${name}${member && mayBeAbsent(member) ? "?" : "!"}: ${type}`,
      comment(member?.doc ?? ""),
    );
  }

  private link(link: Link): Block {
    const { output, struct } = this;
    const { type } = output.analysis.typing.linkTerm(selfTerm(struct), link);
    const mayBeSelf = link === "_io" || (link === "_root" && !struct.outer);
    return this.computed(link, output.typeText(type), (printer) => {
      const given = printer.fromContext(link, { type }).text;
      return mayBeSelf ? `${given} ?? ${printer.print(selfTerm(struct)).text}` : given;
    });
  }

  private links(): Block[] {
    const { kept, keepsSize } = this.output.analysis.needs.of(this.struct);
    const size = keepsSize ? [this.computed("_size", "number", (printer) => printer.look("size"))] : [];
    return [...[...kept].sort().map((link) => this.link(link)), ...size];
  }

  /** Whether constant bytes need no field, and can be the magic of the field `next`, or without one of the class. */
  private isMagic(member: Member, next: Member | undefined): boolean {
    const { typing, needs, alignment } = this.output.analysis;
    if (
      member.role !== "field" ||
      !member.spec.contents?.length ||
      member.spec.condition ||
      member.spec.repeat
    )
      return false;
    if (needs.isNamed(member) || alignment.gapBefore(member) !== ALIGNED) return false;
    if (!next)
      return !this.members.slice(0, this.members.indexOf(member)).some(({ role }) => role !== "parameter");
    const looksAround = termsOf(typing, next).flatMap(partsOf).some(asksStream);
    return next.role === "field" && !next.spec.condition && !next.spec.contents && !looksAround;
  }

  private fields(classMagic: Member | undefined): Block[] {
    const { output } = this;
    const { typing, needs, alignment } = output.analysis;
    const stored = this.members.filter(
      (each) => each !== classMagic && (each.role !== "value" || needs.isPositional(each)),
    );
    const blocks = stored.flatMap((member, i): Block[] => {
      const name = output.names.of(member);
      if (!isRead(member)) {
        const type = typing.typeOf(member);
        const body = (printer: Printer): Code =>
          member.role === "value" ? this.valueOf(member, printer) : printer.fromContext(name, { type });
        return [this.computed(name, output.typeText(type), body, member)];
      }
      if (stored[i + 1] && this.isMagic(member, stored[i + 1])) return [];
      const notes = new Set<string>();
      const stack = stackOfRead(output, member, notes);
      const before = stored[i - 1];
      if (before && this.isMagic(before, member))
        stack.attributes.unshift(magicText(output, (before as ReadMember).spec.contents!));
      const declaration = mayBeAbsent(member)
        ? `${name}?: ${stack.valueType.replace(/ \| undefined$/, "")}`
        : `${name}!: ${stack.valueType}`;
      const above = [...comment(member.doc), ...[...notes].map((note) => `// ${note}`)];
      return [...this.gap(alignment.gapBefore(member), member), declare(stack, declaration, above)];
    });
    const end = needs.of(this.struct).keepsEnd
      ? [this.computed("_end", "number", (printer) => printer.look("position"))]
      : [];
    return [...blocks, ...end];
  }

  /** The bits up to the next byte, which are kept so that they write back. */
  private gap(phases: Phases, before?: ReadMember): Block[] {
    if (phases === ALIGNED) return [];
    const stack = new Stack(this.output, this.struct, undefined);
    const [phase, ...others] = eachPhase(phases);
    const width = others.length
      ? stack.callback((printer) => `(-${printer.look("position").text} * 8) & 7`)
      : String(8 - phase);
    stack.setType(this.output.call("bits", width));
    if (before) addCondition(stack, before);
    return [declare(stack, `_gap${++this.gaps}${before?.spec.condition ? "?: number" : ""} = 0`)];
  }

  private ending(): Block[] {
    const { output, struct } = this;
    const rest = (): Block =>
      declare(
        new Stack(output, struct, undefined).setType(output.use("bytes")).add("readAll"),
        "_rest: Uint8Array = new Uint8Array(0)",
      );
    return [
      ...this.gap(output.analysis.alignment.endOf(struct)),
      ...(leavesBytes(output, struct) ? [rest()] : []),
    ];
  }

  private valueOf(member: ValueMember, printer: Printer): Code {
    const { typing } = this.output.analysis;
    const { value, condition } = member.spec;
    const code = printer.as(typing.termOf(value!, member), typing.typeOf(member));
    return condition
      ? ternary(printer.print(typing.termOf(condition, member)), code, atom("undefined"))
      : code;
  }

  private methods(): Block[] {
    const { output, struct } = this;
    const { typing, needs } = output.analysis;
    const getters = struct.members.flatMap((member) => {
      if (member.role !== "value" || needs.isPositional(member)) return [];
      const type = output.typeText(typing.typeOf(member)) + (mayBeAbsent(member) ? " | undefined" : "");
      const { text } = this.valueOf(member, new Printer(output, { struct, member, isGetter: true }));
      return [
        [...comment(member.doc), `get ${output.names.of(member)}(): ${type} {`, ...returning(text), "}"],
      ];
    });
    if (!struct.spec.asText) return getters;
    const { text } = new Printer(output, { struct, isGetter: true }).print(
      typing.termOf(struct.spec.asText, struct),
    );
    return [...getters, ["override toString(): string {", ...returning(text), "}"]];
  }
}

export const classOf = (output: Output, struct: Struct): string => new ClassWriter(output, struct).text();

// Makes a struct of each type, and looks up the types and enums that their members name.
import { type Place, refuse, shown } from "../fault";
import type { Attribute, Choice } from "../parse/attribute";
import type { Description, Order, TypeSpec } from "../parse/description";
import type { Invocation } from "../parse/syntax";
import { unitOf } from "./encodings";
import {
  type Case,
  classesReadBy,
  type Content,
  type Enum,
  fieldsOf,
  type Member,
  type MemberBase,
  type ReadMember,
  settingOf,
  type Struct,
} from "./model";
import { isSafe, spanning } from "./ranges";
import { typeOfContent } from "./value-types";

/** The type that `name` stands for by itself, if it is a number. */
export function numberNamed(name: string, struct: Struct): Content | undefined {
  const [, kind, digits, order] = /^([usfb])([1-9]\d{0,2})(be|le)?$/.exec(name) ?? [];
  const size = Number(digits);
  if (kind === "b")
    return { is: "bits", width: size, order: (order as Order) ?? settingOf(struct, "bitEndian") ?? "be" };
  if (kind === "f")
    return size === 4 || size === 8 ? { is: "float", bytes: size, order: order as Order } : undefined;
  if (![1, 2, 4, 8].includes(size)) return undefined;
  return { is: "integer", bytes: size, isSigned: kind === "s", order: order as Order };
}

export class Structs {
  /** The first is the top type of the file that was asked for. */
  readonly all: Struct[] = [];
  private readonly tops = new Map<string, Struct>();

  constructor(descriptions: readonly Description[]) {
    for (const description of descriptions) {
      const { id, place } = description.top;
      const other = this.tops.get(id);
      if (other) refuse(place, `the id ${id} is also that of ${other.spec.place.file}`);
      this.tops.set(id, this.declare(description.top, description, undefined));
    }
    for (const struct of this.all) this.addMembers(struct);
    this.refuseEndlessTypes();
  }

  private declare(spec: TypeSpec, description: Description, outer: Struct | undefined): Struct {
    const struct: Struct = {
      spec,
      description,
      outer,
      types: new Map(),
      enums: new Map(),
      members: [],
      uses: [],
    };
    this.all.push(struct);
    for (const each of spec.types) struct.types.set(each.id, this.declare(each, description, struct));
    for (const each of spec.enums) {
      const isBig = !each.members.every(({ value }) => isSafe(spanning(value)));
      struct.enums.set(each.id, { spec: each, outer: struct, isBig });
    }
    return struct;
  }

  /** What `pick` finds in the struct at `path`, seen from `from`, from each type around it, and then from outside the file. */
  private find<T>(
    path: readonly string[],
    from: Struct,
    pick: (struct: Struct) => T | undefined,
  ): T | undefined {
    const under = (start: Struct | undefined, names: readonly string[]): T | undefined => {
      const end = names.reduce((struct, name) => struct?.types.get(name), start);
      return end && pick(end);
    };
    for (let scope: Struct | undefined = from; scope; scope = scope.outer) {
      const found =
        under(scope, path) ?? (scope.spec.id === path[0] ? under(scope, path.slice(1)) : undefined);
      if (found) return found;
    }
    return under(this.tops.get(path[0]), path.slice(1));
  }

  structAt(path: readonly string[], from: Struct, place: Place): Struct {
    return (
      this.find(path, from, (struct) => struct) ?? refuse(place, `there is no type ${shown(path.join("::"))}`)
    );
  }

  enumAt(path: readonly string[], from: Struct, place: Place): Enum {
    const found = this.find(path.slice(0, -1), from, ({ enums }) => enums.get(path.at(-1)!));
    return found ?? refuse(place, `there is no enum ${shown(path.join("::"))}`);
  }

  private addMembers(owner: Struct): void {
    const ids = new Set<string>();
    const add = <M extends Member>(member: M): M => {
      if (ids.has(member.id)) refuse(member.place, `${owner.spec.id} has two members called ${member.id}`);
      ids.add(member.id);
      owner.members.push(member);
      return member;
    };
    const baseOf = (spec: Pick<Attribute, "doc" | "place" | "enum">, id: string): MemberBase => ({
      owner,
      id,
      doc: spec.doc,
      place: spec.place,
      enum: spec.enum && this.enumAt(spec.enum.path, owner, spec.enum.place),
    });
    for (const spec of owner.spec.params)
      add({ ...baseOf(spec, spec.id), role: "parameter", type: spec.type });
    for (const [index, spec] of owner.spec.seq.entries())
      this.addCases(add({ ...baseOf(spec, spec.id ?? `_unnamed${index}`), role: "field", spec, cases: [] }));
    for (const spec of owner.spec.instances) {
      if (spec.value) add({ ...baseOf(spec, spec.id!), role: "value", spec });
      else this.addCases(add({ ...baseOf(spec, spec.id!), role: "pointer", spec, cases: [] }));
    }
  }

  private addCases(member: ReadMember): void {
    const { spec, cases } = member;
    for (const choice of spec.choices) cases.push(this.caseOf(member, choice));
    const hasExtent = spec.size !== undefined || spec.sizeEos;
    if (hasExtent && cases.every(({ choice }) => choice.key)) cases.push(this.caseOf(member, {}));
    if (!cases.length) refuse(spec.place, "the switch has no cases");
    if (spec.process && !cases.some(({ isBounded }) => isBounded))
      refuse(spec.place, "process needs bytes, a string or a struct, with a size or a terminator");
  }

  private caseOf(member: ReadMember, choice: Choice): Case {
    const { spec } = member;
    const content = this.contentOf(member, choice.type);
    const isZeroEnded = choice.type?.path.join() === "strz" && content.is === "string";
    const terminator =
      spec.terminator ?? (isZeroEnded ? Array<number>(unitOf(content.encoding)).fill(0) : undefined);
    const hasExtent = Boolean(spec.size ?? terminator ?? spec.contents ?? spec.sizeEos);
    const isRun = content.is === "bytes" || content.is === "string";
    if (isRun && !hasExtent) refuse(spec.place, `${member.id} needs a size, size-eos or a terminator`);
    if (spec.contents && content.is !== "bytes") refuse(spec.place, "contents cannot have a type");
    if (member.enum) {
      const type = typeOfContent(content, member.enum);
      if (type.is !== "enum") refuse(spec.place, "only an integer can have an enum");
      member.enum.isBig ||= !isSafe(type);
    }
    const result = {
      member,
      choice,
      content,
      terminator,
      isBounded: hasExtent && (isRun || content.is === "struct"),
    };
    if (content.is === "struct") content.of.uses.push(result);
    return result;
  }

  private contentOf({ owner, spec }: ReadMember, type: Invocation | undefined): Content {
    if (!type) return { is: "bytes" };
    const name = type.path.join("::");
    if (type.isList) refuse(type.place, `only a parameter can have the type ${name}[]; use repeat`);
    let content = numberNamed(name, owner);
    if (name === "str" || name === "strz") {
      const encoding = spec.encoding ?? settingOf(owner, "encoding");
      content = {
        is: "string",
        encoding: encoding ?? refuse(type.place, "a string needs an encoding, here or in meta"),
      };
    }
    content ??= { is: "struct", of: this.structAt(type.path, owner, type.place) };
    const wanted = content.is === "struct" ? content.of.spec.params.length : 0;
    if (type.args.length !== wanted)
      refuse(type.place, `${name} has ${wanted} parameters, but is given ${type.args.length}`);
    if ("bytes" in content && content.bytes > 1 && !content.order && !settingOf(owner, "endian"))
      refuse(type.place, `${name} needs a byte order: ${name}be, ${name}le, or endian in meta`);
    return content;
  }

  /** Files may import each other, but types that always hold each other could never be read. */
  private refuseEndlessTypes(): void {
    const finite = new Set<Struct>();
    const visit = (struct: Struct, way: readonly Struct[]): void => {
      if (finite.has(struct)) return;
      for (const field of fieldsOf(struct)) {
        if (field.spec.condition || field.spec.repeat || field.spec.switchOn) continue;
        for (const inner of classesReadBy(field)) {
          const round = [...way.slice(way.indexOf(inner)), inner].map(({ spec }) => spec.id);
          if (way.includes(inner))
            refuse(field.place, `the types go round without an end: ${round.join(" holds ")}`);
          visit(inner, [...way, inner]);
        }
      }
      finite.add(struct);
    };
    for (const struct of this.all) visit(struct, [struct]);
  }
}

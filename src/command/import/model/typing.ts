// Gives members and expressions their types, each when it is first asked for, as they refer to each other in any order.
import { type Place, refuse, shown } from "../fault";
import type { Attribute } from "../parse/attribute";
import type { Expression, Syntax, TypeName } from "../parse/syntax";
import {
  addReachable,
  type Case,
  classesOf,
  classesReadBy,
  type Content,
  fieldsOf,
  isOperation,
  isRead,
  type Link,
  type Member,
  needsByte,
  type ReadMember,
  type Struct,
  type Term,
  topOf,
  type ValueType,
} from "./model";
import { typeOfMethod, typeOfOperator } from "./operations";
import { LENGTH, onlyValueOf, spanning } from "./ranges";
import { numberNamed, type Structs } from "./structs";
import {
  ANY,
  BYTES,
  commonTo,
  describeType,
  eitherOf,
  enumType,
  FLOAT,
  isNumeric,
  STREAM,
  STRING,
  structType,
  typeOfContent,
} from "./value-types";

/** Where an expression stands. */
interface Scope {
  readonly struct: Struct;
  readonly member: Member | undefined;
  readonly expression: Expression;
  readonly place: Place;
}

const NAMED_TYPES = new Map<string, ValueType>([
  ["bool", { is: "boolean" }],
  ["str", STRING],
  ["bytes", BYTES],
  ["io", STREAM],
  ["any", ANY],
  ["struct", structType()],
]);

export const integerTerm = (value: bigint, radix?: string): Term => ({
  is: "literal",
  value,
  radix,
  type: spanning(value),
  args: [],
});

export const selfTerm = (struct: Struct): Term => ({ is: "self", type: structType(struct), args: [] });

/** The value of an integer or enum that is the same for every input. */
export const constantOf = ({ type }: Term): bigint | undefined =>
  type.is === "integer" || type.is === "enum" ? onlyValueOf(type) : undefined;

export function operation(name: string, args: readonly Term[], place: Place): Term {
  const types = args.map(({ type }) => type);
  const type = typeOfOperator(name, types);
  if (!type) refuse(place, `${name} cannot be applied to ${types.map(describeType).join(" and ")}`);
  const value = name === "negate" && args[0].is === "literal" ? args[0].value : undefined;
  if (typeof value === "bigint") return { ...args[0], type, value: -value } as Term;
  return { is: "operation", name, args, type, place };
}

export class Typing {
  private readonly terms = new Map<Expression, Term>();
  private readonly parents = new Map<Struct, ValueType>();
  private readonly pending = new Set<Expression>();
  private readonly sizes = new Map<Struct, bigint | undefined>();
  /** The structs that reading the top type of some file can lead to. */
  private readonly reachable: Set<Struct>;

  constructor(private readonly structs: Structs) {
    this.reachable = addReachable(new Set(structs.all.filter(({ outer }) => !outer)));
  }

  /** The term of an expression in `where`, which has to be of the kind `wanted` if that is given. */
  termOf(expression: Expression, where: Member | Struct, wanted?: ValueType["is"]): Term {
    const { syntax, place } = expression;
    let term = this.terms.get(expression);
    if (!term) {
      if (this.pending.has(expression)) refuse(place, "this expression depends on itself");
      this.pending.add(expression);
      const scope =
        "role" in where ? { struct: where.owner, member: where } : { struct: where, member: undefined };
      this.terms.set(expression, (term = this.infer(syntax, { ...scope, expression, place })));
    }
    if (wanted && term.type.is !== wanted)
      refuse(
        place,
        `this is ${describeType(term.type)}, where ${wanted === "integer" ? "an" : "a"} ${wanted} is needed`,
      );
    return term;
  }

  /** What a member reads each time. */
  itemTypeOf(member: ReadMember): ValueType {
    return eitherOf(member.cases.map(({ content }) => typeOfContent(content, member.enum)));
  }

  typeOf(member: Member): ValueType {
    if (isRead(member)) {
      const item = this.itemTypeOf(member);
      return member.spec.repeat ? { is: "list", item } : item;
    }
    const type =
      member.role === "value"
        ? this.termOf(member.spec.value!, member).type
        : member.type
          ? this.typeNamed(member.type, member.owner, member.place)
          : BYTES;
    if (!member.enum) return type;
    if (type.is === "list" && type.item.is === "integer")
      return { is: "list", item: enumType(member.enum, type.item) };
    if (type.is !== "integer") refuse(member.place, "only an integer can have an enum");
    return enumType(member.enum, type);
  }

  private typeNamed({ path, isList }: TypeName, from: Struct, place: Place): ValueType {
    if (isList) return { is: "list", item: this.typeNamed({ path, isList: false }, from, place) };
    const name = path.join("::");
    const number = numberNamed(name, from);
    if (number) return typeOfContent(number, undefined);
    return NAMED_TYPES.get(name) ?? structType(this.structs.structAt(path, from, place));
  }

  /** What a use gives its struct as `_parent`. */
  parentGivenBy({ member }: Case): Term | undefined {
    const { parent } = member.spec;
    if (parent === undefined) return selfTerm(member.owner);
    return parent ? this.termOf(parent, member, "struct") : undefined;
  }

  private parentTypeOf(struct: Struct): ValueType {
    let type = this.parents.get(struct);
    if (type) return type;
    // A type that hands its own parent on to itself adds nothing to what that may be.
    const uses = struct.uses.filter(({ member: { owner, spec } }) => owner !== struct || !spec.parent);
    const reached = uses.filter(({ member }) => this.reachable.has(member.owner));
    const types = (reached.length ? reached : uses).flatMap((use) => this.parentGivenBy(use)?.type ?? []);
    this.parents.set(struct, (type = types.length ? eitherOf(types) : structType()));
    return type;
  }

  linkTerm(owner: Term, link: Link): Term {
    const classes = classesOf(owner.type);
    if (link === "_root" && classes.every((each) => !each.outer && !isRecursiveTop(each))) return owner;
    const types = classes.map((each) =>
      link === "_root" ? structType(topOf(each)) : link === "_io" ? STREAM : this.parentTypeOf(each),
    );
    return { is: "link", link, args: [owner], type: eitherOf(types) };
  }

  /** The bits that a case takes, if they are the same for every input. */
  bitsOfCase({ member, content, isBounded }: Case): bigint | undefined {
    const { size, contents } = member.spec;
    if (contents) return BigInt(contents.length * 8);
    if (isBounded) {
      const bytes = size && constantOf(this.termOf(size, member, "integer"));
      return bytes === undefined ? undefined : bytes * 8n;
    }
    return this.bitsOf(content);
  }

  private bitsOf(content: Content): bigint | undefined {
    if (content.is === "struct") return this.bitsOfStruct(content.of);
    if (content.is === "bits") return BigInt(content.width);
    return "bytes" in content ? BigInt(content.bytes * 8) : undefined;
  }

  /** How many items a member reads, if that is the same for every input. */
  timesOf(member: ReadMember): bigint | undefined {
    const { repeat, count } = member.spec;
    return count ? constantOf(this.termOf(count, member, "integer")) : repeat ? undefined : 1n;
  }

  private bitsOfMember(member: Member): bigint | undefined {
    if (!isRead(member) || member.spec.condition) return undefined;
    const times = this.timesOf(member);
    const [bits, ...others] = new Set(member.cases.map((each) => this.bitsOfCase(each)));
    const isTotal = member.cases.some(({ choice }) => !choice.key);
    return times === undefined || bits === undefined || others.length || !isTotal ? undefined : times * bits;
  }

  bitsOfStruct(struct: Struct): bigint | undefined {
    if (this.sizes.has(struct)) return this.sizes.get(struct);
    this.sizes.set(struct, undefined);
    let total = 0n;
    for (const field of fieldsOf(struct)) {
      const bits = this.bitsOfMember(field);
      if (bits === undefined) return undefined;
      const isAligned = field.cases.every(needsByte);
      if (!isAligned && total % 8n && classesReadBy(field).length) return undefined;
      total = (isAligned ? (total + 7n) & ~7n : total) + bits;
    }
    this.sizes.set(struct, total);
    return total;
  }

  private sizeTerm(bits: bigint | undefined, unit: bigint, place: Place): Term {
    if (bits === undefined) refuse(place, "sizeof needs something whose size is the same for every input");
    return integerTerm((bits + unit - 1n) / unit);
  }

  private infer(syntax: Syntax, scope: Scope): Term {
    const { struct, place } = scope;
    const inferAll = (all: readonly Syntax[]): Term[] => all.map((each) => this.infer(each, scope));
    switch (syntax.is) {
      case "integer":
        return integerTerm(syntax.value, syntax.radix);
      case "constant": {
        const kind = typeof syntax.value as "string" | "boolean" | "number";
        return {
          is: "literal",
          value: syntax.value,
          args: [],
          type: kind === "number" ? FLOAT : { is: kind },
        };
      }
      case "name":
        return syntax.path.length > 1
          ? this.enumMember(syntax.path, scope)
          : this.named(syntax.path[0], scope);
      case "list": {
        const args = inferAll(syntax.parts);
        const isBytes = args.every(
          (each) => each.is === "literal" && typeof each.value === "bigint" && each.value >> 8n === 0n,
        );
        const type: ValueType = isBytes
          ? BYTES
          : { is: "list", item: commonTo(args.map(({ type }) => type)) };
        return { is: "operation", name: "list", args, type, place };
      }
      case "template": {
        const args = inferAll(syntax.parts);
        for (const { type } of args)
          if (!isNumeric(type) && !["string", "boolean", "enum"].includes(type.is))
            refuse(place, `${describeType(type)} cannot be put in a string`);
        return { is: "operation", name: "template", args, type: STRING, place };
      }
      case "operation":
        return withPrevious(operation(syntax.operator, inferAll(syntax.operands), place), scope.member);
      case "access":
        return this.access(this.infer(syntax.owner, scope), syntax.name, inferAll(syntax.args), place);
      case "cast":
        return cast(this.infer(syntax.value, scope), this.typeNamed(syntax.type, struct, place), place);
      default: {
        const { path } = syntax.type;
        const number = numberNamed(path.join("::"), struct);
        const bits = this.bitsOf(number ?? { is: "struct", of: this.structs.structAt(path, struct, place) });
        return this.sizeTerm(bits, syntax.is === "sizeof" ? 8n : 1n, place);
      }
    }
  }

  private enumMember(path: readonly string[], { struct, place }: Scope): Term {
    const of = this.structs.enumAt(path.slice(0, -1), struct, place);
    const member = of.spec.members.find(({ id }) => id === path.at(-1));
    if (!member) refuse(place, `the enum ${of.spec.id} has no member ${shown(path.at(-1)!)}`);
    return { is: "enumMember", of, id: member.id, args: [], type: enumType(of, spanning(member.value)) };
  }

  private named(name: string, { struct, member, expression, place }: Scope): Term {
    // A field is checked before its struct has it.
    if (name === member?.id && isRead(member) && !member.spec.repeat && hasItem(member.spec, expression))
      return this.itemTerm(member);
    if (name !== "_" && name !== "_index") return this.access(selfTerm(struct), name, [], place);
    if (!member || !isRead(member) || !(name === "_" ? hasItem : hasIndex)(member.spec, expression))
      refuse(place, `${name} means nothing here`);
    return name === "_" ? this.itemTerm(member) : { is: "index", args: [], type: LENGTH };
  }

  itemTerm(member: ReadMember): Term {
    return { is: "item", args: [], type: this.itemTypeOf(member) };
  }

  private access(owner: Term, name: string, args: readonly Term[], place: Place): Term {
    const classes = classesOf(owner.type);
    if (name === "_sizeof") {
      const bits =
        owner.is === "member" && isRead(owner.members[0]) ? this.bitsOfMember(owner.members[0]) : undefined;
      return this.sizeTerm(
        bits ?? (classes.length === 1 ? this.bitsOfStruct(classes[0]) : undefined),
        8n,
        place,
      );
    }
    if (classes.length && !args.length) {
      if (name === "_parent" || name === "_root" || name === "_io") return this.linkTerm(owner, name);
      const members = classes.flatMap((each) => each.members.find(({ id }) => id === name) ?? []);
      if (members.length === classes.length)
        return {
          is: "member",
          members,
          args: [owner],
          type: eitherOf(members.map((each) => this.typeOf(each))),
        };
    }
    const type = typeOfMethod(
      name,
      [owner, ...args].map((each) => each.type),
    );
    if (type)
      return {
        is: "operation",
        name: owner.type.is === "stream" ? `io.${name}` : name,
        args: [owner, ...args],
        type,
        place,
      };
    const isVague = ["union", "any", "struct"].includes(owner.type.is) && classes.length !== 1;
    const what = `${shown(name)}${args.length ? " with these arguments" : ""}`;
    refuse(
      place,
      `there is no ${what} in ${describeType(owner.type)}${isVague ? "; name its type with .as<…>" : ""}`,
    );
  }
}

/** Whether an expression of an attribute is computed once an item has been read. */
const hasItem = ({ until, valid }: Attribute, expression: Expression): boolean =>
  [until, valid.eq, valid.min, valid.max, valid.expr, ...(valid.anyOf ?? [])].includes(expression);

/** Whether it is computed for each item of a list. */
const hasIndex = ({ repeat, condition, count, pos, io }: Attribute, expression: Expression): boolean =>
  repeat !== undefined && ![condition, count, pos, io].includes(expression);

/** A struct has no list until all of it is read, so `list[_index - 1]` inside that list becomes the item before. */
function withPrevious(term: Term, list: Member | undefined): Term {
  if (term.is !== "operation" || term.name !== "[]") return term;
  const [owner, at] = term.args;
  const isOwn = owner.is === "member" && owner.members[0] === list && owner.args[0].is === "self";
  const isBefore = isOperation(at, "-") && at.args[0].is === "index" && constantOf(at.args[1]) === 1n;
  return isOwn && isBefore ? { ...term, name: "previous", args: [at.args[0]] } : term;
}

/** Whether a top type is also read inside its own file, where `_root` is then another struct. */
const isRecursiveTop = (struct: Struct): boolean =>
  struct.uses.some(({ member }) => topOf(member.owner) === struct);

function cast(value: Term, type: ValueType, place: Place): Term {
  if (isOperation(value, "list") && (type.is === "bytes" || type.is === "list")) return { ...value, type };
  // A cast says what a value is, and never cuts it.
  if (value.type.is === type.is && type.is !== "struct" && type.is !== "list") return value;
  if (type.is === "integer" && value.type.is === "float")
    return { is: "operation", name: "to_i", args: [value], type: typeOfMethod("to_i", [value.type])!, place };
  if (type.is === "float" && value.type.is === "integer")
    return { is: "operation", name: "convert", args: [value], type, place };
  const held =
    value.type.is === "union" && type.is === "integer"
      ? value.type.of.find(({ is }) => is === "integer")
      : undefined;
  if (value.type.is !== type.is && value.type.is !== "union" && value.type.is !== "any" && type.is !== "any")
    refuse(place, `${describeType(value.type)} cannot be cast to ${describeType(type)}`);
  return { is: "operation", name: "cast", args: [value], type: held ?? type, place };
}

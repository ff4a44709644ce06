// The descriptions once every name is looked up and every expression has a type.
import type { Place } from "../fault";
import type { Attribute } from "../parse/attribute";
import type { Description, EnumSpec, Order, TypeSpec } from "../parse/description";
import type { Invocation } from "../parse/syntax";

/** The least and the greatest value that an integer can have. */
export interface Range {
  readonly min: bigint;
  readonly max: bigint;
}

/** How TypeScript holds an integer. Only a switch between widths gives `either`. */
export type Form = "number" | "bigint" | "either";

export interface IntegerType extends Range {
  readonly is: "integer";
  readonly form: Form;
}

export type ValueType =
  | IntegerType
  | { readonly is: "float" | "boolean" | "string" | "bytes" | "stream" | "any" }
  | (Range & { readonly is: "enum"; readonly of: Enum })
  /** With no classes, it may be any struct. */
  | { readonly is: "struct"; readonly of: readonly Struct[] }
  | { readonly is: "list"; readonly item: ValueType }
  | { readonly is: "union"; readonly of: readonly ValueType[] };

export interface Enum {
  readonly spec: EnumSpec;
  readonly outer: Struct;
  /** Whether its members are bigints, which a TypeScript enum cannot hold. */
  isBig: boolean;
}

export interface Struct {
  readonly spec: TypeSpec;
  readonly description: Description;
  /** The type that it is declared in. */
  readonly outer: Struct | undefined;
  readonly types: Map<string, Struct>;
  readonly enums: Map<string, Enum>;
  readonly members: Member[];
  /** The cases that read it. */
  readonly uses: Case[];
}

export type Content =
  | { readonly is: "integer"; readonly bytes: number; readonly isSigned: boolean; readonly order?: Order }
  | { readonly is: "float"; readonly bytes: number; readonly order?: Order }
  | { readonly is: "bits"; readonly width: number; readonly order: Order }
  | { readonly is: "bytes" }
  | { readonly is: "string"; readonly encoding: string }
  | { readonly is: "struct"; readonly of: Struct };

/** One of the things that a member may read. */
export interface Case {
  readonly member: ReadMember;
  /** An empty one stands for the bytes that a switch with a size leaves where no case matches. */
  readonly choice: Attribute["choices"][number];
  readonly content: Content;
  readonly terminator: readonly number[] | undefined;
  /** Whether its bytes are cut out before they are read, which gives a struct a stream of its own. */
  readonly isBounded: boolean;
}

export interface MemberBase {
  readonly owner: Struct;
  readonly id: string;
  readonly doc: string;
  readonly place: Place;
  readonly enum: Enum | undefined;
}

/** A field of `seq`, or an instance that is read from a position. */
export interface ReadMember extends MemberBase {
  readonly role: "field" | "pointer";
  readonly spec: Attribute;
  readonly cases: Case[];
}

export interface ValueMember extends MemberBase {
  readonly role: "value";
  readonly spec: Attribute;
}

export interface ParameterMember extends MemberBase {
  readonly role: "parameter";
  readonly type: Invocation | undefined;
}

export type Member = ReadMember | ValueMember | ParameterMember;

/** What a struct knows of its surroundings. */
export type Link = "_parent" | "_root" | "_io";

/** An expression with its type. `args` are all the terms inside it. */
export type Term = { readonly type: ValueType; readonly args: readonly Term[] } & (
  | { readonly is: "literal"; readonly value: bigint | number | string | boolean; readonly radix?: string }
  | { readonly is: "enumMember"; readonly of: Enum; readonly id: string }
  | { readonly is: "self" | "item" | "index" }
  /** There is one of `members` for each class that its argument may have. */
  | { readonly is: "member"; readonly members: readonly Member[] }
  | { readonly is: "link"; readonly link: Link }
  /** An operator or a method. Those of a stream are `io.size`, `io.pos` and `io.eof`. */
  | { readonly is: "operation"; readonly name: string; readonly place: Place }
);

export const isRead = (member: Member): member is ReadMember =>
  member.role === "field" || member.role === "pointer";

export const fieldsOf = (struct: Struct): ReadMember[] =>
  struct.members.filter(isRead).filter(({ role }) => role === "field");

export const topOf = (struct: Struct): Struct => (struct.outer ? topOf(struct.outer) : struct);

export const classesOf = (type: ValueType): readonly Struct[] => (type.is === "struct" ? type.of : []);

export const classesReadBy = (member: Member): Struct[] =>
  isRead(member) ? member.cases.flatMap(({ content }) => (content.is === "struct" ? content.of : [])) : [];

/** Whether a switch may match nothing, and so read nothing. */
export const isOpenSwitch = ({ spec, cases }: ReadMember): boolean =>
  spec.switchOn !== undefined && cases.every(({ choice }) => choice.key);

/** Adds to `structs` all that reading them can lead to. */
export function addReachable(structs: Set<Struct>): Set<Struct> {
  for (const { members } of structs) for (const inner of members.flatMap(classesReadBy)) structs.add(inner);
  return structs;
}

/** Whether a case starts on a byte, wherever the field before it ends. */
export const needsByte = ({ content, isBounded }: Case): boolean =>
  isBounded || (content.is !== "bits" && content.is !== "struct");

export const mayBeAbsent = (member: Member): boolean =>
  member.role !== "parameter" &&
  (member.spec.condition !== undefined || (isRead(member) && !member.spec.repeat && isOpenSwitch(member)));

export type Operation = Term & { is: "operation" };

/** Whether a term is an operation with one of `names`. */
export const isOperation = (term: Term, ...names: string[]): boolean =>
  term.is === "operation" && names.includes(term.name);

/** Whether a term depends on where the read stands in some stream. */
export const asksPosition = (term: Term): boolean => isOperation(term, "io.pos", "io.eof");

export const asksStream = (term: Term): boolean => asksPosition(term) || isOperation(term, "io.size");

/** The term and all those inside it. */
export const partsOf = (term: Term): Term[] => [term, ...term.args.flatMap(partsOf)];

/** The nearest setting of `meta`, in the type or around it. */
export function settingOf<Key extends "endian" | "bitEndian" | "encoding">(
  struct: Struct,
  key: Key,
): TypeSpec[Key] {
  return struct.spec[key] ?? (struct.outer && settingOf(struct.outer, key));
}

// Where the instances of a struct stand among its fields.
import { refuse } from "../fault";
import {
  classesReadBy,
  fieldsOf,
  type Member,
  partsOf,
  type ReadMember,
  type Struct,
  type Term,
} from "./model";
import { argumentsOf, type Passed, passedBy, termsOf, termsWithStreamOf } from "./terms";
import type { Typing } from "./typing";

const instancesIn = (terms: readonly Term[]): Member[] =>
  terms
    .flatMap(partsOf)
    .flatMap((term) => (term.is === "member" ? term.members : []))
    .filter(({ role }) => role !== "field");

/** The members of their own struct that some terms refer to. */
const ownMembersIn = (terms: readonly Term[]): Member[] =>
  terms
    .flatMap(partsOf)
    .flatMap((term) => (term.is === "member" && term.args[0].is === "self" ? term.members : []));

export class Ordering {
  private readonly used = new Map<Member, Member[]>();
  private readonly orders = new Map<Struct, Member[]>();
  private readonly late = new Map<Member, Passed>();

  constructor(private readonly typing: Typing) {}

  /** The instances that getting a member asks for, and the fields that it reads. */
  private usedBy(member: Member): Member[] {
    let found = this.used.get(member);
    if (!found) {
      const terms = termsWithStreamOf(this.typing, member);
      found = [...instancesIn(terms), ...classesReadBy(member).flatMap(fieldsOf)];
      this.used.set(member, found);
    }
    return found;
  }

  /** The parameters and fields in their order. An instance stands before the first member that needs it, or else last. */
  membersOf(struct: Struct): Member[] {
    if (!this.orders.has(struct)) this.orders.set(struct, this.arrange(struct));
    return this.orders.get(struct)!;
  }

  /** How much of the field after an instance has been read when that field first asks for it, if any. */
  passedBefore(instance: Member): Passed | undefined {
    return this.late.get(instance);
  }

  /** A field that has no value yet when `field` asks for it, itself or through instances. */
  unreadNeededBy(field: ReadMember): Member | undefined {
    const { members } = field.owner;
    const needed = new Set(ownMembersIn(termsOf(this.typing, field)));
    for (const member of needed) {
      if (member.role !== "field")
        for (const each of ownMembersIn(termsWithStreamOf(this.typing, member))) needed.add(each);
      else if (members.indexOf(member) >= members.indexOf(field)) return member;
    }
    return undefined;
  }

  /** What is computed before any of a field is read. */
  private termsBefore(field: ReadMember): Term[] {
    const { condition, count, size, switchOn } = field.spec;
    const inline = field.cases.filter(({ isBounded }) => !isBounded);
    return [
      ...[condition, count, size, switchOn].flatMap((each) => (each ? this.typing.termOf(each, field) : [])),
      ...inline.flatMap((each) => argumentsOf(this.typing, each).map(([, term]) => term)),
    ];
  }

  private arrange(struct: Struct): Member[] {
    const ordered = new Set<Member>(struct.members.filter(({ role }) => role === "parameter"));
    const seen = new Set<Member>();
    const visit = (member: Member, passed?: Passed): void => {
      if (seen.has(member)) return;
      seen.add(member);
      // A field of the same class belongs to another struct here, and so do the instances that it asks for.
      for (const each of this.usedBy(member))
        if (each.owner !== struct || each.role !== "field") visit(each, passed);
      if (member.owner !== struct || ordered.has(member)) return;
      ordered.add(member);
      if (passed && member.role !== "field") this.late.set(member, passed);
    };
    for (const field of fieldsOf(struct)) {
      for (const each of instancesIn(this.termsBefore(field))) visit(each);
      const isInline = field.cases.some(({ content, isBounded }) => content.is === "struct" && !isBounded);
      visit(field, isInline ? "unknown" : passedBy(this.typing, field));
    }
    for (const member of struct.members) visit(member);
    this.refuseLookingAhead(struct);
    return [...ordered];
  }

  private refuseLookingAhead(struct: Struct): void {
    const fields: readonly Member[] = fieldsOf(struct);
    for (const [index, field] of fields.entries()) {
      const later = ownMembersIn(termsOf(this.typing, field)).find(
        (member) => fields.indexOf(member) > index,
      );
      if (later) refuse(field.place, `${field.id} needs ${later.id}, which is read after it`);
    }
  }
}

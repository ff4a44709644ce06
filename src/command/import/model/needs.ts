// What each class has to be told, and has to keep, for the expressions that look beyond its own fields.
import { refuse } from "../fault";
import {
  asksPosition,
  asksStream,
  type Case,
  classesOf,
  isRead,
  type Link,
  type Member,
  type Operation,
  partsOf,
  type Struct,
  type Term,
  topOf,
} from "./model";
import { holderOf, isAncestor, type Streams } from "./streams";
import { matchOf, streamOf, termsOf } from "./terms";
import { selfTerm, type Typing } from "./typing";

export interface Needs {
  /** The links that come in its context. */
  readonly given: Set<Link>;
  /** Those of them that it keeps in fields, for getters and for other structs. */
  readonly kept: Set<Link>;
  /** Whether it keeps the size of its stream, and how far it read in it. */
  keepsSize: boolean;
  keepsEnd: boolean;
  /** Whether positions count from its start, where it has a stream of its own. */
  isOrigin: boolean;
}

export class Surroundings {
  private readonly needs = new Map<Struct, Needs>();
  /** The structs that stand for their stream somewhere. */
  private readonly handedOut = new Set<Struct>();
  private readonly named = new Set<Member>();
  private isAnySizeAsked = false;

  constructor(
    private readonly structs: readonly Struct[],
    private readonly typing: Typing,
    private readonly streams: Streams,
  ) {
    for (const struct of structs)
      this.needs.set(struct, {
        given: new Set(),
        kept: new Set(),
        keepsSize: false,
        keepsEnd: false,
        isOrigin: false,
      });
    for (const struct of structs) this.visitStruct(struct);
    for (const struct of this.handedOut) this.of(struct).keepsSize ||= this.isAnySizeAsked;
  }

  of(struct: Struct): Needs {
    return this.needs.get(struct)!;
  }

  /** Whether the top type stands for the whole input somewhere. */
  get isInputHandedOut(): boolean {
    return this.handedOut.has(this.structs[0]);
  }

  /** Whether any expression refers to a member. */
  isNamed(member: Member): boolean {
    return this.named.has(member);
  }

  /** Whether an instance depends on where the read stands, so that it cannot be a getter. */
  isPositional(member: Member): boolean {
    return termsOf(this.typing, member)
      .flatMap(partsOf)
      .some((term) => asksPosition(term) && this.streams.isOwn(term.args[0], member.owner));
  }

  /** What a case gives its struct for a link: a term, `null` to say that there is none, or nothing to leave it as it is. */
  linkGivenBy(use: Case, struct: Struct, link: Link): Term | null | undefined {
    const { owner } = use.member;
    if (link === "_parent") return this.typing.parentGivenBy(use) ?? null;
    if (link === "_io")
      return use.isBounded
        ? null
        : (streamOf(this.typing, use.member) ?? this.typing.linkTerm(selfTerm(owner), link));
    if (topOf(owner) !== topOf(struct)) return null;
    return owner.outer ? undefined : this.typing.linkTerm(selfTerm(owner), link);
  }

  private visitStruct(struct: Struct): void {
    const { endian, asText } = struct.spec;
    if (typeof endian === "object")
      for (const { key } of endian.cases)
        if (key) this.visit(matchOf(this.typing, endian.on, key, struct), struct, false);
    if (asText) this.visit(this.typing.termOf(asText, struct, "string"), struct, true);
    for (const member of struct.members) {
      this.typing.typeOf(member);
      const isGetter = member.role === "value" && !this.isPositional(member);
      for (const term of termsOf(this.typing, member)) this.visit(term, struct, isGetter);
      if (!isRead(member) || member.role === "field") continue;
      const target = this.streams.targetOf(member);
      if (!target) this.countFromStart(struct);
      else if (target !== "input") this.visit(target, struct, false);
    }
  }

  private visit(term: Term, struct: Struct, isGetter: boolean): void {
    if (term.is === "operation" && asksStream(term)) return this.visitQuery(term, struct, isGetter);
    for (const each of term.args) this.visit(each, struct, isGetter);
    if (term.is === "member") for (const each of term.members) this.named.add(each);
    if (term.is !== "link") return;
    for (const holder of classesOf(term.args[0].type)) {
      if (term.link === "_io") this.handOut(holder);
      else this.give(holder, term.link, isGetter || term.args[0].is !== "self");
    }
  }

  private visitQuery({ name, args: [stream], place }: Operation, struct: Struct, isGetter: boolean): void {
    const holder = holderOf(stream);
    if (this.streams.isOwn(stream, struct)) {
      if (name !== "io.eof") this.countFromStart(struct);
      if (isGetter && name !== "io.size") refuse(place, `_${name} has no meaning once the read is over`);
      this.of(struct).keepsSize ||= isGetter;
      return;
    }
    this.visit(holder ?? stream, struct, isGetter);
    const holders = holder ? classesOf(holder.type) : [];
    const isFinished =
      holder && !isAncestor(holder) && holders.every((each) => this.streams.ownsStream(each));
    if (name !== "io.size" && !isFinished)
      refuse(place, `_${name} of another stream that is still being read cannot be translated`);
    this.isAnySizeAsked ||= !holder;
    for (const each of holders) {
      this.countFromStart(each);
      this.of(each).keepsSize ||= name !== "io.pos";
      this.of(each).keepsEnd ||= name !== "io.size";
    }
  }

  private countFromStart(struct: Struct): void {
    for (const source of this.streams.sourcesOf(struct))
      if (typeof source === "object") this.of(source).isOrigin = true;
  }

  private handOut(struct: Struct): void {
    this.countFromStart(struct);
    for (const source of this.streams.sourcesOf(struct))
      if (source !== "unknown") this.handedOut.add(source === "input" ? this.structs[0] : source);
    if (!this.streams.ownsStream(struct)) this.give(struct, "_io", true);
  }

  private give(struct: Struct, link: Link, isKept: boolean): void {
    const { given, kept } = this.of(struct);
    if (isKept || (link === "_root" && !struct.outer)) kept.add(link);
    if (given.has(link)) return;
    given.add(link);
    for (const use of struct.uses) {
      const term = this.linkGivenBy(use, struct, link);
      if (term) this.visit(term, use.member.owner, false);
      else if (term === undefined) this.give(use.member.owner, link, false);
    }
  }
}

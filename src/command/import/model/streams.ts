// Which stream each struct is read from. In the output, a stream is the struct that it was cut out for.
import { addReachable, classesOf, isOperation, type ReadMember, type Struct, type Term } from "./model";
import { streamOf } from "./terms";
import type { Typing } from "./typing";

/** The struct that a stream belongs to, the whole input, or one that only a read can tell. */
export type Source = Struct | "input" | "unknown";

/** The struct whose `_io` a term is, if it is just that. */
export const holderOf = (stream: Term): Term | undefined =>
  stream.is === "link" && stream.link === "_io" ? stream.args[0] : undefined;

export const isAncestor = (term: Term): boolean =>
  term.is === "self" || ((term.is === "link" || isOperation(term, "cast")) && isAncestor(term.args[0]));

export class Streams {
  private readonly sources = new Map<Struct, Set<Source>>();
  /** The structs that may lie in bytes that were unpacked or trimmed, from which the input is out of reach. */
  private readonly decoded = new Set<Struct>();

  constructor(
    private readonly structs: readonly Struct[],
    private readonly typing: Typing,
  ) {
    for (const struct of structs) this.sources.set(struct, new Set(struct === structs[0] ? ["input"] : []));
    for (let before = -1, now = 0; before !== now;) {
      [before, now] = [now, 0];
      for (const struct of structs) {
        const found = this.sourcesOf(struct);
        for (const { member, isBounded } of struct.uses)
          for (const source of isBounded ? [struct] : this.sourcesAt(member)) found.add(source);
        now += found.size;
      }
    }
    for (const struct of structs)
      if (struct.uses.some(({ member: { spec }, terminator }) => spec.process ?? spec.padRight ?? terminator))
        this.decoded.add(struct);
    addReachable(this.decoded);
  }

  sourcesOf(struct: Struct): Set<Source> {
    return this.sources.get(struct)!;
  }

  private sourcesOfTerm(stream: Term): Source[] {
    const holder = holderOf(stream);
    return holder ? classesOf(holder.type).flatMap((each) => [...this.sourcesOf(each)]) : ["unknown"];
  }

  private sourcesAt(member: ReadMember): Source[] {
    const stream = streamOf(this.typing, member);
    return stream ? this.sourcesOfTerm(stream) : [...this.sourcesOf(member.owner)];
  }

  /** Whether a struct is always read from a stream of its own. */
  ownsStream(struct: Struct): boolean {
    return struct.uses.every(({ isBounded }) => isBounded);
  }

  /** Whether a struct is read both from a stream of its own and from that of the struct around it. */
  isMixed(struct: Struct): boolean {
    const isLoose = struct === this.structs[0] || !this.ownsStream(struct);
    return isLoose && struct.uses.some(({ isBounded }) => isBounded);
  }

  private isInput(stream: Term): boolean {
    return this.sourcesOfTerm(stream).every((source) => source === "input");
  }

  /** Whether `stream` is the one that `struct` is being read from. */
  isOwn(stream: Term, struct: Struct): boolean {
    const holder = holderOf(stream);
    if (!holder) return false;
    const isInput = [...this.sourcesOf(struct)].every((source) => source === "input");
    return this.sharesStream(holder) || (isInput && this.isInput(stream));
  }

  /** Whether `term` is the query `name` of that stream. */
  asksOwn(term: Term, name: string, struct: Struct): boolean {
    return isOperation(term, name) && this.isOwn(term.args[0], struct);
  }

  private sharesStream(holder: Term): boolean {
    if (holder.is !== "link" || holder.link !== "_parent") return holder.is === "self";
    const uses = classesOf(holder.args[0].type).flatMap((each) => each.uses);
    const isInline = uses.every(({ member: { spec }, isBounded }) => !isBounded && !spec.io && !spec.parent);
    return isInline && this.sharesStream(holder.args[0]);
  }

  /** What the offset of a pointer counts from: nothing to say for its own stream. */
  targetOf(member: ReadMember): Term | "input" | undefined {
    const stream = streamOf(this.typing, member);
    if (!stream || this.isOwn(stream, member.owner)) return undefined;
    return this.isInput(stream) && !this.decoded.has(member.owner) ? "input" : stream;
  }
}

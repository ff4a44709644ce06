// Classes and enums are in PascalCase and fields in camelCase, and no two in one scope are alike.
import { Struct as Base } from "bitwright";
import type { Enum, Member, Struct } from "../model/model";

const camelCase = (id: string): string => id.replace(/(?!^)_+(.?)/g, (_, next: string) => next.toUpperCase());
const pascalCase = (id: string): string => camelCase(id).replace(/^./, (first) => first.toUpperCase());

/** What the output, or the code that compilers add for decorators, refers to. */
const GLOBALS =
  "Array BigInt Error Function Infinity Math NaN Number Object Reflect String Struct Symbol TypeError Uint8Array WeakMap";

class Scope {
  private readonly taken = new Set<string>();

  constructor(private readonly isReserved: (name: string) => boolean) {}

  isFree(name: string): boolean {
    return !this.taken.has(name) && !this.isReserved(name);
  }

  claim(wanted: string): string {
    let name = wanted;
    while (!this.isFree(name)) name += "_";
    this.taken.add(name);
    return name;
  }
}

export class Names {
  private readonly module = new Scope((name) => GLOBALS.split(" ").includes(name));
  private readonly names = new Map<Struct | Enum | Member, string>();
  private readonly enumMembers = new Map<Enum, Map<string, string>>();
  private readonly sized = new Map<Struct, string>();

  constructor(structs: readonly Struct[]) {
    const tops = structs.filter(({ outer }) => !outer);
    const enums = structs.flatMap((struct) => [...struct.enums.values()]);
    const nested = [...structs.filter(({ outer }) => outer), ...enums];
    const counts = new Map<string, number>();
    for (const { spec } of nested)
      counts.set(pascalCase(spec.id), (counts.get(pascalCase(spec.id)) ?? 0) + 1);
    for (const top of tops) this.names.set(top, this.module.claim(pascalCase(top.spec.id)));
    for (const each of nested) {
      const [own, outer] = [pascalCase(each.spec.id), each.outer!];
      const isClear = counts.get(own) === 1 && this.module.isFree(own);
      const isEnumOfClass = !("members" in each) && outer.types.has(each.spec.id);
      this.names.set(
        each,
        this.module.claim(isClear ? own : this.of(outer) + own + (isEnumOfClass ? "Kind" : "")),
      );
    }
    for (const { members } of structs) {
      const scope = new Scope((name) => name in Base.prototype);
      for (const member of members) this.names.set(member, scope.claim(camelCase(member.id)));
    }
    for (const each of enums) {
      const scope = new Scope((name) => name === "NaN" || name === "Infinity");
      this.enumMembers.set(
        each,
        new Map(each.spec.members.map(({ id }) => [id, scope.claim(pascalCase(id))])),
      );
    }
  }

  of(named: Struct | Enum | Member): string {
    return this.names.get(named)!;
  }

  ofEnumMember(of: Enum, id: string): string {
    return this.enumMembers.get(of)!.get(id)!;
  }

  /** The subclass that a struct has where it is given a stream of its own. */
  ofSized(struct: Struct): string {
    if (!this.sized.has(struct)) this.sized.set(struct, this.module.claim(`Sized${this.of(struct)}`));
    return this.sized.get(struct)!;
  }
}

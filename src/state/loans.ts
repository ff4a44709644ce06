import type { Self } from "../values";

/** Fields that hold another value for the length of one write, so that its callbacks see what those of a read would. */
export class Loans {
  private readonly originals: { owner: Self; name: string; value: unknown; isOwn: boolean }[] = [];

  /** Returns false if the field cannot be set. */
  lend(owner: Self, name: string, value: unknown): boolean {
    const original = { owner, name, value: owner[name], isOwn: Object.hasOwn(owner, name) };
    return Reflect.set(owner, name, value) && this.originals.push(original) > 0;
  }

  /** Puts every original back. */
  settle(): void {
    for (const { owner, name, value, isOwn } of this.originals.splice(0).reverse()) {
      owner[name] = value;
      if (!isOwn) delete owner[name];
    }
  }
}

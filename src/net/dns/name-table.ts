/** Up to this many, comparing names is quicker than hashing them. */
const MOST_LISTED = 24;

/** The offsets of the names, and of their tails, that a message has so far. */
export class NameTable {
  private readonly texts: string[] = [];
  private readonly offsets: number[] = [];
  private later: Map<string, number> | undefined = undefined;

  /** The offset of `text`, if it is before `bound`. One that is not was left by a write that was taken back. */
  find(text: string, bound: number): number | undefined {
    const { texts, offsets } = this;
    for (let i = 0; i < texts.length; i++)
      if (texts[i].length === text.length && offsets[i] < bound && texts[i] === text) return offsets[i];
    const offset = this.later?.get(text);
    return offset !== undefined && offset < bound ? offset : undefined;
  }

  add(text: string, offset: number): void {
    if (this.texts.length === MOST_LISTED) return void (this.later ??= new Map()).set(text, offset);
    this.texts.push(text);
    this.offsets.push(offset);
  }
}

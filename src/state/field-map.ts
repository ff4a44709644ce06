/** Something noted about fields of particular objects. */
export class FieldMap<T> {
  private readonly owners = new Map<object, Map<string, T>>();

  get(owner: object, name: string): T | undefined {
    return this.owners.get(owner)?.get(name);
  }

  set(owner: object, name: string, note: T): T {
    const notes = this.owners.get(owner);
    if (notes) notes.set(name, note);
    else this.owners.set(owner, new Map([[name, note]]));
    return note;
  }
}

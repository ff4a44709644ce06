import { type AnySelf, type Class, field, oneOf, struct, u8 } from "bitwright";

// In all of these, a field is a decorator or a list of them.

/** A class decorated as the experimental dialect would. `fields` is an object, or entries where the names would not keep their order. */
export function decoratedClassOf(fields, Made: Class<AnySelf> = class Made {}): Class<AnySelf> {
  for (const [name, stack] of Array.isArray(fields) ? fields : Object.entries(fields))
    for (const decorate of [stack].flat()) decorate(Made.prototype, name);
  return Made;
}

/** The same layout from `struct`, under the same name. */
export function structClassOf(fields): Class<AnySelf> {
  // Decorators are applied from the bottom up, and `field` lists them from the top down.
  const types = Object.entries(fields).map(([name, stack]) => [
    name,
    field(...([stack].flat().reverse() as [])),
  ]);
  return Object.defineProperty(struct(Object.fromEntries(types)), "name", { value: "Made" });
}

/** A class from one front or the other, so that layouts mix the two. The fields decide which, so that a seed repeats. */
export function classOf(fields, Made?: Class<AnySelf>): Class<AnySelf> {
  if (Made || Array.isArray(fields)) return decoratedClassOf(fields, Made);
  return Object.values(fields).flat().length % 2 ? structClassOf(fields) : decoratedClassOf(fields);
}

const FILLERS = Array.from({ length: 20 }, (_, i) => [100 + i, classOf({ filler: [u8] })] as const);

/** A union of the `cases`, under a tag of one byte, after so many others that its first reads go by a sketch. */
export const amongMany = (cases) =>
  oneOf(u8, [...FILLERS, ...Object.entries<never>(cases).map(([tag, type]) => [Number(tag), type] as const)]);

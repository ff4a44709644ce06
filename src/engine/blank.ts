import { compile } from "./compile";

const blanks = new WeakMap<object, unknown>();

/** A constructor of instances that, unlike the class's own, runs no decorator's initialisers. */
export function blankOf(prototype: object, names: readonly string[]): unknown {
  if (!blanks.has(prototype)) {
    // The assignments never run: the runtime counts them to reserve room for the fields inside the object.
    const room = names.map((name) => `this[${JSON.stringify(name)}] = 0;`).join(" ");
    const source = `function Blank() { if (false) { ${room} } }\nBlank.prototype = prototype;\nreturn Blank;`;
    blanks.set(prototype, compile({ prototype }, source));
  }
  return blanks.get(prototype);
}

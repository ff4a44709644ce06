import type { Emitter } from "../emit/emitter";
import { misdefined, show } from "../failure";
import { isObject, type Self } from "../values";
import type { Field } from "./codec";
import type { Env, Reference } from "./env";
import { isComputed } from "./shapes";

function findField(name: string, fields: readonly Field[] | undefined): Field[] | undefined {
  const whole = fields?.find((field) => field.name === name);
  if (whole) return [whole];
  const outer = fields?.find((field) => name.startsWith(`${field.name}.`));
  const rest = outer && findField(name.slice(outer.name.length + 1), outer.codec.fields);
  return rest && [outer, ...rest];
}

export const emitKeys = (code: Emitter, keys: readonly string[]): string =>
  keys.map((key) => `[${code.constant(key)}]`).join("");

export function referTo(name: string, env: Env, owner: string): Reference {
  const chain = findField(name, env.earlier);
  if (!chain) {
    const names = env.earlier?.map((field) => field.name).join(", ");
    throw misdefined(
      `${owner} names ${show(name)}, which is not an earlier field; declare it first${names ? `, or use one of: ${names}` : ""}`,
    );
  }
  const path = chain.map((field) => field.name);
  const field = chain[chain.length - 1];
  if (path.length > 1 && field.derived?.onEveryWrite) {
    throw misdefined(
      `${owner} names ${name}, a @temp that only its own struct sees recomputed; use @derive there`,
    );
  }
  const outerPath = path.slice(0, -1);
  function ownerIn(self: Self): Self | undefined {
    const outer = follow(self, outerPath);
    return isObject(outer) ? outer : undefined;
  }
  return {
    path,
    field,
    mendable: !field.derived && !isComputed(field.codec),
    get: path.length === 1 ? (self) => self[field.name] : (self) => follow(self, path),
    ownerIn,
    emit: (code) => code.scope.field(path[0], path.length > 1) + emitKeys(code, path.slice(1)),
  };
}

function follow(self: Self, path: readonly string[]): unknown {
  let value: unknown = self;
  for (const key of path) value = (value as Self | undefined)?.[key];
  return value;
}

/** The advice for a disagreement that `update()` may settle. */
export function updateAdvice(reference?: Reference): string {
  if (reference)
    return reference.field.derived?.onEveryWrite
      ? ""
      : `call update() to refresh ${reference.path.join(".")}`;
  // A callback may look at the structs around it too.
  return "if a derived field is stale, call update()";
}

import { bitSize, BitwrightError, type TypeLike } from "bitwright";
import { explain } from "bitwright/inspect";
import { type Protocol, writeMessages } from "bitwright/net";
import { quote } from "../escape";
import { BadType } from "../problem";
import type { Namespace } from "./load-module";
import { refusalOf } from "./refusals";

const membersOf = (value: unknown): Namespace =>
  typeof value === "function" || (typeof value === "object" && !ArrayBuffer.isView(value))
    ? { ...value }
    : {};

/** The named exports, those that CommonJS hides in the default export, and a default class under its own name too. */
function exportsOf(namespace: Namespace): Map<string, unknown> {
  const outer = namespace.default as Namespace | undefined;
  const main = outer?.__esModule ? outer.default : outer;
  const ownName = typeof main === "function" && main.prototype ? { [main.name]: main } : {};
  const all = { ...ownName, ...membersOf(main), ...membersOf(outer), ...namespace, default: main };
  return new Map(
    Object.entries(all).filter(([name, value]) => value !== undefined && name !== "module.exports"),
  );
}

/** Whether `value` is a type; or, if it is meant as one, what is wrong with its declaration. */
function examine(value: unknown): boolean | BitwrightError {
  if (typeof value !== "function") return false;
  const type = value as TypeLike;
  try {
    // To the library, any class is a struct, though it may have no fields.
    return bitSize(type) !== 0 || !value.prototype || explain(type, new Uint8Array(0)).fields[0]?.path !== "";
  } catch (error) {
    if (!(error instanceof BitwrightError)) throw error;
    return error.path === "" && error.reason === "not-a-type" ? false : error;
  }
}

const SIDES = ["type", "client", "server"];

/** Whether `value` is meant as a protocol. */
const isProtocol = (value: unknown): value is Protocol =>
  typeof value === "object" &&
  value !== null &&
  SIDES.some((key) => typeof (value as Namespace)[key] === "function");

/** The checked protocol that `module` exports as `name`, if it is one, with `changes` made to it. */
export function findProtocol(
  namespace: Namespace,
  name: string,
  module: string,
  changes: object,
): Protocol | undefined {
  const own = exportsOf(namespace).get(name);
  if (!isProtocol(own)) return undefined;
  const protocol = { ...own, ctx: own.ctx, note: own.note, ...changes };
  const refusal = refusalOf(() => writeMessages([], protocol));
  if (refusal) throw new BadType(`${module}: ${name}: ${refusal.message}`);
  return protocol;
}

/** A class with a wrong field is meant as a type. Attributes, and types that need one, are none on their own. */
function isMeantAsType(value: unknown): boolean {
  const outcome = examine(value);
  return outcome === true || (outcome !== false && outcome.path !== "");
}

/** The checked type that `module` exports as `name`. */
export function findType(namespace: Namespace, name: string, module: string): TypeLike {
  const exports = exportsOf(namespace);
  const verdict = examine(exports.get(name));
  if (verdict === true) return exports.get(name) as TypeLike;
  if (verdict) throw new BadType(`${module}: ${verdict.message}`);
  const names = [...exports].filter(([, value]) => isMeantAsType(value)).map(([each]) => each);
  const choice = names.length ? `its types are ${names.sort().join(", ")}` : "it exports no types";
  const protocols = [...exports].filter(([, value]) => isProtocol(value)).map(([each]) => each);
  const forCaptures = protocols.length ? `; for a capture it has ${protocols.sort().join(", ")}` : "";
  const fault = exports.has(name)
    ? `${name} is not a type or a class with decorated fields`
    : `there is no export ${quote(name)}`;
  throw new BadType(`${module}: ${fault}; ${choice}${forCaptures}`);
}

/** That type, or those of that protocol. */
export function findTypes(namespace: Namespace, name: string, module: string): TypeLike[] {
  const protocol = findProtocol(namespace, name, module, {}) as Record<string, TypeLike> | undefined;
  return protocol ? SIDES.flatMap((side) => protocol[side] ?? []) : [findType(namespace, name, module)];
}

/** The checked types of all that `module` exports. */
export function findAllTypes(namespace: Namespace, module: string): TypeLike[] {
  const meant = [...exportsOf(namespace)].filter(([, value]) => isProtocol(value) || isMeantAsType(value));
  if (!meant.length) throw new BadType(`${module}: it exports no types`);
  return meant.flatMap(([name]) => findTypes(namespace, name, module));
}

// The form of a value is its built-in class, such as "Number" or "Map". Where the declaration does not say which one stands
// in a place, a mark does, for those that JSON lacks.

import { builtinName, isObject, isPlainObject } from "../values";

/** What `JSON.parse` can give. */
export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

export type JsonObject = Record<string, Json>;

export const BYTES = "Uint8Array";

const TYPED_ARRAYS: readonly string[] = [
  "Uint8ClampedArray",
  "Uint16Array",
  "Uint32Array",
  "BigUint64Array",
  "Int8Array",
  "Int16Array",
  "Int32Array",
  "BigInt64Array",
  "Float32Array",
  "Float64Array",
];

export const LISTS: readonly string[] = ["Array", "Set", "Map", ...TYPED_ARRAYS];

const SCALARS: readonly string[] = [
  "Number",
  "String",
  "Boolean",
  "BigInt",
  BYTES,
  "Date",
  "Null",
  "Undefined",
];

/** Any object that is no list and no scalar is an "Object". A boxed primitive is no scalar. */
export function formOf(value: unknown): string {
  const type = typeof value;
  if (type === "number") return "Number";
  if (type === "string") return "String";
  if (type === "boolean") return "Boolean";
  const name = builtinName(value);
  const isKept = !isObject(value) || name === BYTES || name === "Date" || LISTS.includes(name);
  return isKept ? name : "Object";
}

/** Whether it is of a built-in class itself, and not of one that extends it, as `Buffer` does. */
function isOfBuiltIn(value: object, form: string): boolean {
  return form === "Object" ? isPlainObject(value) : Object.getPrototypeOf(value).constructor.name === form;
}

/** A value that holds itself fills the stack, which is a `limit` error. */
export function isPlainData(value: unknown): boolean {
  const form = formOf(value);
  if (!isObject(value)) return SCALARS.includes(form);
  if (!isOfBuiltIn(value, form)) return false;
  if (SCALARS.includes(form) || ArrayBuffer.isView(value)) return true;
  const parts = LISTS.includes(form) ? [...(value as unknown as Iterable<unknown>)] : Object.values(value);
  return parts.every(isPlainData);
}

export const markOf = (form: string): string => (form === BYTES ? "$bytes" : `$${form.toLowerCase()}`);

const MARKED = new Map(
  ["Number", "BigInt", BYTES, "Date", "Undefined", "Object", ...LISTS.slice(1)].map((form) => [
    markOf(form),
    form,
  ]),
);

export const isJsonObject = (json: unknown): json is Record<string, unknown> =>
  isObject(json) && isPlainObject(json);

/** The form that `json` is marked as, if it is marked. */
export function markedForm(json: unknown): string | undefined {
  if (!isJsonObject(json)) return undefined;
  const keys = Object.keys(json);
  return keys.length === 1 ? MARKED.get(keys[0]) : undefined;
}

const OTHER_MARKS: readonly string[] = ["$case", "$wire", "$bits", "$raw"];

/** Whether a key is a mark, after any number of further dollars. */
function isLikeMark(key: string): boolean {
  if (key[0] !== "$") return false;
  const mark = key.replace(/^\$+/, "$");
  return MARKED.has(mark) || OTHER_MARKS.includes(mark);
}

/** The key for a name, which has one more dollar if it could be taken for a mark. */
export const keyOf = (name: string): string => (isLikeMark(name) ? `$${name}` : name);

/** The inverse; none for a mark. */
export const nameAt = (key: string): string | undefined =>
  !isLikeMark(key) ? key : key[1] === "$" ? key.slice(1) : undefined;

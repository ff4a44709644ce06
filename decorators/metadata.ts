import "reflect-metadata/lite";
import type { Entry } from "./entries";

/** The decorators of one field, top to bottom. */
export interface FieldRecord {
  readonly entries: Entry[];
  /** Why this member cannot be on the wire, if it cannot. */
  readonly misuse: string | undefined;
}

/** The decorators of one class, without those of its base. */
export interface ClassRecord {
  readonly entries: Entry[];
  readonly fields: Map<string, FieldRecord>;
}

// Registered symbols let the ESM and CJS copies of the library read each other's records.
const RECORD = Symbol.for("bitwright.record");
const ENTRY = Symbol.for("bitwright.entry");

// Without this symbol tsc gives standard decorators no `context.metadata`. esbuild, SWC and Babel fall back to the same one.
const METADATA = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for("Symbol.metadata"));

function recordOn(holder: object): ClassRecord {
  let record = Reflect.getOwnMetadata(RECORD, holder) as ClassRecord | undefined;
  if (!record) Reflect.defineMetadata(RECORD, (record = { entries: [], fields: new Map() }), holder);
  return record;
}

function addToField(holder: object, name: PropertyKey, isPlainField: boolean, entry: Entry): void {
  const { fields } = recordOn(holder);
  const misuse =
    isPlainField && typeof name !== "symbol"
      ? undefined
      : "only a public instance field with a string name can be on the wire; make it one";
  let field = fields.get(String(name));
  if (!field) fields.set(String(name), (field = { entries: [], misuse }));
  // Decorators are applied from the bottom up.
  field.entries.unshift(entry);
}

const MISUSE = "DecoratorMisuse";

function misuse(entry: Entry): TypeError {
  const name = entry.kind === "type" ? entry.name : entry.kind;
  const error = new TypeError(
    `@${name} has the wrong parentheses: some decorators need them, as @bits(4) and @string() do, and some take none, as @u8`,
  );
  return Object.assign(error, { name: MISUSE });
}

export const isMisuse = (thrown: unknown): thrown is TypeError =>
  (thrown as Error | undefined)?.name === MISUSE;

function record(entry: Entry, target: object, context: unknown, descriptor?: PropertyDescriptor): void {
  if (typeof context === "object" && context !== null) {
    const member = context as DecoratorContext;
    if (!member.metadata)
      throw new TypeError("bitwright needs decorator metadata: use TypeScript 5.2 or later");
    if (member.kind === "class") recordOn(member.metadata).entries.unshift(entry);
    else
      addToField(
        member.metadata,
        member.name,
        member.kind === "field" && !member.static && !member.private,
        entry,
      );
  } else if (context === undefined) {
    // This is `@u8()`, or else `@bits` without its arguments, which the runtime then calls as the field's initialiser.
    if (typeof target !== "function") throw misuse(entry);
    recordOn(target).entries.unshift(entry);
  } else {
    const isStatic = typeof target === "function";
    const isMethod = Boolean(descriptor?.value ?? descriptor?.get ?? descriptor?.set);
    addToField(isStatic ? target : target.constructor, context as PropertyKey, !isStatic && !isMethod, entry);
  }
}

/** Makes `value` stand for `entry` wherever a type or an attribute is passed as a value. */
export function attachEntry<T extends object>(value: T, entry: Entry): T {
  return Object.defineProperty(value, ENTRY, { value: entry });
}

/** A decorator, for either dialect, that records `entry`. The caller's return type gives it its signature. */
export function decorator<D>(entry: Entry): D {
  const apply = (target: object, context?: unknown, descriptor?: PropertyDescriptor): void =>
    record(entry, target, context, descriptor);
  return attachEntry(apply, entry) as D;
}

export function entryOf(value: unknown): Entry | undefined {
  return typeof value === "function" ? (value as { [ENTRY]?: Entry })[ENTRY] : undefined;
}

/** The records of a class and its bases, the base first. */
export function recordsOf(type: object): ClassRecord[] {
  const records: ClassRecord[] = [];
  for (let current = type; typeof current === "function"; current = Object.getPrototypeOf(current)) {
    const standard = Object.getOwnPropertyDescriptor(current, METADATA)?.value as object | undefined;
    for (const holder of [current, standard]) {
      const found = holder && (Reflect.getOwnMetadata(RECORD, holder) as ClassRecord | undefined);
      if (found) records.unshift(found);
    }
  }
  return records;
}

/** The type that `emitDecoratorMetadata` recorded for a field, if it was on. */
export function emittedType(prototype: object, name: string): unknown {
  return Reflect.getMetadata("design:type", prototype, name);
}

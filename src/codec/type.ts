import type { BitOrder, Endian, Entry } from "../../decorators/entries";
import { attachEntry, decorator, entryOf } from "../../decorators/metadata";
import type { Typed } from "../../decorators/typing";
import type { Style } from "../bits/access";
import { Failure, show } from "../failure";
import type { Reading } from "../state/reading";
import type { Writing } from "../state/writing";
import { builtinName } from "../values";
import type { Amount } from "./amount";
import type { Codec, Field, Self } from "./codec";
import type { ReadEmitter } from "./emitter";

/** Tells from what comes next whether it is an item. */
export interface Lookahead {
  isFollowed(source: Reading, self: Self, ctx: object): boolean;
  emitBreakUnlessFollowed(code: ReadEmitter): void;
  /** Has the write check that reading would, or would not, find an item here. */
  expect(sink: Writing, isItem: boolean, self: Self, ctx: object): void;
  /** Makes it the extent of `run`, which reads code units of that many bytes to the end. */
  overRun(run: Codec, unit: number): Codec;
}

/** Where a collection ends. */
export type Extent =
  | { readonly kind: "count"; readonly amount: Amount }
  | {
      readonly kind: "until";
      readonly looksAround: boolean;
      isLast(item: unknown, self: Self, ctx: object): unknown;
    }
  | {
      readonly kind: "whileNext";
      readonly looksAround: boolean;
      readonly lookahead: Lookahead;
      readonly declared: unknown;
    }
  | { readonly kind: "terminated"; readonly value: unknown }
  | { readonly kind: "rest" };

/** Everything around a type that bears on its layout. */
export interface Env {
  readonly endian?: Endian;
  readonly bitOrder?: BitOrder;
  /** From `@bits`, until an integer or a boolean takes it. */
  readonly bits?: Amount;
  /** From `@count` and its like, until a collection takes it. */
  readonly extent?: Extent;
  /**
   * The window that the type fills. It has an amount if one says its size alone, in `unit` bits. It `isShared` if something
   * else lies in it before the type.
   */
  readonly window?: { readonly amount?: Amount; readonly unit: number; readonly isShared?: boolean };
  /** The fields that a name can refer to. Seen from inside a transform, they lie in other bytes. */
  readonly earlier?: readonly Field[] & { readonly liesElsewhere?: boolean };
  /** The field, if the type is its whole value. */
  readonly field?: Field;
  /** The field's declared type, where `emitDecoratorMetadata` recorded it. */
  readonly emitted?: unknown;
  /** For a class that receives a union's tag in its first field: the tag's type, and what that field is laid out by. */
  readonly tag?: {
    readonly type: unknown;
    entriesFor(own: readonly Entry[], declared: Codec): readonly Entry[];
  };
  resolve(type: unknown, env: Env): Codec;
}

export interface TypeEntry {
  readonly kind: "type";
  /** For messages. */
  readonly name: string;
  /** Whether it takes `@bits`, or passes it on. */
  readonly takesBits?: boolean;
  /** Whether it takes an extent, or passes it on. */
  readonly takesExtent?: boolean;
  /** Whether it passes a union's tag on to a class. */
  readonly takesTag?: boolean;
  /** Whether it can turn up inside itself. */
  readonly recursive?: boolean;
  build(env: Env): Codec;
}

/** Makes a type: a decorator, and a value that other types can hold. The caller's return type describes it. */
export function defineType<T>(definition: Omit<TypeEntry, "kind">): T {
  return decorator({ kind: "type", ...definition });
}

/** Makes a class without decorators stand for `type`. */
export function bindType(target: object, type: Typed<unknown>): void {
  attachEntry(target, entryOf(type)!);
}

/** The name of a type or a class, for messages. */
export function nameOf(type: unknown): string {
  const entry = entryOf(type);
  if (entry) return entry.kind === "type" ? (entry as TypeEntry).name : entry.kind;
  return typeof type === "function" ? type.name : show(type);
}

export function styleOf({ endian, bitOrder }: Env): Style {
  const lsb = bitOrder === "lsb";
  return { lsb, little: endian ? endian === "little" : lsb };
}

/** The surroundings of something inside a type: the orders and the earlier fields carry over, and nothing else. */
export function inside({ endian, bitOrder, earlier, resolve }: Env): Env {
  return { endian, bitOrder, earlier, resolve };
}

/** The surroundings of a type that follows a flag, a tag or padding in its window. */
export const following = (env: Env): Env => ({
  ...env,
  window: env.window && { ...env.window, isShared: true },
});

/** The failure for a wrong declaration. The message says how to mend it. */
export const misdefined = (message: string): Failure => new Failure("definition", message);

export function requireFunction<F = (...args: unknown[]) => unknown>(fn: unknown, owner: string): F {
  if (typeof fn !== "function") throw misdefined(`${owner} takes a function, not ${show(fn)}`);
  // A promise would pass for true.
  if (builtinName(fn) === "AsyncFunction")
    throw misdefined(`${owner} cannot wait for an async function; give it a plain one`);
  return fn as F;
}

/** The extent of a collection: the one declared, or else the window that it fills. */
export function extentOf(env: Env, name: string): Extent {
  if (env.extent) return env.extent;
  if (env.window) return { kind: "rest" };
  throw misdefined(`${name} has no extent; add @count, @byteLength, @until, @terminated or @readAll`);
}

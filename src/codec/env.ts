// What lies around a type as it is built.

import type { BitOrder, Endian, Entry } from "../records/entries";
import type { Style } from "../bits/access";
import type { Cursor } from "../bits/cursor";
import type { Size } from "../bits/size";
import type { Emitter } from "../emit/emitter";
import type { ReadEmitter } from "../emit/read-emitter";
import type { WriteEmitter } from "../emit/write-emitter";
import { misdefined } from "../failure";
import type { Reading } from "../state/reading";
import type { Writing } from "../state/writing";
import type { Self } from "../values";
import type { Codec, Field } from "./codec";

/** An earlier field that an amount or a tag names, such as `"n"` or `"header.n"`. */
export interface Reference {
  readonly path: readonly string[];
  readonly field: Field;
  /** Whether `update()` is free to set it: `@derive` has the last word. */
  readonly mendable: boolean;
  get(self: Self): unknown;
  /** The struct that has the field, if there is one. */
  ownerIn(self: Self): Self | undefined;
  emit(code: Emitter): string;
}

/** A number that a layout goes by: a constant, an earlier field or a callback. */
export interface Quantity {
  /** What the attribute was given. */
  readonly declared: unknown;
  readonly constant?: number;
  readonly reference?: Reference;
  /** The type that holds it: that of the field, or of an amount's prefix. */
  readonly holder?: Codec;
  /** What it stands at, unless it is a prefix. */
  evaluate(cursor: Cursor, self: Self, ctx: object): number;
  /** For a width or a padded size, which may be more than is `needed`: mends a field that is less. Returns the number to use. */
  writeAtLeast(sink: Writing, needed: number, self: Self, ctx: object): number;
  emitEvaluate(code: Emitter): string;
  emitWriteAtLeast(code: WriteEmitter, needed: string): string;
}

/** A count, length or offset: a quantity that has to be exact, and that may also be a prefix on the wire. */
export interface Amount extends Quantity {
  readonly prefix?: Codec;
  /** What the amount itself takes on the wire. */
  readonly size: Size;
  read(source: Reading, self: Self, ctx: object): number;
  /**
   * Makes the amount say `actual`: writes the prefix, mends the field, or insists that it does already. `meaning` is what
   * that stands for, if not for itself.
   */
  write(sink: Writing, actual: number, self: Self, ctx: object, meaning?: number | string): void;
  /** The least size from `needed` on that it can say, if it cannot say all. */
  roundUp?(needed: number): number;
  emitRead(code: ReadEmitter): string;
  emitWrite(code: WriteEmitter, actual: string): void;
}

/** Tells from what comes next whether it is an item. */
export interface Lookahead {
  isFollowed(source: Reading, self: Self, ctx: object): boolean;
  emitBreakUnlessFollowed(code: ReadEmitter): void;
  /** Has the write check that reading would find an item at each of `starts`, and none here. `items` is given if callbacks look around. */
  expect(
    sink: Writing,
    starts: readonly number[],
    items: ArrayLike<unknown> | undefined,
    self: Self,
    ctx: object,
  ): void;
  /** Makes it the extent of `run`, which reads code units of that many bytes to the end. */
  overRun(run: Codec, unit: number): Codec;
}

/** Makes the context that tells callbacks where the cursor stands. */
export interface Locator {
  onRead(source: Reading, ctx: object): object;
  onWrite(sink: Writing, ctx: object): object;
  emit(code: Emitter): string;
}

/** Finds the end of a run of bytes that has no length, the same way in the input and in a value to be written. */
export interface Delimiter {
  /** The bytes from one place where the run may end to the next. */
  readonly unit: number;
  /** The bytes that one test looks at. */
  readonly length: number;
  /** What is on the wire but not in the value. Without one, the bytes that match are the value's last. */
  readonly sentinel: Uint8Array;
  matches(bytes: Uint8Array, position: number, self: Self, ctx: object): unknown;
}

/** The same run in two forms: up to its terminator, and to the end. */
export interface RunForms {
  readonly terminated: Codec;
  readonly rest: Codec;
  readonly delimiter: Delimiter;
  readonly lsb: boolean;
  encode(value: unknown): Uint8Array;
}

/** For a terminator that the end may stand for. `start` is where the value began. */
export interface OpenEnd {
  /** Notes whether the value that was just read was cut off by the end. */
  note(source: Reading, start: number, isCut: boolean, value: unknown, self: Self): void;
  /** Whether it is to be written without its terminator. */
  omits(sink: Writing, start: number, value: unknown, self: Self): boolean;
  /** For one that has been: has the write check that nothing follows. */
  expectEnd(sink: Writing, value: unknown, self: Self): void;
  /** Makes it the extent of bytes or text. */
  overRun(forms: RunForms): Codec;
}

/** What `@deferred` and the `@at` inside it tell each other. */
export interface Deferral {
  offset?: Amount;
  from?: unknown;
  /** `target`, such that the field learns where it lies. */
  noticed(target: Codec): Codec;
}

/** Where a collection ends. */
export type Extent =
  | { readonly kind: "count"; readonly amount: Amount }
  | {
      readonly kind: "until";
      readonly looksAround: boolean;
      readonly locator: Locator | undefined;
      isLast(item: unknown, self: Self, ctx: object): unknown;
    }
  | {
      readonly kind: "whileNext";
      readonly looksAround: boolean;
      readonly lookahead: Lookahead;
      readonly declared: unknown;
    }
  | { readonly kind: "terminated"; readonly openEnd: OpenEnd | undefined; readonly value: unknown }
  | { readonly kind: "rest" };

/** Everything around a type that bears on its layout. */
export interface Env {
  readonly endian?: Endian;
  readonly bitOrder?: BitOrder;
  /** From `@bits`, until an integer or a boolean takes it. */
  readonly bits?: Quantity;
  /** From `@count` and its like, until a collection takes it. */
  readonly extent?: Extent;
  /**
   * The window that the type fills. It has an amount if one says its size alone, in `unit` bits. It `isShared` if something
   * else lies in it before the type.
   */
  readonly window?: { readonly amount?: Amount; readonly unit: number; readonly isShared?: boolean };
  /** The fields that a name can refer to. Seen from inside a transform, they lie in other bytes. */
  readonly earlier?: readonly Field[] & { readonly liesElsewhere?: boolean };
  /** From `@deferred`, until an `@at` takes it. */
  readonly deferral?: Deferral;
  /** From `@located`. */
  readonly locator?: Locator;
  /** The field, if the type is its whole value. */
  readonly field?: Field;
  /** The field's declared type, where `emitDecoratorMetadata` recorded it. */
  readonly emitted?: unknown;
  /** For a class that receives a union's tag in its first field: the tag's type, and what that field is laid out by. */
  readonly tag?: {
    readonly type: unknown;
    entriesFor(own: readonly Entry[], declared: Codec): readonly Entry[];
  };
  /** One that `isSketch` leaves classes unbuilt, and so shares no codec with the others. */
  readonly resolve: ((type: unknown, env: Env) => Codec) & { readonly isSketch?: true };
}

/** For what keeps something of a value past its read, and so has to be the very codec that writes it. */
export function requireWholeType({ resolve }: Env): void {
  if (resolve.isSketch) throw misdefined("cannot be sketched");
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

/** The extent of a collection: the one declared, or else the window that it fills. */
export function extentOf(env: Env, name: string): Extent {
  if (env.extent) return env.extent;
  if (env.window) return { kind: "rest" };
  throw misdefined(`${name} has no extent; add @count, @byteLength, @until, @terminated or @readAll`);
}

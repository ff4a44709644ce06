import { built } from "./engine/build";
import type { Class, TypeLike } from "./records/typing";
import type { Input } from "./bits/bit-slice";
import { created } from "./engine/create";
import { UNSURE } from "./engine/generate";
import type { BuildOptions, Options, ReadOptions, ToBytesOptions, WriteIntoOptions } from "./engine/options";
import { type Plan, planOf, planToRead } from "./engine/plan";
import { type ReadResult, Refusal, resultOf, tryRead } from "./engine/read";
import { mend } from "./engine/update";
import { measure, write, writeOver } from "./engine/write";
import { BitwrightError } from "./errors";
import { show } from "./failure";
import { offsetOfPath } from "./schema/offsets";
import { isObject } from "./values";

/** What `tryFromBytes` gives. */
export type TryResult<T> = ({ ok: true } & ReadResult<T>) | { ok: false; error: BitwrightError };

/** The fields of `T` without its methods. */
export type Fields<T> = { [K in keyof T as T[K] extends (...args: never) => unknown ? never : K]: T[K] };

/** Values that are not structs, or lists of them. */
type Atom =
  | number
  | bigint
  | string
  | boolean
  | null
  | undefined
  | ArrayBufferView
  | Date
  | ReadonlySet<unknown>
  | ReadonlyMap<unknown, unknown>;

/** What can be written as a `T`: for a class, an instance or a plain object with its fields. */
export type Writable<T> =
  | T
  | (T extends Atom
      ? never
      : T extends readonly unknown[]
        ? // Only an array type is worked out lazily, as one that holds itself has to be.
          T[number][] extends T
          ? readonly Writable<T[number]>[]
          : { [I in keyof T]: Writable<T[I]> }
        : { [K in keyof Fields<T>]: Writable<Fields<T>[K]> });

/** What `create` makes a `T` from: any of its fields, with plain objects for nested classes. */
export type Initial<T> = T extends Atom
  ? T
  : T extends readonly unknown[]
    ? T[number][] extends T
      ? readonly Initial<T[number]>[]
      : { [I in keyof T]: Initial<T[I]> }
    : { [K in keyof Fields<T>]?: Fields<T>[K] | Initial<Fields<T>[K]> };

/**
 * Reads one value from the start of `input`.
 *
 * @throws {@link BitwrightError} if the bytes are not such a value.
 */
export function fromBytes<T>(type: TypeLike<T>, input: Input, options?: ReadOptions): ReadResult<T> {
  const plan = planToRead(type);
  return resultOf(
    options === undefined ? plan.read(input, undefined) : UNSURE,
    plan,
    input,
    options,
    undefined,
  );
}

/** As {@link fromBytes}, but bad input is a result, whose error has no stack trace. A wrong class or a wrong argument still throws. */
export function tryFromBytes<T>(type: TypeLike<T>, input: Input, options?: ReadOptions): TryResult<T> {
  const outcome = tryRead(planToRead(type), input, options);
  if (outcome instanceof Refusal) return { ok: false, error: outcome.toErrorWithoutStack() };
  const { value, rest, bitsRead } = outcome as ReadResult<T>;
  return { ok: true, value, rest, bitsRead };
}

/** As {@link fromBytes}, reusing `target`, its arrays and its nested structs. An error may leave it half changed. */
export function readInto<T extends object>(
  type: TypeLike<T>,
  target: NoInfer<T>,
  input: Input,
  options?: ReadOptions,
): ReadResult<T> {
  const plan = planOf(type);
  const result = resultOf<T>(
    options === undefined ? plan.readInto(input, target) : UNSURE,
    plan,
    input,
    options,
    target,
  );
  const { value } = result;
  if (value === target) return result;
  if (!isObject(target))
    throw new BitwrightError("invalid-value", `readInto needs an object to fill, not ${show(target)}`);
  // Only an instance of the very class is filled in place; any other object gets the fields afterwards.
  if (plan.codec.prototype) result.value = Object.assign(target, value);
  return result;
}

/**
 * Writes `value` to an exactly sized array, whose buffer is its own unless it may be `pooled`. A last partial byte is zero-filled.
 *
 * @throws {@link BitwrightError} if the value is out of range, or at odds with a count, tag or condition.
 */
export function toBytes<T>(
  type: TypeLike<T>,
  value: NoInfer<Writable<T>>,
  options?: ToBytesOptions,
): Uint8Array<ArrayBuffer> {
  return write(planOf(type), value, options) as Uint8Array<ArrayBuffer>;
}

/** Writes `value` into `target`, and returns the bits written. Every bit outside them is untouched. */
export function writeInto<T>(
  type: TypeLike<T>,
  value: NoInfer<Writable<T>>,
  target: ArrayBufferView | ArrayBufferLike,
  options?: WriteIntoOptions,
): number {
  return writeOver(planOf(type), value, target, options);
}

/**
 * Refreshes `value` in place, inside out: nested values, then fields named by an amount or a tag, then `@derive`,
 * then checksums. Returns `value`.
 */
export function update<T>(type: TypeLike<T>, value: NoInfer<T>, options?: Options): T {
  mend(planOf(type), value, options);
  return value;
}

function planOfClass(type: Class<object>, caller: string): Plan {
  const plan = planOf(type);
  if (!type.prototype || plan.codec.prototype !== type.prototype)
    throw new BitwrightError("definition", `${caller} takes a decorated class, not ${plan.name}`);
  return plan;
}

/** An instance made from the class's initialisers and `fields`, and then updated. Nested plain objects become instances too. */
export function create<T extends object>(type: Class<T>, fields?: NoInfer<Initial<T>>, options?: Options): T {
  return created(planOfClass(type, "create"), fields ?? {}, options) as T;
}

/**
 * The bytes that `create` and then `toBytes` give, made in one go.
 *
 * @throws {@link BitwrightError} where either of those would.
 */
export function build<T extends object>(
  type: Class<T>,
  fields?: NoInfer<Initial<T>>,
  options?: BuildOptions,
): Uint8Array<ArrayBuffer> {
  return built(planOfClass(type, "build"), fields ?? {}, options) as Uint8Array<ArrayBuffer>;
}

/** The size in bits that every value of `type` has, or `undefined` if it varies. */
export function bitSize(type: TypeLike): number | undefined;
/** The encoded size of `value` in bits. Stale counts, tags and checksums do not matter, so `@derive` can call it. */
export function bitSize<T>(type: TypeLike<T>, value: NoInfer<Writable<T>>, options?: Options): number;
export function bitSize(type: TypeLike, ...given: [unknown?, Options?]): number | undefined {
  const plan = planOf(type);
  const { codec } = plan;
  // `undefined` is a value only to a type such as `optional`.
  const hasValue = given[0] !== undefined || (given.length > 0 && codec.fit(undefined) > 0);
  if (hasValue) return measure(plan, given[0], given[1]);
  return codec.fixed ? codec.minBits : undefined;
}

/**
 * The bits before a field's value, from the start of `type`, or `undefined` where that varies.
 *
 * @param path - As in errors: `"header.items[2].x"`.
 * @throws {@link BitwrightError} if there is no such field.
 */
export function bitOffsetOf(type: TypeLike, path: string): number | undefined {
  const { codec, name } = planOf(type);
  return offsetOfPath(codec, name, path);
}

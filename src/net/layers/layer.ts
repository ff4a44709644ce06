// How a layer copes with a real capture. Each reads all that it is given, so nothing is lost.
import {
  bitSize,
  bytes,
  type Class,
  ctx,
  field,
  firstOf,
  lazy,
  oneOf,
  readAll,
  type Type,
  type TypeLike,
  type ValueOf,
} from "../..";

/** Far more tags, extension headers and tunnels than a real packet has, and well within `limits.depth`. */
export const MAX_NESTING = 32;

export const NO_BYTES: Uint8Array = new Uint8Array(0);

/** All that is left, undecoded. */
export const rest = field(bytes, readAll);

/** The first of `types` that reads. What is malformed or cut short stays as bytes. */
export const orBytes = <const Types extends readonly TypeLike[]>(
  ...types: Types
): Type<ValueOf<Types[number]> | Uint8Array> => firstOf(...types, rest) as never;

/** A layer that can hold its own kind. Past `MAX_NESTING` of them the rest stays as bytes. */
export const nested = <T>(get: () => Class<T>): Type<T | Uint8Array> =>
  field(
    oneOf((_, { nesting }) => nesting > MAX_NESTING, { false: orBytes(lazy(get) as TypeLike), true: rest }),
    ctx((_, { nesting = 0 }) => ({ nesting: nesting + 1 })),
  ) as never;

export const byteSize = <T>(type: TypeLike<T>, value: NoInfer<T>, ctx?: object): number =>
  bitSize(type, value as never, { ctx }) / 8;

/** The numbers that may announce each class, the usual one first. */
export type Numbering = readonly (readonly [Class<object>, ...number[]])[];

/** The number for `payload`: the `current` one if that can announce it, or else its usual one. */
export function numberFor(numbering: Numbering, payload: unknown, current: number): number {
  const found = numbering.find(([type]) => payload instanceof type);
  return !found || found.includes(current) ? current : found[1];
}

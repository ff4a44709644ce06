import { sketching } from "./engine/plan";
import { sketchedPlan } from "./engine/sketched";
import { entryOf } from "./records/metadata";
import type {
  AnySelf,
  Around,
  Type,
  FieldCallback,
  Context,
  FieldPath,
  Typed,
  TypeLike,
  ValueOf,
} from "./records/typing";
import { defineType } from "./codec/type";
import { taggedEarlier } from "./types/unions/tagged-earlier";
import { taggedHere } from "./types/unions/tagged-here";
import { unionUpToExtent } from "./types/unions/to-end";

/** What a tag can be. */
export type Tag = number | bigint | string | boolean | Uint8Array;

/** The cases of a `oneOf`: by tag, or as a list that is tried in order. */
export type Cases<T = AnySelf> =
  | { readonly [tag: string | number]: TypeLike }
  | readonly (readonly [
      Tag | ((tag: T, self: AnySelf, ctx: AnySelf, around: Around) => boolean),
      TypeLike,
    ])[];

/** The values that some {@link Cases} read. */
export type CaseValue<K> = K extends readonly (readonly [unknown, infer X])[]
  ? ValueOf<X>
  : ValueOf<K[keyof K]>;

/**
 * A union, chosen by a tag.
 *
 * With a tag on the wire, a class chosen by a predicate or as `fallback` gets the tag in its first field, so that an
 * unknown variant writes back unchanged.
 *
 * @param tag - A type, if the tag is on the wire here; the name of an earlier field; or a function.
 * @example `@oneOf("protocol", { 6: Tcp, 17: Udp }, bytes) @byteLength("length") body!: Tcp | Udp | Uint8Array`
 */
export function oneOf<const K extends Cases, Fallback extends TypeLike = never, S = AnySelf, C = Context>(
  tag: Typed<unknown> | NoInfer<FieldPath<S, Tag>> | FieldCallback<S, C, unknown>,
  cases: K,
  fallback?: Fallback,
): Type<CaseValue<K> | ValueOf<Fallback>, S> {
  sketching.planOf = sketchedPlan;
  return defineType({
    name: "oneOf",
    takesExtent: true,
    build: (outer) =>
      unionUpToExtent(outer, (env) => (entryOf(tag) ? taggedHere : taggedEarlier)(tag, cases, fallback, env)),
  });
}

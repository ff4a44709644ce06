// What is inside a type, and what that says about the places where its generated functions may start.

import type { Codec } from "../codec/codec";
import { ownShape } from "../codec/shapes";
import { emitReader, emitWriter } from "../engine/generate";

/** The codecs right inside `codec`. Under attributes, that is the type itself. */
export function partsOf(codec: Codec): readonly Codec[] {
  const { shape } = codec;
  if (shape.codec !== codec) return [shape.codec];
  switch (shape.is) {
    case "struct":
      return codec.fields!.map((field) => field.codec);
    case "list":
      return [shape.item];
    case "union":
      return [...(codec.parts ?? []), ...shape.cases].flatMap((each) => each.codec ?? []);
    case "wrapper":
      return shape.inner();
    case "tuple":
      return shape.members;
    case "mapped":
      return [shape.raw];
    default:
      return [];
  }
}

export const isStruct = (codec: Codec): boolean => ownShape(codec)?.is === "struct";

/** `start` and all that `next` leads to from there. */
function reachable(start: Codec, next: (codec: Codec) => readonly Codec[]): Codec[] {
  const found = new Set([start]);
  for (const codec of found) for (const each of next(codec)) found.add(each);
  return [...found];
}

export const allIn = (codec: Codec): Codec[] =>
  reachable(codec, (each) => [...partsOf(each), ...(each.apart ?? [])]);

/** `codec` and what is inside it, as far as the outermost structs and with those. */
export const downToStructs = (codec: Codec): Codec[] =>
  reachable(codec, (each) => (isStruct(each) ? [] : partsOf(each)));

/** Whether a codec can end within a byte by its own doing, and the others that could make it. */
interface Evenness {
  readonly isUneven: boolean;
  /** Nothing is known of what a `custom` type takes. */
  readonly isUnknown: boolean;
  readonly dependsOn: readonly Codec[];
}

/** Generated code follows the bit within the byte, except across its calls. */
function findEvenness(codec: Codec): Evenness {
  const isUneven = codec.minBits % 8 > 0;
  if (codec.fixed) return { isUneven, isUnknown: false, dependsOn: [] };
  const reader = emitReader(codec, { phase: 0, blankOf: () => Object }, false);
  const writer = emitWriter(codec, { phase: 0 }, "measure");
  const codes = [reader, writer].filter((code) => code !== undefined);
  const callees = codes.flatMap(({ handOvers }) => handOvers.map((each) => each.codec as Codec));
  const parts = reader && writer ? [] : partsOf(codec);
  return {
    isUneven: codes.some(({ phase }) => phase !== 0) || (!reader && isUneven),
    isUnknown: "isByHand" in codec.shape,
    dependsOn: [...callees.filter(({ fixed }) => !fixed), ...parts],
  };
}

const known = new WeakMap<Codec, Evenness>();

function evennessOf(codec: Codec): Evenness {
  if (!known.has(codec)) known.set(codec, findEvenness(codec));
  return known.get(codec)!;
}

const evennessesIn = (codec: Codec): Evenness[] =>
  reachable(codec, (each) => evennessOf(each).dependsOn).map(evennessOf);

/** Whether some of its values are other than whole bytes. */
export const endsInByte = (codec: Codec): boolean => evennessesIn(codec).some(({ isUneven }) => isUneven);

/** The same, or nobody can tell. */
export const mayEndInByte = (codec: Codec): boolean =>
  evennessesIn(codec).some(({ isUneven, isUnknown }) => isUneven || isUnknown);

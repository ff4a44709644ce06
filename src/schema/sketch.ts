// Building a type of many classes takes far longer than reading one value, which meets few of them. A sketch builds a case
// or an item only when it is met. It knows too little of sizes for anything but the walker's read, and where it fails in
// any way, the whole type has the say.
import { watching } from "../codec/around";
import type { Codec } from "../codec/codec";
import { type Env, requireWholeType } from "../codec/env";
import { entryOf } from "../records/metadata";
import type { StructClass } from "./layout";
import { forward, resolve, resolveRoot, traitsOfClass } from "./resolve";

/** A type of no more classes is built whole. */
const MOST_CLASSES = 16;

const isClass = (type: unknown): type is StructClass => !entryOf(type) && !!(type as StructClass)?.prototype;

function buildLate(type: StructClass, env: Env): Codec {
  const [codec, looksAround] = watching(() => resolveRoot(type, env));
  // What is around it has not been built to be looked at.
  if (looksAround) requireWholeType(env);
  return codec;
}

function postponing(type: unknown, env: Env): Codec {
  // A class that is a whole field is always met, and later fields may name its own.
  if (env.field || !isClass(type)) return resolve(type, env);
  let codec: Codec | undefined;
  return forward(() => (codec ??= buildLate(type, env)), { ...traitsOfClass(type, []), minBits: -Infinity });
}

function resolveIfAble(type: unknown, resolve: Env["resolve"]): Codec | undefined {
  try {
    return resolveRoot(type, { resolve });
  } catch {
    return undefined;
  }
}

/** None for a type that is small, and so has been built by now, or that is wrong or unsuited. */
export function sketchOf(type: unknown): Codec | undefined {
  const classes = new Set();
  resolveIfAble(type, (each, env) => {
    if (isClass(each) && classes.add(each).size > MOST_CLASSES) throw new RangeError();
    return resolve(each, env);
  });
  if (classes.size <= MOST_CLASSES) return undefined;
  return resolveIfAble(type, Object.assign(postponing, { isSketch: true as const }));
}

import { type Input, toSlice } from "../bits/bit-slice";
import { nameOf } from "../codec/type";
import { sketchOf } from "../schema/sketch";
import type { ReadOptions } from "./options";
import { Plan, planOf } from "./plan";
import { Refusal, sourceFor, tryRead, walk } from "./read";

/** Walking about this much input takes as long as building a large type and generating its code. */
const MOST_BYTES = 1 << 18;
/** What a read costs however short it is. */
const BYTES_FOR_A_CALL = 256;

const sketches = new WeakMap<object, Plan>();

/** The plan for the first reads of a large type. Whatever fails there, or has limits of its own, goes to the whole type. */
export function sketchedPlan(type: unknown): Plan | undefined {
  if (sketches.has(type as object)) return sketches.get(type as object);
  const codec = sketchOf(type);
  if (!codec) return undefined;
  const plan = new Plan(type, nameOf(type), codec);
  let bytesLeft = MOST_BYTES;
  plan.isWalking = true;
  plan.readInstead = (input: Input, options: ReadOptions | undefined) => {
    const source = sourceFor(toSlice(input), options);
    bytesLeft -= (source.end - source.origin) / 8 + BYTES_FOR_A_CALL;
    const outcome = bytesLeft > 0 && !options?.limits && walk(plan, source, options, undefined);
    return outcome && !(outcome instanceof Refusal) ? outcome : tryRead(planOf(type), input, options);
  };
  sketches.set(type as object, plan);
  return plan;
}

import { builderFor } from "../engine/build";
import type { TypeLike } from "../records/typing";
import type { Codec } from "../codec/codec";
import { reviewSettings, settings } from "../engine/compile";
import { OneCreation } from "../engine/create";
import { generatedFor, Mode } from "../engine/generate";
import { install } from "../engine/methods";
import { type BareName, type Plan, planOf } from "../engine/plan";
import { Struct } from "../struct";
import { NOTHING } from "../values";
import { EVERY_BIT, EVERYWHERE, Functions, READING, WRITING } from "./functions";
import { allIn, downToStructs, isStruct, partsOf } from "./parts";
import { usedBy } from "./used";

/** The types that the callbacks in `codec` say they use. */
const usedIn = ({ shape, fields }: Codec): unknown[] =>
  [
    shape.is === "mapped" ? shape.mapping : undefined,
    ...(fields ?? []).flatMap(({ derived, checksum }) => [derived?.compute, checksum?.compute]),
  ].flatMap(usedBy);

/** The classes whose size a `@derive` in `codec` may ask for: its own, and those of its fields. */
const measuredIn = (codec: Codec): unknown[] =>
  isStruct(codec) && codec.fields!.some(({ derived }) => derived)
    ? [codec, ...partsOf(codec).flatMap(downToStructs).filter(isStruct)].map(
        ({ prototype }) => prototype!.constructor,
      )
    : [];

function makeMethods({ type }: Plan): void {
  if (typeof type !== "function" || !(type.prototype instanceof Struct)) return;
  install(type, "fromBytes", type, Struct.fromBytes);
  install(type.prototype, "toBytes", type, Struct.prototype.toBytes);
}

function makeBare(plan: Plan, names: readonly BareName[], phases: readonly number[]): void {
  for (const name of names) plan.make(name);
  for (const phase of phases) plan.makeReadAt(phase);
}

function makeBuilder(codec: Codec): void {
  // What could not be had is asked for again, so that it counts.
  codec.generated[Mode.build] ??= undefined;
  builderFor(codec);
}

function makeAll(plan: Plan): void {
  const { codec } = plan;
  const functions = new Functions(codec);
  const isUneven = functions.isUneven(codec);
  functions.make(codec, [...READING, ...WRITING], isUneven ? EVERYWHERE : [0]);
  if (isStruct(codec)) makeBuilder(codec);
  // For a type of many functions, the other seven bits would be most of the code, and are rarely wanted.
  const startsAnywhere = isUneven || generatedFor(codec, Mode.read, 0)?.standsAlone;
  if (startsAnywhere) functions.make(codec, [Mode.read, Mode.write], EVERYWHERE);
  makeBare(plan, ["read", "readInto", "toBytes", "writeInto", "writeAt"], startsAnywhere ? EVERY_BIT : [0]);
  makeMethods(plan);
  for (const struct of allIn(codec).filter(isStruct))
    struct.adopt!(undefined, NOTHING, NOTHING, new OneCreation(false));
}

function makeForCallbacks(plan: Plan): void {
  new Functions(plan.codec).make(plan.codec, [Mode.read, Mode.write, Mode.measure], [0]);
  makeBare(plan, ["read", "toBytes"], [0]);
}

function makeMeasure(type: unknown): void {
  let codec: Codec;
  try {
    ({ codec } = planOf(type));
  } catch {
    // A class that takes its tag from the union around it may be no type on its own.
    return;
  }
  new Functions(codec).make(codec, [Mode.measure], [0]);
}

/**
 * Checks those types and all inside them, and makes now the code that reading, writing, updating, creating and decoding a
 * stream of them would make later. Returns whether all of it could be had.
 *
 * @example `precompile(Request, Reply)`, at the top of a Cloudflare Worker
 * @throws {@link BitwrightError} if a declaration is wrong.
 */
export function precompile(...types: TypeLike[]): boolean {
  const plans = types.map(planOf);
  const all = new Set(plans.flatMap(({ codec }) => allIn(codec)));
  const used = new Set<Plan>();
  for (const codec of all)
    for (const plan of usedIn(codec).map(planOf)) {
      used.add(plan);
      for (const each of allIn(plan.codec)) all.add(each);
    }
  reviewSettings();
  if (!settings.jit) return false;
  const { misses } = settings;
  plans.forEach(makeAll);
  used.forEach(makeForCallbacks);
  new Set([...all].flatMap(measuredIn)).forEach(makeMeasure);
  return settings.misses === misses;
}

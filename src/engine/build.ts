import type { Codec } from "../codec/codec";
import { VariableScope } from "../schema/struct/mend-scopes";
import { adopted, OneCreation } from "./create";
import { type Generated, generatedFor, Mode } from "./generate";
import type { BuildOptions } from "./options";
import type { Plan } from "./plan";
import { toBytesOnBuffer, toBytesOnSink } from "./write";

const IN_VARIABLES = { mustStandAlone: true, Scope: VariableScope };

/** The function that writes a class straight from plain objects, or none if that needs instances. */
export const builderFor = (codec: Codec): Generated | null =>
  generatedFor(codec, Mode.build, 0, IN_VARIABLES);

/** The bytes of what `create()` makes. Where no callback would see an instance, none is made. */
export function built(plan: Plan, fields: object, options: BuildOptions | undefined): Uint8Array {
  const output = toBytesOnBuffer(plan, builderFor, fields, options);
  if (typeof output !== "symbol") return output as Uint8Array;
  const creation = new OneCreation(true);
  return toBytesOnSink(plan, adopted(plan, fields, options, creation), options, creation);
}

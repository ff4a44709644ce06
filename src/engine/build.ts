import type { Codec } from "../codec/codec";
import { VariableScope } from "../schema/struct/mend-scopes";
import { adopted, OneCreation } from "./create";
import { generate, type Generated, Mode } from "./generate";
import type { BuildOptions } from "./options";
import type { Plan } from "./plan";
import { toBytesOnBuffer, toBytesOnSink } from "./write";

/** The function that writes a class straight from plain objects, or none if that needs instances. */
export function builderFor(codec: Codec): Generated | null {
  const found = codec.generated[Mode.build] as Generated | null | undefined;
  if (found !== undefined) return found;
  const setting = { mustStandAlone: true, Scope: VariableScope };
  return (codec.generated[Mode.build] = generate(codec, Mode.build, 0, [], setting));
}

/** The bytes of what `create()` makes. Where no callback would see an instance, none is made. */
export function built(plan: Plan, fields: object, options: BuildOptions | undefined): Uint8Array {
  const output = toBytesOnBuffer(plan, builderFor, fields, options);
  if (typeof output !== "symbol") return output as Uint8Array;
  const creation = new OneCreation(true);
  return toBytesOnSink(plan, adopted(plan, fields, options, creation), options, creation);
}

import type { Codec, Creation } from "../codec/codec";
import { defineCodec } from "../codec/define";
import { locate } from "../failure";
import { Mending } from "../state/mender";
import { isPlainObject, NOTHING, type Self } from "../values";
import { blankOf } from "./blank";
import { compile, settings } from "./compile";
import { ctxOf, type Options } from "./options";
import { Plan } from "./plan";
import { mend } from "./update";
import { toBytesOnSink } from "./write";

const GENERATOR: Creation["generator"] = { compile, blankOf };

export class OneCreation extends Mending implements Creation {
  override isCreation = true;
  said: Self = NOTHING;
  readonly generator = settings.jit ? GENERATOR : undefined;

  constructor(readonly isForBytes: boolean) {
    super();
  }

  canWrite(codec: Codec, value: unknown, self: Self, ctx: object): boolean {
    const inPlace = defineCodec({ ...codec, write: (sink) => codec.write(sink, value, self, ctx) });
    const plan = Object.assign(new Plan(undefined, "", inPlace), { isWalking: true });
    try {
      mend(plan, value, undefined, Object.assign(new Mending(), { unsaid: this.unsaid }));
      toBytesOnSink(plan, value, undefined);
      return true;
    } catch {
      return false;
    }
  }
}

export function adopted(
  plan: Plan,
  fields: object,
  options: Options | undefined,
  creation: Creation,
): unknown {
  const ctx = ctxOf(options);
  try {
    return plan.codec.adopt!(isPlainObject(fields) ? fields : { ...fields }, NOTHING, ctx, creation);
  } catch (thrown) {
    throw locate(thrown, "invalid-value", 0).toError(plan.name, 0);
  }
}

/** An updated instance of a class, made from its initialisers and `fields`. */
export function created(plan: Plan, fields: object, options: Options | undefined): unknown {
  const creation = new OneCreation(false);
  const value = adopted(plan, fields, options, creation);
  mend(plan, value, options, creation);
  return value;
}

import { defineQuantity } from "../codec/quantity";
import type { TerminatorOptions } from "../records/options";
import { callbackOf, watching } from "../codec/around";
import { defineCodec } from "../codec/define";
import { type Env, type Extent, requireWholeType } from "../codec/env";
import { checkedOptions } from "../codec/options";
import { emitPromiseEnd, promiseEnd } from "../codec/promised-end";
import { misdefined } from "../failure";
import { openEnd } from "./open-end";
import type { Rule } from "./rule";
import { sized } from "./sizes/size";

export function withExtent(env: Env, extent: Extent): Env {
  if (env.extent)
    throw misdefined(
      "there are two of @count, @until, @terminated and @readAll, or one beside @whileNext; keep one",
    );
  return { ...env, extent };
}

export const bitsRule: Rule<"bits"> = ({ amount }, env, build) => {
  if (env.bits) throw misdefined("@bits is given twice; keep one");
  return build({ ...env, bits: defineQuantity(amount, env, { owner: "@bits", noun: "bit", use: "room" }) });
};

export const countRule: Rule<"count"> = (entry, env, build) =>
  sized(entry, env, { owner: "@count", noun: "item", allowsPrefix: true }, [], (amount) =>
    build(withExtent(env, { kind: "count", amount })),
  );

export const untilRule: Rule<"until"> = ({ fn }, env, build) => {
  const [isLast, looksAround] = watching(() => callbackOf<(item: unknown) => unknown>(fn, "@until", 3));
  return build(withExtent(env, { kind: "until", looksAround, locator: env.locator, isLast }));
};

export const terminatedRule: Rule<"terminated"> = ({ value, options }, env, build) => {
  const { orEnd } = checkedOptions<TerminatorOptions>(options, "@terminated", ["orEnd"]);
  if (orEnd) requireWholeType(env);
  const ending = orEnd ? openEnd(env.field !== undefined) : undefined;
  const inner = build(withExtent(env, { kind: "terminated", openEnd: ending, value }));
  if (!orEnd) return inner;
  return defineCodec({
    ...inner,
    lossy: true,
    shape: { is: "wrapper", inner: () => [inner], remembers: "struct" },
  });
};

export const readAllRule: Rule<"readAll"> = (_, env, build) => {
  const inner = build(withExtent(env, { kind: "rest" }));
  if (env.window) return inner;
  return defineCodec({
    ...inner,
    write(sink, value, self, ctx) {
      inner.write(sink, value, self, ctx);
      promiseEnd(sink);
    },
    emitWrite(code, value) {
      code.write(inner, value);
      emitPromiseEnd(code);
    },
  });
};

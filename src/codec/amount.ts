import { entryOf } from "../records/metadata";
import { exactly } from "../bits/size";
import type { WriteEmitter } from "../emit/write-emitter";
import { invalid, isFailure, misdefined, plural, show } from "../failure";
import type { Writing } from "../state/writing";
import type { Self } from "../values";
import { claim, emitClaim } from "./claim";
import type { Codec } from "./codec";
import { type Amount, type Env, inside } from "./env";
import { readNoted } from "./member";
import { defineQuantity, holdsIntegers, type QuantityRules, toNumber } from "./quantity";
import { updateAdvice } from "./reference";
import { nameOf } from "./type";

export interface AmountRules extends QuantityRules {
  readonly allowsPrefix?: boolean;
}

function prefixOf(declared: unknown, env: Env, { owner, allowsPrefix }: AmountRules): Codec | undefined {
  if (!allowsPrefix || !entryOf(declared)) return undefined;
  const prefix = env.resolve(declared, inside(env));
  if (holdsIntegers(prefix)) return prefix;
  throw misdefined(`${owner} cannot take the type ${nameOf(declared)}; use an integer type`);
}

export function defineAmount(declared: unknown, env: Env, rules: AmountRules): Amount {
  const prefix = prefixOf(declared, env, rules);
  const quantity = defineQuantity(declared, env, rules, prefix);
  const { constant, reference, holder, label, mendable, get, check, toStored, emitEvaluate } = quantity;
  const describe = (size: number | string): string =>
    typeof size === "number" ? plural(size, rules.noun) : size;

  function write(
    sink: Writing,
    actual: number,
    self: Self,
    ctx: object,
    meaning: number | string = actual,
  ): void {
    if (prefix) {
      try {
        prefix.write(sink, toStored(actual, self), self, ctx);
      } catch (thrown) {
        if (!isFailure(thrown) || thrown.kind !== "invalid-value" || thrown.cause) throw thrown;
        throw invalid(`the prefix cannot say ${describe(meaning)}: ${thrown.message}`);
      }
    } else {
      if (sink.mender && mendable) claim(mendable, sink, self, toStored(actual, self));
      if (sink.draft) return;
      const raw = get(self, ctx);
      if (toNumber(raw) === actual) return;
      const advice = constant === undefined ? updateAdvice(reference) : "";
      throw invalid(
        `has ${describe(meaning)}, but ${label} is ${show(raw)}${meaning === actual ? "" : `, not ${actual}`}`,
        advice,
      );
    }
  }

  /** The generated form of `toStored`. */
  function emitStored(code: WriteEmitter, actual: string): string {
    const big = `BigInt(${actual})`;
    if (holder!.kind === "unknown" && mendable)
      return code.local(`typeof ${mendable.emit(code)} === "bigint" ? ${big} : ${actual}`);
    return code.local(holder!.kind === "bigint" ? big : actual);
  }

  function emitWrite(code: WriteEmitter, actual: string): void {
    if (prefix) code.write(prefix, emitStored(code, actual));
    else if (code.mends && mendable) emitClaim(mendable, code, emitStored(code, actual));
    else if (!code.isDraft) code.require(`${emitEvaluate(code)} === ${actual}`);
    // The code around counts on a constant for its sizes.
    else if (constant !== undefined) code.assume(`${constant} === ${actual}`);
  }

  const amount = { ...quantity, prefix, size: prefix ?? exactly(0), write, emitWrite };
  if (!prefix) return { ...amount, read: quantity.evaluate, emitRead: emitEvaluate };
  return {
    ...amount,
    read: (source, self, ctx) => check(source, readNoted(source, rules.owner, prefix, self, ctx)),
    writeAtLeast(sink, needed, self, ctx) {
      write(sink, needed, self, ctx);
      return needed;
    },
    emitRead: (code) => quantity.emitChecked(code, code.read(prefix), prefix.kind === "number"),
    emitWriteAtLeast(code, needed) {
      emitWrite(code, needed);
      return needed;
    },
  };
}

/** What an amount says before its window is written. None if it is stale, as the window will then mend or refuse it. */
export function statedAhead(
  amount: Amount | undefined,
  sink: Writing,
  self: Self,
  ctx: object,
): number | undefined {
  try {
    return amount === undefined || amount.prefix ? undefined : amount.evaluate(sink, self, ctx);
  } catch {
    return undefined;
  }
}

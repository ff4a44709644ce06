// The options of an amount that says a size. Every attribute that takes them gets them from here.

import type { SizeOptions } from "../../../decorators/options";
import { type Amount, type AmountRules, defineAmount } from "../../codec/amount";
import type { Codec } from "../../codec/codec";
import { checkedOptions } from "../../codec/options";
import { type Env, misdefined } from "../../codec/type";
import { show } from "../../failure";
import { isWhole } from "../../values";
import { withAbsence } from "./absence";
import { scaledAmount } from "./scaled-amount";

export interface SizeEntry {
  readonly amount: unknown;
  readonly options?: unknown;
}

const ANY = -Number.MAX_SAFE_INTEGER;

/** The codec that `build` makes from the amount. `from` is only for a window. */
export function sized(
  entry: SizeEntry,
  env: Env,
  rules: AmountRules,
  build: (amount: Amount, from: unknown) => Codec,
): Codec {
  const { owner, noun } = rules;
  const names = ["unit", "plus", "absent", ...(noun === "item" ? [] : ["from"])];
  const options = checkedOptions<SizeOptions & { from?: unknown }>(entry.options, owner, names);
  const { unit = 1, plus = 0, from } = options;
  const absent = typeof options.absent === "bigint" ? Number(options.absent) : options.absent;
  if (unit === 1 && plus === 0 && absent === undefined)
    return build(defineAmount(entry.amount, env, rules), from);

  if (!isWhole(unit, 1))
    throw misdefined(`the unit of ${owner} is a whole number above 0, not ${show(unit)}`);
  if (!isWhole(plus, ANY)) throw misdefined(`the plus of ${owner} is a whole number, not ${show(plus)}`);
  const stored = defineAmount(entry.amount, env, { ...rules, allowsNegative: true });
  if (stored.constant !== undefined)
    throw misdefined(`${owner}(${stored.constant}) is stored nowhere; give the size itself, without options`);
  const amount = { ...scaledAmount(stored, { unit, plus, absent }, rules), declared: entry };
  if (absent === undefined) return build(amount, from);

  const isUnsigned = (stored.prefix ?? stored.reference?.field.codec)?.signed === false;
  if (!isWhole(absent, isUnsigned ? 0 : ANY))
    throw misdefined(
      `${owner} cannot store ${show(options.absent)} for an absent value; give a number that its type holds`,
    );
  return withAbsence(build(amount, from), stored, absent);
}

import type { Cursor } from "../bits/cursor";
import type { Emitter } from "../emit/emitter";
import { misdefined, show } from "../failure";
import type { Writing } from "../state/writing";
import { isWhole, type Self } from "../values";
import { entryOf } from "../records/metadata";
import { callbackOf } from "./around";
import type { Codec, Use } from "./codec";
import type { Env, Quantity, Reference } from "./env";
import { referTo, updateAdvice } from "./reference";
import { isComputed } from "./shapes";
import { nameOf } from "./type";

export interface QuantityRules {
  /** The attribute, for messages. */
  readonly owner: string;
  /** What it counts, in the singular. */
  readonly noun: string;
  readonly allowsNegative?: boolean;
  /** Whether `update()` leaves a named field to the user. */
  readonly readOnly?: boolean;
  /** What it may set one for, if not for an exact size. */
  readonly use?: Use;
}

/** A quantity, with the parts that an amount is built from. */
export interface OpenQuantity extends Quantity {
  /** For messages. */
  readonly label: string;
  /** The field, if `update()` may set it. */
  readonly mendable: Reference | undefined;
  get(self: Self, ctx: object): unknown;
  check(cursor: Cursor, raw: unknown): number;
  emitChecked(code: Emitter, raw: string, isNumber: boolean): string;
  /** `value` as the kind of integer that its holder has. */
  toStored(value: number, self: Self): number | bigint;
}

export const holdsIntegers = ({ kind, signed }: Codec): boolean => signed !== undefined || kind === "unknown";

export const toNumber = (raw: unknown): unknown => (typeof raw === "bigint" ? Number(raw) : raw);

/** `prefix` is the codec of what is `declared`, where that may be a type. */
export function defineQuantity(
  declared: unknown,
  env: Env,
  rules: QuantityRules,
  prefix?: Codec,
): OpenQuantity {
  const { owner, noun } = rules;
  const least = rules.allowsNegative ? -Number.MAX_SAFE_INTEGER : 0;
  let constant: number | undefined;
  let reference: Reference | undefined;
  let get = declared as (self: Self, ctx: object) => unknown;
  if (isWhole(declared, least)) {
    constant = declared;
    get = () => declared;
  } else if (typeof declared === "string") {
    reference = referTo(declared, env, owner);
    const { field } = reference;
    if (!holdsIntegers(field.codec))
      throw misdefined(`${owner} names ${declared}, which is no integer; name one that is`);
    if (!rules.readOnly && !isComputed(field.codec)) {
      field.initial ??= field.codec.kind === "bigint" ? 0n : 0;
      if (reference.mendable) field.uses.add(rules.use ?? "exact");
    }
    get = reference.get;
  } else if (entryOf(declared)) {
    if (!prefix)
      throw misdefined(
        `${owner} cannot take the type ${nameOf(declared)}; put the amount in a field, and name that`,
      );
  } else if (typeof declared !== "function" || /^class\b/.test(String(declared))) {
    throw misdefined(
      `${owner} takes a whole number, the name of an earlier field or a function, not ${show(declared)}`,
    );
  } else get = callbackOf(declared, owner);
  const label = reference ? `${owner}(${show(declared)})` : owner;
  const holder = prefix ?? reference?.field.codec;
  const mendable = reference?.mendable && !rules.readOnly ? reference : undefined;

  // A union may hold either kind of integer, and has to stay in its case.
  const toStored = (value: number, self: Self): number | bigint =>
    (holder?.kind === "unknown" ? typeof mendable?.get(self) : holder?.kind) === "bigint"
      ? BigInt(value)
      : value;

  function check(cursor: Cursor, raw: unknown): number {
    const value = toNumber(raw);
    if (isWhole(value, least)) return value;
    const isReading = cursor.faultKind === "parse";
    const hint =
      isReading && raw === undefined && !reference ? "; check what the callback takes from self and ctx" : "";
    const failure = cursor.fail(`${label} is ${show(raw)}, which is not a usable number of ${noun}s${hint}`);
    throw Object.assign(failure, { advice: isReading ? "" : updateAdvice(reference) });
  }

  /** Raises a named one that is less than what is `needed`. */
  function widen(sink: Writing, needed: number, self: Self): void {
    const outer = mendable?.ownerIn(self);
    if (outer && !isWhole(toNumber(mendable!.get(self)), needed))
      sink.mender!.set(sink, outer, mendable!.field.name, toStored(needed, self));
  }

  function emitChecked(code: Emitter, raw: string, isNumber: boolean): string {
    const value = code.local(raw);
    if (!isNumber) code.line(`if (typeof ${value} === "bigint") ${value} = Number(${value});`);
    const isSmall = `(${value} ${rules.allowsNegative ? "|" : ">>>"} 0) === ${value}`;
    code.require(`${isSmall} || ${code.call(isWhole, value, code.constant(least))}`);
    return value;
  }

  function emitEvaluate(code: Emitter): string {
    if (constant !== undefined) return code.constant(constant);
    return emitChecked(code, reference?.emit(code) ?? code.callback(get), holder?.kind === "number");
  }

  return {
    declared,
    constant,
    reference,
    holder,
    label,
    mendable,
    get,
    check,
    emitChecked,
    toStored,
    evaluate: (cursor, self, ctx) => check(cursor, get(self, ctx)),
    writeAtLeast(sink, needed, self, ctx) {
      if (sink.mender) widen(sink, needed, self);
      return check(sink, get(self, ctx));
    },
    emitEvaluate,
    emitWriteAtLeast(code, needed) {
      if (mendable && code.mends) {
        const self = code.scope.unwatched ?? code.scope.self();
        code.line(
          `if (!(${mendable.emit(code)} >= ${needed})) ${code.call(widen, code.cursor(), needed, self)};`,
        );
      }
      return emitEvaluate(code);
    },
  };
}

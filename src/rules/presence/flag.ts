// `@cond("flag")`: `update()` sets the flag from whether the values under it are there.

import { claim, emitClaim } from "../../codec/claim";
import type { Codec, Creation, Field } from "../../codec/codec";
import type { Env, Reference } from "../../codec/env";
import { referTo } from "../../codec/reference";
import { coreOf } from "../../codec/shapes";
import { canHold } from "../../codec/trial";
import type { WriteEmitter } from "../../emit/write-emitter";
import { misdefined } from "../../failure";
import { whenSettled } from "../../state/mender";
import type { Writing } from "../../state/writing";
import type { Self } from "../../values";

/** A value under a flag that `update()` may set. */
export interface Flagged {
  readonly flag: Reference;
  /** None for an item or a case. */
  readonly field: Field | undefined;
  readonly inner: Codec;
  isAbsent(value: unknown): boolean;
}

/** By flag: the fields under it. */
const fieldsUnder = new WeakMap<Field, Field[]>();

const storedFor = ({ field }: Reference, isSet: boolean): unknown =>
  field.codec.kind === "boolean" ? isSet : Number(isSet);

/** Whether `update()` can give the field a value by itself. */
const isImplied = ({ uses, initial }: Field): boolean => uses.size > 0 || initial !== undefined;

export function referToFlag(name: string, env: Env): Reference {
  const flag = referTo(name, env, "@cond");
  const { field } = flag;
  const { kind, signed, fixed, minBits } = coreOf(field.codec).codec;
  const isBit = kind === "number" && signed === false && fixed && minBits === 1;
  if (!isBit && kind !== "boolean" && (flag.mendable || kind !== "unknown"))
    throw misdefined(
      `@cond names ${name}, which is no boolean and no single bit; give it a function instead`,
    );
  if (!flag.mendable) return flag;
  field.uses.add("exact");
  field.initial ??= storedFor(flag, false);
  if (env.field) fieldsUnder.set(field, [...(fieldsUnder.get(field) ?? []), env.field]);
  return flag;
}

/** For `create()`: whether the caller has cleared the flag, and has left the field to its initialiser. */
export function isRuledOut({ flag, field }: Flagged, { said }: Creation): boolean {
  const given = flag.get(said);
  return field !== undefined && given !== undefined && !given && !Object.hasOwn(said, field.name);
}

/** For a count, a tag or the like. Any value that is the user's own has the say over it. */
function suggestFlag(flag: Reference, sink: Writing, self: Self): void {
  const [mender, owner, { name }, { host }] = [sink.mender!, flag.ownerIn(self), flag.field, sink];
  if (!owner || owner[name]) return;
  whenSettled(mender, sink, owner, () => {
    sink.host = host;
    if (!mender.hasComputed(owner, name)) mender.set(sink, owner, name, storedFor(flag, true));
  });
}

export function mendFlag(
  { flag, field, inner, isAbsent }: Flagged,
  sink: Writing,
  value: unknown,
  self: Self,
  ctx: object,
): void {
  const isThere = !isAbsent(value);
  if (field && isImplied(field)) return isThere ? suggestFlag(flag, sink, self) : undefined;
  const stated = flag.get(self);
  // What stands for no value may also have been read as one. A flag that is absent itself stays so.
  if (!isThere && (stated ? inner.fit(value) && canHold(inner, value, self, ctx) : stated === undefined))
    return;
  claim(flag, sink, self, storedFor(flag, isThere));
}

/** Emits all of a pass of `update()` for a field that is simply there or not, and returns whether this is one. */
export function emitMendSimply({ flag, field, inner }: Flagged, code: WriteEmitter, value: string): boolean {
  if (!field || field.condition!.otherwise !== undefined || inner.fit(undefined)) return false;
  if (flag.field.condition || fieldsUnder.get(flag.field)!.some(isImplied)) return false;
  const [unset, set] = [false, true].map((isSet) => code.constant(storedFor(flag, isSet)));
  emitClaim(flag, code, code.local(`${value} === undefined ? ${unset} : ${set}`));
  code.branch([{ when: `${value} !== undefined`, emit: () => code.write(inner, value) }, { emit() {} }]);
  return true;
}

// In a pass of `update()`, a size, a tag or a flag is claimed by what it describes. Two different answers are an error.
import type { WriteEmitter } from "../emit/write-emitter";
import { invalid, show } from "../failure";
import type { Writing } from "../state/writing";
import { sameValue, type Self } from "../values";
import type { Field } from "./codec";
import type { Reference } from "./env";
import type { MendedScope } from "./finishing";
import { emitKeys } from "./reference";

export function claim(reference: Reference, sink: Writing, self: Self, value: unknown): void {
  const [mender, owner, { name }] = [sink.mender!, reference.ownerIn(self), reference.field];
  if (!owner) return;
  const earlier = mender.computed?.get(owner, name);
  if (earlier && !sameValue(earlier.value, value))
    return mender.complain(
      invalid(`needs ${name} to be ${show(value)}, but another value needs it to be ${show(earlier.value)}`),
    );
  if (mender.assign(sink, owner, name, value)) mender.isStale = true;
  mender.note(owner, name, value);
}

/** Sets a field that its struct patches in place, and returns whether this is one. */
function emitPatched(field: Field, code: WriteEmitter, value: string): boolean {
  const scope = code.scope as MendedScope;
  const isClaimed = scope.claimed?.get(field);
  if (!isClaimed || field.condition) return false;
  // The walker reports two answers for one field.
  scope.assign(field.name, value, () => code.assume(`!${isClaimed}`));
  code.line(`${isClaimed} = true;`);
  return true;
}

export function emitClaim(reference: Reference, code: WriteEmitter, value: string): void {
  const { path, field } = reference;
  if (path.length === 1 && emitPatched(field, code, value)) return;
  const self = code.scope.unwatched ?? code.scope.self();
  const stored = self + emitKeys(code, path);
  // A conditional field is kept only if it is known to be needed. Two answers for any other show in the next pass.
  const isNews = field.condition ? "true" : `${stored} !== ${value}`;
  code.line(`if (${isNews}) ${code.call(claim, code.constant(reference), code.cursor(), self, value)};`);
  if (!code.isDraft) code.assume(`${stored} === ${value}`);
}

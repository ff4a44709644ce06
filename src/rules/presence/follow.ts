// `update()` makes a field follow its condition, where that loses nothing of the user's.

import type { Field } from "../../codec/codec";
import { whenSettled } from "../../state/mender";
import type { Writing } from "../../state/writing";
import { builtinName, copyOf, isObject, sameValue, type Self } from "../../values";

export function isEmpty(value: unknown): boolean {
  if (!isObject(value)) return value === "";
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return (value as unknown as unknown[]).length === 0;
  return value.size === 0 && ["Set", "Map"].includes(builtinName(value));
}

/** `isRefreshed` says that the field is a checksum or not on the wire, and so never holds anything of the user's. */
export function followCondition(
  field: Field,
  isRefreshed: boolean,
  sink: Writing,
  value: unknown,
  self: Self,
  ctx: object,
): void {
  const mender = sink.mender!;
  const { name, initial, condition, derived } = field;
  const { isPresent, otherwise } = condition!;
  const isSpare =
    value === undefined ||
    isRefreshed ||
    field.uses.size > 0 ||
    (initial !== undefined && sameValue(value, initial)) ||
    isEmpty(value) ||
    mender.mending.unsaid?.get(self, name);
  if (derived || !isSpare) return;
  const wanted = (): unknown => (isPresent(self, ctx) ? (value ?? initial) : otherwise);
  if (sameValue(value, wanted())) return;
  const { host } = sink;
  whenSettled(mender, sink, self, () => {
    sink.host = host;
    // A value that is there needs it, whatever the condition says.
    if (!mender.hasComputed(self, name) && mender.assign(sink, self, name, copyOf(wanted())))
      mender.isStale = true;
  });
}

// What is left to do for a struct once its fields are written: its derived fields, and its checksums.

import type { Self } from "../../codec/codec";
import { callbackFailure, derivedValue } from "../../codec/derived-value";
import type { Purpose } from "../../codec/emitter";
import type { WritePlaces } from "../../codec/field";
import type { Writing } from "../../state/writing";
import type { Layout } from "../layout";

export function needsFinishing({ fields, checksums }: Layout, purpose: Purpose): boolean {
  if (purpose === "mend") return checksums !== undefined || fields.some((field) => field.derived);
  return checksums !== undefined && (purpose === "keep" || checksums.spans.some((span) => span.isFragile));
}

function refreshDerived(
  { fields }: Layout,
  sink: Writing,
  { starts }: WritePlaces,
  self: Self,
  ctx: object,
): void {
  for (let i = 0; i < fields.length; i++) {
    const field = fields[i];
    if (field.derived === undefined) continue;
    try {
      sink.mender!.set(sink, self, field.name, derivedValue(field, self, ctx));
    } catch (thrown) {
      sink.mender!.complain(callbackFailure(thrown, field, starts[i], ctx));
    }
  }
}

/** `value` is the caller's object, and `self` the one that callbacks see. */
export function finishStruct(
  layout: Layout,
  sink: Writing,
  places: WritePlaces,
  value: Self,
  self: Self,
  ctx: object,
): void {
  const { mender, output } = sink;
  if (output !== undefined && output.jumps !== (places.jumps ?? 0)) {
    return output.afterwards(places.structStart, {
      derive: mender && (() => refreshDerived(layout, sink, places, self, ctx)),
      inspect: () => layout.checksums?.inspect(sink, { ...places, isWatched: true }, value, self, ctx),
    });
  }
  if (mender) refreshDerived(layout, sink, places, self, ctx);
  if (!mender?.isStale) layout.checksums?.inspect(sink, places, value, self, ctx);
}

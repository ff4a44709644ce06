// The generated pass of `update()`. The walker's sets a field and goes round again. This one knows which fields an amount
// or a tag names and whether any callback could have seen them, so it writes those last and is mostly done at once.

import type { Field } from "../../codec/codec";
import { isLent } from "../../codec/shapes";
import type { WriteEmitter } from "../../emit/write-emitter";
import { isObject } from "../../values";
import type { Layout } from "../layout";
import { type MendScope, ObjectScope, type VariableScope } from "./mend-scopes";
import { deriveAhead, hasStart, startField, startsDerived } from "./write";

/** A field that an amount or a tag names. */
interface Named {
  readonly field: Field;
  /** The variable that holds what it was when its turn came. */
  readonly before: string;
  /** Emits a return to its start, if only its room has been left. */
  readonly goBack: (() => void) | undefined;
}

function emitStart(field: Field, code: WriteEmitter, scope: MendScope, start: unknown): void {
  code.line(`if (${scope.current(field.name)} === undefined) {`);
  if (start === startField && !field.uses.has("offset") && !isObject(field.initial))
    scope.assign(field.name, code.constant(field.initial));
  else
    code.line(
      `${code.call(start, code.constant(field), "c", code.scope.unwatched ?? scope.self(), code.ctx)};`,
    );
  code.line("}");
}

function emitField(field: Field, code: WriteEmitter, scope: MendScope): Named | undefined {
  const { codec, uses, checksum } = field;
  if (field.isDeferred) return void code.write(codec, "true");
  const before = code.local(scope.current(field.name));
  if (!uses.size || checksum || isLent(codec)) return void code.write(codec, before);
  scope.claimed.set(field, code.local("false"));
  const canWait =
    codec.fixed && !codec.lossy && codec.lsb !== undefined && !code.setting.lost?.includes("patches");
  const goBack = canWait ? code.mark() : undefined;
  const leaveRoom = (): void => code.fill(codec.minBits, codec.lsb ?? false);
  if (goBack) leaveRoom();
  else if (!code.isDraft || hasStart(field) || field.condition || codec.minBits < 0 || codec.fit(undefined))
    code.write(codec, before);
  // A tag has no value to start from, and is passed over until its union has set it.
  else
    code.branch([
      { when: `${before} === undefined`, emit: leaveRoom },
      { emit: () => code.write(codec, before) },
    ]);
  return { field, before, goBack };
}

function emitNamed({ field, before, goBack }: Named, code: WriteEmitter, scope: MendScope): void {
  const current = code.local(scope.current(field.name));
  const isSame = `Object.is(${current}, ${before})`;
  if (!goBack || scope.isWatched(field.name)) {
    if (code.purpose === "build") code.assume(isSame);
    else code.line(`if (!${isSame}) c.mender.${goBack ? "isUnsure" : "isStale"} = true;`);
  }
  if (!goBack) return;
  const toEnd = code.mark();
  goBack();
  code.write(field.codec, current);
  toEnd();
}

export function emitStructMend(layout: Layout, code: WriteEmitter, value: string): void {
  const Scope = (code.setting.Scope as typeof VariableScope | undefined) ?? ObjectScope;
  const scope = new Scope(code, value, layout);
  code.withScope(scope, () => {
    const places = layout.finishing?.emitter(code);
    for (const field of layout.fields) if (hasStart(field)) emitStart(field, code, scope, startField);
    for (const field of layout.fields) if (startsDerived(field)) emitStart(field, code, scope, deriveAhead);
    if (layout.magic) code.write(layout.magic, "undefined");
    const [{ calls }, seeks] = [code, code.local("c.seeks")];
    const named: (Named | undefined)[] = [];
    for (const field of layout.fields) {
      const emit = (): void => void named.push(emitField(field, code, scope));
      if (places) places.field(field.checksum !== undefined, emit);
      else emit();
    }
    // After a seek, the bytes that were left may live on in a copy.
    if (code.calls > calls && named.some((each) => each?.goBack)) code.bet("patches", `c.seeks === ${seeks}`);
    for (const each of named) if (each) emitNamed(each, code, scope);
    places?.finish(value);
  });
}

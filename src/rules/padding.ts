import { defineQuantity } from "../codec/quantity";
import type { Padding } from "../records/options";
import { atLeast, exactly } from "../bits/size";
import type { Codec } from "../codec/codec";
import { defineCodec } from "../codec/define";
import { type Env, following, styleOf } from "../codec/env";
import { emitFillGap, emitKeepGap, writeGap } from "../codec/gaps";
import type { Emitter } from "../emit/emitter";
import { misdefined, show } from "../failure";
import type { Reading } from "../state/reading";
import type { Writing } from "../state/writing";
import { isObject, isWhole, type Self } from "../values";
import type { Rule } from "./rule";
import { surround } from "./surround";

interface Gap {
  readonly constant?: number;
  /** The bits in what `emitCount` counts. */
  readonly unit: 1 | 8;
  /** Whether it ends a whole number of bytes from the start of the struct. */
  readonly aligns?: boolean;
  bits(cursor: Reading | Writing, self: Self, ctx: object): number;
  emitCount(code: Emitter): string;
}

export function requireFill(fill: unknown): asserts fill is number {
  if (!isWhole(fill, 0, 255)) throw misdefined(`the fill is a byte, not ${show(fill)}`);
}

function gapCodec(env: Env, fill: unknown, { constant, unit, aligns, bits, emitCount }: Gap): Codec {
  requireFill(fill);
  const { lsb } = styleOf(env);
  /** Returns the start and the bits. */
  function emitSpan(code: Emitter): [string, string] {
    const count = code.local(emitCount(code));
    const start = code.span(count, unit, lsb);
    const { phase } = code.nesting.structStart;
    if (aligns && phase !== undefined) code.setPhase(phase);
    return [start, `${count} * ${unit}`];
  }
  return defineCodec({
    kind: "unknown",
    ...(constant === undefined ? atLeast(0) : exactly(constant)),
    lossy: constant !== 0,
    lsb,
    read: (source, self, ctx) => void source.take(bits(source, self, ctx), lsb),
    write: (sink, _, self, ctx) => writeGap(sink, bits(sink, self, ctx), lsb, fill),
    emitRead(code) {
      if (constant === undefined) emitSpan(code);
      else code.skip(constant, lsb);
      return "undefined";
    },
    emitWrite(code) {
      if (constant === undefined) return emitFillGap(code, ...emitSpan(code), lsb, fill);
      code.fill(constant, lsb, fill);
      emitKeepGap(code, `${constant}`, lsb, fill);
    },
  });
}

function padding(owner: string, declared: unknown, env: Env): Codec {
  const given = (isObject(declared) ? declared : {}) as Padding;
  if (given.bits === undefined && given.bytes === undefined)
    throw misdefined(`${owner} takes { bits } or { bytes }`);
  const bits = defineQuantity(given.bits ?? 0, env, { owner, noun: "bit", readOnly: true });
  const bytes = defineQuantity(given.bytes ?? 0, env, { owner, noun: "byte", readOnly: true });
  return gapCodec(env, given.fill ?? 0, {
    constant:
      bits.constant === undefined || bytes.constant === undefined
        ? undefined
        : bits.constant + bytes.constant * 8,
    bits: (cursor, self, ctx) => bits.evaluate(cursor, self, ctx) + bytes.evaluate(cursor, self, ctx) * 8,
    unit: bits.constant === 0 ? 8 : 1,
    emitCount: (code) =>
      bits.constant === 0
        ? bytes.emitEvaluate(code)
        : `${bits.emitEvaluate(code)} + ${bytes.emitEvaluate(code)} * 8`,
  });
}

/** An expression for the bits since the start of the struct. */
function structOffset(code: Emitter): string {
  const { structStart } = code.nesting;
  structStart.uses++;
  return `(${code.position()} - ${structStart.position()})`;
}

function alignment(owner: string, bytes: number, fill: number, env: Env): Codec {
  if (!isWhole(bytes, 1)) throw misdefined(`${owner} takes a number of bytes above 0, not ${show(bytes)}`);
  const step = bytes * 8;
  return gapCodec(env, fill, {
    bits: ({ position, structStart }) => (step - ((position - structStart) % step)) % step,
    unit: 1,
    aligns: true,
    emitCount: (code) => `(${step} - ${structOffset(code)} % ${step}) % ${step}`,
  });
}

export const padBeforeRule: Rule<"padBefore"> = (entry, env, build) =>
  surround(build(following(env)), "before", "padding", padding("@padBefore", entry.padding, env));

/** Sets the field as soon as it is read, for padding that depends on it. */
function publishing(inner: Codec, name: string): Codec {
  return defineCodec({
    ...inner,
    read: (source, self, ctx, into) => (self[name] = inner.read(source, self, ctx, into)),
    emitRead(code, into) {
      const value = code.read(inner, into);
      code.line(`${code.scope.self()}[${code.constant(name)}] = ${value};`);
      return value;
    },
  });
}

export const padAfterRule: Rule<"padAfter"> = (entry, env, build) => {
  const inner = build({ ...env, window: undefined });
  const gap = padding("@padAfter", entry.padding, env);
  return surround(
    env.field && !gap.fixed ? publishing(inner, env.field.name) : inner,
    "after",
    "padding",
    gap,
  );
};

export const alignBeforeRule: Rule<"alignBefore"> = ({ bytes, fill }, env, build) =>
  surround(build(following(env)), "before", "padding", alignment("@alignBefore", bytes, fill, env));

export const alignAfterRule: Rule<"alignAfter"> = ({ bytes, fill }, env, build) =>
  surround(
    build({ ...env, window: undefined }),
    "after",
    "padding",
    alignment("@alignAfter", bytes, fill, env),
  );

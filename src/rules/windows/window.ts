import { defineAmount } from "../../codec/amount";
import { atLeast, type Codec, defineCodec, exactly, type Self, traitsOf } from "../../codec/codec";
import type { WriteEmitter } from "../../codec/emitter";
import { emitPrefixBefore, emitPrefixSize } from "../../codec/prefix";
import { type Env, misdefined, styleOf } from "../../codec/type";
import { formatSize, invalid } from "../../failure";
import { Retries } from "../../state/retries";
import { Writing } from "../../state/writing";
import type { Rule } from "../rule";
import { emitReadWithin, emitWriteWithin, readWithin, type Window, writeWithin } from "./contents";

/** Alignment inside a window can make its length swing with the size of its prefix. */
const MOST_PREFIX_TRIES = 8;

/** Where prefixes are measured. */
const TRIAL = /* @__PURE__ */ new Writing(16);

function prefixBits({ amount }: Window, length: number, self: Self, ctx: object): number {
  if (amount.size.fixed) return amount.size.minBits;
  TRIAL.restart();
  amount.write(TRIAL, length, self, ctx);
  return TRIAL.position;
}

/** Leaves room for the prefix and fills it in afterwards. If that was the wrong room, it starts again. */
function writePrefixed(
  window: Window,
  lsb: boolean,
  sink: Writing,
  value: unknown,
  self: Self,
  ctx: object,
): void {
  const { amount } = window;
  const mark = amount.size.fixed ? undefined : sink.mark();
  let room = (mark && sink.retries?.prefixBits.get(value)) ?? amount.size.minBits;
  for (let tries = 0; tries < MOST_PREFIX_TRIES; tries++) {
    sink.fill(room, lsb);
    const placeholder = sink.placeholder(room);
    const length = writeWithin(window, sink, value, self, ctx);
    const needed = prefixBits(window, length, self, ctx);
    if (needed === room) return sink.patch(placeholder, () => amount.write(sink, length, self, ctx));
    sink.rewind(mark!);
    Retries.of(sink).prefixBits.set(value, (room = needed));
  }
  throw invalid("its length changes with the size of its prefix; use a prefix of a fixed size");
}

function emitFixedPrefix(window: Window, lsb: boolean, code: WriteEmitter, value: string): void {
  const toPrefix = code.mark();
  code.fill(window.amount.size.minBits, lsb);
  const { length } = emitWriteWithin(window, code, value);
  const toEnd = code.mark();
  toPrefix();
  window.amount.emitWrite(code, length);
  toEnd();
}

/** Moves the contents if the prefix needs more room. Those that depend on their place are left to the walker. */
function emitVariablePrefix(window: Window, codec: Codec, code: WriteEmitter, value: string): void {
  const { amount, unit } = window;
  const least = amount.size.minBits / 8;
  if (least % 1) code.decline("its prefix is not whole bytes");
  code.atByte();
  const [start, isDone] = [code.local("p"), code.local("false")];
  const takeMark = code.placeholder();
  const guard = code.placeholder();
  code.requireBytes(`${least}`);
  code.line(`p += ${least};`);
  const { length, isMovable } = emitWriteWithin(window, code, value);
  code.atByte();
  const contents = { start, size: unit === 8 ? length : `${length} / 8`, amount: length };
  const needed = emitPrefixSize(code, amount, contents);
  const finish = (): void => emitPrefixBefore(code, amount, contents, needed);
  if (isMovable === "true") return finish();
  takeMark(`const ${start}_mark = ${code.cursor()}.mark();`);
  // Trying again what the walker has had to would take exponential time where windows nest.
  guard(`if (c.retries?.prefixBits.has(${value}) !== true) {`);
  code.line(`${isDone} = ${needed} === ${least} || ${isMovable};`);
  code.branch([
    { when: isDone, emit: finish },
    { emit: () => code.line(`c.rewind(${start}_mark); p = ${start};`) },
  ]);
  code.line("}");
  code.branch([{ when: `!${isDone}`, emit: () => code.walk(codec, value) }, { emit() {} }]);
}

function windowCodec(window: Window, env: Env): Codec {
  const { inner, amount, unit } = window;
  const { constant, prefix } = amount;
  const lsb = prefix?.lsb ?? styleOf(env).lsb;
  const codec: Codec = defineCodec({
    ...traitsOf(inner),
    ...(constant === undefined
      ? atLeast(amount.size.minBits + Math.max(inner.minBits, 0))
      : exactly(constant * unit)),
    lossy: inner.lossy || amount.size.lossy,
    greedy: false,
    lsb: prefix ? undefined : inner.lsb,
    parts: prefix ? [{ label: "length", codec: prefix }, { codec: inner }] : inner.parts,
    read(source, self, ctx, into) {
      const bits = amount.read(source, self, ctx) * unit;
      return readWithin(inner, bits, source, self, ctx, into);
    },
    write(sink, value, self, ctx) {
      if (prefix) writePrefixed(window, lsb, sink, value, self, ctx);
      else amount.write(sink, writeWithin(window, sink, value, self, ctx), self, ctx);
    },
    emitRead: (code, into) => emitReadWithin(code, amount.emitRead(code), unit, () => code.read(inner, into)),
    emitWrite(code, value) {
      if (!prefix) amount.emitWrite(code, emitWriteWithin(window, code, value).length);
      else if (prefix.fixed) emitFixedPrefix(window, lsb, code, value);
      else emitVariablePrefix(window, codec, code, value);
    },
  });
  return codec;
}

function window(owner: string, unit: number, declared: unknown, env: Env, build: (env: Env) => Codec): Codec {
  const amount = defineAmount(declared, env, {
    owner,
    noun: unit === 8 ? "byte" : "bit",
    allowsPrefix: true,
  });
  const inner = build({ ...env, window: { amount, unit } });
  if (inner.fixed && amount.constant !== undefined && inner.minBits !== amount.constant * unit) {
    throw misdefined(
      `${owner}(${amount.constant}) is a window, and the type takes ${formatSize(inner.minBits)}; use @bits to narrow an integer, or pad`,
    );
  }
  return windowCodec({ inner, amount, unit }, env);
}

export const byteLengthRule: Rule<"byteLength"> = ({ amount }, env, build) =>
  window("@byteLength", 8, amount, env, build);

export const bitLengthRule: Rule<"bitLength"> = ({ amount }, env, build) =>
  window("@bitLength", 1, amount, env, build);

export const maxByteLengthRule: Rule<"maxByteLength"> = (entry, env, build) => {
  const amount = defineAmount(entry.amount, env, { owner: "@maxByteLength", noun: "byte" });
  const inner = build({ ...env, window: { amount, unit: 8 } });
  const window = { inner, amount, unit: 8 };
  return defineCodec({
    ...traitsOf(inner),
    ...atLeast(Math.max(inner.minBits, 0)),
    greedy: false,
    read(source, self, ctx, into) {
      const most = amount.read(source, self, ctx) * 8;
      const bits = source.position + most <= source.end ? most : source.bitsToEnd();
      return readWithin(inner, bits, source, self, ctx, into);
    },
    write(sink, value, self, ctx) {
      const length = writeWithin(window, sink, value, self, ctx);
      if (sink.draft || length >= amount.evaluate(sink, self, ctx))
        return amount.write(sink, length, self, ctx);
      sink.promiseEnd();
    },
    emitRead(code, into) {
      const unit = code.isAtByte ? 8 : 1;
      const length = code.local(`${amount.emitRead(code)} * ${8 / unit}`);
      if (unit === 8) code.atByte();
      const left = code.local(unit === 8 ? "e - p" : `${code.end()} - ${code.position()}`);
      code.line(`if (${length} > ${left}) {`);
      code.requireEnd();
      code.line(`${length} = ${left}; }`);
      return emitReadWithin(code, length, unit, () => code.read(inner, into));
    },
    emitWrite(code, value) {
      const { length } = emitWriteWithin(window, code, value);
      if (code.isDraft) return amount.constant === undefined ? amount.emitWrite(code, length) : undefined;
      const spare = code.local(`${amount.emitEvaluate(code)} - ${length}`);
      code.branch([
        { when: `${spare} === 0`, emit() {} },
        { when: `${spare} > 0`, emit: () => code.promiseEnd() },
      ]);
    },
  });
};

import type { Amount } from "../../codec/amount";
import { atLeast, type Codec, defineCodec, exactly, type Self, traitsOf } from "../../codec/codec";
import type { ReadEmitter, WriteEmitter } from "../../codec/emitter";
import { emitPrefixBefore, emitPrefixSize } from "../../codec/prefix";
import { type Env, misdefined, styleOf } from "../../codec/type";
import { formatSize, invalid } from "../../failure";
import type { Reading } from "../../state/reading";
import { Retries } from "../../state/retries";
import { Writing } from "../../state/writing";
import type { Rule } from "../rule";
import { type SizeEntry, sized } from "../sizes/size";
import { anchorOf } from "./anchor";
import {
  emitReadWithin,
  emitWriteWithin,
  readWithin,
  type Window as AnyWindow,
  writeWithin,
} from "./contents";

type Window = AnyWindow & { readonly amount: Amount };

/** The bits of the window itself. */
function readSize({ amount, unit, anchor }: Window, source: Reading, self: Self, ctx: object): number {
  const stated = amount.read(source, self, ctx) * unit;
  const before = anchor ? source.position - anchor.position(source) : 0;
  if (stated >= before) return stated - before;
  throw source.fail(
    `its size of ${formatSize(stated)} is less than the ${formatSize(before)} before it that it covers`,
  );
}

/** Returns a variable with the length of the window itself, and the bits that this counts in. */
function emitSize({ amount, unit, anchor }: Window, code: ReadEmitter): [string, number] {
  const stated = amount.emitRead(code);
  if (!anchor) return [stated, unit];
  const start = anchor.emit(code);
  const inBytes = unit === 8 && code.isAtByte;
  if (inBytes) code.atByte();
  const length = code.local(
    inBytes ? `${stated} - p + ${start} / 8` : `${stated} * ${unit} - ${code.position()} + ${start}`,
  );
  if (inBytes) code.assume(`(${start} & 7) === 0`);
  code.require(`${length} >= 0`);
  return [length, inBytes ? 8 : 1];
}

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
  if (window.anchor) code.decline("its prefix counts itself");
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
  const { prefix } = amount;
  const constant = window.anchor ? undefined : amount.constant;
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
    read: (source, self, ctx, into) =>
      readWithin(inner, readSize(window, source, self, ctx), source, self, ctx, into),
    write(sink, value, self, ctx) {
      if (prefix) writePrefixed(window, lsb, sink, value, self, ctx);
      else amount.write(sink, writeWithin(window, sink, value, self, ctx), self, ctx);
    },
    emitRead: (code, into) => emitReadWithin(code, ...emitSize(window, code), () => code.read(inner, into)),
    emitWrite(code, value) {
      if (!prefix) amount.emitWrite(code, emitWriteWithin(window, code, value).length);
      else if (prefix.fixed) emitFixedPrefix(window, lsb, code, value);
      else emitVariablePrefix(window, codec, code, value);
    },
  });
  return codec;
}

/** The rule of an attribute whose amount counts in `unit` bits. */
function windowRule(
  owner: string,
  unit: number,
  allowsPrefix: boolean,
  codecOf: (window: Window, env: Env) => Codec,
) {
  return (entry: SizeEntry, env: Env, build: (env: Env) => Codec): Codec =>
    sized(entry, env, { owner, noun: unit === 8 ? "byte" : "bit", allowsPrefix }, (amount, from) => {
      const anchor = anchorOf(from, env, owner);
      const inner = build({ ...env, window: { amount: anchor ? undefined : amount, unit } });
      const bits =
        anchor || !allowsPrefix || amount.constant === undefined ? undefined : amount.constant * unit;
      if (inner.fixed && bits !== undefined && inner.minBits !== bits) {
        throw misdefined(
          `${owner}(${amount.constant}) is a window, and the type takes ${formatSize(inner.minBits)}; use @bits to narrow an integer, or pad`,
        );
      }
      return codecOf({ inner, amount, unit, anchor }, env);
    });
}

function cuttableCodec(window: Window): Codec {
  const { inner, amount } = window;
  return defineCodec({
    ...traitsOf(inner),
    ...atLeast(Math.max(inner.minBits, 0)),
    greedy: false,
    read(source, self, ctx, into) {
      const most = readSize(window, source, self, ctx);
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
      const [most, statedUnit] = emitSize(window, code);
      const unit = code.isAtByte ? 8 : 1;
      const length = code.local(`${most} * ${statedUnit / unit}`);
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
}

export const byteLengthRule: Rule<"byteLength"> = /* @__PURE__ */ windowRule(
  "@byteLength",
  8,
  true,
  windowCodec,
);

export const bitLengthRule: Rule<"bitLength"> = /* @__PURE__ */ windowRule(
  "@bitLength",
  1,
  true,
  windowCodec,
);

export const maxByteLengthRule: Rule<"maxByteLength"> = /* @__PURE__ */ windowRule(
  "@maxByteLength",
  8,
  false,
  cuttableCodec,
);

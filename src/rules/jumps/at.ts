import { defineQuantity } from "../../codec/quantity";
import type { PointerOptions } from "../../records/options";
import { atLeast } from "../../bits/size";
import { defineAmount } from "../../codec/amount";
import type { Codec } from "../../codec/codec";
import { defineCodec, traitsOf } from "../../codec/define";
import { styleOf } from "../../codec/env";
import { checkedOptions } from "../../codec/options";
import { ownShape } from "../../codec/shapes";
import { locate, misdefined, show } from "../../failure";
import { showStored } from "../../state/placeholders";
import type { Reading } from "../../state/reading";
import type { Writing } from "../../state/writing";
import { isWhole, type Self } from "../../values";
import type { Rule } from "../rule";
import { farPointer } from "./far-pointer";
import { noteReadAtZero, offsetFieldOf } from "./offset-field";
import { ScatteredOutput } from "./output/scattered-output";
import { type Pointer, Turn } from "./output/target";
import { emitReadTarget, readTarget } from "./read-target";
import { rowCodec } from "./row";

/** A checksum as a target, which a pass of `update()` leaves as it is stored until that has been computed. */
const shownChecksum = (inner: Codec): Codec =>
  defineCodec({
    ...traitsOf(inner),
    read: inner.read,
    write(sink, value, self, ctx) {
      inner.write(sink, value, self, ctx);
      if (sink.mender) showStored(sink, sink.checksum, value, self, ctx);
    },
  });

/** Writes the value past the end and takes it back, so that a `firstOf` learns in time whether it can be written. */
function rehearse(inner: Codec, sink: Writing, value: unknown, self: Self, ctx: object): void {
  const mark = sink.mark();
  const { targetBytes, position } = sink;
  sink.targetBytes = Infinity;
  sink.promisedEnd = -1;
  sink.position = ScatteredOutput.of(sink).pieces.end;
  try {
    inner.write(sink, value, self, ctx);
  } catch (thrown) {
    // The place is a stand-in: only the pointer's own means anything to the caller.
    throw Object.assign(locate(thrown, "invalid-value", position), { position });
  } finally {
    sink.rewind(mark);
    sink.targetBytes = targetBytes;
  }
}

export const atRule: Rule<"at"> = ({ amount: declared, options }, env, build) => {
  const {
    base: declaredBase,
    align = 1,
    unit = 1,
    from,
  } = checkedOptions<PointerOptions>(options, "@at", ["base", "align", "unit", "from"]);
  const offset = defineAmount(declared, env, {
    owner: "@at",
    noun: "byte",
    allowsPrefix: from === undefined,
    readOnly: typeof from === "function",
    use: "offset",
  });
  const { prefix, reference } = offset;
  if (!isWhole(align, 1)) throw misdefined(`@at aligns to a number of bytes above 0, not ${show(align)}`);
  if (!isWhole(unit, 1)) throw misdefined(`the unit of @at is a number of bytes above 0, not ${show(unit)}`);
  if (unit > 1 && align > 1) throw misdefined("the unit of @at aligns its target already; leave out align");
  const base =
    declaredBase === undefined
      ? undefined
      : defineQuantity(declaredBase, env, { owner: "@at's base", noun: "byte", readOnly: true });
  const baseOf = (cursor: Reading | Writing, self: Self, ctx: object): number =>
    base?.evaluate(cursor, self, ctx) ?? 0;
  const isPlain = !base && align === 1 && unit === 1;
  if (!offset.size.fixed)
    throw misdefined(
      "an offset on the wire is filled in last, so it needs a fixed size; use such a type, or name a field",
    );
  const { deferral } = env;
  const target = build({ ...env, window: undefined, deferral: undefined });
  const inner = deferral ? Object.assign(deferral, { offset, from }).noticed(target) : target;
  const far = from === undefined ? undefined : farPointer(from, inner);
  const [bits, lsb] = [offset.size.minBits, prefix?.lsb ?? styleOf(env).lsb];
  const isChecksum = env.field?.checksum !== undefined;
  if (far && isChecksum) throw misdefined("a checksum cannot lie behind an @at with from; leave that out");
  const place: Pointer["place"] = (sink, least, { self, ctx }) => {
    const lead = baseOf(sink, self, ctx);
    // Units count from the base, and alignment from the start.
    const [first, step] = unit > 1 ? [lead, unit] : [0, align];
    const byte = Math.max((least - sink.base) / 8, lead);
    return sink.base + (first + Math.ceil((byte - first) / step) * step) * 8;
  };
  const pointer: Pointer = {
    turn: prefix ? Turn.wire : reference?.mendable ? Turn.field : Turn.fixed,
    codec: isChecksum ? shownChecksum(inner) : inner,
    leadsToClass: ownShape(inner)?.is === "struct" && isPlain,
    baseOf: base && baseOf,
    unit,
    place: isPlain ? undefined : place,
    fieldOf: (sink, self) => offsetFieldOf(reference, sink, self),
    writeOffset: prefix && ((sink, found, { self, ctx }) => offset.write(sink, found, self, ctx)),
    row: prefix && isPlain ? rowCodec(() => pointer, offset) : undefined,
  };

  function defer(sink: Writing, value: unknown, self: Self, ctx: object): void {
    const output = ScatteredOutput.of(sink);
    // An unusable base is refused here, where the error can name the pointer.
    const lead = baseOf(sink, self, ctx);
    if (prefix) output.deferWithOffset(pointer, bits, value, self, ctx);
    else if (far?.expect) {
      if (!sink.draft) far.expect(lead + offset.evaluate(sink, self, ctx) * unit, sink, value, self, ctx);
    } else {
      const isMoving = pointer.fieldOf(sink, self)?.move !== undefined;
      const start = far ? sink.origin : sink.base;
      const position = isMoving ? -1 : start + (lead + offset.evaluate(sink, self, ctx) * unit) * 8;
      if (far) output.deferToInput(pointer, position, value, self, ctx);
      else output.defer(pointer, position, value, self, ctx);
    }
    if (isChecksum) sink.checksum = { start: -1, bits: 0, piece: 0, codec: undefined };
  }

  return defineCodec({
    ...traitsOf(inner),
    ...atLeast(bits),
    lossy: true,
    lsb: undefined,
    greedy: false,
    parts: prefix ? [{ label: "offset", codec: prefix }] : [],
    apart: pointer.row ? [pointer.codec, pointer.row] : [pointer.codec],
    read(source, self, ctx, into) {
      const stored = offset.read(source, self, ctx);
      if (stored === 0 && reference?.mendable) noteReadAtZero(reference, self);
      const byte = stored * unit + baseOf(source, self, ctx);
      return far ? far.read(byte, source, self, ctx, into) : readTarget(inner, byte, source, self, ctx, into);
    },
    write(sink, value, self, ctx) {
      if (sink.retries?.isTrying && !sink.mender) rehearse(inner, sink, value, self, ctx);
      sink.fill(bits, lsb);
      defer(sink, value, self, ctx);
    },
    emitRead(code, into) {
      const stored = offset.emitRead(code);
      if (reference?.mendable)
        code.line(
          `if (${stored} === 0) ${code.call(noteReadAtZero, code.constant(reference), code.scope.self())};`,
        );
      const byte =
        stored +
        (unit > 1 ? ` * ${code.constant(unit)}` : "") +
        (base ? ` + ${base.emitEvaluate(code)}` : "");
      if (!far) return emitReadTarget(inner, byte, code, into);
      return code.local(
        code.call(far.read, byte, code.syncCursor(), code.scope.self(), code.ctx, into ?? "undefined"),
      );
    },
    emitWrite(code, value) {
      const start = code.local(code.position());
      code.fill(bits, lsb);
      const emit = (): void => code.line(`${code.callback(defer, code.syncCursor(), value)};`);
      if (!prefix || !pointer.leadsToClass || isChecksum) return emit();
      const args = [code.constant(pointer), value, start, `depth + ${code.nesting.depth}`, code.ctx];
      code.branch([{ when: `${code.cursor()}.output?.deferAnother(${args}) !== true`, emit }, { emit() {} }]);
    },
  });
};

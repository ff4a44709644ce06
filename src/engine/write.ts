// A write tries the ways that its arguments allow, the quickest first: a bare writer; generated code that needs only a
// buffer; generated code on a sink; the walker. Once generated code has failed, only the walker is left to say why.

import { byteIndex, copyBits, viewOf } from "../bits/access";
import { toByteView } from "../bits/bit-slice";
import type { Codec } from "../codec/codec";
import { type Failure, locate } from "../failure";
import { KeptGaps } from "../state/kept-gaps";
import { Mending } from "../state/mender";
import { returnSink, runningSink, takeSink } from "../state/scratch";
import { FAILED } from "../state/shortcut";
import { SizeMemo } from "../state/size-memo";
import type { Writing } from "../state/writing";
import { NOTHING } from "../values";
import { type Generated, generatedFor, Mode, UNSURE } from "./generate";
import { ctxOf, type Options, startOf, type ToBytesOptions, type WriteIntoOptions } from "./options";
import { writeOutput, writeOutputQuickly } from "./output";
import type { Plan } from "./plan";
import { closeSink, openSink } from "./sinks";
import { isStale, mendAndWrite } from "./update";

/** `update()` is advised only if it has something to change. */
function advised(failure: Failure, plan: Plan, value: unknown, options: Options | undefined): Failure {
  if (failure.advice && !isStale(plan, value, options))
    failure.advice = failure.isConverted
      ? "it comes from the write of a map or a custom type, so update it inside that function"
      : "";
  return failure;
}

/** Writes by generated code, or else by the walker, which says exactly what is wrong. Offsets in errors count from `origin`. */
export function encode(
  plan: Plan,
  sink: Writing,
  value: unknown,
  options: Options | undefined,
  origin = sink.origin,
): void {
  const ctx = ctxOf(options);
  if (plan.mayGenerate && writeOutputQuickly(plan.codec, sink, value, ctx)) return;
  plan.walking(() => {
    try {
      writeOutput(plan.codec, sink, value, ctx);
    } catch (thrown) {
      sink.loans?.settle();
      throw advised(locate(thrown, "invalid-value", sink.start), plan, value, options).toError(
        plan.name,
        origin,
      );
    }
  });
}

/** The output with the bytes before `bitOffset`, which are zeros. */
function withLeadingBytes(plan: Plan, sink: Writing): Uint8Array {
  sink.completeByte();
  const size = (sink.position - sink.origin) / 8;
  if (size > sink.limits.outputBytes) throw sink.tooLarge().toError(plan.name, 0);
  const output = new Uint8Array(size);
  output.set(viewOf(sink.bytes, 0, sink.position / 8), -sink.origin / 8);
  return output;
}

/** `mending` is given for a value that is to be updated first. */
function encodeUpdated(
  plan: Plan,
  sink: Writing,
  value: unknown,
  options: Options | undefined,
  mending: Mending | undefined,
): void {
  if (!mending || !mendAndWrite(plan, sink, value, options, mending)) encode(plan, sink, value, options);
}

/** Takes any options. */
export function toBytesOnSink(
  plan: Plan,
  value: unknown,
  options: ToBytesOptions | undefined,
  mending = options?.update ? new Mending() : undefined,
): Uint8Array {
  const sink = openSink(options);
  try {
    encodeUpdated(plan, sink, value, options, mending);
    return sink.origin === 0 ? sink.toBytes(options?.pooled === true) : withLeadingBytes(plan, sink);
  } finally {
    closeSink(sink);
  }
}

const plainWriterFor = (codec: Codec): Generated | null => generatedFor(codec, Mode.write, 0);

/** Takes only `pooled`, and generated code that keeps no state but a promised end. That spares a small output a third of its time. */
export function toBytesOnBuffer(
  plan: Plan,
  functionFor: (codec: Codec) => Generated | null,
  value: unknown,
  options: ToBytesOptions | undefined,
): unknown {
  const isPlain =
    options == null ||
    (options.ctx === undefined && options.limits === undefined && options.bitOffset === undefined);
  const generated = isPlain && plan.mayGenerate ? functionFor(plan.codec) : null;
  if (generated === null || !generated.standsAlone) return UNSURE;
  const sink = takeSink();
  try {
    if (generated.run(sink.bytes, 0, sink.bytes.length, NOTHING, sink, value, NOTHING) !== true)
      return FAILED;
    sink.requirePromisedEnd();
    return sink.toBytes(options?.pooled === true);
  } catch {
    return FAILED;
  } finally {
    sink.promisedEnd = -1;
    returnSink(sink);
  }
}

/** Goes on from `bare`, which is what a bare writer has given in place of bytes. */
export function toBytesAfterBare(
  bare: unknown,
  plan: Plan,
  value: unknown,
  options: ToBytesOptions | undefined,
): Uint8Array {
  const output =
    bare === FAILED || options?.update ? bare : toBytesOnBuffer(plan, plainWriterFor, value, options);
  if (typeof output !== "symbol") return output as Uint8Array;
  return output === FAILED
    ? plan.walking(() => toBytesOnSink(plan, value, options))
    : toBytesOnSink(plan, value, options);
}

export function write(plan: Plan, value: unknown, options: ToBytesOptions | undefined): Uint8Array {
  const output = options === undefined ? plan.toBytes(value) : UNSURE;
  return typeof output === "symbol" ? toBytesAfterBare(output, plan, value, options) : (output as Uint8Array);
}

/** Goes through the scratch buffer, as the value may hold views on the very bytes that it is written over. */
function writeIntoOnSink(
  plan: Plan,
  value: unknown,
  target: Uint8Array,
  options: WriteIntoOptions | undefined,
): number {
  const first = byteIndex(startOf(options));
  const sink = openSink(options);
  try {
    sink.targetBytes = target.length - first;
    sink.bytes[0] = target[first];
    if (options?.keepGaps) sink.gaps = new KeptGaps(target.subarray(first));
    encodeUpdated(plan, sink, value, options, options?.update ? new Mending() : undefined);
    const { bytes, start, position } = sink;
    // The first byte holds the target's own leading bits, so it can be copied whole whatever its bit order.
    if (position > start) copyBits(bytes, 0, target, first * 8, position, sink.lsb ?? false);
    return position - start;
  } finally {
    closeSink(sink);
  }
}

/** Calls the bare writer, if the options ask for no more than an offset of whole bytes. */
function writeAtOffset(plan: Plan, value: unknown, target: unknown, options: WriteIntoOptions): unknown {
  const { bitOffset, ctx, limits, keepGaps, update } = options ?? (NOTHING as WriteIntoOptions);
  const isSuited =
    typeof bitOffset === "number" &&
    (bitOffset & 0x7ffffff8) === bitOffset &&
    !ctx &&
    !limits &&
    !keepGaps &&
    !update;
  return isSuited ? plan.writeAt(value, target, bitOffset >> 3) : UNSURE;
}

function writeIntoAfterBare(
  bare: unknown,
  plan: Plan,
  value: unknown,
  target: unknown,
  options: WriteIntoOptions | undefined,
): number {
  const write = (): number => writeIntoOnSink(plan, value, toByteView(target), options);
  return bare === FAILED ? plan.walking(write) : write();
}

export function writeOver(
  plan: Plan,
  value: unknown,
  target: unknown,
  options: WriteIntoOptions | undefined,
): number {
  const result =
    options === undefined ? plan.writeInto(value, target, 0) : writeAtOffset(plan, value, target, options);
  return typeof result === "symbol"
    ? writeIntoAfterBare(result, plan, value, target, options)
    : plan.fixedBits;
}

export function measure(plan: Plan, value: unknown, options: Options | undefined): number {
  const mender = runningSink()?.mender;
  const sink = openSink(options);
  try {
    sink.draft = true;
    sink.sizes = mender && (mender.sizes ??= new SizeMemo());
    encode(plan, sink, value, options);
    return sink.position - sink.start;
  } finally {
    closeSink(sink);
  }
}

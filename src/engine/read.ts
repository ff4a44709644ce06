// A read tries the ways that its arguments allow, the quickest first: a bare reader from the start; one from an offset;
// generated code on a source; the walker. Once generated code has failed, only the walker is left to say why.

import { type BitSlice, type Input, isSlice, toSlice, TrustedSlice } from "../bits/bit-slice";
import type { Codec } from "../codec/codec";
import { ownShape } from "../codec/shapes";
import { type BitwrightError, withoutStack } from "../errors";
import { type Failure, formatSize, isFailure, locate, malformed } from "../failure";
import { withDefaults } from "../limits";
import { Reading } from "../state/reading";
import { FAILED, isFailed } from "../state/shortcut";
import { isObject, isWhole, NOTHING } from "../values";
import { SHARED_SOURCE } from "./bare";
import { readNested, UNSURE } from "./generate";
import { ctxOf, type ReadOptions, startOf } from "./options";
import type { Plan } from "./plan";
import { isRefused, readShortcut } from "./shortcuts";

/** A value that was read, and what is left. */
export interface ReadResult<T> {
  /** For a class, a real instance of it. */
  value: T;
  /** The unread bits, ready for the next `fromBytes`. */
  rest: BitSlice;
  /** From the start of the value to `rest`. */
  bitsRead: number;
}

/** Input that the walker has refused. The error is made apart, as its stack trace is most of the cost. */
export class Refusal {
  constructor(
    private readonly failure: Failure,
    private readonly name: string,
    private readonly origin: number,
  ) {}

  toError(): BitwrightError {
    return this.failure.toError(this.name, this.origin);
  }

  /** For an error that is returned, not thrown. One that is no fault of the input is thrown all the same. */
  toErrorWithoutStack(): BitwrightError {
    if (this.failure.kind === "definition") throw this.toError();
    return withoutStack(() => this.toError());
  }
}

type Outcome = ReadResult<unknown> | Refusal;

const resultAt = (
  value: unknown,
  bytes: Uint8Array,
  start: number,
  position: number,
  end: number,
): Outcome => ({
  value,
  rest: new TrustedSlice(bytes, position, end),
  bitsRead: position - start,
});

export function sourceFor(slice: BitSlice, options: ReadOptions | undefined, reusing = false): Reading {
  const start = slice.start + startOf(options);
  const source = new Reading(slice.source, slice.start, start, slice.end, withDefaults(options?.limits));
  source.copy = options?.copy === true;
  source.reusing = reusing;
  return source;
}

/** Reads by the walker alone. */
export function walk(
  { codec, name }: Plan,
  source: Reading,
  options: ReadOptions | undefined,
  into: unknown,
): Outcome {
  const start = source.position;
  const ctx = ctxOf(options);
  try {
    if (start > source.end) throw source.shortOf(0, "starts past the end of the input");
    const shape = ownShape(codec);
    const isClass = shape?.is === "struct";
    const value = isClass ? shape.tryRead(source, ctx, into) : codec.read(source, NOTHING, ctx, into);
    if (isClass && isFailure(value)) return new Refusal(value, name, source.origin);
    const spare = source.end - source.usedEnd;
    if (options?.exact && spare >= 8)
      throw locate(
        malformed(`${formatSize(spare)} left over, and the read is exact`),
        "parse",
        source.usedEnd,
      );
    return resultAt(value, source.bytes, start, source.position, source.end);
  } catch (thrown) {
    return new Refusal(locate(thrown, "parse", start), name, source.origin);
  }
}

/** Reads a value of its own with generated code wherever there is some, or returns `FAILED`. */
export function readQuickly(codec: Codec, source: Reading, ctx: object, into: unknown): unknown {
  source.shortcut = readShortcut;
  let value: unknown = FAILED;
  try {
    value = readNested(codec, source, into, NOTHING, ctx);
  } catch {
    // The walker will say where.
  }
  source.shortcut = undefined;
  return isRefused(value) ? FAILED : value;
}

/** Takes any input with any options. `hasFailed` says that generated code has been tried. */
function readOnSource(
  plan: Plan,
  input: Input,
  options: ReadOptions | undefined,
  into: unknown,
  hasFailed: boolean,
): Outcome {
  const source = sourceFor(toSlice(input), options, into !== undefined);
  const { position: start, end } = source;
  if (hasFailed) return plan.walking(() => walk(plan, source, options, into));
  if (!plan.mayGenerate || start > end) return walk(plan, source, options, into);
  const value = readQuickly(plan.codec, source, ctxOf(options), into);
  if (isFailed(value) || (options?.exact && end - source.usedEnd >= 8))
    return readOnSource(plan, input, options, into, true);
  return resultAt(value, source.bytes, start, source.position, end);
}

/** The position after a bare reader has read from `start`. */
const positionAfter = ({ fixedBits }: Plan, start: number): number =>
  fixedBits < 0 ? SHARED_SOURCE.position : start + fixedBits;

/** Takes a slice, a context and an offset. */
function readFromOffset(plan: Plan, input: Input, options: ReadOptions | undefined): Outcome {
  const { bitOffset = 0, ctx = NOTHING, limits, copy, exact } = options ?? (NOTHING as ReadOptions);
  const slice = isSlice(input) ? input : undefined;
  const bytes = slice ? slice.source : (input as Uint8Array);
  const isPlain = limits === undefined && !copy && !exact && isObject(ctx) && isWhole(bitOffset);
  const start = isPlain && (!slice || slice.end === bytes.length * 8) ? (slice?.start ?? 0) + bitOffset : -1;
  const value = start >>> 0 === start ? plan.readAt[start & 7](bytes, start, ctx) : UNSURE;
  if (isRefused(value)) return readOnSource(plan, input, options, undefined, value === FAILED);
  return resultAt(value, bytes, start, positionAfter(plan, start), bytes.length * 8);
}

/** Goes on from `bare`, which is what a bare reader from the start has given in place of a value. */
function readAfterBare(
  bare: unknown,
  plan: Plan,
  input: Input,
  options: ReadOptions | undefined,
  into: unknown,
): Outcome {
  if (plan.readInstead) return plan.readInstead(input as never, options as never) as Outcome;
  const hasOffset = bare !== FAILED && into === undefined && (options !== undefined || isSlice(input));
  return hasOffset
    ? readFromOffset(plan, input, options)
    : readOnSource(plan, input, options, into, bare === FAILED);
}

/** Reads, and returns bad input as a refusal. */
export function tryRead(plan: Plan, input: Input, options: ReadOptions | undefined): Outcome {
  const value = options === undefined ? plan.read(input, undefined) : UNSURE;
  if (isRefused(value)) return readAfterBare(value, plan, input, options, undefined);
  return resultAt(value, input as Uint8Array, 0, positionAfter(plan, 0), (input as Uint8Array).length * 8);
}

/** As `readAfterBare`, but throws for bad input. */
export function readOrThrow(
  bare: unknown,
  plan: Plan,
  input: Input,
  options: ReadOptions | undefined,
  into: unknown,
): ReadResult<unknown> {
  const outcome = readAfterBare(bare, plan, input, options, into);
  if (outcome instanceof Refusal) throw outcome.toError();
  return outcome;
}

/** The result of a bare reader from the start. It is made in one place, so that the optimiser can make no object at all. */
export function resultOf<T>(
  value: unknown,
  plan: Plan,
  input: Input,
  options: ReadOptions | undefined,
  into: unknown,
): ReadResult<T> {
  let bytes = input as Uint8Array;
  let bitsRead: number, position: number, end: number;
  if (isRefused(value)) {
    // With a function for each plan, the optimiser does not put it in line here, which would make this too large to be.
    const read = (plan.readOrThrow ??= readOrThrow.bind(undefined)) as typeof readOrThrow;
    const result = read(value, plan, input, options, into);
    ({ value, bitsRead } = result);
    ({ source: bytes, start: position, end } = result.rest);
  } else {
    position = bitsRead = positionAfter(plan, 0);
    end = bytes.length * 8;
  }
  return { value: value as T, rest: new TrustedSlice(bytes, position, end), bitsRead };
}

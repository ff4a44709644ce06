import type { TypeLike } from "../records/typing";
import { byteIndex, getUint, naturalStyle, nextByte, viewOf } from "../bits/access";
import { toByteView } from "../bits/bit-slice";
import { settings } from "../engine/compile";
import { type Generated, generatedFor, Mode, readNested } from "../engine/generate";
import { ctxOf, type ReadOptions, startOf } from "../engine/options";
import { type Plan, planOf } from "../engine/plan";
import { readQuickly } from "../engine/read";
import { isRefused, readShortcut } from "../engine/shortcuts";
import { BitwrightError } from "../errors";
import { Failure, locate } from "../failure";
import { withDefaults } from "../limits";
import { Reading } from "../state/reading";
import { endOfValue } from "../state/region";
import { FAILED, isFailed } from "../state/shortcut";
import { NOTHING } from "../values";
import type { Chunk } from "./chunks";
import { delimiterOf, endOfFrame, leftInFrame, withinFrame } from "./delimiter";
import { LEAST_SIGHT, Resync } from "./resync";

/** Options for decoding a stream. `ctx` is looked at again for each value; `bitOffset` applies to the first. */
export type DecoderOptions = Omit<ReadOptions, "exact"> & {
  /**
   * Skips bad bytes until a value reads, or with a `delimiter` to just after the next one. A function is told of the error
   * that each stretch of them, or each bad frame, begins with.
   */
  readonly resync?: boolean | ((error: BitwrightError) => void);
  /**
   * The bytes that end a frame, which holds one value. The type reads them too, as with `@terminated`, and an empty frame
   * that it does not read is passed over. In a string, each character up to U+00FF is one byte.
   */
  readonly delimiter?: number | string | ArrayLike<number>;
};

/** Small chunks are gathered in buffers of this size. */
const SLAB_BYTES = 8192;

/** What an attempt gives when it has moved past bytes that hold no value. */
const SKIPPED = Symbol("skipped");

const EMPTY = /* @__PURE__ */ new Uint8Array(0);

/**
 * Turns chunks into values: `push` a chunk, then iterate for the values that are complete. Each step decodes one.
 * Pointers and positions count from the start of each value, and the offsets in errors from the start of the stream.
 *
 * @example
 * ```ts
 * socket.on("data", (chunk) => {
 *   for (const frame of decoder.push(chunk)) handle(frame);
 * });
 * ```
 */
export class Decoder<T> implements Iterable<T> {
  private readonly plan: Plan;
  /** Its `bytes` are only ever added to, never overwritten, as delivered values may hold views on them. @internal */
  protected readonly source: Reading;
  /** The bytes in the buffer. @internal */
  protected length = 0;
  /** The bits of the stream that lie before the buffer. @internal */
  protected dropped = 0;
  /** Where the next value starts in the buffer. @internal */
  protected start: number;
  /** No attempt can succeed before the buffer has this many bits. */
  private wanted = 0;
  /** Whether the next value has been tried, so that the walker goes on with it. */
  private isUnderWay = false;
  /** Generated code that needs no state of the source reset, and the end up to which it may be used from here on. */
  private direct: Generated | undefined = undefined;
  private directEnd = 0;
  private lastLsb = false;
  private isEnded = false;
  /** A value that `end` decoded in order to learn whether there was one. */
  private lookahead: unknown = FAILED;
  /** Where that value starts in the stream. */
  private lookaheadStart = 0;
  private error: BitwrightError | undefined = undefined;
  private readonly resync: Resync | undefined;
  private readonly delimiter: Uint8Array | undefined;
  /** The byte of the stream from which the search for the delimiter goes on. */
  private searched = 0;
  /** Whether the bytes up to the next delimiter are the tail of a frame that was too large. @internal */
  protected isDiscarding = false;

  constructor(
    type: TypeLike<T>,
    private readonly options: DecoderOptions = {},
  ) {
    this.plan = planOf(type);
    this.start = startOf(options);
    this.source = new Reading(EMPTY, 0, 0, 0, withDefaults(options.limits));
    this.source.copy = options.copy === true;
    this.delimiter = delimiterOf(options.delimiter);
    this.resync = options.resync && !this.delimiter ? new Resync(this.source.limits.rereads) : undefined;
  }

  /** Adds bytes. They are copied, so the caller may reuse `chunk`. */
  push(chunk: Chunk): this {
    if (this.error) throw this.error;
    if (this.isEnded) throw new BitwrightError("invalid-value", "push() was called after end()");
    const bytes = toByteView(chunk);
    this.requireBuffer();
    if (this.length + bytes.length > this.source.bytes.length) this.renew(bytes.length);
    this.source.bytes.set(bytes, this.length);
    this.length += bytes.length;
    return this;
  }

  /**
   * Says that no more bytes will come. Iterate once more for values that are left, or that waited for the end.
   *
   * @throws {@link BitwrightError} if the very next value is cut off or bad.
   */
  end(): this {
    this.isEnded = true;
    if (!isFailed(this.lookahead)) return this;
    this.lookaheadStart = this.dropped + this.start;
    this.lookahead = this.decodeNext();
    return this;
  }

  /**
   * Takes the bytes after the last value that was delivered, as when the protocol changes, or after an error. The decoder
   * is then empty, and what is pushed next starts a value.
   */
  takeRest(): Uint8Array<ArrayBuffer> {
    this.requireBuffer();
    const start = isFailed(this.lookahead) ? this.start : this.lookaheadStart - this.dropped;
    if (start & 7) throw new BitwrightError("invalid-value", "takeRest() was called in the middle of a byte");
    const rest = this.source.bytes.slice(byteIndex(start), this.length);
    this.start = Math.max(start, this.length * 8);
    this.lookahead = FAILED;
    this.wanted = 0;
    this.isUnderWay = this.isDiscarding = false;
    return rest;
  }

  /** The values that are complete. After an error, every further step throws it again. */
  [Symbol.iterator](): Iterator<T> {
    return new Values(this);
  }

  /** Whether all that was pushed has been delivered. @internal */
  get isEmpty(): boolean {
    return this.start === this.length * 8 && isFailed(this.lookahead);
  }

  /** @internal */
  take(): unknown {
    const { lookahead } = this;
    if (isFailed(lookahead)) return this.decodeNext();
    this.lookahead = FAILED;
    return lookahead;
  }

  /** A delivered value's bytes are views on the buffer, so transferring their own takes it from under the decoder. */
  private requireBuffer(): void {
    if (this.source.bytes.length >= this.length) return;
    if (this.start === this.length * 8) {
      // Nothing was left to read in it.
      this.source.bytes = EMPTY;
      this.dropped += this.start;
      this.start = this.length = this.wanted = this.directEnd = 0;
      return;
    }
    const message =
      "the buffer that unread bytes were in has been transferred with an earlier value; pass copy: true, so that each value has its own";
    throw this.fail(new Failure("invalid-value", message));
  }

  /** Moves what is unread to a new buffer with room for `extra` bytes. Doubling keeps the copying linear. */
  private renew(extra: number): void {
    const { source } = this;
    const first = Math.min(byteIndex(this.start), this.length);
    const unread = this.length - first;
    const bytes = new Uint8Array(extra || unread ? Math.max(SLAB_BYTES, unread * 2 + extra) : 0);
    bytes.set(viewOf(source.bytes, first, unread));
    source.bytes = bytes;
    source.buffer = bytes.buffer;
    this.directEnd = 0;
    this.length = unread;
    if (first === 0) return;
    this.dropped += first * 8;
    this.start -= first * 8;
    this.wanted -= first * 8;
    // The walker's progress is in positions that have now moved. A value moves only once, as it then starts the buffer.
    this.isUnderWay = false;
  }

  /** The next value, or `FAILED` if there is none yet. It is kept short, as a stream of small frames spends its time here. */
  private decodeNext(): unknown {
    const { direct, source, start } = this;
    if (
      direct === undefined ||
      (start & 7) !== 0 ||
      start >= this.directEnd ||
      settings.jit !== true ||
      source.bytes.length === 0
    )
      return this.decodeCarefully(true);
    let value: unknown = FAILED;
    try {
      value = direct.run(
        source.bytes,
        start >> 3,
        this.directEnd >> 3,
        ctxOf(this.options),
        source,
        undefined,
        NOTHING,
      );
    } catch {
      // The walker will say where.
    }
    if (isRefused(value) || source.position <= start || source.position & 7)
      return this.decodeCarefully(!isRefused(value));
    this.start = source.position;
    return value;
  }

  private decodeCarefully(mayBeGenerated: boolean): unknown {
    if (this.error) throw this.error;
    let value = this.attempt(mayBeGenerated);
    while (typeof value === "symbol" && value === SKIPPED) value = this.attempt(true);
    return value;
  }

  private attempt(mayBeGenerated: boolean): unknown {
    this.requireBuffer();
    this.directEnd = 0;
    const available = this.length * 8;
    if (available <= this.start || available < this.wanted) {
      // An idle connection should not hold on to the buffer of its largest value.
      if (available === this.start && this.length > 16 * SLAB_BYTES) this.renew(0);
      if (!this.isEnded || this.length * 8 === this.start) return FAILED;
    }
    const ctx = ctxOf(this.options);
    if (this.delimiter !== undefined) return this.attemptFrame(this.delimiter, ctx);
    if (mayBeGenerated && !this.isUnderWay && settings.jit && available > this.start) {
      if (this.resync?.isSearching && this.isSurelyBad(ctx)) return this.skip();
      const value = readQuickly(this.plan.codec, this.rewind(true), ctx, undefined);
      if (!isFailed(value)) return this.deliver(value);
    }
    // Even after the end it is first read as open, so that the outcome does not depend on when `end` was called.
    const value = this.walk(ctx, true);
    return isFailed(value) && this.isEnded ? this.walk(ctx, false) : value;
  }

  /** Nothing is read until the frame is whole, so no value is ever resumed. */
  private attemptFrame(delimiter: Uint8Array, ctx: object): unknown {
    const { source, start, length } = this;
    const from = Math.max(nextByte(start) / 8, this.searched - this.dropped / 8);
    const found = endOfFrame(delimiter, source.bytes, from, length);
    const isWhole = found >= 0;
    // The last bytes may be the start of a delimiter.
    const end = isWhole ? found : this.isEnded ? length : Math.max(from, length - delimiter.length + 1);
    if (!isWhole) this.searched = this.dropped / 8 + end;

    const { frameBytes } = source.limits;
    if (this.isDiscarding || (isWhole ? end : length) - byteIndex(start) > frameBytes) {
      const isTold = this.isDiscarding;
      this.isDiscarding = !isWhole;
      if (isTold) this.skip(end * 8);
      else this.refuse(this.tooLarge((Math.floor(frameBytes) + 1) * 8), end * 8);
      return isWhole ? SKIPPED : FAILED;
    }
    if (!isWhole && !this.isEnded) return FAILED;
    try {
      const value = this.readUpTo(end * 8, ctx);
      const left = end * 8 - endOfValue(source);
      if (left) throw locate(leftInFrame(delimiter, left), "parse", end * 8 - left);
      this.start = end * 8;
      return value;
    } catch (thrown) {
      const failure = locate(thrown, "parse", start);
      const isEmpty = isWhole && (end - delimiter.length) * 8 === start && failure.kind !== "definition";
      return isEmpty ? this.skip(end * 8) : this.refuse(isWhole ? withinFrame(failure) : failure, end * 8);
    }
  }

  private readUpTo(end: number, ctx: object): unknown {
    const { codec } = this.plan;
    const isThere = this.start < end;
    const value =
      settings.jit && isThere ? readQuickly(codec, this.rewind(false, end), ctx, undefined) : FAILED;
    if (!isFailed(value)) return value;
    const source = this.rewind(false, end);
    source.require(0);
    return codec.read(source, NOTHING, ctx);
  }

  /** Asks generated code alone, as nobody wants to know why. */
  private isSurelyBad(ctx: object): boolean {
    const sight = this.sight();
    const source = this.rewind(sight === Infinity);
    source.shortcut = readShortcut;
    try {
      const isBad = isFailed(readNested(this.plan.codec, source, undefined, NOTHING, ctx));
      // Where that ran short, only the walker knows how little it may have had to read.
      return isBad && (sight === Infinity || sight === LEAST_SIGHT || source.position < source.inputEnd);
    } catch {
      return false;
    } finally {
      source.shortcut = undefined;
    }
  }

  /** The bits that the next attempt may look at. */
  private sight(): number {
    return this.resync === undefined ? Infinity : this.resync.sightFrom(this.dropped + this.start);
  }

  /** A read sees no further than a value may reach, however much has arrived. */
  private visibleBytes(): number {
    const most = Math.min(this.source.limits.frameBytes + 2, this.sight() / 8);
    return Math.min(this.length, byteIndex(this.start) + Math.floor(most));
  }

  /** Points the source at the next value. */
  private rewind(open: boolean, end = this.visibleBytes() * 8): Reading {
    const { source, start } = this;
    source.origin = start;
    source.inputEnd = end;
    source.open = open;
    source.restart(start);
    if (!this.isUnderWay) source.suspended = undefined;
    return source;
  }

  private walk(ctx: object, open: boolean): unknown {
    const { start } = this;
    const source = this.rewind(open);
    const { inputEnd } = source;
    source.suspended = open ? (source.suspended ?? []) : undefined;
    let value: unknown;
    try {
      source.require(0);
      value = this.plan.codec.read(source, NOTHING, ctx);
    } catch (thrown) {
      const failure = locate(thrown, "parse", start);
      if (failure.kind !== "incomplete") return this.refuse(failure);
      const needed = inputEnd + failure.needBits!;
      if (needed - start > source.limits.frameBytes * 8)
        return this.refuse(this.tooLarge(needed - start, failure));
      if (needed - start > this.sight() - 8 || (!open && !this.isPadding())) return this.refuse(failure);
      if (!open) this.start = inputEnd;
      this.wanted = Math.max(needed, inputEnd + 1);
      this.isUnderWay = open;
      return FAILED;
    }
    return this.deliver(value);
  }

  private deliver(value: unknown): unknown {
    const { source, start } = this;
    // What a value points to is part of it.
    const end = endOfValue(source);
    if (end - start > source.limits.frameBytes * 8) return this.refuse(this.tooLarge(end - start));
    if (end === start)
      throw this.fail(new Failure("limit", "takes no bits, so the stream would never move on"));
    this.start = end;
    this.isUnderWay = false;
    if (this.resync !== undefined) this.resync.isSearching = false;
    this.lastLsb = source.lsb === true;
    const generated = settings.jit ? generatedFor(this.plan.codec, Mode.read, 0) : null;
    if (generated?.standsAlone && generated.depth <= source.limits.depth && source.open) {
      this.direct = generated;
      this.directEnd =
        Math.min(this.length, byteIndex(end) + Math.floor(source.limits.frameBytes), 2 ** 28 - 1) * 8;
    }
    return value;
  }

  /** Whether all that is left is the zero fill of a last partial byte. */
  private isPadding(): boolean {
    const left = this.length * 8 - this.start;
    return (
      left > 0 && left < 8 && getUint(this.source.bytes, this.start, left, naturalStyle(this.lastLsb)) === 0
    );
  }

  private tooLarge(bits: number, at?: Failure): Failure {
    const { frameBytes } = this.source.limits;
    const failure = new Failure(
      "limit",
      `makes a frame of at least ${Math.ceil(bits / 8)} bytes, more than ${frameBytes} (limits.frameBytes)`,
      "frameBytes",
    );
    failure.keys.push(...(at?.keys ?? []));
    failure.position = at?.position;
    return failure;
  }

  /** Ends the stream, or under `resync` moves on to `end`. */
  private refuse(failure: Failure, end?: number): unknown {
    const { resync } = this.options;
    if (!resync || failure.kind === "definition") throw this.fail(failure);
    const tell = typeof resync === "function" && !this.resync?.isSearching ? resync : undefined;
    const error = tell && this.errorOf(failure);
    this.skip(end);
    tell?.(error!);
    return SKIPPED;
  }

  private skip(end = Math.min(nextByte(this.start + 1), this.length * 8)): unknown {
    const { dropped, start } = this;
    this.resync?.charge(dropped + start, dropped + this.source.usedEnd);
    this.start = end;
    this.wanted = 0;
    this.isUnderWay = false;
    return SKIPPED;
  }

  private errorOf(failure: Failure): BitwrightError {
    failure.position ??= this.start;
    return failure.toError(this.plan.name, -this.dropped);
  }

  private fail(failure: Failure): BitwrightError {
    this.directEnd = 0;
    this.source.suspended = undefined;
    return (this.error = this.errorOf(failure));
  }
}

class Values<T> implements Iterator<T> {
  constructor(private readonly decoder: Decoder<T>) {}

  next(): IteratorResult<T> {
    const value = this.decoder.take();
    const done = isFailed(value);
    return { done, value: done ? undefined : value } as IteratorResult<T>;
  }
}

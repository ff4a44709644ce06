import { byteIndex, viewOf } from "../../bits/access";
import { toByteView } from "../../bits/bit-slice";
import { startOf } from "../../engine/options";
import { type Plan, planOf } from "../../engine/plan";
import { BitwrightError } from "../../errors";
import { Failure } from "../../failure";
import { withDefaults } from "../../limits";
import type { TypeLike } from "../../records/typing";
import { Reading } from "../../state/reading";
import { FAILED, isFailed } from "../../state/shortcut";
import type { Chunk } from "../chunks";
import type { DecoderOptions } from "../options";

/** Small chunks are gathered in buffers of this size. */
const SLAB_BYTES = 8192;

/** What an attempt gives when it has moved past bytes that hold no value. */
export const SKIPPED = Symbol("skipped");

/** Asking for the type first spares the optimiser a comparison of any two values. */
export const isSkipped = (value: unknown): boolean => typeof value === "symbol" && value === SKIPPED;

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);

/** The bytes that a `Decoder` holds, and its place in them. A subclass says where each value ends. */
export abstract class Splitter {
  protected readonly plan: Plan;
  /** Its `bytes` are only ever added to, never overwritten, as delivered values may hold views on them. */
  readonly source: Reading;
  /** The bytes in the buffer. */
  length = 0;
  /** The bits of the stream that lie before the buffer. */
  protected dropped = 0;
  /** Where the next value starts in the buffer. */
  start: number;
  protected isEnded = false;
  /** A value that `end` decoded in order to learn whether there was one. */
  private lookahead: unknown = FAILED;
  /** Where that value starts in the stream. */
  private lookaheadStart = 0;
  private error: BitwrightError | undefined = undefined;

  constructor(
    type: TypeLike,
    protected readonly options: DecoderOptions,
  ) {
    this.plan = planOf(type);
    this.start = startOf(options);
    this.source = new Reading(NO_BYTES, 0, 0, 0, withDefaults(options.limits));
    this.source.copy = options.copy === true;
  }

  /** Whether all that was pushed has been delivered. */
  get isEmpty(): boolean {
    return this.start === this.length * 8 && isFailed(this.lookahead);
  }

  /** Whether a new one would go on in the same way. */
  get isIdle(): boolean {
    return this.isEmpty;
  }

  /** Has a new one start at the byte `offset` of its stream. After a gap, the first frame may have lost its start. */
  joinAt(offset: number, _isAfterGap: boolean): void {
    this.dropped = offset * 8;
    if (offset) this.start = 0;
  }

  push(chunk: Chunk): void {
    if (this.error) throw this.error;
    if (this.isEnded) throw new BitwrightError("invalid-value", "push() was called after end()");
    const bytes = toByteView(chunk);
    this.requireBuffer();
    if (this.length + bytes.length > this.source.bytes.length) this.renew(bytes.length);
    this.source.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  end(): void {
    this.isEnded = true;
    if (!isFailed(this.lookahead)) return;
    this.lookaheadStart = this.dropped + this.start;
    this.lookahead = this.decodeNext();
  }

  takeRest(): Uint8Array<ArrayBuffer> {
    this.requireBuffer();
    const start = isFailed(this.lookahead) ? this.start : this.lookaheadStart - this.dropped;
    if (start & 7) throw new BitwrightError("invalid-value", "takeRest() was called in the middle of a byte");
    const rest = this.source.bytes.slice(byteIndex(start), this.length);
    this.moveTo(Math.max(start, this.length * 8));
    this.lookahead = FAILED;
    return rest;
  }

  /** The next value, or `FAILED` if there is none yet. */
  take(): unknown {
    const { lookahead } = this;
    if (isFailed(lookahead)) return this.decodeNext();
    this.lookahead = FAILED;
    return lookahead;
  }

  protected abstract decodeNext(): unknown;

  /** Whether an attempt is of any use, if none can succeed before the buffer has `wanted` bits. */
  protected isWorthTrying(wanted: number): boolean {
    if (this.error) throw this.error;
    this.requireBuffer();
    const available = this.length * 8;
    if (available > this.start && available >= wanted) return true;
    // An idle connection should not hold on to the buffer of its largest value.
    if (available === this.start && this.length > 16 * SLAB_BYTES) this.renew(0);
    return this.isEnded && this.length * 8 !== this.start;
  }

  /** Points the source at the next value. */
  protected rewind(open: boolean, end: number): Reading {
    const { source, start } = this;
    source.origin = start;
    source.inputEnd = end;
    source.open = open;
    source.restart(start);
    return source;
  }

  /** Gives up the value that has begun. */
  protected moveTo(start: number): void {
    this.start = start;
  }

  protected skip(end: number): unknown {
    this.moveTo(end);
    return SKIPPED;
  }

  /** Ends the stream, or under `resync` moves on to `end`. `isTold` says that this stretch of bad bytes has had its error. */
  protected refuse(failure: Failure, end: number, isTold = false): unknown {
    const { resync } = this.options;
    if (!resync || failure.kind === "definition") throw this.fail(failure);
    const tell = typeof resync === "function" && !isTold ? resync : undefined;
    const error = tell && this.errorOf(failure);
    this.skip(end);
    tell?.(error!);
    return SKIPPED;
  }

  protected tooLarge(bits: number, at?: Failure): Failure {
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

  protected fail(failure: Failure): BitwrightError {
    return (this.error = this.errorOf(failure));
  }

  /** Moves what is unread to a new buffer with room for `extra` bytes. Doubling keeps the copying linear. */
  protected renew(extra: number): void {
    const { source } = this;
    const first = Math.min(byteIndex(this.start), this.length);
    const unread = this.length - first;
    const bytes = new Uint8Array(extra || unread ? Math.max(SLAB_BYTES, unread * 2 + extra) : 0);
    if (unread) bytes.set(viewOf(source.bytes, first, unread));
    source.bytes = bytes;
    source.buffer = bytes.buffer;
    this.length = unread;
    this.dropped += first * 8;
    this.start -= first * 8;
  }

  /** A delivered value's bytes are views on the buffer, so transferring their own takes it from under the decoder. */
  private requireBuffer(): void {
    if (this.source.bytes.length < this.length) this.replaceLostBuffer();
  }

  private replaceLostBuffer(): void {
    if (this.start === this.length * 8) return this.renew(0);
    const message =
      "the buffer that unread bytes were in has been transferred with an earlier value; pass copy: true, so that each value has its own";
    throw this.fail(new Failure("invalid-value", message));
  }

  private errorOf(failure: Failure): BitwrightError {
    failure.position ??= this.start;
    return failure.toError(this.plan.name, -this.dropped);
  }
}

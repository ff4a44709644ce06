import { byteIndex, getUint, naturalStyle, nextByte } from "../../bits/access";
import { settings } from "../../engine/compile";
import { type Generated, generatedFor, Mode, readNested } from "../../engine/generate";
import { ctxOf } from "../../engine/options";
import { readQuickly } from "../../engine/read";
import { isRefused, readShortcut } from "../../engine/shortcuts";
import type { BitwrightError } from "../../errors";
import { Failure, locate } from "../../failure";
import type { Reading } from "../../state/reading";
import { endOfValue } from "../../state/region";
import { FAILED, isFailed } from "../../state/shortcut";
import { NOTHING } from "../../values";
import { LEAST_SIGHT, Resync } from "./resync";
import { isSkipped, Splitter } from "./splitter";

/** Only reading a value tells where it ends. When the bytes run out, the walker goes on from there once more have come. */
export class ResumingSplitter extends Splitter {
  /** No attempt can succeed before the buffer has this many bits. */
  private wanted = 0;
  /** Whether the next value has been tried, so that the walker goes on with it. */
  private isUnderWay = false;
  /** Generated code that needs no state of the source reset, and the end up to which it may be used from here on. */
  private direct: Generated | undefined = undefined;
  private directEnd = 0;
  private lastLsb = false;
  private readonly resync = this.options.resync ? new Resync(this.source.limits.rereads) : undefined;

  /** It is kept short, as a stream of small frames spends its time here. */
  protected decodeNext(): unknown {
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
    for (; ; mayBeGenerated = true) {
      this.directEnd = 0;
      if (!this.isWorthTrying(this.wanted)) return FAILED;
      const value = this.attempt(mayBeGenerated);
      if (!isSkipped(value)) return value;
    }
  }

  private attempt(mayBeGenerated: boolean): unknown {
    const ctx = ctxOf(this.options);
    if (mayBeGenerated && !this.isUnderWay && settings.jit && this.length * 8 > this.start) {
      if (this.resync?.isSearching && this.isSurelyBad(ctx)) return this.skip(this.nextGuess());
      const value = readQuickly(this.plan.codec, this.rewindInSight(true), ctx, undefined);
      if (!isFailed(value)) return this.deliver(value);
    }
    // Even after the end it is first read as open, so that the outcome does not depend on when `end` was called.
    const value = this.walk(ctx, true);
    return isFailed(value) && this.isEnded ? this.walk(ctx, false) : value;
  }

  /** Asks generated code alone, as nobody wants to know why. */
  private isSurelyBad(ctx: object): boolean {
    const sight = this.sight();
    const source = this.rewindInSight(sight === Infinity);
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

  private rewindInSight(open: boolean): Reading {
    if (!this.isUnderWay) this.source.suspended = undefined;
    return this.rewind(open, this.visibleBytes() * 8);
  }

  private walk(ctx: object, open: boolean): unknown {
    const { start } = this;
    const source = this.rewindInSight(open);
    const { inputEnd } = source;
    source.suspended = open ? (source.suspended ?? []) : undefined;
    let value: unknown;
    try {
      source.require(0);
      value = this.plan.codec.read(source, NOTHING, ctx);
    } catch (thrown) {
      const failure = locate(thrown, "parse", start);
      if (failure.kind !== "incomplete") return this.refuseHere(failure);
      const needed = inputEnd + failure.needBits!;
      if (needed - start > source.limits.frameBytes * 8)
        return this.refuseHere(this.tooLarge(needed - start, failure));
      if (needed - start > this.sight() - 8 || (!open && !this.isPadding())) return this.refuseHere(failure);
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
    if (end - start > source.limits.frameBytes * 8) return this.refuseHere(this.tooLarge(end - start));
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

  /** Where `resync` tries next. */
  private nextGuess(): number {
    return Math.min(nextByte(this.start + 1), this.length * 8);
  }

  private refuseHere(failure: Failure): unknown {
    return this.refuse(failure, this.nextGuess(), this.resync?.isSearching);
  }

  protected override skip(end: number): unknown {
    const { dropped, start } = this;
    this.resync?.charge(dropped + start, dropped + this.source.usedEnd);
    return super.skip(end);
  }

  protected override moveTo(start: number): void {
    super.moveTo(start);
    this.wanted = 0;
    this.isUnderWay = false;
  }

  protected override renew(extra: number): void {
    const { dropped } = this;
    super.renew(extra);
    this.directEnd = 0;
    this.wanted -= this.dropped - dropped;
    // The walker's progress is in positions that have now moved. A value moves only once, as it then starts the buffer.
    if (this.dropped > dropped) this.isUnderWay = false;
  }

  protected override fail(failure: Failure): BitwrightError {
    this.directEnd = 0;
    this.source.suspended = undefined;
    return super.fail(failure);
  }
}

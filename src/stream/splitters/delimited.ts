import { byteIndex, nextByte } from "../../bits/access";
import { settings } from "../../engine/compile";
import { ctxOf } from "../../engine/options";
import { readQuickly } from "../../engine/read";
import { locate } from "../../failure";
import { endOfValue } from "../../state/region";
import { FAILED, isFailed } from "../../state/shortcut";
import { NOTHING } from "../../values";
import { delimiterOf, endOfFrame, leftInFrame, withinFrame } from "../delimiter";
import { isSkipped, SKIPPED, Splitter } from "./splitter";

/** Each value ends with the delimiter. Nothing is read until its frame is whole, so none is ever resumed. */
export class DelimitedSplitter extends Splitter {
  private readonly delimiter = delimiterOf(this.options.delimiter)!;
  /** The byte of the stream from which the search for the delimiter goes on. */
  private searched = 0;
  /** Whether the bytes up to the next delimiter are the tail of a frame that was too large. */
  private isDiscarding = false;

  override get isIdle(): boolean {
    return this.isEmpty && !this.isDiscarding;
  }

  override joinAt(offset: number, isAfterGap: boolean): void {
    super.joinAt(offset, isAfterGap);
    this.isDiscarding = isAfterGap;
  }

  override takeRest(): Uint8Array<ArrayBuffer> {
    const rest = super.takeRest();
    this.isDiscarding = false;
    return rest;
  }

  protected decodeNext(): unknown {
    while (this.isWorthTrying(0)) {
      const value = this.attempt();
      if (!isSkipped(value)) return value;
    }
    return FAILED;
  }

  private attempt(): unknown {
    const ctx = ctxOf(this.options);
    const { delimiter, source, start, length } = this;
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
}

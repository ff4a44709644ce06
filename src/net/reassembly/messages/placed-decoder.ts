import type { TypeLike } from "../../../records/typing";
import { byteIndex, viewOf } from "../../../bits/access";
import type { DecoderOptions } from "../../../stream";
import { type Splitter, splitterFor } from "../../../stream/splitters";

/** A decoder that can start anywhere in a stream, and tells which bytes it read. */
export class PlacedDecoder {
  private readonly splitter: Splitter;
  /** Where the latest step began in the buffer. */
  private from = 0;

  /** `offset` is the byte of the stream that comes first. */
  constructor(type: TypeLike, options: DecoderOptions, offset: number, isAfterGap: boolean) {
    this.splitter = splitterFor(type, options);
    this.splitter.joinAt(offset, isAfterGap);
  }

  /** About the memory that it keeps in use. */
  get heldBytes(): number {
    const { length, start, source } = this.splitter;
    return Math.max(length - byteIndex(start), source.bytes.length / 8);
  }

  get isEmpty(): boolean {
    return this.splitter.isEmpty;
  }

  get isIdle(): boolean {
    return this.splitter.isIdle;
  }

  push(bytes: Uint8Array): void {
    this.splitter.push(bytes);
  }

  /** The next value, or `FAILED`. `isEnd` says that no more bytes will come. */
  step(isEnd: boolean): unknown {
    const { splitter } = this;
    this.from = splitter.start;
    if (isEnd) splitter.end();
    return splitter.take();
  }

  /** Those of the value that the latest step gave. */
  bytesOfValue(): Uint8Array {
    return this.bytesBetween(this.startOfAttempt(), this.splitter.start);
  }

  /** Those from the start of the value that the latest step has failed at. */
  bytesOfFailure(): Uint8Array {
    return this.bytesBetween(this.startOfAttempt(), this.splitter.length * 8);
  }

  unreadBytes(): Uint8Array {
    const { start, length } = this.splitter;
    return this.bytesBetween(start, length * 8);
  }

  /** A step may skip bytes, and then leaves the start of its last attempt as the origin. */
  private startOfAttempt(): number {
    const { source, start } = this.splitter;
    return source.origin > this.from && source.origin <= start ? source.origin : this.from;
  }

  private bytesBetween(startBit: number, endBit: number): Uint8Array {
    const { source, length } = this.splitter;
    const end = Math.min(Math.ceil(endBit / 8), length);
    const start = Math.min(byteIndex(startBit), end);
    return viewOf(source.bytes, start, end - start);
  }
}

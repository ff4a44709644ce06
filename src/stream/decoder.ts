import type { TypeLike } from "../records/typing";
import { isFailed } from "../state/shortcut";
import type { Chunk } from "./chunks";
import type { DecoderOptions } from "./options";
import { type Splitter, splitterFor } from "./splitters";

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
  private readonly splitter: Splitter;

  constructor(type: TypeLike<T>, options: DecoderOptions = {}) {
    this.splitter = splitterFor(type, options);
  }

  /** Adds bytes. They are copied, so the caller may reuse `chunk`. */
  push(chunk: Chunk): this {
    this.splitter.push(chunk);
    return this;
  }

  /**
   * Says that no more bytes will come. Iterate once more for values that are left, or that waited for the end.
   *
   * @throws {@link BitwrightError} if the very next value is cut off or bad.
   */
  end(): this {
    this.splitter.end();
    return this;
  }

  /**
   * Takes the bytes after the last value that was delivered, as when the protocol changes, or after an error. The decoder
   * is then empty, and what is pushed next starts a value.
   */
  takeRest(): Uint8Array<ArrayBuffer> {
    return this.splitter.takeRest();
  }

  /** The values that are complete. After an error, every further step throws it again. */
  [Symbol.iterator](): Iterator<T> {
    return new Values(this.splitter);
  }

  /** Whether all that was pushed has been delivered. @internal */
  get isEmpty(): boolean {
    return this.splitter.isEmpty;
  }
}

class Values<T> implements Iterator<T> {
  constructor(private readonly splitter: Splitter) {}

  next(): IteratorResult<T> {
    const value = this.splitter.take();
    const done = isFailed(value);
    return { done, value: done ? undefined : value } as IteratorResult<T>;
  }
}

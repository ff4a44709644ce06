import type { TypeLike } from "../records/typing";
import type { Chunk } from "./chunks";
import { Decoder } from "./decoder";
import type { DecoderOptions } from "./options";

/** Joins the two sides. A TransformStream would drop the values before an error, and decode them before they are wanted. */
class Pump<T> {
  reading!: ReadableStreamDefaultController<T>;
  writing!: WritableStreamDefaultController;
  private readonly values: Iterator<T>;
  /** The values that were decoded ahead, the last first. */
  private backlog: T[] = [];
  private isDecodedAhead = false;
  /** Whether a read waits for more bytes. */
  private isHungry = false;
  private isClosed = false;
  /** Why one side has given up. */
  private stop: { readonly reason: unknown } | undefined;
  private resumeWrite: (() => void) | undefined;

  constructor(
    private readonly decoder: Decoder<T>,
    private readonly hasContext: boolean,
  ) {
    this.values = decoder[Symbol.iterator]();
  }

  pull(): void {
    this.isHungry = true;
    this.serve();
    if (this.isHungry) this.resumeWrite?.();
  }

  cancel(reason: unknown): void {
    this.stop ??= { reason };
    this.writing.error(reason);
    this.resumeWrite?.();
  }

  async write(chunk: Chunk): Promise<void> {
    if (!this.isHungry && !this.stop) await new Promise<void>((resolve) => (this.resumeWrite = resolve));
    this.resumeWrite = undefined;
    if (!this.stop) this.serve(() => this.decoder.push(chunk));
    if (this.stop) throw this.stop.reason;
  }

  close(): void {
    this.isClosed = true;
    if (this.isHungry) this.serve();
    if (this.stop) throw this.stop.reason;
    this.finish(() => this.decoder.end());
  }

  abort(reason: unknown): void {
    this.stop ??= { reason };
    if (this.isHungry) this.serve();
    try {
      this.finish(() => this.decoder);
    } catch {
      // The decoder throws it again to the reader, and a writer that has given up does not ask.
    }
  }

  /** Follows the last chunk. `rest` gives the values that are left. */
  private finish(rest: () => Iterable<T>): void {
    if (this.isHungry) return;
    const ahead: T[] = [];
    try {
      // The reader may change a context from one value to the next. Without one, the rest can be judged now.
      this.isDecodedAhead = !this.hasContext;
      if (this.isDecodedAhead) for (const value of rest()) ahead.push(value);
    } finally {
      this.backlog = ahead.reverse();
      this.settleIfDrained();
    }
  }

  /** Closes or fails the readable side after its last value, as `reader.closed` must not wait for one more read. */
  private settleIfDrained(): void {
    if (this.isHungry || !(this.isClosed || this.stop)) return;
    const hasNoMore = this.isDecodedAhead ? this.backlog.length === 0 : this.decoder.isEmpty;
    // A failure would drop the value that is queued for a reader who has let go.
    if (hasNoMore && this.reading.desiredSize === 0) this.pull();
  }

  /** Answers the waiting read, if there is anything to answer it with. */
  private serve(before?: () => void): void {
    try {
      before?.();
      let next = this.backlog.length ? { done: false, value: this.backlog.pop()! } : this.values.next();
      if (next.done && this.isClosed) next = this.decoder.end()[Symbol.iterator]().next();
      if (next.done && this.stop) throw this.stop.reason;
      if (next.done) return this.isClosed ? this.reading.close() : undefined;
      this.isHungry = false;
      this.reading.enqueue(next.value);
      this.settleIfDrained();
    } catch (error) {
      this.reading.error(error);
      this.cancel(error);
    }
  }
}

/** A web transform stream from chunks to values. The values before a bad one are delivered, and then the error, which also reaches the writer. */
export class DecodeStream<T> {
  /** The values. */
  readonly readable: ReadableStream<T>;
  /** Takes the chunks. */
  readonly writable: WritableStream<Chunk>;

  constructor(type: TypeLike<T>, options?: DecoderOptions) {
    const pump = new Pump(new Decoder(type, options), options?.ctx !== undefined);
    this.writable = new WritableStream<Chunk>({
      start: (controller) => void (pump.writing = controller),
      write: (chunk) => pump.write(chunk),
      close: () => pump.close(),
      abort: (reason) => pump.abort(reason),
    });
    this.readable = new ReadableStream<T>(
      {
        start: (controller) => void (pump.reading = controller),
        pull: () => pump.pull(),
        cancel: (reason) => pump.cancel(reason),
      },
      { highWaterMark: 0 },
    );
  }
}

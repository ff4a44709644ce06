import type { TypeLike } from "../../decorators/typing";
import { byteIndex, getUint, naturalStyle, setUint } from "../bits/access";
import type { Options } from "../engine/options";
import { planOf } from "../engine/plan";
import { closeSink, openSink } from "../engine/scratch";
import { encode } from "../engine/write";
import type { Writable } from "../functions";

/** Options for encoding a stream. */
export type EncoderOptions = Omit<Options, "bitOffset">;

/** A web transform stream from values to bytes. Values follow each other to the bit; the last byte is zero-filled. */
export class EncodeStream<T> {
  /** The bytes. */
  readonly readable: ReadableStream<Uint8Array>;
  /** Takes the values. */
  readonly writable: WritableStream<Writable<T>>;

  constructor(type: TypeLike<T>, options: EncoderOptions = {}) {
    const plan = planOf(type);
    /** The bits of a byte that is not full yet. */
    const partial = new Uint8Array(1);
    let sent = 0;

    function transform(value: Writable<T>, controller: TransformStreamDefaultController<Uint8Array>): void {
      const phase = sent & 7;
      const each = { ctx: options.ctx, limits: options.limits, bitOffset: phase };
      const sink = openSink(each);
      let output: Uint8Array;
      try {
        sink.bytes[0] = partial[0];
        sink.origin = phase;
        encode(plan, sink, value, each, phase - sent);
        const { bytes, position } = sink;
        const whole = byteIndex(position);
        const style = naturalStyle(sink.lsb ?? false);
        output = bytes.slice(0, whole);
        if (position > phase) {
          partial[0] = 0;
          setUint(partial, 0, position & 7, style, getUint(bytes, whole * 8, position & 7, style));
        }
        sent += position - phase;
      } finally {
        closeSink(sink);
      }
      if (output.length) controller.enqueue(output);
    }

    const stream = new TransformStream<Writable<T>, Uint8Array>({
      transform,
      flush: (controller) => void (sent & 7 && controller.enqueue(partial)),
    });
    this.readable = stream.readable;
    this.writable = stream.writable;
  }
}

import { BitwrightError } from "../..";
import { type Chunk, Decoder } from "../../stream";
import type { Packet } from "./packet";
import { CapturePart } from "./parts";
import { CaptureState } from "./state";
import { unpackCapture } from "./unpack";

/** Options for `readCapture`. */
export interface ReadCaptureOptions {
  /** Is told of a section that is skipped, as it is of another version of pcapng. By default that is `console.warn`. */
  readonly warn?: (message: string) => void;
  /** Gives the bytes in each packet a buffer of their own, for packets that are kept for long. */
  readonly copy?: boolean;
}

/**
 * The packets of a pcap or pcapng file, gzipped or not, in chunks or whole. Leaving the loop closes the source.
 *
 * @throws {@link BitwrightError} after the whole packets of a file that is cut off or damaged.
 * @example `for await (const { frame } of readCapture(createReadStream("trace.pcap"))) layerOf(frame, Tcp);`
 */
export async function* readCapture(
  chunks: AsyncIterable<Chunk> | Iterable<Chunk> | Chunk,
  { warn, copy }: ReadCaptureOptions = {},
): AsyncGenerator<Packet, void, undefined> {
  const state = new CaptureState(warn);
  const decoder = new Decoder(CapturePart, { ctx: state.ctx, copy });
  function* packetsOf(parts: Iterable<CapturePart>): Generator<Packet> {
    for (const { content } of parts) {
      const packet = state.packetIn(content);
      if (packet) yield packet;
      else state.note(content);
    }
  }
  for await (const chunk of unpackCapture(chunks))
    for (const packet of packetsOf(decoder.push(chunk))) yield packet;
  for (const packet of packetsOf(decoder.end())) yield packet;
  if (state.ctx.format === "unknown") throw new BitwrightError("incomplete", "the capture is empty");
}

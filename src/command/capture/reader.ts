import { BitwrightError } from "bitwright";
import { Decoder } from "bitwright/stream";
import { CapturePart, CaptureState, type Packet } from "bitwright/net";
import { Problem } from "../problem";

/** Decodes a capture from its chunks, and keeps no more of it than the latest. */
export class CaptureReader {
  private readonly state: CaptureState;
  /** While a part is being visited, the options that write it again. */
  readonly options: { ctx: object; pooled: true };
  /** The number of the latest packet, from 1. */
  packets = 0;
  /** The bytes before the part that is being visited, or before the next. */
  offset = 0;
  private readonly decoder: Decoder<CapturePart>;

  constructor(
    private readonly visit: (part: CapturePart, packet: Packet | undefined) => void,
    warn?: (message: string) => void,
  ) {
    this.state = new CaptureState(warn);
    this.options = { ctx: this.state.ctx, pooled: true };
    this.decoder = new Decoder(CapturePart, this.options);
  }

  push(chunk: Uint8Array): void {
    this.visitAll(() => this.decoder.push(chunk));
  }

  end(): void {
    this.visitAll(() => this.decoder.end());
    if (this.offset === 0) throw new Problem("is empty, not a pcap or pcapng file");
  }

  private visitAll(feed: () => Iterable<CapturePart>): void {
    try {
      for (const part of feed()) {
        const packet = this.state.packetIn(part.content);
        if (packet) this.packets++;
        this.visit(part, packet);
        if (!packet) this.state.note(part.content);
        this.offset += part.bitLength / 8;
      }
    } catch (error) {
      const isBadInput =
        error instanceof BitwrightError && !["definition", "invalid-value"].includes(error.kind);
      throw isBadInput ? new Problem(this.complaint(error), { cause: error }) : error;
    }
  }

  private complaint({ kind, message }: BitwrightError): string {
    if (this.offset === 0 && kind !== "incomplete") return `is not a pcap or pcapng file (${message})`;
    const place = this.packets ? `after packet ${this.packets}` : "before its first packet";
    return `is ${kind === "incomplete" ? "cut off" : "damaged"} ${place} (${message})`;
  }
}

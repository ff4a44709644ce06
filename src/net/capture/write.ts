import { BitwrightError } from "../..";
import { type FormatWriter, type PacketToWrite, Refusal, stored } from "./stored-packet";
import { PcapWriter } from "./write-pcap";
import { PcapngWriter } from "./write-pcapng";

/** Options for `writeCapture`. */
export interface WriteCaptureOptions {
  /** `"pcap"` by default. Only pcapng can hold several link types, interfaces, directions and comments. */
  readonly format?: "pcap" | "pcapng";
}

class CaptureWriter {
  private readonly format: FormatWriter;
  private packets = 0;

  constructor(format: unknown, packets: object) {
    if (format !== "pcap" && format !== "pcapng")
      throw new BitwrightError(
        "invalid-value",
        `the format is "pcap" or "pcapng", not ${JSON.stringify(format)}`,
      );
    this.format =
      format === "pcap" ? new PcapWriter() : new PcapngWriter(Array.isArray(packets) ? packets : []);
  }

  chunksOf(packet: PacketToWrite): Uint8Array[] {
    this.packets++;
    try {
      return [...this.format.chunksOf(stored(packet))];
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      throw new BitwrightError("invalid-value", `packet ${this.packets} ${error.message}`);
    }
  }

  end(): Iterable<Uint8Array> {
    return this.packets ? [] : this.format.emptyFile();
  }
}

function* writeAll(
  writer: CaptureWriter,
  packets: Iterable<PacketToWrite>,
): Generator<Uint8Array, void, undefined> {
  for (const packet of packets) yield* writer.chunksOf(packet);
  yield* writer.end();
}

async function* writeAsTheyCome(
  writer: CaptureWriter,
  packets: AsyncIterable<PacketToWrite>,
): AsyncGenerator<Uint8Array, void, undefined> {
  for await (const packet of packets) for (const chunk of writer.chunksOf(packet)) yield chunk;
  yield* writer.end();
}

/**
 * The chunks of a capture file, with times in nanoseconds. Each frame is written as it stands, so call `update()` on one
 * that is edited. Its original length grows and shrinks with it. The chunks may be views on shared blocks.
 */
export function writeCapture(
  packets: Iterable<PacketToWrite>,
  options?: WriteCaptureOptions,
): Generator<Uint8Array, void, undefined>;
/** The same for packets that come one by one, as from `readCapture`. */
export function writeCapture(
  packets: AsyncIterable<PacketToWrite>,
  options?: WriteCaptureOptions,
): AsyncGenerator<Uint8Array, void, undefined>;
export function writeCapture(
  packets: Iterable<PacketToWrite> | AsyncIterable<PacketToWrite>,
  { format = "pcap" }: WriteCaptureOptions = {},
): object {
  const writer = new CaptureWriter(format, packets);
  return Symbol.iterator in packets ? writeAll(writer, packets) : writeAsTheyCome(writer, packets);
}

import { basename } from "node:path";
import { BitwrightError } from "bitwright";
import { toHtml } from "bitwright/inspect";
import { type Packet, unpackCapture } from "bitwright/net";
import { escapeLine } from "../escape";
import type { Input } from "../input";
import type { Append } from "../output-file";
import { Problem } from "../problem";
import type { Terminal } from "../terminal";
import type { Arguments } from "./arguments";
import { explainPacket } from "./explain-packet";
import { CaptureReader } from "./reader";
import { setTtl } from "./set-ttl";
import { summarize } from "./summary";
import { jsonOf, wiresharkFields } from "./wireshark-fields";

function render(packet: Packet, number: number, file: string, args: Arguments): string {
  const { json, explain, html, files } = args;
  if (json) return `${jsonOf(wiresharkFields(packet, number, file))}\n`;
  if (explain !== undefined && explain !== number) return "";
  if (html)
    return toHtml(explainPacket(packet), { title: `${escapeLine(basename(file))}, packet ${number}` });
  const line = `${files.length > 1 ? `${escapeLine(file)} ` : ""}${summarize(packet, number)}\n`;
  return explain === undefined ? line : `${line}${explainPacket(packet)}\n`;
}

/** The chunks of the capture. `onRead` is told how many bytes of the file each read took. */
async function* unpacked(input: Input, onRead: (bytes: number) => void): AsyncGenerator<Uint8Array> {
  async function* counted(): AsyncGenerator<Uint8Array> {
    for await (const chunk of input.chunks()) {
      onRead(chunk.length);
      yield chunk;
    }
  }
  try {
    yield* unpackCapture(counted());
  } catch (error) {
    if (!(error instanceof BitwrightError)) throw error;
    throw new Problem(`is damaged or cut off (${error.message})`, { cause: error });
  }
}

/** Prints one capture, and encodes it again if there is somewhere to `append` it. */
export async function runFile(
  input: Input,
  args: Arguments,
  terminal: Terminal,
  append?: Append,
): Promise<void> {
  let text = "";
  const encoded: Uint8Array[] = [];
  const reader: CaptureReader = new CaptureReader(
    (part, packet) => {
      if (packet && args.ttl !== undefined) setTtl(packet.frame, args.ttl);
      if (packet && !terminal.isClosed) text += render(packet, reader.packets, input.name, args);
      if (append) encoded.push(part.toBytes(reader.options));
    },
    (warning) => terminal.warn(escapeLine(`${input.name}: ${warning}`)),
  );
  const isDone = (): boolean =>
    !append && (terminal.isClosed || reader.packets >= (args.explain ?? Infinity));

  /** The packets before a fault are printed, and a fault past all that was asked for does not matter. */
  async function advance(step: () => void): Promise<void> {
    try {
      step();
    } catch (error) {
      if (!(error instanceof Problem && isDone())) throw error;
    } finally {
      await terminal.print(text);
      text = "";
    }
    await append?.(Buffer.concat(encoded.splice(0)));
  }

  let bytesRead = 0;
  const size = Number(input.stat().size);
  for await (const chunk of unpacked(input, (bytes) => (bytesRead += bytes))) {
    await advance(() => reader.push(chunk));
    if (isDone()) return;
    terminal.showProgress(reader.packets, bytesRead, size);
  }
  await advance(() => reader.end());
  if (reader.packets < (args.explain ?? 0))
    throw new Problem(`has no packet ${args.explain}, only ${reader.packets}`);
}

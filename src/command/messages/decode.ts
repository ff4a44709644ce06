import { bitSize, BitwrightError, toBytes } from "bitwright";
import { toJson } from "bitwright/json";
import type { Message } from "bitwright/net";
import { BATCH_SIZE, pausing } from "../values/job";
import { JsonLines } from "../values/json-lines";
import { inTermsOfFlags, problemAt, refusalOf } from "../values/refusals";
import { carrierOf, type MessageJob, typeOf } from "./job";
import { LinePrinter } from "./line";
import { messagesOf, placeOf, problemOfCapture } from "./read-capture";

/** Prints a line of JSON for each message of a capture, and complains of each that is bad. */
export async function decodeMessages(job: MessageJob): Promise<void> {
  const { protocol } = job;
  const printer = new LinePrinter();
  const lines = new JsonLines();
  let count = 0;
  let isRead = true;
  let isChecking = job.check;
  /** Of the latest value: its JSON, and what `encode` would make of that. */
  let json: unknown;
  let written: Uint8Array | undefined;

  function stopChecking(warning?: string): undefined {
    if (warning) job.warn(warning);
    isChecking = false;
  }

  /** JSON loses nothing of a value, so the way through it is spared. */
  function writeBack(value: unknown, fromClient: boolean, ctx: object): Uint8Array | undefined {
    try {
      return toBytes(typeOf(protocol, fromClient), value, { ctx, limits: protocol.limits, pooled: true });
    } catch (error) {
      if (!(error instanceof BitwrightError)) throw error;
      return stopChecking(
        `encode will refuse message ${count + 1} as it is: ${inTermsOfFlags(error.message)}`,
      );
    }
  }

  function warnOfDifference(message: Message): void {
    const { value, ctx, fromClient } = message;
    let bits = 0;
    refusalOf(() => (bits = bitSize(typeOf(protocol, fromClient), value, { ctx })));
    // A value that ends inside a byte shares that with the next, so neither can be compared alone.
    if (bits % 8) return stopChecking();
    stopChecking(
      `encode will not give ${placeOf(message, count)} back, ` +
        "as values do not keep such things as padding or an over-long varint",
    );
  }

  function see(value: unknown, ctx: object, fromClient: boolean): void {
    try {
      json = toJson(typeOf(protocol, fromClient), value, { ctx, limits: protocol.limits });
    } catch (error) {
      throw problemAt(`message ${count + 1}`, error);
    }
    written = isChecking ? writeBack(value, fromClient, ctx) : undefined;
  }

  async function flush(): Promise<boolean> {
    return (isRead &&= await job.print(lines.take()));
  }

  try {
    for await (const message of messagesOf(job, see, pausing(job.chunks, flush))) {
      if (!isRead) return;
      count++;
      if (message.error) {
        if (await flush())
          job.complain(`${placeOf(message, count)}: ${inTermsOfFlags(message.error.message)}`);
        continue;
      }
      lines.add(printer.lineOf(message, json));
      if (written && Buffer.compare(written, message.bytes)) warnOfDifference(message);
      if (lines.length >= BATCH_SIZE && !(await flush())) return;
    }
    if ((await flush()) && count === 0) job.warn(`the capture has no messages on ${carrierOf(protocol)}`);
  } catch (error) {
    if (await flush()) throw problemOfCapture(error);
  }
}

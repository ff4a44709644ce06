import { BitwrightError } from "bitwright";
import { type Message, readCapture, readMessages } from "bitwright/net";
import { Problem } from "../problem";
import { inTermsOfFlags, problemAt } from "../values/refusals";
import { withPort } from "../wording";
import type { MessageJob } from "./job";

/** `see` gets each value with the context that it was read with, before the protocol notes it. */
export function messagesOf(
  job: MessageJob,
  see: (value: unknown, ctx: object, fromClient: boolean) => void,
  chunks = job.chunks,
): AsyncGenerator<Message> {
  const { protocol } = job;
  const warn = (message: string): void => job.warn(inTermsOfFlags(message));
  function note(value: unknown, ctx: object, fromClient: boolean): void {
    see(value, ctx, fromClient);
    protocol.note?.(value, ctx, fromClient);
  }
  return readMessages(readCapture(chunks, { warn }), { ...protocol, note }, { warn, limits: job.reassembly });
}

/** The problem for what `messagesOf` threw. A bad message does not throw, so the file or a declaration is at fault. */
export const problemOfCapture = (error: unknown): unknown =>
  error instanceof BitwrightError && error.kind !== "definition"
    ? new Problem(
        `is ${error.kind === "incomplete" ? "cut off" : "damaged"}, or is no pcap or pcapng file (${error.message})`,
      )
    : problemAt("", error);

/** As in "message 3 (192.0.2.1:49152 > 192.0.2.2:1883)". */
export function placeOf({ connection: { client, server }, fromClient }: Message, number: number): string {
  const ends = (fromClient ? [client, server] : [server, client]).map(({ address, port }) =>
    port === 0 ? address : withPort(address, port),
  );
  return `message ${number} (${ends.join(" > ")})`;
}

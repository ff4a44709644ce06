import { explain, toHtml } from "bitwright/inspect";
import type { Message } from "bitwright/net";
import { Problem } from "../problem";
import { MOST_FIELDS } from "../values/heap";
import { problemAt } from "../values/refusals";
import { carrierOf, type MessageJob, typeOf } from "./job";
import { messagesOf, placeOf, problemOfCapture } from "./read-capture";

/** Prints the library's explanation of one message of a capture. */
export async function explainMessage(job: MessageJob): Promise<void> {
  const { protocol, message: wanted } = job;
  let count = 0;
  let found: Message | undefined;
  // The wanted message is explained in the context that it was read with.
  const note = (value: unknown, ctx: object, fromClient: boolean): void => {
    if (count + 1 < wanted) protocol.note?.(value, ctx, fromClient);
  };
  try {
    for await (const message of messagesOf({ ...job, protocol: { ...protocol, note } }, () => {})) {
      if (++count < wanted) continue;
      found = message;
      break;
    }
  } catch (error) {
    throw problemOfCapture(error);
  }
  if (!found)
    throw new Problem(
      `has ${count ? `no message ${wanted}, only ${count}` : "no messages"} on ${carrierOf(protocol)}`,
    );

  const { bytes, ctx, error, fromClient } = found;
  const place = placeOf(found, count);
  const explanation = explain(typeOf(protocol, fromClient), bytes, {
    ctx,
    limits: protocol.limits,
    maxFields: MOST_FIELDS,
  });
  await job.print(job.html ? toHtml(explanation, { title: `${job.title}, ${place}` }) : `${explanation}\n`);
  if (error ?? explanation.error) throw problemAt(place, error ?? explanation.error);
}

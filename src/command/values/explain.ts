import { BitwrightError } from "bitwright";
import { explain, toHtml } from "bitwright/inspect";
import { Decoder } from "bitwright/stream";
import { plural } from "../wording";
import { MOST_FIELDS } from "./heap";
import type { Job } from "./job";
import { problemAt } from "./refusals";

/** The listing shows the bytes around an error, and whether more follow them. */
const BYTES_PAST_ERROR = 17;

/** A page shows the bytes after the value too, as long as the input is no larger than this. */
const PAGE_BYTES = 2 ** 21;

/** The input, which one function takes up where another has left it. */
type Unread = AsyncGenerator<Uint8Array>;

/** As much of the input as gives the same explanation as all of it, and at least `least` bytes. */
async function readHead(
  { type, options, frameBytes }: Job,
  chunks: Unread,
  least: number,
): Promise<Uint8Array> {
  const decoder = new Decoder(type, options);
  const held: Uint8Array[] = [];
  let length = 0;
  let wanted = Infinity;
  let tooLarge: BitwrightError | undefined;
  while (length < Math.max(wanted, least)) {
    const { done, value: chunk } = await chunks.next();
    if (done) return Buffer.concat(held);
    held.push(new Uint8Array(chunk));
    length += chunk.length;
    if (wanted < Infinity) continue;
    try {
      if (!decoder.push(chunk)[Symbol.iterator]().next().done) wanted = length;
    } catch (error) {
      if (!(error instanceof BitwrightError)) throw error;
      // If the input ends within the limit, the value is only cut off, and the listing can show that.
      if (error.reason === "frameBytes") tooLarge = error;
      // The other two grow with the input.
      const needsAll = tooLarge || error.reason === "rereads" || error.reason === "expansion";
      wanted = needsAll ? frameBytes + 1 : length + BYTES_PAST_ERROR;
    }
  }
  if (tooLarge) throw problemAt("value 1", tooLarge);
  return Buffer.concat(held);
}

async function countRest(chunks: Unread): Promise<number> {
  let length = 0;
  for await (const chunk of chunks) length += chunk.length;
  return length;
}

function unreadLine(bits: number): string {
  return bits ? `${bits % 8 ? plural(bits, "bit") : plural(bits / 8, "byte")} unread\n` : "";
}

/** Prints the library's explanation of the input. What follows the first value is counted, and not kept. */
export async function explainFirst(job: Job): Promise<void> {
  const chunks = (async function* (): Unread {
    yield* job.chunks;
  })();
  try {
    const head = await readHead(job, chunks, job.html ? PAGE_BYTES + 1 : 0);
    const explanation = explain(job.type, head, { ...job.options, maxFields: MOST_FIELDS });
    const { error, unreadBits } = explanation;
    if (error?.kind === "definition") throw problemAt("value 1", error);
    if (job.html) {
      const rest = await countRest(chunks);
      const part = `the first ${head.length} of ${head.length + rest} bytes`;
      if (rest) job.warn(`the page has only ${part}`);
      await job.print(toHtml(explanation, { title: rest ? `${job.title}: ${part}` : job.title }));
    } else {
      const listing = String(explanation);
      // Its last line would count only what is unread of the head.
      const isRead = await job.print(
        `${unreadBits ? listing.slice(0, listing.lastIndexOf("\n")) : listing}\n`,
      );
      if (isRead && !error) await job.print(unreadLine(unreadBits + 8 * (await countRest(chunks))));
    }
    if (error) throw problemAt("value 1", error);
  } finally {
    await chunks.return(undefined);
  }
}

import { BitwrightError } from "../..";

/** What gzip data hold. A chunk is taken only when the last has been, and that is what keeps the memory flat. */
async function* gunzip(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array, void, undefined> {
  const { readable, writable } = new DecompressionStream("gzip");
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  let sourceFailure: { readonly error: unknown } | undefined;

  async function feed(): Promise<void> {
    let isWriting = false;
    try {
      for await (const chunk of chunks) {
        isWriting = true;
        // The caller may reuse the chunk while the stream still has it.
        await writer.write(new Uint8Array(chunk));
        isWriting = false;
      }
      isWriting = true;
      await writer.close();
    } catch (error) {
      // The reader hears of the stream's own errors.
      if (!isWriting) sourceFailure = { error };
      await writer.abort(error).catch(() => {});
    }
  }

  async function next(): Promise<Uint8Array | undefined> {
    try {
      return (await reader.read()).value;
    } catch (cause) {
      if (sourceFailure) throw sourceFailure.error;
      throw new BitwrightError("parse", `the gzip data are damaged or cut off: ${(cause as Error).message}`, {
        cause,
      });
    }
  }

  void feed();
  try {
    for (let chunk; (chunk = await next());) yield chunk;
  } finally {
    await reader.cancel().catch(() => {});
  }
}

const GZIP_MAGIC = [0x1f, 0x8b];

/** The chunks of a file, unpacked if it starts as gzip does. */
export async function* unpacked(
  source: AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array, void, undefined> {
  const iterator = source[Symbol.asyncIterator]();
  let head = new Uint8Array(0);
  async function* all(): AsyncGenerator<Uint8Array> {
    try {
      yield head;
      for (let step; !(step = await iterator.next()).done;) yield step.value;
    } finally {
      await iterator.return?.();
    }
  }
  for (let step; head.length < GZIP_MAGIC.length && !(step = await iterator.next()).done;) {
    const joined = new Uint8Array(head.length + step.value.length);
    joined.set(head);
    joined.set(step.value, head.length);
    head = joined;
  }
  yield* GZIP_MAGIC.every((byte, i) => head[i] === byte) ? gunzip(all()) : all();
}

import type { TypeLike } from "../records/typing";
import { type Chunk, chunksOf } from "./chunks";
import { Decoder } from "./decoder";
import type { DecoderOptions } from "./options";

/**
 * The values in a source of chunks, such as a socket, a file stream or a web stream. A chunk is pulled only when the
 * values before it have been taken, and leaving the loop closes the source.
 *
 * @example `for await (const frame of decode(Frame, socket)) handle(frame);`
 */
export async function* decode<T>(
  type: TypeLike<T>,
  source: AsyncIterable<Chunk> | Iterable<Chunk> | Chunk,
  options?: DecoderOptions,
): AsyncGenerator<T, void, undefined> {
  const decoder = new Decoder(type, options);
  // `yield*` would wrap every value in further promises.
  for await (const chunk of chunksOf(source)) for (const value of decoder.push(chunk)) yield value;
  for (const value of decoder.end()) yield value;
}

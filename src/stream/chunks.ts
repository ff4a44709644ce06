import { builtinName } from "../values";

/** Some bytes of a stream, cut anywhere. */
export type Chunk = ArrayBufferView | ArrayBufferLike;

const isChunk = (value: unknown): value is Chunk =>
  ArrayBuffer.isView(value) || builtinName(value).endsWith("ArrayBuffer");

/** A stream that is all in memory may be given as its one chunk. */
export const chunksOf = (
  source: AsyncIterable<Chunk> | Iterable<Chunk> | Chunk,
): AsyncIterable<Chunk> | Iterable<Chunk> => (isChunk(source) ? [source] : source);

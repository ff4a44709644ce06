import { toByteView } from "../../bits/bit-slice";
import { type Chunk, chunksOf } from "../../stream/chunks";
import { Gunzip } from "./gunzip";

/** No capture starts with it. */
const GZIP_FIRST_BYTE = 0x1f;

/**
 * The chunks of a capture file, unpacked if it is gzipped, for those who decode its `CapturePart`s themselves.
 *
 * @throws {@link BitwrightError} after all that can be unpacked of gzip data that are damaged or cut off.
 */
export async function* unpackCapture(
  chunks: AsyncIterable<Chunk> | Iterable<Chunk> | Chunk,
): AsyncGenerator<Uint8Array, void, undefined> {
  let isFirst = true;
  let gunzip: Gunzip | undefined;
  for await (const chunk of chunksOf(chunks)) {
    const bytes = toByteView(chunk);
    if (bytes.length === 0) continue;
    if (isFirst && bytes[0] === GZIP_FIRST_BYTE) gunzip = await Gunzip.open();
    isFirst = false;
    if (gunzip) for (const piece of gunzip.push(bytes)) yield piece;
    else yield bytes;
  }
  gunzip?.end();
}

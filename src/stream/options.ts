import type { ReadOptions } from "../engine/options";
import type { BitwrightError } from "../errors";

/** Options for decoding a stream. `ctx` is looked at again for each value; `bitOffset` applies to the first. */
export type DecoderOptions = Omit<ReadOptions, "exact"> & {
  /**
   * Skips bad bytes until a value reads, or with a `delimiter` to just after the next one. A function is told of the error
   * that each stretch of them, or each bad frame, begins with.
   */
  readonly resync?: boolean | ((error: BitwrightError) => void);
  /**
   * The bytes that end a frame, which holds one value. The type reads them too, as with `@terminated`, and an empty frame
   * that it does not read is passed over. In a string, each character up to U+00FF is one byte.
   */
  readonly delimiter?: number | string | ArrayLike<number>;
};

import type { TypeLike } from "bitwright";
import type { Chunks } from "../input";
import type { Settings } from "./arguments";

/** Output is gathered up to about this many bytes, or until the input pauses. */
export const BATCH_SIZE = 2 ** 16;

/** What `decode`, `encode` and `explain` work with. */
export interface Job extends Settings {
  readonly type: TypeLike;
  /** Says what is being looked at, for a page. */
  readonly title: string;
  readonly chunks: Chunks;
  /** Resolves once the output has been taken: to false if its reader has gone. */
  print(output: string | Uint8Array): Promise<boolean>;
  warn(message: string): void;
}

/** The chunks, with a call of `pause` before each wait for the next. They end early if that resolves to false. */
export async function* pausing(chunks: Chunks, pause: () => Promise<boolean>): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    yield chunk;
    if (!(await pause())) return;
  }
}

import { type BigIntStats, fstatSync, statSync } from "node:fs";
import { open } from "node:fs/promises";
import { basename } from "node:path";
import { userPath } from "./places";

const CHUNK_BYTES = 2 ** 17;

/** Each is valid until the next is asked for. */
export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** A file named on the command line. */
export interface Input {
  /** As the user gave it. */
  readonly name: string;
  /** Its name under `--write`. */
  readonly outputName: string;
  stat(): BigIntStats;
  chunks(): Chunks;
}

async function* chunksOf(path: string): AsyncIterable<Uint8Array> {
  const file = await open(path);
  const buffer = new Uint8Array(CHUNK_BYTES);
  try {
    for (let length; (length = (await file.read(buffer, 0, CHUNK_BYTES)).bytesRead);)
      yield buffer.subarray(0, length);
  } finally {
    await file.close();
  }
}

const STANDARD_INPUT: Input = {
  name: "-",
  outputName: "stdin",
  stat: () => fstatSync(0, { bigint: true }),
  chunks: () => process.stdin,
};

export function inputNamed(name: string): Input {
  if (name === STANDARD_INPUT.name) return STANDARD_INPUT;
  return {
    name,
    // It is written unpacked.
    outputName: basename(name).replace(/(?<=.)\.gz$/, ""),
    stat: () => statSync(userPath(name), { bigint: true }),
    chunks: () => chunksOf(userPath(name)),
  };
}

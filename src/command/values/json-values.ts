import type { Chunks } from "../input";
import { BadText, textsOf } from "../text";
import { JsonSplitter, type JsonValue } from "./json-splitter";

export const isRecord = (json: unknown): json is Record<string, unknown> =>
  typeof json === "object" && json !== null && !Array.isArray(json);

/** For each chunk, the JSON values that it completes. Take them all before the next. */
export async function* jsonValuesOf(chunks: Chunks, frameBytes: number): AsyncGenerator<Iterable<JsonValue>> {
  const splitter = new JsonSplitter(frameBytes);
  try {
    for await (const text of textsOf(chunks)) yield splitter.push(text);
  } catch (error) {
    throw error instanceof BadText ? splitter.problem(error.message) : error;
  }
  yield splitter.end();
}

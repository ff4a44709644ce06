import { BitwrightError, update } from "bitwright";
import { fromJson } from "bitwright/json";
import { Encoder } from "bitwright/stream";
import { ByteQueue } from "./byte-queue";
import { BATCH_SIZE, type Job } from "./job";
import type { JsonValue } from "./json-splitter";
import { jsonValuesOf } from "./json-values";
import { ReadBackCheck } from "./read-back";
import { ONE_AFTER_ANOTHER, problemAt, refusalOf } from "./refusals";

/** Writes the bytes of each JSON value, the ones before a fault included. */
export async function encode(job: Job): Promise<void> {
  const { type, options } = job;
  const encoder = new Encoder(type, options);
  const output = new ByteQueue();
  const check = new ReadBackCheck(job);
  let count = 0;
  /** For hex: where each value that waits in `output` ends. */
  const ends: number[] = [];

  function isListOfValues(json: unknown): boolean {
    const isValue = (each: unknown): boolean => !refusalOf(() => fromJson(type, each, options));
    return Array.isArray(json) && !isValue(json) && json.slice(0, 1).every(isValue);
  }

  function add({ json, line }: JsonValue): void {
    try {
      const value = fromJson(type, json, options);
      output.add(encoder.push(job.update ? update(type, value, options) : value));
    } catch (error) {
      const mend = error instanceof BitwrightError && isListOfValues(json) ? ONE_AFTER_ANOTHER : "";
      throw problemAt(`line ${line}, value ${count + 1}`, error, mend);
    }
    count++;
    if (job.toHex && output.length > (ends.at(-1) ?? 0)) ends.push(output.length);
  }

  function flush(isEnd = false): Promise<boolean> {
    if (isEnd) output.add(encoder.end());
    const bytes = output.take();
    check.add(bytes);
    if (!job.toHex) return job.print(bytes);
    const hex = Buffer.from(bytes).toString("hex");
    const lines = [0, ...ends].map((start, i) => hex.slice(2 * start, 2 * (ends[i] ?? bytes.length)));
    ends.length = 0;
    return job.print(lines.map((line) => line && `${line}\n`).join(""));
  }

  /** Resolves to false if nobody is reading any more. */
  async function writeAll(values: Iterable<JsonValue>): Promise<boolean> {
    for (const value of values) {
      add(value);
      if (output.length >= BATCH_SIZE && !(await flush())) return false;
    }
    return flush();
  }

  try {
    for await (const values of jsonValuesOf(job.chunks, job.frameBytes))
      if (!(await writeAll(values))) return;
    if (await flush(true)) check.end(count);
  } catch (error) {
    if (await flush(true)) throw error;
  }
}

import { toJson } from "bitwright/json";
import { Decoder } from "bitwright/stream";
import { BATCH_SIZE, type Job } from "./job";
import { JsonLines } from "./json-lines";
import { problemAt } from "./refusals";
import { WriteBackCheck } from "./write-back";

/** Prints a line of JSON for each value, the ones before a fault included. */
export async function decode(job: Job): Promise<void> {
  const { type, options } = job;
  const decoder = new Decoder(type, options);
  const check = new WriteBackCheck(job);
  const lines = new JsonLines();
  let count = 0;

  function flush(): Promise<boolean> {
    check.compare();
    return job.print(lines.take());
  }

  /** Resolves to false if nobody is reading any more. */
  async function printAll(values: Iterable<unknown>): Promise<boolean> {
    for (const value of values) {
      const json = toJson(type, value, options);
      lines.add(JSON.stringify(json));
      check.addValue(json, ++count);
      if (lines.length >= BATCH_SIZE && !(await flush())) return false;
    }
    return flush();
  }

  try {
    for await (const chunk of job.chunks) {
      check.addInput(chunk);
      if (!(await printAll(decoder.push(chunk)))) return;
    }
    if (await printAll(decoder.end())) check.end();
  } catch (error) {
    if (await flush()) throw problemAt(`value ${count + 1}`, error);
  }
}

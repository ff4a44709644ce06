import { BitwrightError } from "bitwright";
import { Decoder } from "bitwright/stream";
import { plural } from "../wording";
import type { Job } from "./job";
import { reasonToRefuseOutput } from "./refusals";

/**
 * Reads the output of `encode` as `decode` would, and warns once if that fails or finds another number of values. Each
 * value reads back alone, but one may run on into the next, and a checksum is written as it is given.
 */
export class ReadBackCheck {
  private decoder: Decoder<unknown> | undefined;
  private values = 0;

  constructor(private readonly job: Job) {
    this.decoder = job.check ? new Decoder(job.type, job.options) : undefined;
  }

  add(bytes: Uint8Array): void {
    this.count((decoder) => decoder.push(bytes));
  }

  end(written: number): void {
    this.count((decoder) => decoder.end());
    const { values } = this;
    if (!this.decoder || values === written) return;
    const cause =
      values > written
        ? "the zeros that fill the last byte read as more"
        : "nothing marks where a value ends";
    this.job.warn(`decode will find ${plural(values, "value")} in the output, not ${written}: ${cause}`);
  }

  private count(feed: (decoder: Decoder<unknown>) => Iterable<unknown>): void {
    if (!this.decoder) return;
    try {
      for (const values = feed(this.decoder)[Symbol.iterator](); !values.next().done;) this.values++;
    } catch (error) {
      if (!(error instanceof BitwrightError)) throw error;
      this.decoder = undefined;
      this.job.warn(
        `decode will refuse value ${this.values + 1} of the output: ${reasonToRefuseOutput(error, this.job)}`,
      );
    }
  }
}

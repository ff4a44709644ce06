import { BitwrightError } from "bitwright";
import { fromJson } from "bitwright/json";
import { Encoder } from "bitwright/stream";
import { ByteQueue } from "./byte-queue";
import type { Job } from "./job";
import { inTermsOfFlags } from "./refusals";

/** Does what `encode` would do with the JSON of `decode`, and warns once if that is not the input. */
export class WriteBackCheck {
  private readonly encoder: Encoder<unknown>;
  /** These two hold what has not been compared yet. */
  private readonly input = new ByteQueue();
  private readonly output = new ByteQueue();
  private compared = 0;
  private isOn: boolean;

  constructor(private readonly job: Job) {
    this.encoder = new Encoder(job.type, job.options);
    this.isOn = job.check;
  }

  /** Comes before the values that `chunk` completes. */
  addInput(chunk: Uint8Array): void {
    // If more is left than one value can have, the values have written less than they took.
    if (this.input.length > this.job.frameBytes + 2) this.warnOfDifference(0);
    if (this.isOn) this.input.add(chunk);
  }

  addValue(json: unknown, number: number): void {
    if (!this.isOn) return;
    const { type, options } = this.job;
    try {
      this.output.add(this.encoder.push(fromJson(type, json, options)));
    } catch (error) {
      if (!(error instanceof BitwrightError)) throw error;
      this.compare();
      this.warn(`encode will refuse value ${number} as it is: ${inTermsOfFlags(error.message)}`);
    }
  }

  /** Compares what the values so far have written. */
  compare(): void {
    const written = this.output.take();
    const read = this.input.take(written.length);
    if (Buffer.compare(read, written))
      this.warnOfDifference(written.findIndex((byte, i) => byte !== read[i]));
    this.compared += written.length;
  }

  end(): void {
    this.output.add(this.encoder.end());
    this.compare();
    if (this.input.length) this.warnOfDifference(0);
  }

  private warnOfDifference(ahead: number): void {
    this.warn(
      `encode will not give this input back: it first differs at byte ${this.compared + ahead}, ` +
        "as values do not keep such things as padding or an over-long varint",
    );
  }

  private warn(message: string): void {
    if (this.isOn) this.job.warn(message);
    this.isOn = false;
  }
}

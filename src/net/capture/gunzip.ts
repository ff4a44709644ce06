// Gzip (RFC 1952), on an inflater that is the same in every runtime. Their own streams differ in what they make of
// several members, and drop what they have unpacked when they meet a fault.
import type * as Pako from "pako";
import { BitwrightError } from "../..";

const OUTPUT_BYTES = 2 ** 17;
/** To zlib: the largest window, between gzip's header and trailer. */
const GZIP_WINDOW = 15 + 16;

const damaged = (reason: string): BitwrightError =>
  new BitwrightError("parse", `gzip data are damaged or cut off: ${reason}`);

declare const module: { readonly require?: (name: string) => typeof Pako } | undefined;

/** Few programs meet a gzip, so only those wait for the inflater to load. */
async function loadPako(): Promise<typeof Pako> {
  try {
    return await import("pako");
  } catch (error) {
    // Jest refuses `import()` in CommonJS.
    const commonJs = typeof module === "object" ? module : undefined;
    if (commonJs?.require) return commonJs.require("pako");
    throw error;
  }
}

export class Gunzip {
  private readonly stream: Pako.ZStream;
  private isInMember = true;

  static async open(): Promise<Gunzip> {
    return new Gunzip(await loadPako());
  }

  private constructor(private readonly pako: typeof Pako) {
    this.stream = new pako.ZStream();
    pako.zlibInflateInit2(this.stream, GZIP_WINDOW);
  }

  /** All that `chunk` adds, before any fault in it. A piece is made only when it is asked for, which keeps the memory flat. */
  *push(chunk: Uint8Array): Generator<Uint8Array> {
    const { stream } = this;
    const { Z_BUF_ERROR, Z_NO_FLUSH, Z_OK, Z_STREAM_END, zlibInflate } = this.pako;
    Object.assign(stream, { input: chunk, next_in: 0, avail_in: chunk.length });
    while (this.isInMember || this.startsMember()) {
      if (stream.avail_out === 0)
        Object.assign(stream, { output: new Uint8Array(OUTPUT_BYTES), next_out: 0, avail_out: OUTPUT_BYTES });
      const start = stream.next_out;
      const status = zlibInflate(stream, Z_NO_FLUSH);
      if (stream.next_out > start) yield stream.output.subarray(start, stream.next_out);
      if (status === Z_STREAM_END) this.isInMember = false;
      else if (status !== Z_OK && status !== Z_BUF_ERROR) throw damaged(stream.msg);
      else if (stream.avail_in === 0 && stream.avail_out > 0) return;
    }
  }

  end(): void {
    if (this.isInMember) throw damaged("unexpected end of file");
  }

  /** Passes over the zeros that tapes and some writers add, and returns whether anything follows them. */
  private startsMember(): boolean {
    const { stream } = this;
    for (; stream.avail_in > 0 && stream.input[stream.next_in] === 0; stream.avail_in--) stream.next_in++;
    this.isInMember = stream.avail_in > 0;
    if (this.isInMember) this.pako.zlibInflateReset(stream);
    return this.isInMember;
  }
}

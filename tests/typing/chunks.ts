// Compiled by typing.slow.test.ts, and never run.
import { u8 } from "bitwright";
import { readCapture, unpackCapture } from "bitwright/net";
import { decode } from "bitwright/stream";

const bytes = new Uint8Array(0);

for (const source of [bytes, bytes.buffer, [bytes], new ReadableStream<Uint8Array>()]) {
  readCapture(source);
  unpackCapture(source);
  decode(u8, source);
}

// @ts-expect-error A path is no source.
readCapture("trace.pcap");

// Run by large.slow.test.ts as a program of its own, under a small heap. Prints what each case gave, and the memory that it added.
import * as w from "bitwright";
import { crc32 } from "bitwright/checksums";

const MB = 1e6;

/** Its pages are never touched, and so take no memory unless they are copied. */
const zeros = (megabytes) => new Uint8Array(megabytes * MB);

class Chunk {
  @w.u8 level = 7;
  @w.u32 @w.checksum(crc32) check!: number;
}

class Blob {
  @w.u32 n!: number;
  @w.bytes @w.count("n") data!: Uint8Array;
  @w.field(Chunk) after = new Chunk();
}

class Far {
  @w.u32 offset = 2 ** 28;
  @w.u8 @w.at("offset") target = 1;
}

const toEnd = <T>(type: w.TypeLike<T>) => w.field(type, w.readAll);
const isZero = w.whileNext(w.u8, (byte) => byte === 0);

const CASES = {
  "numbers past the limit": () => w.fromBytes(toEnd(w.array(w.u8)), zeros(150)),
  "text past the longest string": () => w.fromBytes(toEnd(w.string("latin1")), zeros(540)),
  "update() of a long run": () => w.create(Blob, { data: zeros(200) }).n,
  "update() of a run past the limit for outputs": () => w.create(Blob, { data: zeros(1200) }).n,
  "the same in a window": () =>
    w.bitSize(w.field(Blob, w.byteLength(w.leb128)), w.create(Blob, { data: zeros(200) })),
  "update() of a far target": () => w.update(Far, new Far()).offset,
  "a run under @whileNext": () => w.toBytes(w.field(w.bytes, isZero), zeros(2)).length,
  "a typed array up to the end": () => w.fromBytes(toEnd(w.typedArray(Uint32Array)), zeros(8)).value.length,
};

w.configure({ jit: process.argv[2] === "generated" });
const outcomes = Object.entries(CASES).map(([name, run]) => {
  const before = process.resourceUsage().maxRSS;
  let result;
  try {
    result = run();
  } catch (error) {
    result = error instanceof w.BitwrightError ? error.kind : String(error);
  }
  return [name, { result, megabytes: (process.resourceUsage().maxRSS - before) / 1000 }];
});
console.log(JSON.stringify(Object.fromEntries(outcomes)));

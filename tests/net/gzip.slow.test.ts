import { constants, gunzipSync, gzipSync } from "node:zlib";
import { readCapture, unpackCapture } from "bitwright/net";
import { chunksOf, randomFrom } from "../support/bytes";
import { pcap } from "./capture-files";

const random = randomFrom(19);
const FRAMES = Array.from({ length: 3000 }, () =>
  random(2 ** 16)
    .toString(16)
    .padStart(4, "0")
    .repeat(50),
);
const FILE = pcap(FRAMES, { link: 147 });
const [HEADER_BYTES, RECORD_BYTES] = [24, 116];
const PACKED = gzipSync(FILE);

/** Reads as a loop does that waits for something else at times. */
async function count(chunks) {
  let packets = 0;
  try {
    for await (const packet of readCapture(chunks))
      if (packet && ++packets % 100 === 0) await new Promise(setImmediate);
  } catch (error) {
    return { packets, error };
  }
  return { packets };
}

const DAMAGED = { kind: "parse", message: expect.stringContaining("gzip data are damaged") };

describe.each([7, 4096, 1e7])("gzip in chunks of %i", (size) => {
  const read = (...parts) => count(chunksOf(Buffer.concat(parts), size));
  const halves = [FILE.subarray(0, 100_001), FILE.subarray(100_001)].map((half) => gzipSync(half));

  test.each([
    ["two members", halves],
    ["an empty member", [halves[0], gzipSync(""), halves[1]]],
    ["zeros after it", [PACKED, Buffer.alloc(512)]],
    ["stored blocks", [gzipSync(FILE, { level: 0 })]],
  ])("with %s gives every packet", async (_, parts) => {
    expect(await read(...parts)).toEqual({ packets: 3000 });
  });

  test.each([
    ["a wrong CRC", [Buffer.from(PACKED).fill(0x55, PACKED.length - 8, PACKED.length - 4)]],
    ["no trailer", [PACKED.subarray(0, -8)]],
    ["text after it", [PACKED, Buffer.from("the end")]],
  ])("with %s gives every packet, and then the error", async (_, parts) => {
    expect(await read(...parts)).toMatchObject({ packets: 3000, error: DAMAGED });
  });

  test.each([1, 20, PACKED.length >> 1, PACKED.length - 20])(
    "that is cut at %i gives the packets that zlib unpacks",
    async (length) => {
      const cut = PACKED.subarray(0, length);
      const unpacked = gunzipSync(cut, { finishFlush: constants.Z_SYNC_FLUSH }).length;
      const packets = Math.max(Math.floor((unpacked - HEADER_BYTES) / RECORD_BYTES), 0);
      expect(await read(cut)).toMatchObject({ packets, error: DAMAGED });
    },
  );
});

test("unpackCapture gives small pieces that stay as they are, from a source that reuses its buffer", async () => {
  const file = Buffer.concat([FILE, Buffer.alloc(2 ** 22, 1)]);
  function* reusing(bytes) {
    const buffer = new Uint8Array(1000);
    yield buffer.subarray(0, 0);
    for (let at = 0; at < bytes.length; at += 1000) yield buffer.subarray(0, bytes.copy(buffer, 0, at));
  }
  const pieces: Uint8Array[] = [];
  for await (const piece of unpackCapture(reusing(gzipSync(file)))) pieces.push(piece);
  expect(Buffer.concat(pieces).equals(file)).toBe(true);
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThanOrEqual(2 ** 17);
});

test.each([
  ["plain", FILE],
  ["gzipped", PACKED],
])("a %s file may be given whole", async (_, file) => {
  const { buffer } = Uint8Array.from(file);
  for (const whole of [file, buffer, new DataView(buffer)])
    expect(await count(whole)).toEqual({ packets: 3000 });
});

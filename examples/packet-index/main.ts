// Indexes a capture once, and then opens any packet of it without reading the ones before. See examples/README.md.
import {
  closeSync,
  createReadStream,
  existsSync,
  openSync,
  readFileSync,
  readSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { toBytes } from "bitwright";
import { explain } from "bitwright/inspect";
import { FrameWithFcs, linkFrame } from "bitwright/net";
import { runProgram, userPath } from "../common/program";
import { PacketIndex } from "./packet-index";

const USAGE = `Usage: npm run --silent packet-index -- FILE     store the index of a capture as FILE.index
       npm run --silent packet-index -- FILE N   print packet N, counted from 1`;

const modifiedAt = (path: string): number => Math.floor(statSync(path).mtimeMs);

async function build(path: string): Promise<string> {
  const modified = modifiedAt(path);
  const index = await PacketIndex.build(createReadStream(path), modified);
  const stored = index.toBytes();
  writeFileSync(`${path}.index`, stored);
  return `${index.packets} packets in ${stored.length} bytes`;
}

function load(path: string): PacketIndex {
  const { size } = statSync(path);
  const refuse = (reason: string): Error => new Error(`${reason}; run this without a packet number first`);
  if (!existsSync(`${path}.index`)) throw refuse("has no index");
  const result = PacketIndex.tryFromBytes(readFileSync(`${path}.index`), { exact: true });
  if (!result.ok) throw refuse(`has a damaged index (${result.error.message})`);
  if (result.value.captureSize !== size || result.value.modified !== modifiedAt(path))
    throw refuse("has changed since it was indexed");
  return result.value;
}

function show(path: string, number: number): string {
  const index = load(path);
  const descriptor = openSync(path, "r");
  try {
    const packet = index.open(number, (start, end) => {
      const bytes = new Uint8Array(end - start);
      return bytes.subarray(0, readSync(descriptor, bytes, { position: start }));
    });
    if (!packet) throw new Error(`has no packet ${number}, only ${index.packets}`);
    const { frame, linkType, capturedLength } = packet;
    const options = { ctx: { linkType, hasFcs: frame instanceof FrameWithFcs } };
    return `packet ${number}, ${capturedLength} bytes\n${explain(linkFrame, toBytes(linkFrame, frame, options), options)}`;
  } finally {
    closeSync(descriptor);
  }
}

await runProgram(async ([file, number, ...extra]) => {
  if (!file || file.startsWith("-") || extra.length || !/^[1-9]\d*$/.test(number ?? "1"))
    throw new Error(USAGE);
  try {
    console.log(
      number ? show(userPath(file), Number(number)) : `${file}.index: ${await build(userPath(file))}`,
    );
  } catch (error) {
    throw new Error(`${file}: ${(error as Error).message}`, { cause: error });
  }
});

import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { CaptureReader } from "../../src/command/capture/reader";
import { summarize } from "../../src/command/capture/summary";
import { wiresharkFields } from "../../src/command/capture/wireshark-fields";
import { sharedPath } from "../support/shared";

export const ROOT = resolve(__dirname, "../..");
export const SAMPLE = join(ROOT, "src/command/sample.pcap");

export const SHARED_CAPTURES = existsSync(sharedPath("captures"))
  ? readdirSync(sharedPath("captures"), { recursive: true, encoding: "utf8" }).filter((name) =>
      /\.pcap(ng)?$/.test(name),
    )
  : [];

/** All that the example makes of a capture. `edit` may change each part before it is printed and written. */
export function readCapture(bytes, { chunkSize = Infinity, edit = undefined } = {}) {
  const [packets, fields, lines, written] = [[], [], [], []];
  let error;
  const reader = new CaptureReader(
    (part, packet) => {
      edit?.(part, packet, reader.options);
      written.push(part.toBytes(reader.options));
      if (!packet) return;
      packets.push(packet);
      fields.push(wiresharkFields(packet, reader.packets, "file"));
      lines.push(summarize(packet, reader.packets));
    },
    () => {},
  );
  try {
    for (let at = 0; at < bytes.length; at += chunkSize) reader.push(bytes.subarray(at, at + chunkSize));
    reader.end();
  } catch (thrown) {
    error = thrown;
  }
  return { packets, fields, lines, written: Buffer.concat(written), error };
}

/** As `readCapture`, for one that must be sound and write back identical. */
export function roundTrip(bytes, options?) {
  const result = readCapture(bytes, options);
  if (result.error) throw result.error;
  expect(result.written.toString("hex")).toBe(Buffer.from(bytes).toString("hex"));
  return result;
}

export const hasTshark = spawnSync("tshark", ["-v"]).status === 0;

/** For each packet, every occurrence of the fields, as tshark spells them. */
export function tshark(file, names) {
  const preferences = [
    "ip.defragment:FALSE",
    "eth.check_fcs:TRUE",
    "ipv6.defragment:FALSE",
    ...["ip", "udp", "tcp"].map((layer) => `${layer}.check_checksum:TRUE`),
  ];
  const args = [
    "-r",
    file,
    "-T",
    "json",
    ...preferences.flatMap((each) => ["-o", each]),
    ...names.flatMap((name) => ["-e", name]),
  ];
  const output = execFileSync("tshark", args, { encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 28 });
  return JSON.parse(output).map((packet) => packet._source.layers);
}

/** Gives each test an empty directory, and a function that names paths in it. */
export function useDirectory() {
  let directory;
  beforeEach(() => (directory = mkdtempSync(join(tmpdir(), "bitwright-capture-"))));
  afterEach(() => rmSync(directory, { recursive: true }));
  return (...parts) => join(directory, ...parts);
}

/** The arguments and options that start an example as npm would, for a user who is in `directory`. */
export const asNpm = (example, directory, args) =>
  [
    process.execPath,
    [
      "--import",
      "tsx",
      ...(example === "capture" ? ["src/command/main.ts", "capture"] : [`examples/${example}/main.ts`]),
      ...args,
    ],
    {
      cwd: ROOT,
      env: {
        ...process.env,
        INIT_CWD: directory,
        npm_package_name: "bitwright",
        npm_lifecycle_event: "start",
      },
    },
  ] as const;

export function runExample(example, directory, args, input?) {
  const [node, all, options] = asNpm(example, directory, args);
  const { status, stdout, stderr } = spawnSync(node, all, { ...options, input, encoding: "utf8" });
  const linesOf = (text) => text.split("\n").slice(0, -1);
  return { status, lines: linesOf(stdout), errors: linesOf(stderr) };
}

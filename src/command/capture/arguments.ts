import { parseArgs } from "node:util";
import { Problem } from "../problem";

export const USAGE = `Usage: bitwright capture [--json | --explain N] [--write DIR] [--set-ttl N] [FILE...]

Prints a line for each packet of pcap and pcapng files, gzipped or not. "-" is standard input; with no file, a sample is read.

  --json        print each packet as JSON, under Wireshark's field names
  --explain N   print every field of packet N, counted from 1
  --write DIR   encode each file again from the decoded objects, into DIR under the same name
  --set-ttl N   set the TTL of every IPv4 header, and mend its checksum
`;

export interface Arguments {
  readonly files: string[];
  readonly help: boolean;
  readonly json: boolean;
  readonly explain?: number;
  readonly write?: string;
  readonly ttl?: number;
}

const OPTIONS = {
  help: { type: "boolean", short: "h", default: false },
  json: { type: "boolean", default: false },
  explain: { type: "string" },
  write: { type: "string" },
  "set-ttl": { type: "string" },
} as const;

export function wholeNumber(name: string, text: string, least: number, most = Infinity): number {
  const value = Number(text);
  if (/^\d+$/.test(text) && value >= least && value <= most) return value;
  const range = most === Infinity ? `from ${least}` : `from ${least} to ${most}`;
  throw new Problem(`${name} takes a whole number ${range}, not ${JSON.stringify(text)}`);
}

export function parseArguments(args: string[]): Arguments {
  let parsed;
  try {
    parsed = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw new Problem((error as Error).message.split(/\.\s/)[0]);
  }
  const { help, json, explain, write, "set-ttl": ttl } = parsed.values;
  const files = parsed.positionals;
  if (json && explain !== undefined) throw new Problem("--json and --explain exclude each other");
  if (write === "") throw new Problem("--write takes a directory");
  if (files.indexOf("-") !== files.lastIndexOf("-"))
    throw new Problem("standard input can be read only once");
  return {
    files,
    help,
    json,
    write,
    explain: explain === undefined ? undefined : wholeNumber("--explain", explain, 1),
    ttl: ttl === undefined ? undefined : wholeNumber("--set-ttl", ttl, 0, 255),
  };
}

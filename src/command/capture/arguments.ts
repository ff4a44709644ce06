import { parseFlags, wholeNumber } from "../arguments";
import { Misuse } from "../problem";

export const USAGE = `Usage: bitwright capture [--json | --explain N [--html]] [--write DIR] [--set-ttl N] [FILE...]

Prints a line for each packet of pcap and pcapng files, gzipped or not. "-" is standard input; with no file, a sample is read.

  --json        print each packet as JSON, under Wireshark's field names
  --explain N   print every field of packet N, counted from 1
  --html        with --explain and one file: print a web page instead
  --write DIR   encode each file again from the decoded objects, into DIR under the same name
  --set-ttl N   set the TTL of every IPv4 header, and mend its checksum
`;

export interface Arguments {
  readonly files: string[];
  readonly help: boolean;
  readonly version: boolean;
  readonly json: boolean;
  readonly html: boolean;
  readonly explain?: number;
  readonly write?: string;
  readonly ttl?: number;
}

const OPTIONS = {
  json: { type: "boolean", default: false },
  explain: { type: "string" },
  html: { type: "boolean", default: false },
  write: { type: "string" },
  "set-ttl": { type: "string" },
} as const;

export function parseArguments(args: string[]): Arguments {
  const parsed = parseFlags(args, OPTIONS);
  const { help, version, json, html, explain, write, "set-ttl": ttl } = parsed.values;
  const files = parsed.positionals;
  if (json && explain !== undefined) throw new Misuse("--json and --explain exclude each other");
  if (html && explain === undefined) throw new Misuse("--html needs --explain N");
  if (html && files.length > 1) throw new Misuse("--html makes one page, so it takes one file");
  if (write === "") throw new Misuse("--write takes a directory");
  if (files.indexOf("-") !== files.lastIndexOf("-")) throw new Misuse("standard input can be read only once");
  return {
    files,
    help,
    version,
    json,
    html,
    write,
    explain: explain === undefined ? undefined : wholeNumber("--explain", explain, 1),
    ttl: ttl === undefined ? undefined : wholeNumber("--set-ttl", ttl, 0, 255),
  };
}

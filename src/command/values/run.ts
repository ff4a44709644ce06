// The commands that work on a type of the user's choice.
import { basename } from "node:path";
import { diagram } from "bitwright/inspect";
import { escapeControls } from "../escape";
import { type Chunks, inputNamed } from "../input";
import { decodeMessages } from "../messages/decode";
import { encodeMessages } from "../messages/encode";
import { explainMessage } from "../messages/explain";
import { type MessageJob, movedTo, withOptions } from "../messages/job";
import { BadType, describeProblem, Misuse, Problem } from "../problem";
import type { Terminal } from "../terminal";
import { VERSION } from "../version";
import { type Arguments, type Flag, parseArguments } from "./arguments";
import { decode } from "./decode";
import { encode } from "./encode";
import { explainFirst } from "./explain";
import { findProtocol, findType } from "./find-type";
import { parseHex } from "./hex";
import type { Job } from "./job";
import { loadModule, type Namespace } from "./load-module";

interface Command {
  readonly summary: string;
  readonly flags: readonly Flag[];
  run(job: Job): Promise<unknown>;
  /** Where the bytes are a capture. */
  runOnMessages?(job: MessageJob): Promise<void>;
}

const COMMANDS = {
  decode: {
    summary: "Reads values one after another, and prints a line of JSON for each.",
    flags: ["hex", "ctx", "limit", "tcp", "udp", "no-check"],
    run: decode,
    runOnMessages: decodeMessages,
  },
  encode: {
    summary: "Reads JSON values, as decode prints them or indented, and writes their bytes.",
    flags: ["hex", "ctx", "limit", "tcp", "udp", "update", "to-hex", "no-check"],
    run: encode,
    runOnMessages: encodeMessages,
  },
  explain: {
    summary: "Lists every field of the first value with its offset and bits, and then how much is unread.",
    flags: ["hex", "ctx", "limit", "tcp", "udp", "message", "html"],
    run: explainFirst,
    runOnMessages: explainMessage,
  },
  diagram: {
    summary: "Draws the type as an RFC would.",
    flags: [],
    run: ({ type, print }) => print(`${diagram(type)}\n`),
  },
} satisfies Record<string, Command>;

type Name = keyof typeof COMMANDS;

const HELP: Record<Flag, string> = {
  hex: `INPUT            a file, "-" for standard input, or --hex TEXT, as in --hex "ca fe 00 01"`,
  ctx: `--ctx JSON       the context, for a type that needs one`,
  limit: `--limit NAME=N   set a limit, such as frameBytes, the size of one value (16 MiB)`,
  tcp: `--tcp PORT       the bytes are a capture, with the values on that TCP port; TYPE may be a protocol`,
  udp: `--udp PORT       the same, with a value in each datagram`,
  message: `--message N      the message of the capture to explain, from 1`,
  html: `--html           print a self-contained web page instead`,
  update: `--update         refresh counts, lengths, tags and checksums first`,
  "to-hex": `--to-hex         print a line of hex for each value, as is done on a terminal`,
  "no-check": `--no-check       save the time of checking that the output converts back`,
};

function usageOf(name: Name, { summary, flags }: Command): string {
  const lines = [
    `MODULE           a JavaScript or TypeScript file, or a package such as bitwright/net`,
    `TYPE             a class or type that it exports`,
    ...flags.map((flag) => HELP[flag]),
  ];
  const form = flags.length ? "[OPTION...] MODULE TYPE INPUT" : "MODULE TYPE";
  return `Usage: bitwright ${name} ${form}\n\n${summary}\n\n${lines.map((line) => `  ${line}\n`).join("")}`;
}

export const isValueCommand = (name: string): name is Name => Object.hasOwn(COMMANDS, name);

function chunksOf(file: string): Chunks {
  const input = inputNamed(file);
  // As standard input, a directory would read as empty.
  if (input.stat().isDirectory()) throw new Problem("is a directory");
  return input.chunks();
}

/** The command, bound to the type or the protocol that the arguments name. */
function bind(
  { run, runOnMessages }: Command,
  namespace: Namespace,
  args: Arguments,
): (job: Omit<MessageJob, "protocol">) => Promise<unknown> {
  const { type: name, module, port, needsCapture } = args;
  const own = runOnMessages && findProtocol(namespace, name, module, port ? movedTo(port) : {});
  if (runOnMessages && (own || port)) {
    const protocol = withOptions(own ?? { ...port, type: findType(namespace, name, module) }, args);
    return (job) => runOnMessages({ ...job, protocol });
  }
  if (needsCapture) throw new Misuse("--message and the limits of reassembly need --tcp PORT or --udp PORT");
  const type = findType(namespace, name, module);
  return (job) => run({ ...job, type });
}

/** `ownFile` is the command's, from which its own package can be found. */
export async function runValueCommand(
  name: Name,
  given: string[],
  terminal: Terminal,
  ownFile: string,
): Promise<void> {
  const command: Command = COMMANDS[name];
  const args = parseArguments(given, command.flags);
  if (typeof args === "string") return terminal.print(args === "help" ? usageOf(name, command) : VERSION);
  const { file, hex } = args;
  const run = bind(command, await loadModule(args.module, ownFile), args);
  const source = file ?? (hex === undefined ? name : "--hex");
  try {
    await run({
      ...args,
      title: file === undefined || file === "-" ? args.type : `${args.type} in ${basename(file)}`,
      toHex: args.toHex || terminal.isScreen,
      chunks: file === undefined ? [parseHex(hex ?? "")] : chunksOf(file),
      print: (output) => terminal.print(output).then(() => !terminal.isClosed),
      warn: (message) => terminal.warn(escapeControls(`${source}: warning: ${message}`)),
      complain: (message) => terminal.complain(escapeControls(`${source}: ${message}`)),
    });
  } catch (error) {
    throw error instanceof BadType ? error : new Problem(`${source}: ${describeProblem(error)}`);
  }
}

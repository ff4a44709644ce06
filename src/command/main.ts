#!/usr/bin/env node
// The `bitwright` command. It uses the library by its public names only.
import { fileURLToPath } from "node:url";
import { capture } from "./capture/capture";
import { compile } from "./compile/compile";
import { escapeControls } from "./escape";
import { runImport } from "./import/run";
import { BadType, describeProblem, Misuse } from "./problem";
import { Terminal } from "./terminal";
import { isValueCommand, runValueCommand } from "./values/run";
import { VERSION } from "./version";

const USAGE = `Usage: bitwright COMMAND [ARGUMENT...]

  decode MODULE TYPE INPUT    print a line of JSON for each value in the bytes
  encode MODULE TYPE INPUT    write the bytes of each JSON value
  explain MODULE TYPE INPUT   list the fields of the first value, or make a web page of them
  diagram MODULE TYPE         draw the type as an RFC would
  compile MODULE [TYPE...]    print their code as a module, for places that forbid code generation
  import FILE.ksy             print a Kaitai Struct description as classes
  capture [FILE...]           print the packets of pcap and pcapng files, or write them again
  --help                      print this, or after a command its options
  --version                   print the version

For example: bitwright explain bitwright/net Udp --hex "13 88 00 07 00 0a 00 00 68 69"
`;

const ownFile = fileURLToPath(import.meta.url);
const terminal = new Terminal();
const [command, ...args] = process.argv.slice(2);

async function main(): Promise<void> {
  if (command === "capture")
    return capture(args, terminal, fileURLToPath(new URL("sample.pcap", import.meta.url)));
  if (command === "compile") return compile(args, terminal, ownFile);
  if (command === "import") return runImport(args, terminal);
  if (isValueCommand(command)) return runValueCommand(command, args, terminal, ownFile);
  if (command === "--help" || command === "-h") return terminal.print(USAGE);
  if (command === "--version") return terminal.print(VERSION);
  throw new Misuse(command ? `there is no command ${JSON.stringify(command)}` : "no command is given");
}

function report(error: unknown): void {
  const hint = error instanceof Misuse ? " (--help lists the options)" : "";
  // `capture` has one status for every failure.
  const status = command !== "capture" && (error instanceof Misuse || error instanceof BadType) ? 2 : 1;
  terminal.complain(escapeControls(describeProblem(error).replace(/\s*\n\s*/g, " ")) + hint, status);
}

await main().catch(report);
// The user's module may have started a timer or a server.
if (command === "compile" || isValueCommand(command)) process.stderr.write("", () => process.exit());

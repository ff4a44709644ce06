#!/usr/bin/env node
// The `bitwright` command. It uses the library by its public names only.
import { fileURLToPath } from "node:url";
import { version } from "../../package.json";
import { capture } from "./capture/capture";
import { describeProblem, Problem } from "./problem";
import { Terminal } from "./terminal";

const USAGE = `Usage: bitwright COMMAND [ARGUMENT...]

  capture     print the packets of pcap and pcapng files, or write them again
  --help      print this, or after a command its options
  --version   print the version
`;

const terminal = new Terminal();

async function main([command, ...args]: string[]): Promise<void> {
  if (command === "capture")
    return capture(args, terminal, fileURLToPath(new URL("sample.pcap", import.meta.url)));
  if (command === "--help" || command === "-h") return terminal.print(USAGE);
  if (command === "--version") return terminal.print(`${version}\n`);
  throw new Problem(command ? `there is no command ${JSON.stringify(command)}` : "no command is given");
}

await main(process.argv.slice(2)).catch((error) =>
  terminal.complain(`${describeProblem(error)} (--help lists the options)`),
);

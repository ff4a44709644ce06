import { parseFlags } from "../arguments";
import { escapeControls } from "../escape";
import { Misuse } from "../problem";
import type { Terminal } from "../terminal";
import { VERSION } from "../version";

const USAGE = `Usage: bitwright import FILE.ksy [--path DIR]...

Prints a Kaitai Struct description, and all that it imports, as one TypeScript module of classes that read and write.

  --path DIR   a folder that the imports which start with / are looked for in

For example: bitwright import image/png.ksy --path . > png.ts
`;

export async function runImport(args: string[], terminal: Terminal): Promise<void> {
  const { values, positionals } = parseFlags(args, { path: { type: "string", multiple: true } });
  if (values.help || values.version) return terminal.print(values.help ? USAGE : VERSION);
  if (positionals.length !== 1) throw new Misuse("import takes one .ksy file");
  // No other command should wait for the YAML parser to load.
  const { translate } = await import("./translate");
  const { source, warnings } = await translate(positionals[0], values.path);
  for (const warning of warnings) terminal.warn(escapeControls(warning));
  await terminal.print(source);
}

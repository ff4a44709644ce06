import { createRequire } from "node:module";
import type * as Bitwright from "bitwright";
import { BitwrightError, type TypeLike } from "bitwright";
import { parseFlags } from "../arguments";
import { escapeControls } from "../escape";
import { BadType, Misuse, Problem } from "../problem";
import type { Terminal } from "../terminal";
import { findAllTypes, findTypes } from "../values/find-type";
import { loadModule } from "../values/load-module";
import { VERSION } from "../version";
import { moduleText } from "./module-text";

const USAGE = `Usage: bitwright compile MODULE [TYPE...]

Prints a JavaScript module that gives those types their full speed where code generation is forbidden.

  MODULE           a JavaScript or TypeScript file, or a package such as bitwright/net
  TYPE             a class, type or protocol that it exports; without any, all of them
`;

/** Stands first among the compiled modules, where the library asks for every text, and has none. */
function recordTexts(): Map<string, number> {
  const uses = new Map<string, number>();
  const modules = ((globalThis as Record<symbol, unknown[]>)[Symbol.for("bitwright.compiled")] ??= []);
  modules.unshift((text: string) => void uses.set(text, (uses.get(text) ?? 0) + 1));
  return uses;
}

type Library = Pick<typeof Bitwright, "configure" | "precompile">;

/** The copy of the library that the user's module has loaded. With parts of two copies in it, a text would be another. */
async function libraryInUse(ownFile: string): Promise<Library> {
  const required = Object.values(createRequire(ownFile).cache)
    .map((each) => each?.exports)
    .find((exports) => ["precompile", "BitwrightError"].every((name) => Object.hasOwn(exports ?? {}, name)));
  return required ?? (await loadModule("bitwright", ownFile));
}

function compileAll({ configure, precompile }: Library, types: TypeLike[], module: string): void {
  // The module may have turned it off, for the place where it is to run.
  configure({ jit: true });
  try {
    if (!precompile(...types)) throw new Problem("compile needs code generation, which is forbidden here");
  } catch (error) {
    throw error instanceof BitwrightError ? new BadType(`${module}: ${error.message}`) : error;
  }
}

/** `ownFile` is the command's, from which its own package can be found. */
export async function compile(args: string[], terminal: Terminal, ownFile: string): Promise<void> {
  const { values, positionals } = parseFlags(args, {});
  if (values.help || values.version) return terminal.print(values.help ? USAGE : VERSION);
  const [module, ...names] = positionals;
  if (module === undefined) throw new Misuse("no module is given");
  // What the module makes as it loads is not asked for again.
  const uses = recordTexts();
  const namespace = await loadModule(module, ownFile);
  compileAll(
    await libraryInUse(ownFile),
    names.length
      ? names.flatMap((name) => findTypes(namespace, name, module))
      : findAllTypes(namespace, module),
    module,
  );
  await terminal.print(
    moduleText(
      uses,
      escapeControls(`bitwright ${VERSION.trim()}, for ${names.join(", ") || "all types of its module"}`),
    ),
  );
}

// A description and all that it imports, each read once.
import { readFile, realpath, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { attempt } from "../../problem";
import { BadText, textsOf } from "../../text";
import { refuse, shown } from "../fault";
import { type Description, parseDescription, type TypeSpec } from "./description";
import { parseTree } from "./tree";

async function readText(file: string): Promise<string> {
  const bytes = await attempt(`read ${file}`, () => readFile(file));
  let text = "";
  try {
    for await (const part of textsOf([bytes])) text += part;
  } catch (error) {
    if (!(error instanceof BadText)) throw error;
    refuse(
      { file, line: text.split(/\r\n?|\n/).length },
      "this is neither UTF-8 nor UTF-16; save it as UTF-8",
    );
  }
  return text.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");
}

async function findIn(folders: readonly string[], name: string): Promise<string | undefined> {
  for (const folder of folders) {
    const file = join(folder, `${name}.ksy`);
    if ((await stat(file).catch(() => undefined))?.isFile()) return file;
  }
  return undefined;
}

const typesIn = (type: TypeSpec): TypeSpec[] => [type, ...type.types.flatMap(typesIn)];

/** The names of the types that a description uses, but does not define. */
function foreignTypes({ top }: Description): string[] {
  const types = typesIn(top);
  return types
    .flatMap(({ seq, instances }) => [...seq, ...instances])
    .flatMap(({ choices }) => choices.flatMap(({ type }) => type?.path[0] ?? []))
    .filter((name) => !types.some(({ id }) => id === name));
}

/** The description in `file` comes first. `paths` are where an import that starts with `/` is looked for. */
export async function loadDescriptions(file: string, paths: readonly string[]): Promise<Description[]> {
  const loaded = new Map<string, Description>();

  async function load(file: string): Promise<void> {
    const identity = await realpath(file).catch(() => file);
    if (loaded.has(identity)) return;
    const description = parseDescription(parseTree(await readText(file), file));
    loaded.set(identity, description);
    for (const { text, place } of description.imports) {
      const folders = text.startsWith("/") ? paths : [dirname(file)];
      const advice = text.startsWith("/") ? "; give the folder that it starts from with --path" : "";
      await load(
        (await findIn(folders, text)) ?? refuse(place, `cannot find the import ${shown(text)}${advice}`),
      );
    }
    for (const name of description.hasOpaqueTypes ? foreignTypes(description) : []) {
      const found = await findIn([dirname(file), ...paths], name);
      if (found) await load(found);
    }
  }

  await load(file);
  return [...loaded.values()];
}

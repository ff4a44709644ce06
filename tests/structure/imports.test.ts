import { readdirSync, readFileSync } from "node:fs";
import { join, posix, sep } from "node:path";
import ts from "typescript";
import { dependencies } from "../../package.json";
import { entryPoints } from "../../scripts/entry-points";
import { root } from "../support/folders";

const [core, ...optional] = entryPoints;

/** Lowest first. A file may import from its own layer and from those before it. */
const LAYERS = [
  ["src/errors", "src/failure", "src/values", "src/limits"],
  ["src/records"],
  ["src/bits"],
  ["src/state"],
  ["src/emit"],
  ["src/codec"],
  ["src/types", "src/rules"],
  ["src/schema"],
  ["src/engine"],
  ["decorators", "src/functions", "src/one-of", "src/struct", "src/struct-literal", "src/by-hand"],
  ["src/ahead"],
  [core.source],
  optional.map(({ source }) => posix.dirname(source)),
];

const isIn = (path, part) => path === part || path === `${part}.ts` || path.startsWith(`${part}/`);
const layerOf = (path) => LAYERS.findIndex((parts) => parts.some((part) => isIn(path, part)));
const targetOf = (file, specifier) => posix.join(posix.dirname(file), specifier);

function libraryMayImport(file, specifier) {
  if (!specifier.startsWith(".")) return Object.keys(dependencies).some((name) => isIn(specifier, name));
  const layer = layerOf(targetOf(file, specifier).replace(/^src$/, core.source));
  return layer >= 0 && layer <= layerOf(file);
}

function exampleMayImport(file, specifier) {
  if (specifier.startsWith("."))
    return [isCommand(file) ? "src/command" : "examples", "package.json"].some((part) =>
      isIn(targetOf(file, specifier), part),
    );
  if (specifier === "yaml") return isIn(file, "src/command/import");
  return specifier.startsWith("node:") || entryPoints.some((entry) => entry.specifier === specifier);
}

const filesIn = (...folders) =>
  folders.flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
      .filter((name) => /\.[cm]?[jt]s$/.test(name))
      .map((name) => posix.join(folder, ...name.split(sep))),
  );

/** The specifiers of a file's imports, re-exports, `import()` calls and `import()` types. */
function importsOf(file) {
  const specifiers: string[] = [];
  (function visit(node) {
    const specifier = ts.isImportTypeNode(node)
      ? (node.argument as ts.LiteralTypeNode).literal
      : node.expression?.kind === ts.SyntaxKind.ImportKeyword
        ? node.arguments[0]
        : node.moduleSpecifier;
    if (specifier) specifiers.push(specifier.text ?? "something computed");
    ts.forEachChild(node, visit);
  })(ts.createSourceFile(file, readFileSync(join(root, file), "utf8"), ts.ScriptTarget.Latest));
  return specifiers;
}

const forbiddenImports = (files, mayImport) =>
  files.flatMap((file) =>
    importsOf(file)
      .filter((specifier) => !mayImport(file, specifier))
      .map((specifier) => `${file} imports ${specifier}`),
  );

const isCommand = (file) => isIn(file, "src/command");
const library = filesIn("decorators", "src").filter((file) => !isCommand(file));

test("every file of the library is in a layer", () => {
  expect(library.filter((file) => layerOf(file) < 0)).toEqual([]);
});

test("the library's imports run one way", () => {
  expect(forbiddenImports(library, libraryMayImport)).toEqual([]);
});

/** The files along a circle of `graph`, if it has one. */
function circleIn(graph: Map<string, string[]>) {
  const cleared = new Set();
  function visit(file, path) {
    if (path.includes(file)) return [...path.slice(path.indexOf(file)), file];
    if (cleared.has(file)) return undefined;
    cleared.add(file);
    return graph.get(file)!.reduce((found, next) => found ?? visit(next, [...path, file]), undefined);
  }
  return [...graph.keys()].reduce((found, file) => found ?? visit(file, []), undefined);
}

test("no files import each other in a circle, not even their types", () => {
  const files = filesIn("decorators", "src", "examples");
  const importedBy = (file) =>
    importsOf(file)
      .filter((specifier) => specifier.startsWith("."))
      .flatMap((specifier) => [".ts", "/index.ts"].map((end) => targetOf(file, specifier) + end))
      .filter((target) => files.includes(target));
  const graph = new Map(files.map((file) => [file, importedBy(file)]));
  expect(circleIn(graph)).toBeUndefined();
  graph.get("src/values.ts")!.push("src/struct.ts");
  expect(circleIn(graph)).toContain("src/values.ts");
});

test("imports are found", () => {
  expect(importsOf(core.source)).toContain("../decorators");
  expect(importsOf("src/records/reflection.ts")).toContain("reflect-metadata/no-conflict");
});

test("the examples and the command import only public names", () => {
  expect(forbiddenImports(filesIn("examples", "src/command"), exampleMayImport)).toEqual([]);
});

test.each([
  ["src/records/metadata.ts", "../codec/codec", libraryMayImport],
  ["src/types/array.ts", "../schema/resolve", libraryMayImport],
  ["src/index.ts", "./codes", libraryMayImport],
  ["src/struct.ts", "bitwright/stream", libraryMayImport],
  ["src/stream/decode.ts", "node:stream", libraryMayImport],
  ["src/struct.ts", "../tests/support/engines", libraryMayImport],
  ["examples/png/main.ts", "../../src", exampleMayImport],
  ["examples/png/main.ts", "bitwright/engine", exampleMayImport],
])("%s may not import %s", (file, specifier, mayImport) => {
  expect(mayImport(file, specifier)).toBe(false);
});

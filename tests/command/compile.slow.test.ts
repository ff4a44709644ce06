import { spawnSync } from "node:child_process";
import { buildSync } from "esbuild";
import { join } from "node:path";
import { root, useFolder, writeFiles } from "../support/folders";
import { asNpm, COMMAND } from "../support/programs";

const path = useFolder();
const { run } = asNpm(COMMAND, path);
const LIBRARY = JSON.stringify(join(root, "src/index.ts"));

const wire = (width) => `
import { array, checksum, count, field, lazy, string, Struct, u8, uint } from ${LIBRARY};
export class Point extends Struct { @uint(${width}) x = 0; @uint(16 - ${width}) y = 0; }
export class Tree extends Struct {
  @string() @count(u8) name = "";
  @field(Point) at!: Point;
  @array(lazy(() => Tree)) @count(u8) children: Tree[] = [];
  @u8 @checksum((bytes) => bytes.length) sum = 0;
}
export class Steady extends Struct { @u8 id = 0; }
export const notAType = 7;`;

const PROGRAM = `
import "./compiled.js";
import { build, configure, precompile } from ${LIBRARY};
import { Steady, Tree } from "./wire";
let attempts = 0;
globalThis.Function = new Proxy(Function, { construct: (target, args) => (attempts++, new target(...args)) });
if (process.argv[2]) configure({ jit: false });
const bytes = build(Tree, { name: "a", at: { x: 1, y: 2 }, children: [{ at: {} }] });
const { at } = Tree.fromBytes(bytes).value;
console.log(JSON.stringify({ at, steady: precompile(Steady), tree: precompile(Tree), attempts }));`;

function compile(...types) {
  writeFiles(path(), { "wire.ts": wire(4), "program.ts": PROGRAM });
  const { status, stdout, stderr } = run(["compile", "wire.ts", ...types]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  writeFiles(path(), { "compiled.js": stdout });
}

/** Bundled and minified, where code generation is forbidden. */
function runProgram(...args) {
  const outfile = path("program.cjs");
  buildSync({
    entryPoints: [path("program.ts")],
    outfile,
    bundle: true,
    minify: true,
    target: "es2022",
    tsconfig: join(root, "tsconfig.json"),
  });
  const { stdout, stderr } = spawnSync(process.execPath, [
    "--disallow-code-generation-from-strings",
    outfile,
    ...args,
  ]);
  expect(String(stderr)).toBe("");
  return JSON.parse(String(stdout));
}

const AT = { x: 1, y: 2 };

test("the module has all the code, and where it is stale what has changed is interpreted", () => {
  compile();
  expect(runProgram()).toEqual({ at: AT, steady: true, tree: true, attempts: 0 });
  writeFiles(path(), { "wire.ts": wire(5) });
  expect(runProgram()).toEqual({ at: AT, steady: true, tree: false, attempts: 1 });
  expect(runProgram("without trying")).toEqual({ at: AT, steady: true, tree: false, attempts: 0 });
}, 60_000);

test("it has only the types that are named", () => {
  compile("Steady");
  expect(runProgram()).toMatchObject({ at: AT, steady: true, tree: false });
}, 60_000);

test.each([
  [[], /no module is given/],
  [["bitwright/net", "--fast"], /Unknown option '--fast'/],
  [["bitwright/net", "Nothing"], /no export "Nothing"; its types are/],
])("compile %j is a misuse", (args, message) => {
  expect(run(["compile", ...args])).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});

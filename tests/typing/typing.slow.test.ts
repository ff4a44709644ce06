import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { compilerOptions } from "../../tsconfig.json";
import { root } from "../support/folders";
import { typeCheck } from "../support/type-check";

function errorsIn(fixtures, options = {}) {
  const programs = fixtures
    .map((name) => join(__dirname, name))
    .map((path) => ({ path, source: readFileSync(path, "utf8") }));
  return programs.map(typeCheck(programs, { types: [], ...options })).join("");
}

test.each([
  ["standard", false],
  ["experimental", true],
])("the right classes compile and the wrong ones do not, with %s decorators", (_, experimentalDecorators) => {
  expect(errorsIn(["classes.ts", "generics.ts", "struct.ts"], { experimentalDecorators })).toBe("");
});

/** The errors of a program that imports `fixture` by its declaration file, as "./declared". */
function errorsInUserOf(fixture, source) {
  const path = join(__dirname, fixture);
  const options = {
    ...ts.convertCompilerOptionsFromJson(compilerOptions, root).options,
    pathsBasePath: root,
    types: [],
    noEmit: false,
    declaration: true,
    emitDeclarationOnly: true,
  };
  const program = ts.createProgram([path], options);
  let declarations = "";
  const { diagnostics } = program.emit(program.getSourceFile(path), (_, text) => (declarations = text));
  expect(diagnostics.map(({ messageText }) => messageText)).toEqual([]);
  const user = { path: join(__dirname, "user.ts"), source };
  const declared = { path: join(__dirname, "declared.d.ts"), source: declarations };
  return typeCheck([user, declared], { types: [] })(user);
}

test("update() keeps its type in the declaration file of a class that a function makes", () => {
  const user = `import { Envelope } from "./declared";
    const { body } = Envelope.create({ body: { length: 1 } }).update();
    export const length: number = body.length;
    // @ts-expect-error
    body.missing;`;
  expect(errorsInUserOf("generics.ts", user)).toBe("");
});

test("what struct infers is kept in a declaration file", () => {
  const user = `import { u8 } from "bitwright";
    import { envelopeOf, Hello, Nested, Sparse } from "./declared";
    export const id: number = Nested.create().update().items[0].id + envelopeOf(u8).create().body;
    export const isFirst: boolean = Hello.create({ id: 1 }).update().isFirst;
    // @ts-expect-error
    export const named: number = Sparse.create().named;
    // @ts-expect-error
    envelopeOf(u8).create().body.length;
    // @ts-expect-error
    Hello.create().update().missing;`;
  expect(errorsInUserOf("struct.ts", user)).toBe("");
});

test("a view's type has the fields of its class, and no methods", () => {
  expect(errorsIn(["views.ts"])).toBe("");
});

test("a source of chunks may be one chunk", () => {
  expect(errorsIn(["chunks.ts"])).toBe("");
});

import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as bitwright from "bitwright";
import { transformSync } from "esbuild";
import ts from "typescript";
import { describeEngines } from "../support/engines";
import type * as shapes from "./class-shapes";

const source = readFileSync(join(__dirname, "class-shapes.ts"), "utf8");

const COMPILERS = {
  tsc: (compilerOptions) =>
    ts.transpileModule(source, {
      compilerOptions: { ...compilerOptions, target: "ES2022", module: "CommonJS" },
    }).outputText,
  esbuild: (compilerOptions) =>
    transformSync(source, { loader: "ts", target: "es2022", format: "cjs", tsconfigRaw: { compilerOptions } })
      .code,
};

const TOO_EARLY = /^definition: .*used before all its decorators ha(d|ve) run/;

/** What is not listed is read rightly. */
const refusals = (isExperimental) => ({
  ...(isExperimental
    ? { "a static field that creates one": TOO_EARLY }
    : { "a decorator that measures it": TOO_EARLY }),
  "a decorator that measures it, under one of ours": TOO_EARLY,
  "a constructor that freezes": /^definition: A: its constructor freezes/,
  "a constructor that gives one instance": /^definition: A: its constructor returns one instance/,
  "the same beside an initialiser":
    /^definition: A: has the undecorated field tags, but its constructor throws/,
  "a decorated accessor": /^definition: A\.b: is an accessor/,
});

for (const [compiler, compile] of Object.entries(COMPILERS)) {
  for (const options of [
    {},
    { experimentalDecorators: true, useDefineForClassFields: true },
    { experimentalDecorators: true, useDefineForClassFields: false },
  ]) {
    describeEngines(`${compiler} ${JSON.stringify(options)}`, () => {
      const module = { exports: {} as typeof shapes };
      new Function("module", "exports", "require", compile(options))(module, module.exports, () => bitwright);
      const { SHAPES, outcomeOf } = module.exports;
      const expected = refusals(options.experimentalDecorators);
      test.each(Object.keys(SHAPES))("%s", (name) =>
        expect(outcomeOf(SHAPES[name])).toMatch(expected[name] ?? /^right$/),
      );
    });
  }
}

import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { SMALL_PROGRAM } from "../../bench/core/costs/small-program";
import { entryPoints } from "../../scripts/entry-points";
import { copyFixture, esbuild, esbuildFile, NODE_TYPES, STANDARD, tsc } from "./compilers";
import { expectedReport } from "./expected";
import { newFolder, node, root, scratch } from "./project";

const [core, ...optional] = entryPoints;

const reexport = (entries) =>
  entries.map(({ name, specifier }) => `export * as ${name} from "${specifier}";\n`).join("");

const bundle = (source) =>
  esbuildFile(join(newFolder({ "main.js": source }), "main.js"), { bundle: true, format: "esm" });

test.each(entryPoints)("$specifier has the same names through import and require", ({ specifier }) => {
  const namesThrough = (load) =>
    node(
      scratch("packed"),
      "-e",
      `(async () => console.log(Object.keys(await ${load}("${specifier}")).sort().join()))()`,
    );
  expect(namesThrough("import")).toMatch(/\w/);
  expect(namesThrough("require")).toBe(namesThrough("import"));
});

test.each(["module", "commonjs"])("configure reaches every entry point, in a %s package", (type) => {
  const folder = copyFixture(newFolder(), type);
  esbuild(folder, STANDARD);
  const output = node(folder, "-e", 'import("./report.js").then(({ report }) => console.log(report(false)))');
  expect(JSON.parse(output)).toEqual(expectedReport({ generation: "untried" }));
});

describe("a bundle", () => {
  /** The source files in the chunks that an entry point loads, by the comment that the build puts before each. */
  function sourcesOf({ name }) {
    const { metafile } = buildSync({
      entryPoints: [scratch(`packed/node_modules/bitwright/dist/${name}.js`)],
      absWorkingDir: root,
      bundle: true,
      ignoreAnnotations: true,
      metafile: true,
      write: false,
    });
    return Object.keys(metafile.inputs).flatMap(
      (chunk) => readFileSync(join(root, chunk), "utf8").match(/(?<=^\/\/ )src\/.*/gm) ?? [],
    );
  }

  test.each(optional)("of the whole core holds nothing of $specifier", (entry) => {
    const isOwn = (source) => source.startsWith(`${dirname(entry.source)}/`);
    expect(sourcesOf(entry).filter(isOwn)).not.toEqual([]);
    expect(sourcesOf(core).filter(isOwn)).toEqual([]);
  });

  test("holds the inflater only if it reads captures", () => {
    const inflater = "incorrect header check";
    expect(bundle('export { readCapture } from "bitwright/net";')).toContain(inflater);
    expect(bundle(reexport([core]))).not.toContain(inflater);
  });

  test("leaves out the types that the program does not name", () => {
    const unnamed = /\b(?:ipv6|quicVarint|zigzag|BitReader|typedArray)\b/g;
    expect(new Set(bundle(reexport([core])).match(unnamed)).size).toBe(5);
    expect(bundle('export { Struct, bits, u16 } from "bitwright";').match(unnamed)).toBeNull();
  });

  test("that reads and writes one header stays under 35.5 kB, minified and gzipped", () => {
    const folder = newFolder({ "main.ts": SMALL_PROGRAM });
    const text = esbuildFile(join(folder, "main.ts"), {
      bundle: true,
      minify: true,
      format: "esm",
      target: "es2022",
    });
    expect(text).toContain("new Function");
    expect(gzipSync(text, { level: 9 }).length).toBeLessThanOrEqual(34_600);
  });

  test("of one vector holds no other, and no WebAssembly", () => {
    const others = /BWMONO01|BWDARR01|WebAssembly/g;
    expect(new Set(bundle('export * from "bitwright/vectors";').match(others)).size).toBe(3);
    expect(bundle('export { DArray } from "bitwright/vectors";').match(others)).toEqual(["BWDARR01"]);
  });

  test("of a checksum holds neither the engine nor reflect-metadata", () => {
    const engine = /new Function|defineMetadata/;
    expect(bundle(reexport([core]))).toMatch(engine);
    expect(bundle('export { crc32 } from "bitwright/checksums";')).not.toMatch(engine);
  });
});

describe("the types", () => {
  const check = (source, options) =>
    tsc(newFolder({ "main.mts": source, "main.cts": source }), { lib: ["ES2022"], noEmit: true, ...options });

  test("need neither the DOM's nor Node's, but for streams", () => {
    check(reexport(entryPoints.filter(({ name }) => name !== "stream")), {});
  });

  test("of streams need only Node's", () => {
    check(reexport(entryPoints), NODE_TYPES);
  });

  test("hold no internal member and declare no global", () => {
    check(
      `import type { BitSlice } from "bitwright";
      export type Public = BitSlice["bitLength"];
      // @ts-expect-error
      export type Internal = BitSlice["source"];
      // @ts-expect-error
      export type Global = typeof Reflect.getMetadata;`,
      {},
    );
    const dist = scratch("packed/node_modules/bitwright/dist");
    const leaks = (name) =>
      /@internal|reflect-metadata|declare global|<reference/.test(readFileSync(join(dist, name), "utf8"));
    expect(readdirSync(dist).filter((name) => /\.d\.c?ts$/.test(name) && leaks(name))).toEqual([]);
  });
});

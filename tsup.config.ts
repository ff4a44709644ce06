import { rmSync } from "node:fs";
import { copyFile, readFile, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { type Plugin, transform } from "esbuild";
import { defineConfig, type Options } from "tsup";
import { entryPoints } from "./scripts/entry-points";

/**
 * A chunk is made for each set of entry points that share a file, and each chunk costs a millisecond to load. The entry
 * points that are of no use without the core therefore reach all of it.
 */
const oneCore: Plugin = {
  name: "one-core",
  setup: (build) =>
    build.onLoad(
      { filter: /src[\\/](codes|inspect|json|stream|view|kaitai)[\\/]index\.ts$/ },
      async ({ path }) => {
        const { code } = await transform(await readFile(path, "utf8"), { loader: "ts" });
        return { contents: `${code}\nexport {} from "..";`, loader: "js" };
      },
    ),
};

const POLYFILL = "reflect-metadata/no-conflict";

/** To import a CommonJS file, Node first scans it for its names, which takes longer than loading the whole core. It does not scan what that file requires. */
const requiredPolyfill: Plugin = {
  name: "required-polyfill",
  setup: (build) =>
    build.onResolve({ filter: /^reflect-metadata/ }, () => ({ path: "./polyfill.cjs", external: true })),
};

function writePolyfillLoader(): Promise<void> {
  const names = Object.keys(createRequire(import.meta.url)(POLYFILL));
  const lines = names.map((name) => `exports.${name} = polyfill.${name};\n`);
  return writeFile("dist/polyfill.cjs", `const polyfill = require("${POLYFILL}");\n${lines.join("")}`);
}

const library: Options = {
  entry: Object.fromEntries(entryPoints.map(({ name, source }) => [name, source])),
  tsconfig: "src/tsconfig.json",
  format: ["esm", "cjs"],
  target: "es2022",
  platform: "neutral",
  // The entry points share one core, so that `configure` reaches all of them.
  splitting: true,
  // This has Rollup make the CommonJS chunks. Otherwise Sucrase does, and turns each `??` and `?.` into a closure.
  treeshake: true,
  // An assigned static field becomes a static block, which would keep every vector in a program that names one.
  esbuildPlugins: [
    oneCore,
    requiredPolyfill,
    {
      name: "defined-fields",
      setup: (build) =>
        build.onLoad({ filter: /src[\\/]vectors[\\/].*\.ts$/ }, async ({ path }) => {
          const { code } = await transform(await readFile(path, "utf8"), { loader: "ts", target: "es2022" });
          return { contents: code, loader: "js" };
        }),
    },
  ],
  // Otherwise it would be left as it is before any plugin is asked.
  noExternal: [POLYFILL],
  onSuccess: writePolyfillLoader,
  // Every install from git waits for this build; `npm run typecheck` does the checking.
  dts: { compilerOptions: { noCheck: true } },
};

const command: Options = {
  entry: ["src/command/main.ts"],
  outDir: "dist/command",
  format: "esm",
  target: "node20",
  // A plugin comes before the paths in tsconfig.json, which would bundle the library a second time.
  esbuildPlugins: [
    {
      name: "self",
      setup: (build) => build.onResolve({ filter: /^bitwright(\/|$)/ }, () => ({ external: true })),
    },
  ],
  onSuccess: () => copyFile("src/command/sample.pcap", "dist/command/sample.pcap"),
};

// The two builds run side by side, so neither can clean for the other.
rmSync("dist", { recursive: true, force: true });

export default defineConfig([library, command]);

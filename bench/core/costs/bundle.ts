import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { SMALL_PROGRAM } from "./small-program";

export function reportBundle(): void {
  const { outputFiles } = buildSync({
    stdin: { contents: SMALL_PROGRAM, loader: "ts", resolveDir: process.cwd() },
    alias: { bitwright: "./src/index.ts" },
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
    write: false,
  });
  const size = gzipSync(outputFiles[0].contents, { level: 9 }).length / 1000;
  console.log(
    `\nBundle that reads and writes one header, minified and gzipped: ${size.toFixed(1)} kB${size > 32 ? "  [MISSED: over 32 kB]" : ""}`,
  );
}

// The inflater is loaded by `import()`, which not everything that loads the package allows or follows.
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { pcap } from "../net/capture-files";
import { esbuildFile } from "./compilers";
import { describeWithHeavyTools, newFolder, node, rootTool, scratch, writeFiles } from "./project";
import { askWorker } from "./workerd";

const FILE = pcap(["cafe", "f00d"], { link: 147 });
const COUNT = `async function count(bytes = Uint8Array.of(${[...gzipSync(FILE)]})) {
  let packets = 0;
  for await (const packet of readCapture([bytes])) packets++;
  return packets;
}`;
const IMPORTING = `import { readCapture } from "bitwright/net"; ${COUNT}`;
const REQUIRING = `const { readCapture } = require("bitwright/net"); ${COUNT}`;

describe.each([
  ["main.mjs", IMPORTING],
  ["main.cjs", REQUIRING],
])("a gzipped capture is read by %s", (name, start) => {
  const project = () =>
    newFolder({ [name]: `${start} count().then((packets) => console.log(String(packets)));` });

  test("in Node", () => expect(node(project(), name)).toBe("2\n"));

  test("as a bundle, where no package is installed", () => {
    const bundle = esbuildFile(join(project(), name), { bundle: true, format: "iife" });
    expect(node(writeFiles(scratch(`bundled-${name}`), { "bundle.js": bundle }), "bundle.js")).toBe("2\n");
  });
});

test("a gzipped capture is read in Jest", () => {
  const folder = newFolder({
    "package.json": { jest: { transform: {} } },
    "gzip.test.js": `${REQUIRING} test("reads", async () => expect(await count()).toBe(2));`,
  });
  expect(JSON.parse(node(folder, rootTool("jest/bin/jest.js"), "--json")).numPassedTests).toBe(1);
});

test("any other is read without loading the inflater", () => {
  const folder = newFolder({
    "hooks.mjs": `export const resolve = (name, context, next) =>
      name === "pako" ? Promise.reject(new Error("loaded")) : next(name, context);`,
    "main.mjs": `import { register } from "node:module";
      register("./hooks.mjs", import.meta.url);
      const { readCapture } = await import("bitwright/net"); ${COUNT}
      console.log(String(await count(Uint8Array.of(${[...FILE]}))), await count().catch(({ message }) => message));`,
  });
  expect(node(folder, "main.mjs")).toBe("2 loaded\n");
});

describeWithHeavyTools("in workerd", () => {
  test("a gzipped capture is read in a request", async () => {
    const worker = `${IMPORTING} export default { fetch: async () => Response.json(await count()) };`;
    expect(await askWorker(newFolder(), worker)).toBe(2);
  });
});

import { execFileSync } from "node:child_process";
import { bundle } from "./bundle";

/** Runs `actions` in a process of its own, and reports what the library tried to compile there. */
function observe(actions: string, { flags = [] as string[], before = "" } = {}) {
  const library = bundle(`
    import { configure, fromBytes, toBytes } from "bitwright";
    import { MonotoneVector, UnimodalVector } from "bitwright/vectors";
    const squares = Array.from({ length: 1280 }, (_, i) => i * i);
    const vectors = [MonotoneVector, UnimodalVector].map((Class) => Class.from(squares));
    function decode(end = squares.length) {
      for (const vector of vectors) {
        const target = new Uint32Array(end);
        vector.decodeInto(target, 0, end);
        if (String(target) !== String(squares.slice(0, end))) throw new Error("wrong items");
      }
    }
    ${actions};
    console.log(JSON.stringify(seen));`);
  const input = `
    ${before};
    const seen = { modules: 0, batches: 0, memory: 0, kernels: false };
    const watch = (holder, name, construct) => (holder[name] = new Proxy(holder[name], { construct }));
    watch(globalThis, "Function", (Real, args) => {
      const made = new Real(...args);
      seen.kernels ||= /unpack/.test(args);
      return made;
    });
    if (globalThis.WebAssembly) {
      watch(WebAssembly, "Module", (Real, args) => (seen.modules++, new Real(...args)));
      watch(WebAssembly, "Instance", (Real, args) => {
        const { exports } = new Real(...args);
        function decode(...args) {
          seen.batches++;
          seen.memory = exports.memory.buffer.byteLength;
          exports.decode(...args);
        }
        return { exports: { ...exports, decode } };
      });
    }
    ${library}`;
  return JSON.parse(execFileSync(process.execPath, flags, { input, encoding: "utf8", stdio: "pipe" }));
}

const NOTHING = { modules: 0, batches: 0, memory: 0, kernels: false };
const TWICE = "decode(); decode()";
const refusing = (name, error) => `WebAssembly.${name} = function () { throw new ${error}(); }`;

test.each([[[]], [["--disallow-code-generation-from-strings"]]])(
  "one module, with one page of memory, decodes in a runtime started with %j",
  (flags) => {
    expect(observe(TWICE, { flags })).toEqual({ modules: 1, batches: 4, memory: 65_536, kernels: false });
  },
);

test("a refused `new Function` leaves WebAssembly in use", () => {
  const flags = ["--disallow-code-generation-from-strings"];
  expect(observe(`vectors[0].get(0); ${TWICE}`, { flags })).toMatchObject({ modules: 1, batches: 4 });
});

test("no module is made to build, store or load a vector, or for a few items", () => {
  const actions =
    "fromBytes(MonotoneVector, toBytes(MonotoneVector, vectors[0])).value.get(500); decode(127)";
  expect(observe(actions).modules).toBe(0);
});

test("jit: false tries nothing", () => {
  expect(observe(`configure({ jit: false }); ${TWICE}`)).toEqual(NOTHING);
});

test("jit: false holds only until it is turned on again", () => {
  const actions = "for (const jit of [false, true, false, true]) configure({ jit }), decode()";
  expect(observe(actions)).toMatchObject({ modules: 1, batches: 4 });
});

test.each([
  ["is missing", { before: "delete globalThis.WebAssembly" }, 0],
  ["is turned off by --jitless", { flags: ["--jitless"] }, 0],
  ["has no SIMD, or is forbidden", { before: refusing("Module", "WebAssembly.CompileError") }, 1],
  ["gets no memory", { before: refusing("Instance", "RangeError") }, 1],
])("generated kernels take over where WebAssembly %s", (_, runtime, modules) => {
  expect(observe(TWICE, runtime)).toEqual({ ...NOTHING, modules, kernels: true });
});

test("the plain loop takes over where nothing may be compiled", () => {
  const before = refusing("Module", "WebAssembly.CompileError");
  const flags = ["--disallow-code-generation-from-strings"];
  expect(observe(TWICE, { before, flags })).toEqual({ ...NOTHING, modules: 1 });
});

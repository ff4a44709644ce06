import { EMITTING, esbuild, EXPERIMENTAL, newFixture, STANDARD, tsc } from "./compilers";
import { expectedReport } from "./expected";
import { describeWithHeavyTools, heavyTool, node, rootTool, writeFiles } from "./project";

const POLYFILLS = {
  "reflect-metadata": rootTool("reflect-metadata/Reflect.js"),
  "@abraham/reflection": heavyTool("@abraham/reflection/dist/index.js"),
  "core-js": heavyTool("core-js/proposals/reflect-metadata.js"),
};

const ORDERS = {
  "before the package": (polyfill) => [polyfill, "./report.js"],
  "after the package": (polyfill) => ["bitwright", polyfill, "./report.js"],
  "after the classes": (polyfill) => ["./report.js", polyfill],
};

const program = (imports) => `for (const each of ${JSON.stringify(imports)}) await import(each);
const own = {};
Reflect.defineMetadata("key", 7, own);
if (Reflect.getMetadata("key", own) !== 7) throw new Error("the program's own metadata is lost");
await import("./main.js");`;

describeWithHeavyTools("beside a polyfill of the program's", () => {
  describe.each([
    ["standard decorators", STANDARD],
    ["emitDecoratorMetadata", EMITTING],
  ])("%s", (_, options) => {
    let folder;
    beforeAll(() => tsc((folder = newFixture(options)), options));

    for (const [name, polyfill] of Object.entries(POLYFILLS)) {
      test.each(Object.keys(ORDERS))(`${name}, loaded %s`, (order) => {
        writeFiles(folder, { "program.js": program(ORDERS[order](polyfill)) });
        expect(JSON.parse(node(folder, "program.js"))).toEqual(
          expectedReport({ emitsTypes: options === EMITTING }),
        );
      });
    }
  });
});

describe("under --frozen-intrinsics", () => {
  test.each([
    ["esbuild, standard decorators", esbuild, STANDARD],
    ["tsc, experimental decorators", tsc, EXPERIMENTAL],
  ])("%s", (_, compile, options) => {
    const folder = newFixture(options);
    compile(folder, options);
    expect(JSON.parse(node(folder, "--frozen-intrinsics", "main.js"))).toEqual(expectedReport());
  });

  test("tsc's standard decorators say what they lack", () => {
    const folder = newFixture(STANDARD);
    tsc(folder, STANDARD);
    // Under that flag Node prints an uncaught error as `{}`.
    const program = 'import("./main.js").catch((error) => console.log(error.message))';
    expect(node(folder, "--frozen-intrinsics", "--eval", program)).toMatch(/leave Symbol unfrozen/);
  });
});

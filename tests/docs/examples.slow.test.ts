import { useFolder } from "../support/folders";
import { typeCheck } from "../support/type-check";
import { pageNames, programsOf, readPage } from "./pages";
import { bundle, run } from "./programs";

const documented = pageNames.flatMap((page) => programsOf(page, readPage(page)));

const fenced = (language, text) => `\`\`\`${language}\n${text}\n\`\`\`\n\n`;
const [illTyped, ...untrue] = programsOf(
  "docs/made-up.md",
  [
    fenced("ts", "const n: number = 'one';"),
    fenced("ts", "console.log(1); // => 2"),
    fenced("ts", "console.log(1); // => 2\nconsole.log(2); // => 1"),
    fenced("ts", "const n = 1; // => 1"),
    fenced("ts", "console.log(1);\nconsole.log(2);") + fenced("text", "1"),
    fenced("ts", "throw new Error();"),
  ].join(""),
);

const path = useFolder({ isShared: true });
let typeErrorsOf;

beforeAll(async () => {
  typeErrorsOf = typeCheck([...documented, illTyped]);
  // One program that cannot be built would stop the build of all the others.
  await bundle([...documented.filter((program) => !typeErrorsOf(program)), ...untrue], path());
}, 300_000);

for (const program of documented) {
  test(`${program.name} compiles, runs and prints what it says`, () => {
    expect(typeErrorsOf(program)).toBe("");
    const { documented, observed } = run(program, path());
    expect(observed).toEqual(documented);
  });
}

describe("the check itself", () => {
  test("finds a type error", () => {
    expect(typeErrorsOf(illTyped)).toMatch("TS2322");
  });

  test.each(untrue)("refuses $source", (program) => {
    const { documented, observed } = run(program, path());
    expect(observed).not.toEqual(documented);
  });
});

import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { root, useFolder } from "../support/folders";
import { COMMAND } from "../support/programs";

const path = useFolder();

const MODULE = `
  import { array, field, readAll, string, u8 } from ${JSON.stringify(`${root}/src/index.ts`)};
  export const Numbers = field(array(u8), readAll);
  export const few = { tcp: 1, type: field(array(u8), readAll), limits: { items: 2 } };
  export const Text = field(string(), readAll);`;

/** `source` is a line for the shell that prints the input. */
function runSmall(source, command, type) {
  writeFileSync(path("types.mts"), MODULE);
  const node = [
    process.execPath,
    "--max-old-space-size=256",
    ...COMMAND,
    command,
    path("types.mts"),
    type,
    "-",
  ];
  const { status, stderr } = spawnSync("sh", ["-c", `(${source}) | "$@" > /dev/null`, "sh", ...node], {
    cwd: root,
    encoding: "utf8",
  });
  return [status, stderr];
}

const zeros = (count) => `head -c ${count} /dev/zero`;
const endless = (start, repeated) => `printf '${start}'; yes '${repeated.repeat(1000)}' | tr -d '\\n'`;

test.each([
  ["16 MB of array(u8)", zeros(16e6), "decode", "Numbers", /items.*\(--limit items=N raises that\)\n$/],
  ["an endless JSON string", endless('"', "€"), "encode", "Text", /more than \d+ characters \(a larger heap/],
  ["an endless JSON array", endless("[", "{},"), "encode", "Numbers", /more than \d+ items \(a larger heap/],
])("under a heap of 256 MB, %s is refused by a limit", (_, source, command, type, message) => {
  expect(runSmall(source, command, type)).toEqual([1, expect.stringMatching(message)]);
});

test("a protocol keeps a limit of its own that is lower", () => {
  expect(runSmall(`echo '{"fromClient":true,"value":[1,2,3]}'`, "encode", "few")[1]).toMatch(
    /more than 2 items/,
  );
});

test("a million items are within it", () => {
  expect(runSmall(zeros(1e6), "decode", "Numbers")).toEqual([0, ""]);
});

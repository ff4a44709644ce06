import { spawnSync } from "node:child_process";
import { existsSync, statSync, writeFileSync } from "node:fs";
import { root, useFolder } from "../support/folders";
import { COMMAND } from "../support/programs";
import { describeIf } from "../support/shared";

const path = useFolder();

/** `line` is for the shell, with "$@" for the command. */
function runIn(line, ...args) {
  const env = { ...process.env, TSX_DISABLE_CACHE: line.includes("ulimit") ? "1" : "" };
  const all = ["-c", line, "sh", process.execPath, ...COMMAND, ...args];
  const { status, stderr } = spawnSync("sh", all, { cwd: root, env, encoding: "utf8" });
  return [status, stderr];
}

describeIf(existsSync("/dev/full"), "/dev/full", "output that cannot be written", () => {
  test.each(["decode", "encode", "explain"])("%s to a full disk fails, and says why", (command) => {
    expect(runIn('"$@" > /dev/full', command, "bitwright", "u8", "--hex", "31")).toEqual([
      1,
      "cannot write to standard output: no space left on device\n",
    ]);
  });

  test("so does a last write of which only a part fits", () => {
    writeFileSync(path("in.bin"), new Uint8Array(2000));
    const outcome = runIn(`ulimit -f 1; "$@" > ${path("out")}`, "decode", "bitwright", "u8", path("in.bin"));
    expect(outcome).toEqual([1, "cannot write to standard output: file too large\n"]);
    expect(statSync(path("out")).size).toBeGreaterThan(0);
  });
});

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { describeEngines } from "../support/engines";

describeEngines("large values", (engine) => {
  test("are done or refused under a 256 MB heap, and are not copied", () => {
    const args = ["--max-old-space-size=256", "--import", "tsx", join(__dirname, "large-cases.ts"), engine];
    const outcomes = Object.entries<{ result; megabytes }>(
      JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" })),
    );
    expect(Object.fromEntries(outcomes.map(([name, { result }]) => [name, result]))).toEqual({
      "numbers past the limit": "limit",
      "text past the longest string": "limit",
      "update() of a long run": 200e6,
      "update() of a run past the limit for outputs": 1200e6,
      "the same in a window": (200e6 + 13) * 8,
      "update() of a far target": 2 ** 28,
      "a run under @whileNext": 2e6,
      "a typed array up to the end": 2e6,
    });
    expect(outcomes.filter(([, { megabytes }]) => megabytes > 80)).toEqual([]);
  });
});

import { join } from "node:path";
import { run } from "../../support/programs";

// Time that grew faster than the input would take these far past the limit for a test.
test.each([
  ["a million SYNs", "syns", 1e6, { items: 1e6, lastWarning: "934464 connections that were dropped in all" }],
  [
    "a million lone fragments",
    "fragments",
    1e6,
    { items: 0, lastWarning: "1000000 packets whose fragments were left out in all" },
  ],
  [
    "a gap with a gigabyte behind it",
    "gap",
    700_000,
    { bytes: 700_000 * 1460, missing: 1460, lastWarning: "" },
  ],
  [
    "single bytes that come backwards",
    "backwards",
    130_000,
    { bytes: 130_000, missing: 129_999, lastWarning: "" },
  ],
])(
  "%s fit a heap of 256 MB",
  async (_, name, size, totals) => {
    const program = ["--max-old-space-size=256", "--import", "tsx", join(__dirname, "floods.ts")];
    const { stdout, stderr } = await run(process.execPath, ...program, name, size);
    expect(stderr).toBe("");
    expect(JSON.parse(stdout)).toMatchObject(totals);
  },
  120_000,
);

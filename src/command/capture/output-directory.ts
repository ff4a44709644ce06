import { type BigIntStats, statSync } from "node:fs";
import { join } from "node:path";
import type { Input } from "../input";
import { type Append, writeWhole } from "../output-file";
import { Problem } from "../problem";

/** The same for every name of one file, through links or letter case. None if there is no such file. */
function identify(stat: () => BigIntStats): string | undefined {
  try {
    const { dev, ino } = stat();
    return `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}

/** Where `--write` puts its files. It replaces neither an input nor what this run has written. */
export class OutputDirectory {
  /** What each file that must stay is, by its identity. */
  private readonly kept = new Map<string, string>();

  constructor(
    private readonly path: string,
    inputs: readonly Input[],
  ) {
    for (const input of inputs) this.keep(input.stat, `the input ${input.name}`);
  }

  async write(input: Input, produce: (append: Append) => Promise<void>): Promise<void> {
    const path = join(this.path, input.outputName);
    const stat = (): BigIntStats => statSync(path, { bigint: true });
    const occupant = this.kept.get(identify(stat)!);
    if (occupant) throw new Problem(`will not write ${path}, which is ${occupant}`);
    await writeWhole(path, produce);
    this.keep(stat, `the output of ${input.name}`);
  }

  private keep(stat: () => BigIntStats, role: string): void {
    const identity = identify(stat);
    if (identity) this.kept.set(identity, role);
  }
}

import { randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import { mkdir, open, rename } from "node:fs/promises";
import { dirname, join } from "node:path";
import { attempt } from "./problem";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export type Append = (bytes: Uint8Array) => Promise<void>;

/** Writes under a temporary name, so that `path` appears whole or not at all, whatever stops `produce`. */
export async function writeWhole(path: string, produce: (append: Append) => Promise<void>): Promise<void> {
  const step = <T>(action: () => Promise<T>): Promise<T> => attempt(`write ${path}`, action);
  const draft = join(dirname(path), `.${randomUUID()}.part`);
  const discard = (): void => rmSync(draft, { force: true });
  function interrupt(signal: NodeJS.Signals): void {
    discard();
    process.kill(process.pid, signal);
  }

  await step(() => mkdir(dirname(path), { recursive: true }));
  for (const signal of SIGNALS) process.once(signal, interrupt);
  try {
    const file = await step(() => open(draft, "wx"));
    try {
      await produce((bytes) => step(() => file.appendFile(bytes)));
    } finally {
      await step(() => file.close());
    }
    await step(() => rename(draft, path));
  } finally {
    discard();
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}

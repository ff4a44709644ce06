import { withOptions } from "../../src/command/messages/job";
import { type Arguments, parseArguments } from "../../src/command/values/arguments";
import { chunksOf } from "../support/bytes";

const FLAGS = ["ctx", "limit", "message", "html", "update", "to-hex", "no-check"] as const;

/** Runs a command in this process, on a type or a protocol. `input` is text, bytes or chunks; `onPrint` may wait, or say that the reader has gone. */
export async function runJob(
  command,
  type,
  input,
  { flags = [] as string[], chunkSize = Infinity, onPrint = (_output): unknown => true } = {},
) {
  const [printed, warnings, complaints]: [Buffer[], string[], string[]] = [[], [], []];
  const args = parseArguments(["module", "type", ...flags], FLAGS) as Arguments;
  const isWhole = typeof input === "string" || ArrayBuffer.isView(input);
  let error;
  await command({
    ...args,
    ...(typeof type === "function" ? { type } : { protocol: withOptions(type, args) }),
    title: "The title",
    chunks: isWhole ? chunksOf(Buffer.from(input as string), chunkSize) : input,
    async print(output) {
      if (!output.length) return true;
      printed.push(Buffer.from(output));
      return (await onPrint(output)) !== false;
    },
    warn: (message) => warnings.push(message),
    complain: (message) => complaints.push(message),
  }).catch((thrown) => (error = thrown));
  const bytes = Buffer.concat(printed);
  return {
    bytes,
    hex: bytes.toString("hex"),
    text: bytes.toString(),
    warnings,
    complaints,
    error,
    problem: error?.message,
  };
}

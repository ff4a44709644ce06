// The library's errors, as the command tells them.
import { BitwrightError } from "bitwright";
import { BadType, Problem } from "../problem";
import type { Settings } from "./arguments";
import { MORE_HEAP } from "./heap";

export const ONE_AFTER_ANOTHER = "; give the values one after another, as jq '.[]' does";

/** The library's error, if `action` throws one. */
export function refusalOf(action: () => unknown): BitwrightError | undefined {
  try {
    action();
  } catch (error) {
    if (error instanceof BitwrightError) return error;
    throw error;
  }
}

/**
 * The library advises by the public names of its functions and options, for which the command has flags. Its warnings
 * are bare text, so this goes by their words; `advice.test.ts` fails if one of them changes.
 */
export const inTermsOfFlags = (message: string): string =>
  message
    .replace(/\(limits\.(\w+)\)/, "(--limit $1=N raises that)")
    .replace("(maxFields)", MORE_HEAP)
    .replace("call update()", "pass --update")
    .replace(/give it in the option ctx.*/, "give it with --ctx JSON");

/** Why `decode` would refuse what `encode` has written, and what may mend that. */
export const reasonToRefuseOutput = (error: BitwrightError, { update }: Settings): string =>
  inTermsOfFlags(error.message) +
  (error.reason === "checksum" && !update ? "; pass --update to refresh it" : "");

/** The problem for an error of the library that arose at `place`. Any other error is left as it is. */
export function problemAt(place: string, error: unknown, mend = ""): unknown {
  // With the limits raised, a value can be too deep or too long for the runtime's JSON.
  if (error instanceof RangeError) return new Problem(`${place}: is too large for JSON (${error.message})`);
  if (!(error instanceof BitwrightError)) return error;
  const message = inTermsOfFlags(error.message) + mend;
  return error.kind === "definition" ? new BadType(message) : new Problem(`${place}: ${message}`);
}

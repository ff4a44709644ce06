import { entryOf } from "../records/metadata";
import type { TypeLike } from "../records/typing";
import { type Input, toSlice } from "../bits/bit-slice";
import type { ReadOptions } from "../engine/options";
import { type Plan, planOf } from "../engine/plan";
import { Refusal, sourceFor, walk } from "../engine/read";
import { BitwrightError } from "../errors";
import { show } from "../failure";
import { isBytes, isInstance } from "../values";
import { type ExplainedField, fieldsOf } from "./fields";
import { FINDINGS, type Findings } from "./findings";
import { printListing } from "./listing";
import { Recorder } from "./recorder";

/** What the bytes mean, field by field. It prints as a listing, through `String` or `console.log`. */
export interface Explanation {
  /** Every field and item that was read whole, in order, each before those inside it. */
  readonly fields: readonly ExplainedField[];
  /** Why reading stopped, if it did. */
  readonly error?: BitwrightError;
  /** The bits left after the value, which the listing's last line tells unless they are 0. @internal */
  readonly unreadBits: number;
  /** The listing. Long payloads and lists are shortened, and control characters are escaped. */
  toString(): string;
}

/** With this many, the listing, the page and `fields` still fit a heap of 256 MB. */
const MAX_FIELDS = 1_200_000;

function maxFieldsOf(given: unknown = MAX_FIELDS): number {
  if (typeof given === "number" && given >= 0) return given;
  throw new BitwrightError("invalid-value", `maxFields must be 0 or more, not ${show(given)}`);
}

/** The name of a type such as `oneOf` or `lazy` says nothing of what was read. */
function nameOfRoot({ type, name, codec }: Plan, value: unknown): string {
  if (codec.shape.is === "union" && isBytes(value)) return "bytes";
  return (entryOf(type) && isInstance(value) && Object.getPrototypeOf(value).constructor?.name) || name;
}

/**
 * Reads `input` as `fromBytes` would, and tells where each field lies and what it holds.
 * Bad input does not throw: the result has all that was read, and the error.
 *
 * @example `console.log(explain(Header, packet))`
 */
export function explain(
  type: TypeLike,
  input: Input,
  options?: ReadOptions & {
    /** The most fields, items, tags and prefixes to record. One more is a `limit` error. Default 1,200,000. */
    readonly maxFields?: number;
  },
): Explanation {
  const plan = planOf(type);
  const slice = toSlice(input);
  const source = sourceFor(slice, options);
  const start = source.position;
  const recorder = new Recorder(() => source.lsb === true, maxFieldsOf(options?.maxFields));
  source.trace = recorder;
  const outcome = walk(plan, source, options, undefined);
  const error = outcome instanceof Refusal ? outcome.toError() : undefined;
  const root = recorder.finish(outcome instanceof Refusal ? undefined : outcome, start, source.position);
  const findings: Findings = {
    name: nameOfRoot(plan, root.value),
    slice,
    root,
    rows: recorder.rows,
    error,
    stop: source.position,
    unread: error ? 0 : slice.end - source.usedEnd,
  };

  const toString = (): string => printListing(findings);
  const hidden = {
    [FINDINGS]: { value: findings },
    unreadBits: { value: findings.unread },
    toString: { value: toString },
    [Symbol.for("nodejs.util.inspect.custom")]: { value: toString },
  };
  let fields: ExplainedField[] | undefined;
  const shown: Partial<Explanation> = {
    // They take more memory than all else, and neither the listing nor the page needs them.
    get fields() {
      return (fields ??= fieldsOf(findings));
    },
    ...(error && { error }),
  };
  return Object.defineProperties(shown, hidden) as Explanation;
}

import { BitwrightError, type ErrorKind, type Reason } from "./errors";
import { builtinName, isBytes } from "./values";

const FAILURE = Symbol.for("bitwright.failure");

/**
 * An error on its way out of the walker. It is no `Error`, whose stack trace costs a hundred reads, because
 * `firstOf` and the stream decoder fail as a matter of course. It learns its path as it unwinds.
 */
export class Failure {
  /** Tells it from a value, also for another copy of the library. */
  get [FAILURE](): true {
    return true;
  }

  /** The path, innermost key first. */
  readonly keys: (string | number)[] = [];
  /** The position of the field that failed; the innermost field that it passes sets it. */
  position: number | undefined = undefined;
  needBits: number | undefined = undefined;
  cause: unknown = undefined;
  /** Set where `update()`, which leaves bad values for `toBytes` to refuse, must not pass over this one. */
  fatal = false;
  /** What `update()` would do about it. It is told only if that has anything to change. */
  advice = "";
  /** What else may help. */
  note = "";
  /** Whether it lies in a value that the `write` of a `map` or a `custom` type gave. */
  isConverted = false;

  constructor(
    readonly kind: ErrorKind,
    readonly message: string,
    readonly reason?: Reason,
  ) {}

  /** The error for the caller. `origin` is the position that offsets count from. */
  toError(root: string, origin: number): BitwrightError {
    const path = formatPath(this.keys.toReversed());
    const bitOffset = (this.position ?? origin) - origin;
    const mends = (this.note && `; ${this.note}`) + (this.advice && `; ${this.advice}`);
    const message = `${subjectOf(root, path)} at ${formatOffset(bitOffset)}: ${this.message}${mends}`;
    return new BitwrightError(this.kind, message, {
      path,
      bitOffset,
      needBits: this.needBits,
      cause: this.cause,
      reason: this.reason,
    });
  }
}

export function isFailure(thrown: unknown): thrown is Failure {
  return typeof thrown === "object" && thrown !== null && (thrown as Failure)[FAILURE] === true;
}

/** Whether a failure is more than one type's refusal, so that `firstOf` does not go on to the next. */
export const endsSearch = ({ kind, fatal }: Failure): boolean =>
  kind === "limit" || kind === "definition" || fatal;

/**
 * Notes that `thrown` passed through the field `key`, which began at `position`.
 * Anything but a failure came from a callback, and becomes the cause of a failure of `kind`.
 */
export function locate(thrown: unknown, kind: ErrorKind, position: number, key?: string | number): Failure {
  const failure = isFailure(thrown) ? thrown : fromCallback(thrown, kind);
  failure.position ??= position;
  if (key !== undefined) failure.keys.push(key);
  return failure;
}

function fromCallback(thrown: unknown, kind: ErrorKind): Failure {
  const whole = String((thrown as Error | undefined)?.message ?? show(thrown));
  // Callbacks that call the library nest their messages.
  const text = whole.length > 500 ? `…${whole.slice(-500)}` : whole;
  // Only a depth limit raised beyond what the runtime's stack holds, or a runaway callback, gets here.
  // Compiling a regular expression with the stack that full would end the process.
  if (text.includes("call stack size") || text.includes("too much recursion"))
    return new Failure("limit", "nested too deeply for the stack");
  const isTooLarge = /^(Invalid string length|Cannot create a string|(Map|Set) maximum)/;
  if (isTooLarge.test(text)) return Object.assign(tooLarge(), { cause: thrown });
  // A callback's own `incomplete` is about other bytes than ours: more input would not help.
  const keepsKind =
    thrown instanceof BitwrightError && ["limit", "definition", "assertion"].includes(thrown.kind);
  const failure = new Failure(
    keepsKind ? thrown.kind : kind,
    escapeControls(text),
    (thrown as BitwrightError)?.reason,
  );
  failure.cause = thrown;
  return failure;
}

export const tooLarge = (): Failure => new Failure("limit", "is larger than the runtime can hold");

export function invalid(message: string, advice = ""): Failure {
  const failure = new Failure("invalid-value", message);
  failure.advice = advice;
  return failure;
}

export const malformed = (message: string, reason?: Reason): Failure => new Failure("parse", message, reason);

/** The failure for a value of the wrong type, or none. */
export const unexpected = (expected: string, value: unknown): Failure =>
  invalid(`expected ${expected}, but ${value === undefined ? "the value is missing" : `got ${show(value)}`}`);

export function formatPath(keys: readonly (string | number)[]): string {
  let path = "";
  for (let i = 0; i < keys.length; i++)
    path += typeof keys[i] === "number" ? `[${keys[i]}]` : i ? `.${keys[i]}` : keys[i];
  return path;
}

export const subjectOf = (root: string, path: string): string =>
  root + (root && path && path[0] !== "[" ? "." : "") + path;

export function formatOffset(bits: number): string {
  return `byte ${Math.floor(bits / 8)}${bits % 8 ? `, bit ${bits % 8}` : ""}`;
}

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

export const formatSize = (bits: number): string =>
  bits % 8 ? plural(bits, "bit") : plural(bits / 8, "byte");

export function hex(bytes: ArrayLike<number>): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(" ");
}

/** Escapes everything that could steer a terminal or a log. */
export function escapeControls(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (char) => `\\u{${char.codePointAt(0)!.toString(16)}}`);
}

const quote = (text: string): string => escapeControls(JSON.stringify(text));

/** A short, safe rendering of any value for a message. */
export function show(value: unknown): string {
  if (typeof value === "string") return quote(value.slice(0, 40)) + (value.length > 40 ? "…" : "");
  if (typeof value === "bigint") return BigInt.asIntN(257, value) === value ? `${value}n` : "a huge bigint";
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (isBytes(value)) return `[${hex(value.subarray(0, 16))}${value.length > 16 ? " …" : ""}]`;
  if (builtinName(value) === "Date") return (value as Date).toJSON() ?? "an invalid date";
  const name = Object.getPrototypeOf(value)?.constructor?.name || "Object";
  return `${/^[AEIO]/.test(name) ? "an" : "a"} ${name}`;
}

/** The failure for a wrong declaration. The message says how to mend it. */
export const misdefined = (message: string, reason?: Reason): Failure =>
  new Failure("definition", message, reason);

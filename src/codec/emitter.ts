import type { Style } from "../bits/access";
import type { Codec, Field } from "./codec";

/** The struct whose fields are being emitted. */
export interface EmitScope {
  /** The variable that holds the struct, with every earlier field set, for a callback to look at. */
  self(): string;
  /** An expression for an earlier field. */
  field(name: string): string;
  /** While mending: the variable that holds the struct, for code that answers itself for what it sees there. */
  readonly unwatched?: string;
  /** While mending: sets an earlier field, for the struct to patch. Returns false if the walker's code has to. */
  claim?(field: Field, value: string): boolean;
}

/** One arm of a branch. The last may have no condition; if it has one and none holds, the code fails. */
export interface Arm {
  readonly when?: string;
  emit(): void;
}

/**
 * What a codec writes its generated form with. In that code `b` is the bytes, `p` the index of the current byte and
 * `e` the end. The bit within that byte is mostly known while emitting, so runs of fixed fields become shifts and masks
 * under one bounds check. After a size that depends on the data it drifts: it is then a variable.
 */
export interface Emitter {
  /** The bit within the current byte, unless it drifts. */
  readonly phase: number | undefined;
  /** Whether the position and the end are known to lie on byte boundaries, so that `p` and `e` may be used. */
  readonly isAtByte: boolean;
  readonly scope: EmitScope;
  /** The variable that holds the context. */
  readonly ctx: string;
  line(code: string): void;
  /** Keeps a place for a line that is not known yet. */
  placeholder(): (code: string) => void;
  /** Declares a variable. */
  local(initial?: string): string;
  /** The only way for a name or a value from a declaration to enter the code. */
  constant(value: unknown): string;
  /** An expression that calls `fn`. */
  call(fn: unknown, ...args: string[]): string;
  /** An expression that calls `fn` with `args`, the struct and the context. */
  callback(fn: unknown, ...args: string[]): string;
  /** An expression for whether `value` is an instance of that very class. */
  isInstance(value: string, prototype: object): string;
  /** Fails unless `condition` holds. The walker must fail then too, as `firstOf` goes on to its next type. */
  require(condition: string): void;
  /** Leaves the value to the walker unless `condition` holds. */
  assume(condition: string): void;
  /** Gives up on this codec, whose walker code is then called instead. */
  decline(reason: string): never;
  /** Runs `emit`. If it declines, takes back what it emitted and returns nothing; `isForWalker` notes the reason. */
  attempt<T>(emit: () => T, isForWalker: boolean): { result: T } | undefined;
  /** The variable that holds the walker's `Reading` or `Writing`. Its position is not kept up to date. */
  cursor(): string;
  /** The same, after telling it the position and what encloses it. */
  syncCursor(): string;
  /** Takes the position from the cursor, where a call has left it on a byte boundary. */
  resumeAtByte(): void;
  /** The same, at any bit. */
  resumeAnywhere(): void;
  /** Says that the position is on a byte boundary, which ends a drift. */
  assumeAtByte(): void;
  /** An expression for the position in bits. */
  position(): string;
  /** Brings `p` up to date, and declines unless `isAtByte`. */
  atByte(): void;
  /** Brings `p` up to date, and makes sure that `count` bytes from there can be read or written. */
  requireBytes(count: string): void;
  /** Moves over a number of bits, or whole bytes, that varies. Returns a variable with the position before. */
  span(count: string, unit: 1 | 8, lsb: boolean): string;
  /** An expression for the bits since the start of the struct. */
  structOffset(): string;
  /** Says that those are now whole bytes, which may end a drift. */
  alignedWithStruct(): void;
  /** Returns a function that emits a return to this position. */
  mark(): () => void;
  branch(arms: readonly Arm[]): void;
  /** Emits arms of which the first that does not fail counts. The code fails if they all do, or if one does and `isSole`. */
  firstOf(arms: readonly Arm[], isSole?: string): void;
  /** `checked` says that the bounds of the body's fixed fields are known to hold. The body may be emitted twice. */
  loop(header: string, body: () => void, checked?: boolean): void;
  /** Leaves the innermost loop if `condition` holds. */
  breakIf(condition: string): void;
  /** An expression for the levels of nesting here. */
  depthHere(): string;
  /** Emits `body` inside an `@origin`. */
  inRegion<T>(body: () => T): T;
  /** A variable that holds `expression`, which is worked out once at the start of the function or the `@origin`. */
  perRegion(expression: string): string;
  withContext<T>(ctx: string, body: () => T): T;
  /** Emits a struct in line, or else a call of its own function if this one has grown too long. */
  inStruct(codec: Codec, operand: string | undefined, body: () => string): string;
  withScope<T>(scope: EmitScope, body: () => T): T;
  /**
   * Emits a call of the function that `codec` has, and returns the value. What is no struct is told the struct around
   * it, and counts as `levels` of nesting.
   */
  invoke(codec: Codec, operand: string | undefined, as: "struct" | { readonly levels: number }): string;
}

export interface ReadEmitter extends Emitter {
  /** Whether the code fills existing objects. */
  readonly reusing: boolean;
  read(codec: Codec, into?: string): string;
  /** An expression for the next `width` bits, 32 at most, as a 32-bit integer that may be negative. */
  bits(width: number, style: Style): string;
  /** An expression for the next `NEAR_BITS` bits, without moving or a look at the end: the first is its highest, or its lowest. */
  peek(lsb: boolean): string;
  /** An expression for an instance that has no fields yet, and room for those named. */
  blank(prototype: object, names: readonly string[]): string;
  /** An expression for a view on the `length` bytes from the byte `start`. */
  view(start: string, length: string): string;
  skip(bits: number, lsb: boolean): void;
  /** An expression for the end in bits. */
  end(): string;
  /** An expression for whether a window gives that end. */
  windowed(): string;
  /** Fails for want of input unless `condition` holds, where the walker would have read up to the end. */
  requireInput(condition: string): void;
  /** Emits `body` with the end `length` units of 1 or 8 bits from here, and fails unless it gets there. */
  window<T>(length: string, unit: number, body: () => T): T;
  /** Emits `body` at another byte and with another end, and comes back. */
  elsewhere<T>(place: { byte: string; endByte: string; windowed: string }, body: () => T): T;
  /** Leaves the value to the walker in a stream that has not ended, unless a window gives the end. */
  requireEnd(): void;
}

/** What a write is for: bytes, the same under `keepGaps`, `bitSize` or `update()`. */
export type Purpose = "write" | "keep" | "measure" | "mend";

export interface WriteEmitter extends Emitter {
  readonly purpose: Purpose;
  /** As `Writing.draft`. */
  readonly isDraft: boolean;
  write(codec: Codec, value: string): void;
  /** Emits a call of the walker's code for `codec`. */
  walk(codec: Codec, value: string): void;
  /** Writes the low `width` bits, 32 at most, of a variable. */
  bits(width: number, style: Style, value: string): void;
  /** The same for a width in a variable, `NEAR_BITS` at most, in the order of the stream. */
  nearBits(width: string, lsb: boolean, value: string): void;
  /** Writes the byte `fill` over and over, as `Sink.fill` does. */
  fill(bits: number, lsb: boolean, fill?: number): void;
  /** Says that the last `bits` bits, which were filled, are a gap that `keepGaps` keeps. */
  keepGap(bits: string, lsb: boolean, fill: number): void;
  /** As `Writing.promiseEnd`. */
  promiseEnd(): void;
  /**
   * Emits `body` as the contents of a window, which keeps the promises that are made in it. Returns an expression for
   * whether its bits would be the same at another byte.
   */
  window(body: () => void): string;
  /** Emits `body` for the `Target` in that variable. Returns the statements that take its struct, context and depth. */
  asTarget(target: string, body: () => void): { surroundings: string; mayJump: boolean };
  /** Notes that the code must not write straight into the caller's buffer. */
  needsScratch(reason: "overreaches" | "copies views"): void;
}

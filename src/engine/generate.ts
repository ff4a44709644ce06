import { byteIndex } from "../bits/access";
import type { Codec } from "../codec/codec";
import type { Bet, Emitter, HandOver, Setting } from "../emit/emitter";
import { ReadEmitter } from "../emit/read-emitter";
import { type Purpose, PURPOSES } from "../emit/scope";
import { WriteEmitter } from "../emit/write-emitter";
import { DEFAULT_LIMITS } from "../limits";
import type { Reading } from "../state/reading";
import { FAILED } from "../state/shortcut";
import type { Writing } from "../state/writing";
import type { Self } from "../values";
import { blankOf } from "./blank";
import { compile } from "./compile";

/** What a generated reader returns where it cannot tell whether the walker would fail. */
export const UNSURE: unique symbol = Symbol.for("bitwright.unsure");

/** A function that is specialised for one codec, one mode and one starting bit. It handles valid input only. */
export interface Generated {
  /** Leaves the position in `cursor`. `operand` is the value to write, or to read into. */
  run(
    bytes: Uint8Array,
    start: number,
    end: number,
    ctx: object,
    cursor: object,
    operand: unknown,
    self: Self,
  ): unknown;
  /** The levels of structs in it, which it does not count as it runs. */
  readonly depth: number;
  /** Whether it can run under the default limits without a cursor of its own. */
  readonly standsAlone: boolean;
  /** Why it calls the walker, for each place where it does. */
  readonly declined: readonly string[];
  readonly handOvers: readonly HandOver[];
  readonly bets: ReadonlySet<Bet>;
  /** The same function for values that lose that bet. */
  without(bet: Bet): Generated | null;
}

/** Stands for a phase where the end, too, may be any bit. */
export const ANY_PHASE = 8;

/** The kinds of function, as offsets into `Codec.generated`, which has one of each for every phase. */
export const Mode = {
  read: 0,
  readInto: 9,
  write: 18,
  keep: 27,
  measure: 36,
  mend: 45,
  settle: 54,
  build: 63,
} as const;
export type Mode = (typeof Mode)[keyof typeof Mode];

/** By mode: what the functions for other bits need not bet on. */
const lostBets = new WeakMap<Codec, Record<number, readonly Bet[]>>();

export const standsAlone = (code: Emitter): boolean => !code.usesCursor && code.depth <= DEFAULT_LIMITS.depth;

/** Makes the function that `header` begins. The others are in scope in it. */
export function finish<F>(
  code: Emitter,
  header: string,
  others: object,
  opening = "",
  closing = "",
): F | undefined {
  // The parentheses have the runtime compile it at once, and not parse it twice.
  return compile<F>(
    { ...code.bindings, FAILED, UNSURE, ...others },
    `return (${header} {\n${opening}${code.text()}\n${closing}});`,
  );
}

export function emitReader(codec: Codec, setting: Setting, reusing: boolean): Emitter | undefined {
  const code = new ReadEmitter({ runNested: readNested, blankOf, ...setting }, reusing);
  const emit = (): void => {
    const reached = code.guarded(() => {
      const value = codec.emitRead!(code, reusing ? "operand" : undefined);
      code.line(`c.position = ${code.conclude()}; return ${value};`);
    });
    code.line(`c.position = ${reached}; return FAILED;`);
  };
  return codec.emitRead && code.whole(emit) ? code : undefined;
}

export function emitWriter(codec: Codec, setting: Setting, purpose: Purpose): Emitter | undefined {
  const code = new WriteEmitter({ ...setting, runNested: writeNested }, purpose, true);
  const emit = (): void => {
    codec.emitWrite!(code, "operand");
    code.line(`c.position = ${code.conclude()}; return true;`);
  };
  return codec.emitWrite && code.whole(emit) ? code : undefined;
}

function generate(
  codec: Codec,
  mode: Mode,
  phase: number,
  lost = lostBets.get(codec)?.[mode] ?? [],
  more?: Partial<Setting>,
): Generated | null {
  const setting = { phase: phase === ANY_PHASE ? undefined : phase, lost, ...more };
  const code =
    mode < Mode.write
      ? emitReader(codec, setting, mode === Mode.readInto)
      : emitWriter(codec, setting, PURPOSES[(mode - Mode.write) / 9]);
  const others: { [bet in Bet]?: Generated | null } = {};
  const without = (bet: Bet): Generated | null =>
    (others[bet] ??= generate(codec, mode, phase, [...lost, bet]));
  function loseBet(bet: Bet): unknown {
    for (let slot: number = mode; slot <= mode + ANY_PHASE; slot++) {
      const made = codec.generated[slot] as Generated | null | undefined;
      if (made?.bets.has(bet)) codec.generated[slot] = made.without(bet);
    }
    lostBets.set(codec, { ...lostBets.get(codec), [mode]: [...lost, bet] });
    return mode < Mode.write ? UNSURE : FAILED;
  }
  const run =
    code && finish<Generated["run"]>(code, "function generated(b, p, e, ctx, c, operand, self)", { loseBet });
  if (!run) return null;
  const { depth, declined, handOvers, bets } = code;
  return { run, depth, standsAlone: standsAlone(code), declined, handOvers, bets, without };
}

/** The generated function for `codec`, made at first use, or none if the walker has to do the work. */
export function generatedFor(
  codec: Codec,
  mode: Mode,
  phase: number,
  more?: Partial<Setting>,
): Generated | null {
  const found = codec.generated[mode + phase] as Generated | null | undefined;
  return found === undefined
    ? (codec.generated[mode + phase] = generate(codec, mode, phase, undefined, more))
    : found;
}

export function readerFor(codec: Codec, { reusing, position, end }: Reading): Generated | null {
  return generatedFor(codec, reusing ? Mode.readInto : Mode.read, end & 7 ? ANY_PHASE : position & 7);
}

export function writerFor(codec: Codec, { mender, draft, gaps, position }: Writing): Generated | null {
  if (mender) return generatedFor(codec, draft ? Mode.mend : Mode.settle, position & 7);
  return generatedFor(codec, draft ? Mode.measure : gaps ? Mode.keep : Mode.write, position & 7);
}

/** Reads from the source's position. Returns the value, `FAILED` or `UNSURE`, and leaves the nesting in disorder. */
export function readNested(codec: Codec, source: Reading, into: unknown, self: Self, ctx: object): unknown {
  const generated = readerFor(codec, source);
  if (generated === null) return codec.read(source, self, ctx, into);
  if (source.depth + generated.depth > source.limits.depth) return UNSURE;
  return generated.run(
    source.bytes,
    byteIndex(source.position),
    byteIndex(source.end),
    ctx,
    source,
    into,
    self,
  );
}

/** Writes from the sink's position. Returns true or `FAILED`, and leaves the nesting in disorder. */
export function writeNested(codec: Codec, sink: Writing, value: unknown, self: Self, ctx: object): unknown {
  const generated = writerFor(codec, sink);
  if (generated === null) return codec.write(sink, value, self, ctx) ?? true;
  if (sink.depth + generated.depth > sink.limits.depth) return FAILED;
  return generated.run(sink.bytes, byteIndex(sink.position), sink.room, ctx, sink, value, self);
}

import type { Size } from "../bits/size";
import { NOTHING } from "../values";
import { PositionedScript, type Run } from "./positions";
import type { Arm, EmitScope } from "./scope";

class Declined {
  constructor(readonly reason: string) {}
}

class NeedsCursor {}

// The runtime does not optimise a function that is too long. So a struct gets a function of its own if its code is
// large, or if the function that it would be in line in is. Both are in characters.
const MOST_STRUCT_LENGTH = 8000;
const MOST_FUNCTION_LENGTH = 16_000;

/** What code may count on after a call: that the bit within a byte is unchanged, or that there was no seek in a window, or since a field that is written late. */
export type Bet = "phase" | "seeks" | "patches";

/** What the function being made is like. */
export interface Setting {
  /** The bit within the first byte. Without one, that and the end may be any bit. */
  readonly phase: number | undefined;
  /** Whether `p` is known to start at 0. */
  readonly isAtZero?: boolean;
  /** Set for a function that others call: runs another codec's function from the cursor's position. */
  readonly runNested?: unknown;
  /** For a reader: makes a constructor of instances that have no fields yet, and room for those named. */
  readonly blankOf?: (prototype: object, names: readonly string[]) => unknown;
  /** The bets that an earlier form of this function lost. */
  readonly lost?: readonly Bet[];
  /** For code that stands alone: the statement that leaves the value to the walker, if that is no `return`. */
  readonly leave?: string;
  /** Whether it is of no use if it needs a cursor. */
  readonly mustStandAlone?: boolean;
  /** For code that mends: the class that keeps the fields of a struct, if they are not to stay in its object. */
  readonly Scope?: unknown;
}

/** What is no struct is told the struct around it, and counts as `levels` of nesting. */
export type Callee = "struct" | "walker" | { readonly levels: number };

/** A place where the code calls the generated function of another codec, or its walker. */
export interface HandOver {
  readonly codec: Size;
  readonly isToWalker: boolean;
  readonly phase: number | undefined;
  /** Whether the end may be any bit there. */
  readonly hasBitEnd: boolean;
}

interface StructStart {
  /** An expression for the position. */
  position(): string;
  readonly phase: number | undefined;
  /** How many times it has been asked for something that depends on it. */
  uses: number;
}

/** What encloses the code being emitted. */
export interface Nesting {
  readonly scope: EmitScope;
  readonly ctx: string;
  readonly depth: number;
  readonly structStart: StructStart;
  /** Whether the bounds of fixed-size fields are known to hold. */
  readonly checked: boolean;
  /** An expression for whether a window gives the end. */
  readonly windowed: string;
  /** The variable that holds the end, where that may be any bit. */
  readonly bitEnd: string | undefined;
  /** The name of the block that a failure leaves, if it does not leave the function. */
  readonly attempt: string | undefined;
  /** The variables that are declared at the start of the function or the `@origin`, by their expressions. */
  readonly hoisted: { readonly names: Map<string, string>; fill(code: string): void };
  /** The state at the head of the innermost loop. */
  readonly loopHead: Run | undefined;
  /** The length of the function from which no more structs are put in line. */
  readonly mostLength: number;
}

/**
 * What a codec writes its generated form with. In that code `b` is the bytes, `p` the index of the current byte and
 * `e` the end. The bit within that byte is mostly known while emitting, so runs of fixed fields become shifts and masks
 * under one bounds check. After a size that depends on the data it drifts: it is then a variable.
 */
export abstract class Emitter extends PositionedScript {
  /** The most levels of structs that are emitted in line. */
  depth = 0;
  /** Whether the code needs a cursor of its own, and cannot do with one that is shared between calls. */
  usesCursor = false;
  /** Why the walker's code is called, for each place where it is. */
  readonly declined: string[] = [];
  readonly handOvers: HandOver[] = [];
  readonly bets = new Set<Bet>();
  nesting: Nesting;
  /** Counts the places where the cursor's state may change, beyond its position. */
  calls = 0;
  private hasStruct = false;
  /** The structs that it has found to be large. Other functions do not go by it, as a text must not depend on what was made before. */
  private readonly large = new Set<Size>();

  constructor(readonly setting: Setting) {
    super(setting.phase, setting.isAtZero === true);
    const position = (): string => {
      this.cursor();
      return "structStart";
    };
    this.nesting = {
      scope: { self: () => "self", field: (name) => `self[${this.constant(name)}]` },
      ctx: "ctx",
      depth: 0,
      structStart: { position, phase: undefined, uses: 0 },
      checked: false,
      windowed: "windowed",
      bitEnd: setting.phase === undefined ? "z" : undefined,
      attempt: undefined,
      hoisted: { names: new Map(), fill: this.placeholder() },
      loopHead: undefined,
      mostLength: MOST_FUNCTION_LENGTH,
    };
  }

  /** Brings `p` up to date, and makes sure that `count` bytes from there can be read or written. */
  abstract requireBytes(count: string): void;
  /** Leaves the value to the walker unless `condition` holds. */
  abstract assume(condition: string): void;
  /** Emits a call of the function that `codec` has, and returns the value. */
  abstract invoke(codec: Size, operand: string | undefined, as: Callee): string;

  /** An expression for how far an attempt got that has thrown. It throws on, unless the walker would fail there too. */
  abstract caught(reached: string): string;

  /** Whether the position and the end are known to lie on byte boundaries, so that `p` and `e` may be used. */
  get isAtByte(): boolean {
    return this.phase === 0 && this.nesting.bitEnd === undefined;
  }

  get scope(): EmitScope {
    return this.nesting.scope;
  }

  /** The variable that holds the context. */
  get ctx(): string {
    return this.nesting.ctx;
  }

  /** Emits the end of a good run, and returns the position that it ends at. */
  conclude(): string {
    this.settle();
    this.line(this.storeOrder());
    return this.position();
  }

  /** The finished statements. */
  text(): string {
    const cursorState = this.usesCursor ? "let { depth, structStart } = c;" : "";
    return [this.positionPrologue(this.setting.runNested !== undefined) + cursorState, ...this.lines]
      .filter(Boolean)
      .join("\n");
  }

  /** An expression that calls `fn` with `args`, the struct and the context. */
  callback(fn: unknown, ...args: string[]): string {
    return this.call(fn, ...args, this.scope.self(), this.ctx);
  }

  require(condition: string): void {
    this.line(`if (!(${condition})) ${this.failure(this.position())}`);
  }

  /** Gives up on this codec, whose walker code is then called instead. */
  decline(reason: string): never {
    throw new Declined(reason);
  }

  /** The variable that holds the walker's `Reading` or `Writing`. Its position is not kept up to date. */
  cursor(): string {
    if (this.setting.mustStandAlone) throw new NeedsCursor();
    this.usesCursor = true;
    return "c";
  }

  /** The same, after telling it the position and what encloses it. */
  syncCursor(levels = 0): string {
    this.settle();
    this.calls++;
    const { depth, structStart } = this.nesting;
    this.line(`c.position = ${this.position()}; c.depth = depth + ${depth + levels}; ${this.storeOrder()}`);
    this.line(`c.structStart = ${structStart.position()};`);
    return this.cursor();
  }

  /** Brings `p` up to date, and declines unless `isAtByte`. */
  atByte(): void {
    if (!this.isAtByte) this.decline("it does not lie on a byte boundary");
    this.settle();
  }

  branch(arms: readonly Arm[]): void {
    this.settle();
    const { run } = this;
    const before = { ...run };
    const otherwise = this.failure(this.position());
    const exits = arms.map(({ when, emit }, i) => {
      this.line(`${i ? "} else " : ""}${when === undefined ? "" : `if (${when}) `}{`);
      this.startFrom(before);
      emit();
      return this.exit();
    });
    this.line(arms.at(-1)!.when === undefined ? "}" : `} else ${otherwise}`);
    this.join(exits);
  }

  withContext<T>(ctx: string, body: () => T): T {
    return this.within({ ctx }, body);
  }

  withScope<T>(scope: EmitScope, body: () => T): T {
    return this.within({ scope }, body);
  }

  /** Emits a struct in line, or else a call of its own function if this one has grown too long. */
  inStruct(codec: Size, operand: string | undefined, body: () => string): string {
    const [before, { mostLength }] = [this.length, this.nesting];
    const inLine = (): string => {
      const depth = this.nesting.depth + 1;
      this.depth = Math.max(this.depth, depth);
      return this.within({ depth, structStart: this.startHere() }, body);
    };
    // The outermost struct may be the very one that this function is for.
    if (!this.hasStruct) {
      this.hasStruct = true;
      return inLine();
    }
    const ifSmall = (): string => {
      // Past that length the attempt is lost, and the structs in it need not be looked at.
      const result = this.within({ mostLength: Math.min(mostLength, before + MOST_STRUCT_LENGTH) }, inLine);
      if (this.length - before <= MOST_STRUCT_LENGTH) return result;
      this.large.add(codec);
      return this.decline("it is large");
    };
    const emitted = this.large.has(codec) || before > mostLength ? undefined : this.attempt(ifSmall, false);
    return emitted ? emitted.result : this.invoke(codec, operand, "struct");
  }

  /** Emits the whole function, and returns whether there is one. */
  whole(emit: () => void): boolean {
    try {
      return this.attempt(emit) !== undefined;
    } catch (thrown) {
      if (thrown instanceof NeedsCursor) return false;
      throw thrown;
    }
  }

  /** Runs `emit`. If it declines, takes back what it emitted and returns nothing. */
  attempt<T>(emit: () => T, isForWalker = true): { result: T } | undefined {
    const { nesting, length: characters, lines, declined, handOvers } = this;
    const run = { ...this.run };
    const [length, stored, reasons, called] = [
      lines.length,
      run.stores.length,
      declined.length,
      handOvers.length,
    ];
    const check = lines[run.checkLine ?? length];
    try {
      return { result: emit() };
    } catch (thrown) {
      if (!(thrown instanceof Declined)) throw thrown;
      lines.length = length;
      this.length = characters;
      if (run.checkLine !== undefined) lines[run.checkLine] = check;
      run.stores.length = stored;
      declined.length = reasons;
      handOvers.length = called;
      if (isForWalker) declined.push(thrown.reason);
      this.run = run;
      this.nesting = nesting;
      return undefined;
    }
  }

  /** Emits `body`, which must not run on past its end. What follows runs if it fails. Returns how far it got then. */
  guarded(body: () => void): string {
    const [attempt, { longestRun }] = [this.variable(), this];
    this.longestRun = 0;
    this.line(`let ${attempt}_reached; ${attempt}: { ${attempt}_short: { try {`);
    this.within({ attempt }, body);
    this.line(
      `} catch (thrown) { ${attempt}_reached = ${this.caught(`p * 8 + ${this.longestRun + 7}`)}; break ${attempt}; } }`,
    );
    this.afterShortage();
    this.line("}");
    this.longestRun = Math.max(this.longestRun, longestRun);
    return `${attempt}_reached`;
  }

  /** Emits what follows an attempt that failed for want of input. */
  afterShortage(): void {}

  /** As `mark`, for a failure, which may leave the end anywhere. */
  abstract markWithEnd(): () => void;

  /** The statement that fails, where the walker would have got no further than `reached`. */
  failure(reached: string, isShort = false): string {
    const { attempt } = this.nesting;
    return attempt
      ? `{ ${attempt}_reached = ${reached}; break ${attempt}${isShort ? "_short" : ""}; }`
      : (this.setting.leave ?? "return FAILED;");
  }

  /** Leaves this value to the walker unless `condition` holds, and has the function made anew without that bet. */
  bet(bet: Bet, condition: string): void {
    this.bets.add(bet);
    this.line(`if (!(${condition})) return loseBet("${bet}");`);
  }

  within<T>(changes: Partial<Nesting>, body: () => T): T {
    const outer = this.nesting;
    this.nesting = { ...outer, ...changes };
    const result = body();
    this.nesting = outer;
    return result;
  }

  /** Hands the position over for a call that reads or writes `codec`, and takes it back. `emitCall` is given `self`. */
  handOver(codec: Size, as: Callee, emitCall: (self: string) => void): void {
    if (as !== "struct") this.nesting.structStart.uses++;
    this.syncCursor(typeof as === "string" ? 0 : as.levels);
    const { phase } = this;
    this.handOvers.push({
      codec,
      isToWalker: as === "walker",
      phase,
      hasBitEnd: this.nesting.bitEnd !== undefined,
    });
    emitCall(as === "struct" ? this.constant(NOTHING) : this.scope.self());
    // Most things of unknown size are whole bytes.
    const bets = !codec.fixed && phase !== undefined && !this.setting.lost?.includes("phase");
    if (bets) this.bet("phase", `(c.position & 7) === ${phase}`);
    this.resume(bets ? phase : codec.fixed && phase !== undefined ? (phase + codec.minBits) & 7 : undefined);
  }

  /** Takes the position back from the cursor. */
  resume(phase: number | undefined): void {
    this.driftTo("c.position", phase);
    this.loadOrder();
  }

  private startHere(): StructStart {
    const fill = this.placeholder();
    const name = this.variable();
    const declaration = `const ${name} = ${this.position()};`;
    const position = (): string => {
      fill(declaration);
      return name;
    };
    return { position, phase: this.phase, uses: 0 };
  }
}

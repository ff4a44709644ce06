import { type Codec, NOTHING } from "../../codec/codec";
import type { Arm, Emitter, EmitScope } from "../../codec/emitter";
import { type Exit, PositionBuilder, type Run } from "./position-builder";

class Declined {
  constructor(readonly reason: string) {}
}

// The runtime does not optimise a function that is too long. So a struct gets a function of its own if its code is
// large, or if the function that it would be in line in is. Both are in characters.
const MOST_STRUCT_LENGTH = 8000;
const MOST_FUNCTION_LENGTH = 16_000;

/** The structs that have been found to be large. */
const large = new WeakSet<Codec>();

/** What code may count on after a call: that the bit within a byte is unchanged, or that there was no seek. */
export type Bet = "phase" | "seeks";

/** What the function being made is like. */
export interface Setting {
  /** The bit within the first byte. Without one, that and the end may be any bit. */
  readonly phase: number | undefined;
  /** Whether `p` is known to start at 0. */
  readonly isAtZero?: boolean;
  /** Set for a function that others call: runs another codec's function from the cursor's position. */
  readonly runNested?: unknown;
  /** The bets that an earlier form of this function lost. */
  readonly lost?: ReadonlySet<Bet>;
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
  /** Declares a variable at the start of the function or the `@origin`. */
  hoist(expression: string): string;
  /** The state at the head of the innermost loop. */
  readonly loopHead: Run | undefined;
}

/** What emitting a reader and emitting a writer have in common: scopes, control flow, failure and calls. */
export abstract class CodeBuilder extends PositionBuilder implements Emitter {
  /** The most levels of structs that are emitted in line. */
  depth = 0;
  /** Whether the code needs a cursor of its own, and cannot do with one that is shared between calls. */
  usesCursor = false;
  /** Why the walker's code is called, for each place where it is. */
  readonly declined: string[] = [];
  protected nesting: Nesting;
  /** Counts the places where the cursor's state may change, beyond its position. */
  protected calls = 0;
  private hasStruct = false;

  constructor(protected readonly setting: Setting) {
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
      hoist: this.hoister(),
      loopHead: undefined,
    };
  }

  abstract requireBytes(count: string): void;
  abstract assume(condition: string): void;
  abstract invoke(
    codec: Codec,
    operand: string | undefined,
    as: "struct" | { readonly levels: number },
  ): string;

  /** Emits what follows a failed attempt from the position `start` to `reached`, before the cursor is rewound. */
  protected abstract afterFailure(start: string, reached: string): void;

  /** An expression for how far an attempt got that has thrown. It throws on, unless the walker would fail there too. */
  protected abstract caught(reached: string): string;

  get isAtByte(): boolean {
    return this.phase === 0 && this.nesting.bitEnd === undefined;
  }

  get scope(): EmitScope {
    return this.nesting.scope;
  }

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

  callback(fn: unknown, ...args: string[]): string {
    return this.call(fn, ...args, this.scope.self(), this.ctx);
  }

  require(condition: string): void {
    this.line(`if (!(${condition})) ${this.failure(this.position())}`);
  }

  decline(reason: string): never {
    throw new Declined(reason);
  }

  cursor(): string {
    this.usesCursor = true;
    return "c";
  }

  syncCursor(levels = 0): string {
    this.settle();
    this.calls++;
    const { depth, structStart } = this.nesting;
    this.line(`c.position = ${this.position()}; c.depth = depth + ${depth + levels}; ${this.storeOrder()}`);
    this.line(`c.structStart = ${structStart.position()};`);
    return this.cursor();
  }

  resumeAtByte(): void {
    this.assume("(c.position & 7) === 0");
    this.resume(0);
  }

  resumeAnywhere(): void {
    this.resume(undefined);
  }

  assumeAtByte(): void {
    this.setPhase(0);
  }

  atByte(): void {
    if (!this.isAtByte) this.decline("it does not lie on a byte boundary");
    this.settle();
  }

  structOffset(): string {
    const { structStart } = this.nesting;
    structStart.uses++;
    return `(${this.position()} - ${structStart.position()})`;
  }

  alignedWithStruct(): void {
    const { phase } = this.nesting.structStart;
    if (phase !== undefined) this.setPhase(phase);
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

  firstOf(arms: readonly Arm[], isSole = "false"): void {
    this.settle();
    const before = { ...this.run };
    const [done, mark, start] = [this.variable(), this.variable(), this.local(this.position())];
    const goBack = this.markWithEnd();
    const takeMark = this.placeholder();
    const { calls } = this;
    const exits: Exit[] = [];
    this.line(`${done}: {`);
    const rewinds = arms.map(({ when = "true", emit }) => {
      this.line(`if (${when}) {`);
      const reached = this.guarded(() => {
        emit();
        exits.push(this.exit());
        this.line(`break ${done};`);
      });
      this.startFrom(before);
      if (isSole !== "false") this.require(`!${isSole}`);
      this.afterFailure(start, reached);
      const rewind = this.placeholder();
      goBack();
      this.settle();
      this.line("}");
      return rewind;
    });
    this.line(`${this.failure(start)} }`);
    this.join(exits);
    if (this.calls === calls) return;
    takeMark(`const ${mark} = ${isSole} ? undefined : c.mark();`);
    for (const rewind of rewinds) rewind(`c.rewind(${mark});`);
  }

  loop(header: string, body: () => void, checked = false): void {
    const emit = (): void => {
      this.settle();
      // Later rounds start in the order that the body ends in.
      this.run.lsb = undefined;
      const loopHead = { ...this.run };
      this.line(`${header} {`);
      this.within({ checked, loopHead }, () => {
        body();
        this.returnToLoopHead();
      });
      this.line("}");
      this.startFrom(loopHead);
    };
    if (this.phase !== undefined && this.attempt(emit, false)) return;
    this.setPhase(undefined);
    emit();
  }

  breakIf(condition: string): void {
    this.returnToLoopHead();
    this.line(`if (${condition}) break;`);
  }

  depthHere(): string {
    this.cursor();
    return `depth + ${this.nesting.depth}`;
  }

  inRegion<T>(body: () => T): T {
    return this.within({ hoist: this.hoister() }, body);
  }

  perRegion(expression: string): string {
    return this.nesting.hoist(expression);
  }

  withContext<T>(ctx: string, body: () => T): T {
    return this.within({ ctx }, body);
  }

  withScope<T>(scope: EmitScope, body: () => T): T {
    return this.within({ scope }, body);
  }

  inStruct(codec: Codec, operand: string | undefined, body: () => string): string {
    const before = this.length;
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
      const result = inLine();
      if (this.length - before <= MOST_STRUCT_LENGTH) return result;
      large.add(codec);
      return this.decline("it is large");
    };
    const emitted =
      large.has(codec) || before > MOST_FUNCTION_LENGTH ? undefined : this.attempt(ifSmall, false);
    return emitted ? emitted.result : this.invoke(codec, operand, "struct");
  }

  /** Runs `emit`. If it declines, takes back what it emitted and returns nothing. */
  attempt<T>(emit: () => T, isForWalker = true): { result: T } | undefined {
    const { nesting, length: characters, lines, declined } = this;
    const run = { ...this.run };
    const [length, stored, reasons] = [lines.length, run.stores.length, declined.length];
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
  protected afterShortage(): void {}

  /** As `mark`, for a failure, which may leave the end anywhere. */
  protected abstract markWithEnd(): () => void;

  /** The statement that fails, where the walker would have got no further than `reached`. */
  protected failure(reached: string, isShort = false): string {
    const { attempt } = this.nesting;
    return attempt
      ? `{ ${attempt}_reached = ${reached}; break ${attempt}${isShort ? "_short" : ""}; }`
      : "return FAILED;";
  }

  /** Leaves this value to the walker unless `condition` holds, and has the function made anew without that bet. */
  protected bet(bet: Bet, condition: string): void {
    this.line(`if (!(${condition})) return loseBet("${bet}");`);
  }

  protected within<T>(changes: Partial<Nesting>, body: () => T): T {
    const outer = this.nesting;
    this.nesting = { ...outer, ...changes };
    const result = body();
    this.nesting = outer;
    return result;
  }

  /** Hands the position over for a call that reads or writes `codec`, and takes it back. `emitCall` is given `self`. */
  protected handOver(
    codec: Codec,
    as: "struct" | { readonly levels: number },
    emitCall: (self: string) => void,
  ): void {
    if (as !== "struct") this.nesting.structStart.uses++;
    this.syncCursor(as === "struct" ? 0 : as.levels);
    emitCall(as === "struct" ? this.constant(NOTHING) : this.scope.self());
    const { phase } = this;
    // Most things of unknown size are whole bytes.
    const bets = !codec.fixed && phase !== undefined && !this.setting.lost?.has("phase");
    if (bets) this.bet("phase", `(c.position & 7) === ${phase}`);
    this.resume(bets ? phase : codec.fixed && phase !== undefined ? (phase + codec.minBits) & 7 : undefined);
  }

  /** Takes the position back from the cursor. */
  protected resume(phase: number | undefined): void {
    this.driftTo("c.position", phase);
    this.loadOrder();
  }

  private returnToLoopHead(): void {
    const head = this.nesting.loopHead!;
    this.settle();
    if (head.drifts) this.setPhase(undefined);
    else if (this.phase !== head.bit) this.decline("its items are not whole bytes");
  }

  private hoister(): Nesting["hoist"] {
    const fill = this.placeholder();
    const names = new Map<string, string>();
    return (expression) => {
      if (!names.has(expression)) names.set(expression, this.variable());
      fill(Array.from(names, ([each, name]) => `const ${name} = ${each};`).join(" "));
      return names.get(expression)!;
    };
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

import type { Style } from "../../bits/access";
import type { Codec } from "../../codec/codec";
import type { ReadEmitter } from "../../codec/emitter";
import { endsSearch, locate } from "../../failure";
import type { Reading } from "../../state/reading";
import { compile } from "../compile";
import { type BytePart, bytePartsOf, shifted } from "./byte-parts";
import { CodeBuilder, type Setting } from "./code-builder";

const blanks = new WeakMap<object, unknown>();

function emitPart(byte: string, { shift, mask }: BytePart): string {
  // A shift to the right drops the low bits by itself.
  const needsMask = (mask | (shift < 0 ? (1 << -shift) - 1 : 0)) !== 0xff;
  return shifted(needsMask ? `(${byte} & ${mask})` : byte, shift);
}

/** How far the walker would have got before it failed with `thrown`, at most. Throws that on if no search goes past it. */
function reachOf(thrown: unknown, source: Reading, reached: number): number {
  const failure = locate(thrown, "parse", 0);
  if (endsSearch(failure) || (failure.kind === "incomplete" && source.open)) throw failure;
  return Math.max(reached, source.position);
}

function countAttempt(source: Reading, start: number, reached: number): void {
  source.reread(Math.min(reached, source.inputEnd) - start);
}

/**
 * Emits the body of `(b, p, e, ctx, c, into, self) => value`. Where the walker would fail it returns `FAILED`, and where
 * it cannot tell, `UNSURE`.
 */
export class ReadBuilder extends CodeBuilder implements ReadEmitter {
  private looksAtWindow = false;
  private makesViews = false;

  constructor(
    setting: Setting,
    readonly reusing: boolean,
  ) {
    super(setting);
  }

  read(codec: Codec, into?: string): string {
    const emitted = this.attempt(() => codec.emitRead?.(this, into) ?? this.decline("it is read by hand"));
    if (emitted) return emitted.result;
    const value = this.local();
    this.handOver(codec, { levels: 0 }, (self) =>
      this.line(`${value} = ${this.call(codec.read, "c", self, this.ctx, into ?? "undefined")};`),
    );
    return value;
  }

  invoke(codec: Codec, into: string | undefined, as: "struct" | { readonly levels: number }): string {
    const value = this.local();
    this.handOver(codec, as, (self) => {
      const args = [this.constant(codec), "c", into ?? "undefined", self, this.ctx];
      this.line(`${value} = ${this.call(this.setting.runNested, ...args)};`);
      this.line(`if (typeof ${value} === "symbol") { if (${value} === FAILED) ${this.failure("c.position")}`);
      this.assume(`${value} !== UNSURE`);
      this.line("}");
    });
    return value;
  }

  assume(condition: string): void {
    this.line(`if (!(${condition})) return UNSURE;`);
  }

  override syncCursor(levels?: number): string {
    const cursor = super.syncCursor(levels);
    this.line(`c.end = ${this.end()}; c.windowed = ${this.windowed()};`);
    return cursor;
  }

  end(): string {
    return this.nesting.bitEnd ?? "e * 8";
  }

  windowed(): string {
    this.looksAtWindow ||= this.nesting.windowed === "windowed";
    return this.nesting.windowed;
  }

  requireBytes(count: string): void {
    this.settle();
    this.line(`if (${count} > e - p) ${this.shortage(this.position())}`);
  }

  requireInput(condition: string): void {
    this.line(`if (!(${condition})) ${this.shortage(this.end())}`);
  }

  requireEnd(): void {
    if (this.nesting.windowed !== "true") this.assume(`c.open !== true || ${this.windowed()}`);
  }

  bits(width: number, style: Style): string {
    const parts = bytePartsOf(this.take(width, style.lsb), width, style);
    return `(${parts.map((part) => emitPart(this.byteOfRun(part.byte, style.lsb), part)).join(" | ") || 0})`;
  }

  peek(lsb: boolean): string {
    this.settle();
    const phase = this.phase ?? "q";
    return lsb
      ? `(b[p] | b[p + 1] << 8 | b[p + 2] << 16 | b[p + 3] << 24) >> ${phase}`
      : `(b[p] << 24 | b[p + 1] << 16 | b[p + 2] << 8 | b[p + 3]) << ${phase}`;
  }

  skip(bits: number, lsb: boolean): void {
    this.take(bits, lsb);
  }

  blank(prototype: object, names: readonly string[]): string {
    if (!blanks.has(prototype)) {
      // Unlike the class's own constructor, this one runs no decorator's initialisers. The assignments never run
      // either: the runtime counts them to reserve room for the fields inside the object.
      const room = names.map((name) => `this[${this.constant(name)}] = 0;`).join(" ");
      blanks.set(
        prototype,
        compile(
          { prototype },
          `function Blank() { if (false) { ${room} } }\nBlank.prototype = prototype;\nreturn Blank;`,
        ),
      );
    }
    return `new ${this.constant(blanks.get(prototype))}()`;
  }

  view(start: string, length: string): string {
    this.makesViews = true;
    // Asking a view for its buffer costs as much as making the new one, so it is done once.
    return `new Uint8Array(buffer ??= b.buffer, b.byteOffset + ${start}, ${length})`;
  }

  window<T>(length: string, unit: number, body: () => T): T {
    this.settle();
    const { phase } = this;
    if (unit !== 8 || !this.isAtByte) {
      const bitEnd = this.local(`${this.position()} + ${length} * ${unit}`);
      this.requireUpTo(bitEnd);
      const result = this.within({ checked: false, windowed: "true", bitEnd }, body);
      this.require(`${this.position()} === ${bitEnd}`);
      if (unit === 8 && phase !== undefined) this.setPhase(phase);
      return result;
    }
    this.requireBytes(length);
    const outer = this.local("e");
    this.line(`e = p + ${length};`);
    const result = this.within({ checked: false, windowed: "true" }, body);
    this.settle();
    this.require(this.phase === 0 ? "p === e" : `${this.position()} === e * 8`);
    this.setPhase(0);
    this.line(`e = ${outer};`);
    return result;
  }

  elsewhere<T>(
    { byte, endByte, windowed }: { byte: string; endByte: string; windowed: string },
    body: () => T,
  ): T {
    this.settle();
    this.calls++;
    const goBack = this.markWithEnd();
    this.line(`if (${byte} > ${endByte}) ${this.shortage(this.position(), false)}`);
    this.line(`p = ${byte}; e = ${endByte};`);
    this.setPhase(0);
    const result = this.within({ checked: false, windowed, bitEnd: undefined }, body);
    goBack();
    return result;
  }

  override text(): string {
    const bitEnd = this.setting.phase === undefined ? "const z = c.end;\n" : "";
    const windowed = this.looksAtWindow ? "const { windowed } = c;\n" : "";
    return bitEnd + windowed + (this.makesViews ? "let { buffer } = c;\n" : "") + super.text();
  }

  protected runCheck(bits: number): string | undefined {
    const { checked, bitEnd } = this.nesting;
    if (checked) return undefined;
    const isShort =
      this.run.drifts || bitEnd ? `${this.position()} > ${this.end()}` : `${Math.ceil(bits / 8)} > e - p`;
    return `if (${isShort}) ${this.shortage(this.end())}`;
  }

  protected requireUpTo(end: string): void {
    // The walker may have taken the first bytes of a varint before it ran short.
    this.line(`if (${end} > ${this.end()}) ${this.shortage(`${this.position()} + 64`)}`);
  }

  protected markWithEnd(): () => void {
    const [goBack, end] = [this.mark(), this.local("e")];
    return () => {
      goBack();
      this.line(`e = ${end};`);
    };
  }

  protected caught(reached: string): string {
    return this.call(reachOf, "thrown", "c", reached);
  }

  protected override afterShortage(): void {
    // This type may yet read, so a later one must not win because of where a chunk ended.
    this.assume("c.open !== true");
  }

  protected afterFailure(start: string, reached: string): void {
    this.line(`${this.call(countAttempt, this.cursor(), start, reached)};`);
  }

  private shortage(reached: string, isWindowed = this.nesting.windowed === "true"): string {
    return this.failure(reached, !isWindowed);
  }

  /** An expression for a byte of the run. Where the position drifts, it is made of two. */
  private byteOfRun(index: number, lsb: boolean): string {
    const [first, second] = [`b[${this.byteAt(index)}]`, `b[${this.byteAt(index + 1)}]`];
    if (!this.run.drifts) return first;
    return lsb ? `((${first} | ${second} << 8) >> q & 255)` : `((${first} << 8 | ${second}) << q >> 8 & 255)`;
  }
}

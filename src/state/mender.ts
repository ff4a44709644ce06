import { type Failure, invalid, locate } from "../failure";
import { NOTHING, sameValue, type Self } from "../values";
import { FieldMap } from "./field-map";
import type { SizeMemo } from "./size-memo";

/** A pointer's target that `update()` gives a new place, in every pass from then on. */
export interface Move {
  /** The offset that it goes at or after: the end of the targets that stay. */
  floor: number;
  /** How often that has come down. */
  falls: number;
}

/** What lasts from one pass of `update()` to the next. */
export class Mending {
  /** By offset field. */
  moves: FieldMap<Move> | undefined = undefined;
  /** Set when a moved target is out of its offset's reach, so that the holes must go. */
  movesAll = false;
  /** The objects inside a `map` or `custom` that wanted a change, and the pass that first met them. */
  strangers: Map<object, Mender> | undefined = undefined;
  isCreation = false;
  /** For `create()`: fields that may be left out, and hold only their initialiser. */
  unsaid: FieldMap<true> | undefined = undefined;
  /** Set to learn whether anything would change. The first change ends the pass instead. */
  isProbe = false;
}

/** What a pass asks of the write that it is. */
interface Draft {
  /** Inside a `map` or `custom`: the struct that it stands in. */
  readonly host: object | undefined;
  /** Set while generated code does the work. */
  readonly shortcut: unknown;
}

const fatal = (failure: Failure): Failure => Object.assign(failure, { fatal: true });

/** One pass of `update()`: a write, mostly a draft, in which a field that disagrees with what it describes is set. */
export class Mender {
  hasChanged = false;
  /** The bytes of this pass are out of date. */
  isStale = false;
  /** The bytes were patched, but a callback may have seen the old value. */
  isUnsure = false;
  /** A callback may have seen any field through its context, so that every change since needs another pass. */
  hasLookedAround = false;
  /** A position changed, or a stranger was met. That may happen in every pass, so it earns only one more. */
  isRestless = false;
  /** Something that `update()` computed cannot be, unless this pass turns out to be stale. */
  hasComplaint = false;
  /** Changes that lose something, and so wait until all else has settled. */
  chores: (() => void)[] | undefined = undefined;
  sizes: SizeMemo | undefined = undefined;
  /** The fields that could not be written. */
  passedOver: [Self, string][] | undefined = undefined;
  /** What this pass has set its fields to. */
  computed: FieldMap<{ readonly value: unknown }> | undefined = undefined;

  /** `accuser` is a pass that had a complaint. This one repeats it, to throw that where it arises. */
  constructor(
    readonly mending: Mending,
    private readonly accuser: Mender | undefined,
  ) {}

  get needsAnother(): boolean {
    return this.isStale || this.isUnsure || (this.hasChanged && this.hasLookedAround);
  }

  /** Notes that something may have seen fields that come later, as a callback that only writes can through its context. */
  lookAround(ctx?: object): void {
    if (ctx === NOTHING) return;
    this.isUnsure = this.needsAnother;
    this.hasChanged = false;
    this.hasLookedAround = true;
  }

  hasComputed(owner: object, name: string): boolean {
    return this.computed?.get(owner, name) !== undefined;
  }

  /**
   * Whether `owner` is part of the caller's value. What the `write` of a `map` makes is gone before the real write, so
   * mending it would only give wrong sizes and checksums. An object that two passes meet is not one of those.
   */
  owns(sink: Draft, owner: object): boolean {
    if (sink.host === undefined || sink.host === owner) return true;
    const strangers = (this.mending.strangers ??= new Map());
    if ((strangers.get(owner) ?? this) !== this) return true;
    strangers.set(owner, this);
    this.isRestless = true;
    return false;
  }

  /** Sets a field, and returns whether that changed it. The caller sees to the bytes. */
  assign(sink: Draft, owner: Self, name: string, value: unknown): boolean {
    if (isSame(owner[name], value) || !this.owns(sink, owner)) return false;
    this.hasChanged = true;
    if (this.mending.isProbe)
      throw fatal(
        invalid(
          `does not settle: ${name} keeps changing, as it depends on itself through other values or sizes`,
        ),
      );
    owner[name] = value;
    return true;
  }

  /** Sets a field whose old value has been written. */
  set(sink: Draft, owner: Self, name: string, value: unknown): void {
    if (this.assign(sink, owner, name, value)) this.isStale = true;
    // Only the walker passes over a field, and then asks whether it was computed.
    if (sink.shortcut === undefined) this.note(owner, name, value);
  }

  complain(failure: Failure): void {
    if (this.accuser || failure.fatal || failure.kind === "limit") throw fatal(failure);
    this.hasComplaint = true;
  }

  move(owner: object, name: string): Move {
    const moves = (this.mending.moves ??= new FieldMap());
    return moves.get(owner, name) ?? moves.set(owner, name, { floor: 0, falls: 0 });
  }

  /**
   * Runs `write`, and returns whether it could. A value that cannot be written is taken back and left for `toBytes` to
   * refuse, unless it is the field `name` of `owner` and `update()` computed that itself.
   */
  tolerate<Mark extends { readonly position: number }>(
    sink: { readonly draft: boolean; mark(): Mark; rewind(mark: Mark): void },
    value: unknown,
    write: () => void,
    owner?: Self,
    name = "",
  ): boolean {
    const mark = sink.mark();
    try {
      write();
      return true;
    } catch (thrown) {
      if (!sink.draft) throw thrown;
      const failure = locate(thrown, "invalid-value", mark.position);
      if (owner && this.accuser?.hasComputed(owner, name)) throw fatal(failure);
      if (failure.fatal || failure.kind !== "invalid-value") throw failure;
      // What a callback throws is reported, unless it tripped over a missing value, or over a field that is yet to be mended.
      if (failure.cause && value !== undefined) this.complain(failure);
      sink.rewind(mark);
      if (owner) (this.passedOver ??= []).push([owner, name]);
      return false;
    }
  }

  note(owner: Self, name: string, value: unknown): void {
    if (isSame(owner[name], value)) (this.computed ??= new FieldMap()).set(owner, name, { value });
  }
}

/** Runs `chore` if the pass turns out to leave nothing else to do. */
export function whenSettled(mender: Mender, sink: Draft, owner: object, chore: () => void): void {
  if (mender.owns(sink, owner)) (mender.chores ??= []).push(chore);
}

const isSame = (a: unknown, b: unknown): boolean => a === b || (typeof a === typeof b && sameValue(a, b));

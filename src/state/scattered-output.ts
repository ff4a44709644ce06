import { nextByte } from "../bits/access";
import { isFailed } from "../codec/codec";
import { writeQuickest } from "../codec/member";
import { Failure, locate } from "../failure";
import type { Self } from "../values";
import type { Mender, Move } from "./mender";
import { type Hold, misfitsOf } from "./misfits";
import { Pieces } from "./pieces";
import { failureAt, type Place } from "./place";
import { isFooterMisplaced, noteJump } from "./seeks";
import { type OffsetField, type Pointer, type Target, Turn } from "./target";
import type { Writing } from "./writing";

/** Work on a value that has to wait for the targets of its pointers, and for their offsets. */
export interface Sequel {
  /** For `update()`: computes fields from other fields. */
  derive?(): void;
  /** Looks at the finished bytes. */
  inspect(): void;
}

interface Waiting {
  readonly sequel: Sequel;
  readonly place: Place | undefined;
  readonly position: number;
  readonly host: object | undefined;
  readonly level: number;
}

function holdOf(target: Target | undefined): Hold {
  if (!target || target.turn === Turn.wire) return "alone";
  return target.turn === Turn.moved ? "none" : target.field ? "yields" : "shared";
}

/** The whole output, or that of an `@origin`, where seeks and pointers write out of order. */
export class ScatteredOutput {
  readonly pieces: Pieces<Target>;
  readonly targets: Target[] = [];
  /** Only the walker's errors are reported, so only it keeps these. */
  readonly places: Place[] = [];
  /** Counts pointers and seeks. */
  jumps = 0;
  /** Counts those that are not pointers with an offset on the wire, which go after the rest one by one. */
  detours = 0;
  /** The target being written. */
  current: Target | undefined = undefined;
  /** For each turn: the index of the first target that may still wait for it. */
  readonly next = [0, 0, 0];
  private readonly waiting: Waiting[] = [];
  /** The end of the closed pieces that are no footers. */
  private bodyEnd = 0;
  private readonly liesInFooter: boolean;

  /** `base` is the position that offsets count from. */
  constructor(
    private readonly sink: Writing,
    readonly base: number,
    start: number,
  ) {
    this.pieces = new Pieces(sink, start);
    this.liesInFooter = sink.seeks?.isInFooter === true;
  }

  static of(sink: Writing): ScatteredOutput {
    return (sink.output ??= new ScatteredOutput(sink, sink.origin, sink.start));
  }

  /** Puts off a value. Its pointer, of `bits` bits, has just been passed. */
  defer(
    pointer: Pointer,
    bits: number,
    position: number,
    field: OffsetField | undefined,
    value: unknown,
    self: Self,
    ctx: object,
  ): void {
    const { sink, current } = this;
    const turn = pointer.writeOffset ? Turn.wire : position < 0 ? Turn.moved : Turn.stated;
    // Targets are written level by level, so a cycle that branches would fill the memory long before it is too deep.
    const anchor = current && (current.level & (current.level - 1) ? current.anchor : current);
    if (
      anchor !== undefined &&
      anchor.value === value &&
      anchor.pointer === pointer &&
      typeof value === "object"
    )
      throw new Failure("limit", "holds itself, and so is nested without end");
    this.jumps++;
    sink.placed++;
    if (turn !== Turn.wire) this.detours++;
    this.targets.push({
      start: sink.position - bits,
      bits,
      piece: this.pieces.list.length,
      pointer,
      turn,
      position,
      field,
      value,
      self,
      ctx,
      structStart: sink.structStart,
      depth: sink.depth,
      host: sink.host,
      place: this.placeHere(),
      level: current === undefined ? 1 : current.level + 1,
      anchor,
    });
  }

  /** Runs `sequel` when the output is complete. `position` is for its errors. */
  afterwards(position: number, sequel: Sequel): void {
    const { host } = this.sink;
    this.waiting.push({ sequel, place: this.placeHere(), position, host, level: this.current?.level ?? 0 });
  }

  /** `isInFooter` is none for a seek that stays in or out of one. */
  seek(position: number, isInFooter: boolean | undefined): void {
    const { sink } = this;
    this.jumps++;
    this.detours++;
    sink.placed++;
    this.leavePiece();
    noteJump(sink, this.liesInFooter || (isInFooter ?? sink.seeks?.isInFooter === true));
    // A footer whose end is still a guess may seem to start too early.
    const start = isFooterMisplaced(sink) ? Math.max(position, this.pieces.start) : position;
    this.pieces.moveTo(start, this.placeHere(), this.current);
  }

  mark(): () => void {
    const { targets, places, waiting, jumps, bodyEnd } = this;
    const [targetCount, placeCount, waitingCount] = [targets.length, places.length, waiting.length];
    const rewindPieces = this.pieces.mark();
    return () => {
      rewindPieces();
      targets.length = targetCount;
      places.length = placeCount;
      waiting.length = waitingCount;
      this.jumps = jumps;
      this.bodyEnd = bodyEnd;
    };
  }

  /** Writes what was put off, and leaves the position at the end of the output. */
  finish(): void {
    const { sink, pieces } = this;
    if (this.jumps === 0) return;
    const { structStart, depth, host } = sink;
    const promisers = this.placeTargets();
    this.current = undefined;
    if (sink.seeks) noteJump(sink, this.liesInFooter || sink.seeks.footerBits >= 0);
    pieces.moveTo(pieces.end, undefined, undefined);
    if (sink.promisedEnd > 0) sink.promisedEnd = nextByte(sink.promisedEnd);
    if (!isFooterMisplaced(sink)) {
      pieces.assemble();
      if (!sink.draft) pieces.requireIntact();
      if (sink.gaps) pieces.keepGaps();
      const isMoving = sink.mender !== undefined && this.planMoves(sink.mender, promisers);
      if (this.waiting.length) this.runSequels(isMoving);
    }
    sink.structStart = structStart;
    sink.depth = depth;
    sink.host = host;
  }

  private placeHere(): Place | undefined {
    if (this.sink.shortcut !== undefined) return undefined;
    return this.places[this.places.push({ keys: [], parent: this.current?.place }) - 1];
  }

  private leavePiece(): void {
    const { sink } = this;
    if (this.liesInFooter || !sink.seeks?.isInFooter)
      this.bodyEnd = Math.max(this.bodyEnd, nextByte(sink.position));
  }

  private nextTarget(): Target | undefined {
    const { targets, next } = this;
    for (let turn = this.detours ? 0 : Turn.wire; turn < next.length; turn++) {
      while (next[turn] < targets.length && targets[next[turn]].turn !== turn) next[turn]++;
      if (next[turn] < targets.length) return targets[next[turn]];
    }
    return undefined;
  }

  /** Returns the targets that have to be last, with their ends. Writing one target may put off more. */
  private placeTargets(): [Target, number][] {
    const { sink, next } = this;
    const promisers: [Target, number][] = [];
    let moved: Map<Move, number> | undefined;
    for (let target; (target = this.nextTarget());) {
      if (target.turn === Turn.wire && this.placeRow(target)) continue;
      next[target.turn]++;
      this.leavePiece();
      const move = target.field?.move;
      if (move) {
        // Pointers that share an offset go to one place.
        target.position =
          (moved ??= new Map()).get(move) ?? Math.max(this.bodyEnd, this.base + move.floor * 8);
        moved.set(move, target.position);
      } else if (target.position < 0) target.position = this.bodyEnd;
      const { promisedEnd } = sink;
      this.write(target);
      if (sink.promisedEnd !== promisedEnd) promisers.push([target, sink.promisedEnd]);
    }
    return promisers;
  }

  /** Has generated code append this target and those like it that follow, if nothing else is going on. */
  private placeRow({ pointer: { row }, self, ctx }: Target): boolean {
    const { sink, pieces, next } = this;
    if (!row || !sink.shortcut || sink.mender || sink.seeks || pieces.isTangled) return false;
    const first = next[Turn.wire];
    this.current = undefined;
    pieces.moveTo(pieces.end, undefined, undefined);
    if (isFailed(sink.shortcut(row, sink, this, self, ctx))) next[Turn.wire] = first;
    return next[Turn.wire] > first;
  }

  private write(target: Target): void {
    const { sink, pieces } = this;
    const { pointer, position, field, value } = target;
    const { mender } = sink;
    const offset = (position - this.base) / 8;
    const attempt = (write: () => void): unknown => (mender ? mender.tolerate(sink, value, write) : write());
    this.current = target;
    sink.structStart = target.structStart;
    sink.depth = target.depth;
    sink.host = target.host;
    try {
      if (sink.seeks) noteJump(sink, this.liesInFooter);
      pieces.moveTo(position, target.place, target);
      if (pointer.writeOffset)
        attempt(() => sink.patch(target, () => pointer.writeOffset!(sink, offset, target)));
      else if (field?.move) mender!.set(sink, field.owner, field.name, field.isBig ? BigInt(offset) : offset);
      attempt(() => writeQuickest(sink, pointer.codec, value, target.self, target.ctx));
    } catch (thrown) {
      // Only the pointer's own place means anything to the caller.
      const failure = Object.assign(locate(thrown, "invalid-value", 0), { position: target.start });
      failure.isConverted ||= target.host !== undefined;
      throw failureAt(target.place, failure, target.start);
    }
  }

  /** Finds the targets that cannot stay, and keeps those that move clear of the others. Returns whether any will move. */
  private planMoves(mender: Mender, promisers: readonly [Target, number][]): boolean {
    const { sink, pieces } = this;
    let stayingEnd = this.base;
    for (const { owner, end } of pieces.list)
      if (owner?.turn === Turn.stated) stayingEnd = Math.max(stayingEnd, nextByte(end));
    const floor = (stayingEnd - this.base) / 8;
    for (const { field } of this.targets) {
      if (!field?.move || field.move.floor === floor) continue;
      field.move.floor = floor;
      mender.isStale = true;
    }
    const chores = mender.chores?.length ?? 0;
    const cutShort = promisers.filter(([, end]) => nextByte(end) !== pieces.end).map(([target]) => target);
    for (const { field, host } of [...misfitsOf(pieces, holdOf), ...cutShort]) {
      if (!field || field.move) continue;
      sink.host = host;
      mender.whenSettled(sink, field.owner, () => {
        mender.move(field.owner, field.name);
        mender.isStale = true;
      });
    }
    return (mender.chores?.length ?? 0) > chores;
  }

  /** The values behind pointers go before those that hold the pointers. */
  private runSequels(isMoving: boolean): void {
    const { sink } = this;
    const waiting = this.waiting.sort((a, b) => b.level - a.level);
    const runAll = (step: (sequel: Sequel) => void): void => {
      for (const { sequel, place, position, host } of waiting) {
        sink.host = host;
        try {
          step(sequel);
        } catch (thrown) {
          throw failureAt(place, thrown, position);
        }
      }
    };
    runAll((sequel) => sequel.derive?.());
    if (!isMoving && !sink.mender?.isStale) runAll((sequel) => sequel.inspect());
  }
}

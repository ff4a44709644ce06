// Which targets `update()` gives a new place, once a pass has written them all where their offsets say.

import { nextByte } from "../../../bits/access";
import { FieldMap } from "../../../state/field-map";
import { type Move, whenSettled } from "../../../state/mender";
import type { Writing } from "../../../state/writing";
import { type Hold, misfitsOf } from "./misfits";
import type { Piece, Pieces } from "./pieces";
import { offsetFieldAt, type Target } from "./target";
import type { TargetQueue } from "./target-queue";

/** Alignment can make the end of a target that stays swing with the place of one that moves. */
const MOST_FALLS = 3;

/** A target that has this many bytes other than zero does not agree with those under it by chance. */
const TELLING_BYTES = 4;

function isTelling(bytes: Uint8Array): boolean {
  let found = 0;
  return bytes.some((byte) => byte !== 0 && ++found === TELLING_BYTES);
}

/** Keeps the targets that move clear of those that stay. */
export function raiseFloors(
  sink: Writing,
  base: number,
  pieces: Pieces<number>,
  targets: TargetQueue,
  moves: Iterable<Move>,
): void {
  let stayingEnd = base;
  for (const { owner, end } of pieces.list)
    if (owner !== undefined && !offsetFieldAt(sink, targets.at(owner))?.move)
      stayingEnd = Math.max(stayingEnd, nextByte(end));
  const floor = (stayingEnd - base) / 8;
  for (const move of moves) {
    if (move.floor === floor || (floor < move.floor && ++move.falls > MOST_FALLS)) continue;
    move.floor = floor;
    sink.mender!.isStale = true;
  }
}

/** Has the targets move that cannot stay, and returns whether there are any. `promisers` have to be last, and come with their ends. */
export function planMoves(
  sink: Writing,
  pieces: Pieces<number>,
  targets: TargetQueue,
  promisers: readonly [Target, number][],
): boolean {
  const mender = sink.mender!;
  const ties = new FieldMap<Piece<number>[]>();

  function holdOf({ owner, copy }: Piece<number>): Hold<number> {
    if (owner === undefined) return "inLine";
    const field = offsetFieldAt(sink, targets.at(owner));
    if (!field || field.move) return field ? "none" : "fixed";
    const tied = ties.get(field.owner, field.name) ?? ties.set(field.owner, field.name, []);
    return { tied, keepsClear: field.isUnset && !isTelling(copy!) };
  }

  const chores = mender.chores?.length ?? 0;
  const misfits = misfitsOf(pieces, holdOf).map((index) => targets.at(index));
  const cutShort = promisers.filter(([, end]) => nextByte(end) !== pieces.end).map(([target]) => target);
  for (const target of [...misfits, ...cutShort]) {
    const field = offsetFieldAt(sink, target);
    if (!field || field.move) continue;
    whenSettled(mender, sink, field.owner, () => {
      mender.move(field.owner, field.name);
      mender.isStale = true;
    });
  }
  return (mender.chores?.length ?? 0) > chores;
}

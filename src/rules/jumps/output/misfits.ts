import { byteIndex } from "../../../bits/access";
import type { Piece, Pieces } from "./pieces";

/** For a piece that holds its bytes while it agrees with the others there, and else moves. */
interface Yielding<Owner> {
  /** One list for all that share an offset, and that no move could part. It starts empty. */
  readonly tied: Piece<Owner>[];
  /** Whether it also has to be clear of what is written in line. */
  readonly keepsClear: boolean;
}

/** How a piece holds its bytes: in line; for good, behind a pointer; not yet; or until they clash. */
export type Hold<Owner> = "inLine" | "fixed" | "none" | Yielding<Owner>;

const IN_LINE = 0x100;

/** The bits that a piece has of its byte `i`. */
function maskOf({ start, end, lsb }: Piece<unknown>, i: number): number {
  const bits = Math.min(8, end - start - i * 8);
  return (lsb ? (1 << bits) - 1 : 0xff00 >> bits) & 0xff;
}

/**
 * The owners of pieces that do not fit where they are. Of two that disagree, the one that starts first has run into the
 * other; if they start together, the one that was written later gives way.
 */
export function misfitsOf<Owner>(
  pieces: Pieces<Owner>,
  holdOf: (piece: Piece<Owner>) => Hold<Owner>,
): Owner[] {
  if (!pieces.isTangled) return [];
  const first = byteIndex(pieces.start);
  const size = byteIndex(pieces.end) - first;
  /** By byte: a mask of the bits that are taken, with `IN_LINE` added; and those bits. */
  const [taken, bytes] = [new Uint16Array(size), new Uint8Array(size)];

  function clashes(piece: Piece<Owner>, avoided: number): boolean {
    const at = byteIndex(piece.start) - first;
    return piece.copy!.some(
      (byte, i) => (taken[at + i] & (avoided | ((byte ^ bytes[at + i]) & maskOf(piece, i)))) !== 0,
    );
  }

  function take(piece: Piece<Owner>, mark: number): void {
    const at = byteIndex(piece.start) - first;
    piece.copy!.forEach((byte, i) => {
      const mask = maskOf(piece, i);
      bytes[at + i] |= byte & mask & ~taken[at + i];
      taken[at + i] |= mark | mask;
    });
  }

  const yielding: Yielding<Owner>[] = [];
  for (const piece of pieces.list) {
    const hold = holdOf(piece);
    if (hold === "inLine" || hold === "fixed") take(piece, hold === "inLine" ? IN_LINE : 0);
    else if (hold !== "none" && hold.tied.push(piece) === 1) yielding.push(hold);
  }
  const misfits: Owner[] = [];
  for (const { tied, keepsClear } of yielding.sort((a, b) => b.tied[0].start - a.tied[0].start)) {
    if (tied.some((piece) => clashes(piece, keepsClear ? IN_LINE : 0))) misfits.push(tied[0].owner!);
    else for (const piece of tied) take(piece, 0);
  }
  return misfits;
}

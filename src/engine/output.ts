import type { Codec } from "../codec/codec";
import type { EndWanted } from "../state/ends";
import { isFailed } from "../state/shortcut";
import type { Writing } from "../state/writing";
import { NOTHING } from "../values";
import { writeNested } from "./generate";
import { writeShortcut } from "./shortcuts";

/** Thrown where generated code fails while an output is written again. */
const ABANDONED = Symbol("abandoned");

function writeOnce(codec: Codec, sink: Writing, value: unknown, ctx: object): boolean {
  if (sink.shortcut === undefined) codec.write(sink, value, NOTHING, ctx);
  else if (isFailed(writeNested(codec, sink, value, NOTHING, ctx))) return false;
  sink.output?.finish();
  return true;
}

function placeFooter(codec: Codec, sink: Writing, value: unknown, ctx: object): void {
  sink.seeks!.settleFooter(sink, {
    start: sink.start,
    value,
    statedEnd: sink.gaps ? sink.gaps.target.length * 8 : -1,
    rewind: () => sink.restart(),
    write() {
      if (!writeOnce(codec, sink, value, ctx)) throw ABANDONED;
    },
  });
}

function writeWhole(codec: Codec, sink: Writing, value: unknown, ctx: object): boolean {
  sink.seeks = sink.retries?.footers.get(value)?.(sink.position);
  if (!writeOnce(codec, sink, value, ctx)) return false;
  if (sink.seeks !== undefined) placeFooter(codec, sink, value, ctx);
  sink.requirePromisedEnd();
  sink.endChecks?.closeOutput(sink);
  return true;
}

/** Writes a whole output, with what its pointers lead to. Returns false if generated code fails. */
export function writeOutput(codec: Codec, sink: Writing, value: unknown, ctx: object): boolean {
  try {
    return writeWhole(codec, sink, value, ctx);
  } catch (thrown) {
    const writeAnew = (thrown as Partial<EndWanted> | undefined)?.writeAnew;
    if (!writeAnew || sink.shortcut) throw thrown;
    writeAnew(sink, () => writeWhole(codec, sink, value, ctx));
    return true;
  }
}

/** The same with generated code wherever there is some. If that fails, the sink is left ready for the walker. */
export function writeOutputQuickly(codec: Codec, sink: Writing, value: unknown, ctx: object): boolean {
  const { retries } = sink;
  sink.shortcut = writeShortcut;
  try {
    if (writeOutput(codec, sink, value, ctx)) return true;
  } catch {
    // The walker will say where.
  }
  sink.shortcut = undefined;
  // What this attempt has learnt of sizes would move the place of the walker's error.
  sink.retries = retries;
  sink.loans?.settle();
  sink.restart();
  return false;
}

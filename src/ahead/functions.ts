// Generated functions are made at their first call. This follows the calls that each could make, and makes those now.

import type { Codec } from "../codec/codec";
import type { HandOver } from "../emit/emitter";
import { ANY_PHASE, type Generated, generatedFor, Mode } from "../engine/generate";
import { allIn, downToStructs, endsInByte, isStruct, mayEndInByte, partsOf } from "./parts";

export const EVERY_BIT = [0, 1, 2, 3, 4, 5, 6, 7];

export const EVERYWHERE = [...EVERY_BIT, ANY_PHASE];

export const READING = [Mode.read, Mode.readInto];
export const WRITING = [Mode.write, Mode.keep, Mode.measure, Mode.mend, Mode.settle];

/** The drafts that the walker may start in the middle of a write, to find a size. */
const DRAFTS: Partial<Record<Mode, Mode>> = {
  [Mode.write]: Mode.measure,
  [Mode.keep]: Mode.measure,
  [Mode.settle]: Mode.mend,
};

/** Being ready for any bit takes eight times the code. In a type of more classes, a `custom` type is taken for whole bytes. */
const MOST_WARY_STRUCTS = 16;

/** The functions of one root type. */
export class Functions {
  private readonly seen = new Map<Codec, Set<number>>();
  private readonly pending: [Codec, Mode, number][] = [];
  private readonly apart: readonly Codec[];
  private readonly maySeek: boolean;
  readonly isUneven: (codec: Codec) => boolean;

  constructor(root: Codec) {
    const all = allIn(root);
    this.maySeek = all.some(({ minBits }) => minBits < 0);
    this.isUneven = all.filter(isStruct).length > MOST_WARY_STRUCTS ? endsInByte : mayEndInByte;
    this.apart = all.flatMap((each) => each.apart ?? []);
  }

  /** Makes those functions, and all that they lead to. */
  make(codec: Codec, modes: readonly Mode[], phases: readonly number[]): void {
    for (const mode of modes) {
      this.want(codec, mode, phases);
      for (const each of this.apart) this.want(each, mode, [0]);
    }
    for (let next; (next = this.pending.pop());) {
      const [each, mode, phase] = next;
      // What could not be had is asked for again, so that it counts.
      each.generated[mode + phase] ??= undefined;
      this.follow(generatedFor(each, mode, phase), each, mode, phase);
    }
  }

  private want(codec: Codec, mode: Mode, phases: readonly number[]): void {
    const seen = this.seen.get(codec) ?? new Set();
    this.seen.set(codec, seen);
    for (const phase of phases) {
      if (seen.has(mode + phase) || (phase === ANY_PHASE && mode >= Mode.write)) continue;
      seen.add(mode + phase);
      this.pending.push([codec, mode, phase]);
    }
  }

  private follow(generated: Generated | null, codec: Codec, mode: Mode, phase: number): void {
    if (!generated) {
      this.walk(isStruct(codec) ? partsOf(codec) : [codec], mode, phase === ANY_PHASE ? EVERYWHERE : [phase]);
      return;
    }
    const { handOvers, bets } = generated;
    for (const each of handOvers) this.handOver(each, mode);
    for (const bet of bets) {
      const mayLose =
        bet === "phase"
          ? handOvers.some((each) => !each.codec.fixed && this.isUneven(each.codec as Codec))
          : this.maySeek;
      if (mayLose) this.follow(generated.without(bet), codec, mode, phase);
    }
  }

  private handOver({ codec: callee, isToWalker, phase, hasBitEnd }: HandOver, mode: Mode): void {
    const codec = callee as Codec;
    const phases = hasBitEnd ? EVERYWHERE : phase === undefined ? EVERY_BIT : [phase];
    if (isToWalker) this.walk([codec], mode, phases);
    else this.want(codec, mode, phases);
  }

  /** The walker goes back to generated code at each struct. */
  private walk(codecs: readonly Codec[], mode: Mode, phases: readonly number[]): void {
    const walked = codecs.flatMap(downToStructs);
    // A jump leads to a byte boundary.
    const inner = walked.some(this.isUneven) ? EVERYWHERE : [...phases, 0];
    for (const struct of walked.filter(isStruct))
      for (const each of [mode, DRAFTS[mode] ?? mode]) this.want(struct, each, inner);
  }
}

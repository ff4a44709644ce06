// Bit fields may end inside a byte, and whatever is made of bytes then starts at the next. This finds where that happens.
import { refuse } from "../fault";
import { type Case, fieldsOf, isOpenSwitch, needsByte, type ReadMember, type Struct } from "./model";
import type { Typing } from "./typing";

/** The bits of a byte at which something may start, as a mask. */
export type Phases = number;

export const ALIGNED: Phases = 1;

export const eachPhase = (phases: Phases): number[] =>
  [0, 1, 2, 3, 4, 5, 6, 7].filter((bit) => phases & (1 << bit));

export class Alignment {
  /** For each bit that a struct can start at, where it may end. */
  private readonly ends = new Map<Struct, Map<number, Phases>>();
  private readonly starts = new Map<ReadMember, Phases>();
  private isSettled = false;

  constructor(
    structs: readonly Struct[],
    private readonly typing: Typing,
  ) {
    for (const struct of structs) this.ends.set(struct, new Map([[0, 0]]));
    while (!this.isSettled) {
      this.isSettled = true;
      for (const [struct, ends] of this.ends)
        for (const [start, end] of ends) {
          const now = fieldsOf(struct).reduce((phases, field) => this.after(field, phases), 1 << start);
          if (now !== end) this.isSettled = false;
          ends.set(start, now);
        }
    }
  }

  /** Where the bits that must be passed over before a field may start. */
  gapBefore(field: ReadMember): Phases {
    const phases = this.starts.get(field) ?? ALIGNED;
    if (phases <= ALIGNED || !field.cases.some(needsByte)) return ALIGNED;
    if (!field.cases.every(needsByte))
      refuse(
        field.place,
        "a switch inside a byte cannot have both cases that start there and cases that skip to the next",
      );
    return phases;
  }

  /** Where a struct that starts on a byte may end. */
  endOf(struct: Struct): Phases {
    return this.ends.get(struct)!.get(0) || ALIGNED;
  }

  /** Whether a struct, and each of its fields, starts and ends on a byte. */
  isAlwaysAligned(struct: Struct): boolean {
    const starts = fieldsOf(struct).map((field) => this.starts.get(field)!);
    const isWhole = fieldsOf(struct).every(
      ({ spec, cases }) => !spec.repeat || cases.every(({ content }) => content.is !== "bits"),
    );
    return isWhole && [...starts, ...this.ends.get(struct)!.values()].every((phases) => phases <= ALIGNED);
  }

  private afterCase(each: Case, phase: number): Phases {
    const { content } = each;
    if (needsByte(each)) return ALIGNED;
    if (content.is !== "struct") return 1 << ((phase + (content.is === "bits" ? content.width : 0)) % 8);
    const ends = this.ends.get(content.of)!;
    if (!ends.has(phase)) {
      ends.set(phase, 0);
      this.isSettled = false;
    }
    return ends.get(phase)!;
  }

  private after(field: ReadMember, before: Phases): Phases {
    const { repeat, condition } = field.spec;
    this.starts.set(field, (this.starts.get(field) ?? 0) | before);
    const once = (phases: Phases): Phases =>
      eachPhase(phases)
        .flatMap((phase) => field.cases.map((each) => this.afterCase(each, phase)))
        .reduce((a, b) => a | b, isOpenSwitch(field) ? phases : 0);
    const times = this.typing.timesOf(field);
    let phases = before;
    if (times === undefined) {
      let reached = before;
      for (let i = 0; i < 8; i++) reached |= once(reached);
      phases = repeat === "eos" ? ALIGNED : reached;
    } else {
      // After so many items the phases come round again, whatever the length of their cycle.
      const steps = times > 1680n ? 840n + (times % 840n) : times;
      for (let i = 0n, last = -1; i < steps && phases !== last; i++) [last, phases] = [phases, once(phases)];
    }
    return condition ? phases | before : phases;
  }
}

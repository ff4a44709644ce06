import { copyBits, fillBits } from "../bits/access";
import type { Sink } from "../bits/sink";

/** Bits that reading passes over, and the byte that a write would fill them with. */
export interface Gap {
  readonly start: number;
  readonly bits: number;
  readonly lsb: boolean;
  readonly fill: number;
}

/** The gaps of a write with `keepGaps`. They are copied from the target as they are met, so every check sees them. */
export class KeptGaps {
  readonly list: Gap[] = [];

  /** `target` starts with the byte that the sink's buffer does. */
  constructor(readonly target: Uint8Array) {}

  keep(sink: Sink, gap: Gap): void {
    if (gap.bits === 0) return;
    this.list.push(gap);
    // Only a write that is going to be taken back gets past the end of the target.
    const bits = Math.min(gap.bits, this.target.length * 8 - gap.start);
    copyBits(this.target, gap.start, sink.bytes, gap.start, bits, gap.lsb);
  }

  /** Fills the gaps in a range after all, of those from index `first` on. */
  fillBetween(sink: Sink, first: number, start: number, end: number): void {
    for (const gap of this.list.slice(first))
      if (gap.start >= start && gap.start < end) fillBits(sink.bytes, gap.start, gap.bits, gap.lsb, gap.fill);
  }
}

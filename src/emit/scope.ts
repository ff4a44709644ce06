/** The struct whose fields are being emitted. */
export interface EmitScope {
  /** The variable that holds the struct, with every earlier field set, for a callback to look at. */
  self(): string;
  /** An expression for an earlier field. `isLookedInto` says that a part of it is wanted. */
  field(name: string, isLookedInto?: boolean): string;
  /** While mending: the variable that holds the struct, for code that answers itself for what it sees there. */
  readonly unwatched?: string;
  /** While mending: the same for one field. */
  current?(name: string): string;
}

/** One arm of a branch. The last may have no condition; if it has one and none holds, the code fails. */
export interface Arm {
  readonly when?: string;
  emit(): void;
}

/**
 * What a write is for: bytes; the same under `keepGaps`; `bitSize`; `update()`; a pass of `update()` that checks all that a
 * write does, and so may be the output; or the same for `build`, with the fields in variables and no instance made.
 */
export type Purpose = (typeof PURPOSES)[number];

export const PURPOSES = ["write", "keep", "measure", "mend", "settle", "build"] as const;

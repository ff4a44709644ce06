import type { Source } from "../bits/source";

/** Is told of each field as the walker reads it. */
export interface Trace {
  enter(key: string | number, position: number): void;
  /** The value of the current field lies here, without its padding or pointer. The first to say so is right, unless a later one `overrules`. */
  narrow(start: number, end: number, overrules?: boolean): void;
  /** The current field starts with a tag or a prefix. */
  note(label: string, value: unknown, start: number, end: number): void;
  /** The value that was just read has that name. */
  name(value: unknown, name: string): void;
  /** Until the result is called, positions are those of `decoded`, which a transform has made of the bits from `start` to `end`. */
  enterDecoded(decoded: Source, start: number, end: number): () => void;
  leave(value: unknown, position: number): void;
  /** Returns a function that forgets what is reported from now on. */
  mark(): () => void;
}

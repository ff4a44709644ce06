import type { Trace } from "../state/trace";
import { formatPath } from "../failure";

/** A field or an item that was read. */
export interface ExplainedField {
  /** As in errors: `items[1].x`. */
  readonly path: string;
  /** Where the value lies, from the start of the input, without the field's padding or pointer. */
  readonly bitOffset: number;
  /** The bits that it takes, with a prefix or terminator. */
  readonly bitLength: number;
  /** The value. */
  readonly value: unknown;
}

/** A field in the order of reading, in positions of the source. */
export interface Row {
  readonly key: string | number;
  readonly parent: Row | undefined;
  start: number;
  end: number | undefined;
  isComplete: boolean;
  /** A tag or a prefix, which is listed but is no field. */
  isNote?: boolean;
  value: unknown;
  /** The bit order of its last bits. */
  lsb: boolean;
}

export function pathOf(row: Row): string {
  const keys = [];
  for (let current: Row | undefined = row; current; current = current.parent) keys.push(current.key);
  return formatPath(keys.reverse());
}

/** Keeps what the walker reports. */
export class Recorder implements Trace {
  readonly rows: Row[] = [];
  private current: Row | undefined = undefined;

  constructor(private readonly isLsb: () => boolean) {}

  enter(key: string | number, start: number): void {
    this.current = {
      key,
      parent: this.current,

      start,
      end: undefined,
      isComplete: false,
      value: undefined,
      lsb: false,
    };
    this.rows.push(this.current);
  }

  narrow(start: number, end: number): void {
    // The innermost attribute reports first, and is the closest to the value.
    if (this.current && this.current.end === undefined)
      Object.assign(this.current, { start, end, lsb: this.isLsb() });
  }

  leave(value: unknown, position: number): void {
    const row = this.current!;
    this.narrow(row.start, Math.max(position, row.start));
    row.value = value;
    row.isComplete = true;
    this.current = row.parent;
  }

  note(label: string, value: unknown, start: number, end: number): void {
    this.enter(`(${label.replace("@", "")})`, start);
    this.current!.isNote = true;
    this.leave(value, end);
  }

  mark(): () => void {
    const { current } = this;
    const { length } = this.rows;
    const span = current && { start: current.start, end: current.end };
    return () => {
      this.rows.length = length;
      this.current = current && Object.assign(current, span);
    };
  }
}

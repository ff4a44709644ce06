import type { Source } from "../bits/source";
import { Failure } from "../failure";
import type { Trace } from "../state/trace";
import { type Decoded, ROOT, type Row, Rows } from "./rows";

/** Keeps what the walker reports. */
export class Recorder implements Trace {
  readonly rows = new Rows();
  /** The index of the row that is being read. */
  private current = ROOT;
  private decoded: Decoded | undefined = undefined;
  private named: { readonly value: unknown; readonly name: string } | undefined = undefined;

  constructor(
    private readonly isLsb: () => boolean,
    private readonly maxFields: number,
  ) {}

  enter(key: string | number, start: number): void {
    this.named = undefined;
    this.current = this.add(key, start).index;
  }

  narrow(start: number, end: number, overrules = false): void {
    if (this.current === ROOT) return;
    const row = this.rows.at(this.current);
    if (overrules && row.decoded === this.decoded) row.end = undefined;
    this.rows.store(this.placed(row, start, end));
  }

  name(value: unknown, name: string): void {
    this.named = { value, name };
  }

  enterDecoded(source: Source, start: number, end: number): () => void {
    const outer = this.decoded;
    this.decoded = { start, end, ...outer, source };
    return () => (this.decoded = outer);
  }

  leave(value: unknown, position: number): void {
    const row = this.completed(this.rows.at(this.current), value, position);
    this.rows.store(row);
    this.current = row.parent;
  }

  note(label: string, value: unknown, start: number, end: number): void {
    // The magic or padding of a tag has narrowed the field to the tag.
    const field = this.current === ROOT ? undefined : this.rows.at(this.current);
    if (field?.end !== undefined && field.start >= start)
      this.rows.store(Object.assign(field, { start, end: undefined }));
    const row = this.add(`(${label.replace("@", "")})`, start);
    row.isNote = true;
    this.rows.store(this.completed(row, value, end));
  }

  /** The row of the outermost value, which is not among `rows`. Without a result it is incomplete. */
  finish(result: { readonly value: unknown } | undefined, start: number, end: number): Row {
    this.current = ROOT;
    this.decoded = undefined;
    const root = this.begun(ROOT, "", start);
    return Object.assign(result ? this.completed(root, result.value, end) : root, { lsb: this.isLsb() });
  }

  mark(): () => void {
    const { current, decoded, rows } = this;
    const { length } = rows;
    const open = current === ROOT ? undefined : rows.at(current);
    return () => {
      rows.truncate(length);
      if (open) rows.store(open);
      this.decoded = decoded;
      this.named = undefined;
      this.current = current;
    };
  }

  private add(key: string | number, start: number): Row {
    const { rows, maxFields } = this;
    if (rows.length >= maxFields)
      throw new Failure("limit", `there are more than ${maxFields} fields to explain (maxFields)`);
    const row = this.begun(rows.length, key, start);
    rows.store(row);
    return row;
  }

  private begun(index: number, key: string | number, start: number): Row {
    return {
      index,
      key,
      parent: this.current,
      start,
      end: undefined,
      isComplete: false,
      isNote: false,
      decoded: this.decoded,
      value: undefined,
      name: undefined,
      lsb: false,
    };
  }

  private placed(row: Row, start: number, end: number): Row {
    // The innermost attribute reports first, and is the closest to the value.
    if (row.end !== undefined || row.decoded !== this.decoded) return row;
    row.start = start;
    row.end = end;
    row.lsb = this.decoded?.source.lsb ?? this.isLsb();
    return row;
  }

  private completed(row: Row, value: unknown, position: number): Row {
    this.placed(row, row.start, Math.max(position, row.start));
    row.value = value;
    if (this.named && this.named.value === value) row.name = this.named.name;
    this.named = undefined;
    row.isComplete = true;
    return row;
  }
}

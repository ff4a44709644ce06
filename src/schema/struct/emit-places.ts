import type { Field } from "../../codec/codec";
import type { WriteEmitter } from "../../codec/emitter";
import { finishStruct, needsFinishing } from "./finish";
import type { Layout } from "../layout";

/** Emits the `WritePlaces` of a struct as its fields are emitted, and then the call that needs them. */
export class PlacesEmitter {
  private readonly head: string;
  private readonly starts: string[] = [];
  private readonly sums: string[] = [];

  private constructor(
    private readonly layout: Layout,
    private readonly code: WriteEmitter,
  ) {
    const cursor = code.cursor();
    const [structStart, jumps] = [code.local(code.position()), code.local(`${cursor}.output?.jumps`)];
    const gaps = code.purpose === "keep" ? code.local(`${cursor}.gaps.list.length`) : "undefined";
    this.head = `structStart: ${structStart}, jumps: ${jumps}, gaps: ${gaps}`;
  }

  static ifNeeded(layout: Layout, code: WriteEmitter): PlacesEmitter | undefined {
    return needsFinishing(layout, code.purpose) ? new PlacesEmitter(layout, code) : undefined;
  }

  field({ checksum }: Field, emit: () => void): void {
    const { layout, code, starts } = this;
    // Only the walker's errors need the other starts.
    const isBound = layout.checksums?.spans.some(
      ({ first, last }) => starts.length === first || starts.length === last + 1,
    );
    starts.push(isBound ? code.local(code.position()) : "0");
    if (checksum) code.line("c.checksum = undefined;");
    emit();
    this.sums.push(checksum ? code.local("c.checksum") : "undefined");
  }

  finish(value: string, self: string, isWatched: boolean): void {
    const { layout, code, head, starts } = this;
    const sums = this.sums.slice(0, this.sums.findLastIndex((sum) => sum !== "undefined") + 1);
    const places = `{ ${head}, starts: [${starts}, ${code.position()}], sums: [${sums}], isWatched: ${isWatched} }`;
    const call = code.local(places);
    code.line(
      `${code.call(finishStruct, code.constant(layout), code.syncCursor(), call, value, self, code.ctx)};`,
    );
  }
}

import { bitsToEnd } from "../../bits/source";
import type { Codec } from "../../codec/codec";
import { defineCodec, traitsOf } from "../../codec/define";
import { type Deferral, requireWholeType } from "../../codec/env";
import { writeGap } from "../../codec/gaps";
import { promiseEnd } from "../../codec/promised-end";
import { misdefined } from "../../failure";
import { endAhead } from "../../state/ends";
import type { Reading } from "../../state/reading";
import { currentRegion, inputRegion, reachInInput } from "../../state/region";
import type { Writing } from "../../state/writing";
import type { Self } from "../../values";
import { type Rule, wholeField } from "../rule";
import { deferrerOf, isUnread, obstacleTo } from "./deferred-value";
import type { ScatteredOutput } from "./output/scattered-output";
import { type DeferredField, Unread } from "./unread";

/** Counts all that the target may lie in as read, since nothing says how much of it is. Returns the end of that. */
function claimReach(source: Reading, from: unknown): number {
  const region = currentRegion(source);
  if (typeof from === "function") return source.position;
  const { end } = from === "input" ? inputRegion(source) : region;
  if (end === undefined && source.open) {
    source.windowed = false;
    source.end = source.inputEnd;
    bitsToEnd(source);
  }
  const reach = end ?? source.inputEnd;
  if (from === "input") reachInInput(source, reach);
  else region.reach = reach;
  return reach;
}

/** Ends an `@origin` that reading takes to reach the end of its window. */
function reachEnd(sink: Writing): void {
  if (sink.promisedEnd < 0) writeGap(sink, Math.max(endAhead(sink)() - sink.position, 0), sink.lsb ?? false);
  promiseEnd(sink);
}

/** For `explain`: the value, if it can be had from what has been read so far. */
function shown(unread: Unread, source: Reading): unknown {
  const rewind = source.trace!.mark();
  try {
    return unread.readUnasked(source) ?? unread;
  } catch {
    rewind();
    return unread;
  }
}

const noticed = (target: Codec): Codec =>
  defineCodec({
    ...target,
    read(source, self, ctx, into) {
      Unread.arrive(source);
      return target.read(source, self, ctx, into);
    },
    emitRead(code, into) {
      code.line(`${code.call(Unread.arrive, code.syncCursor())};`);
      return code.read(target, into);
    },
  });

export const deferredRule: Rule<"deferred"> = (_, env, build) => {
  requireWholeType(env);
  const field = wholeField(env, "deferred");
  if (env.window || env.locator || field.condition)
    throw misdefined("@deferred is inside other attributes; put it beside them");
  const deferral: Deferral = { noticed };
  const inner = build({ ...env, deferral });
  const { offset, from } = deferral;
  if (!offset || offset.prefix || inner.minBits !== 0 || inner.parts?.some(({ label }) => label))
    throw misdefined("@deferred needs an @at with a number, a name or a function, and no bits in line");
  if (field.derived || field.checksum)
    throw misdefined("@deferred cannot be beside @derive, @temp or @checksum; keep one");
  field.isDeferred = true;
  // To see whether it is missing would be to read it.
  field.initial = undefined;
  const { name } = field;
  const earlier = env.earlier!.flatMap((each) => (each.isDeferred ? [] : each.name));
  const site: DeferredField = { name, codec: inner, earlier };
  const defer = deferrerOf(name);

  function read(source: Reading, self: Self, ctx: object): unknown {
    const unread = new Unread(site, source, claimReach(source, from), self, ctx);
    defer(self, unread);
    return source.trace ? shown(unread, source) : unread;
  }

  function write(sink: Writing, self: Self, ctx: object): void {
    const output = sink.output as ScatteredOutput | undefined;
    if (from === undefined && output?.isOrigin) output.close = reachEnd;
    // Those bytes are another value's to write.
    if (typeof from === "function" && isUnread(self, name)) return;
    const obstacle = obstacleTo(self, name);
    if (!obstacle) inner.write(sink, self[name], self, ctx);
    else if (obstacle.ancestor && offset!.reference?.mendable)
      offset!.write(
        sink,
        offset!.evaluate(sink, obstacle.ancestor.self, ctx),
        self,
        ctx,
        "a target that holds it",
      );
  }

  return defineCodec({
    ...traitsOf(inner),
    apart: [inner],
    read,
    write: (sink, _value, self, ctx) => write(sink, self, ctx),
    emitRead: (code) => code.local(code.callback(read, code.syncCursor())),
    emitWrite: (code) => code.line(`${code.callback(write, code.syncCursor())};`),
  });
};

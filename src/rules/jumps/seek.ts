import { defineQuantity } from "../../codec/quantity";
import type { SeekTarget } from "../../records/options";
import { atLeast } from "../../bits/size";
import { bitsToEnd } from "../../bits/source";
import { defineCodec } from "../../codec/define";
import { following } from "../../codec/env";
import { invalid, misdefined } from "../../failure";
import type { Reading } from "../../state/reading";
import { jump } from "../../state/region";
import { footerEnd } from "../../state/seeks";
import type { Writing } from "../../state/writing";
import { alsoOnClass } from "../around-class";
import type { Rule } from "../rule";
import { surround } from "../surround";
import { ScatteredOutput } from "./output/scattered-output";
import { resumeAtByte } from "./region-code";

type From = SeekTarget["from"];

function anchorOf({ base, position }: Reading | Writing, from: From): number {
  return from === "start" ? base : position + ((base - position) & 7);
}

function seekInput(source: Reading, from: From, distance: number): void {
  const anchor = from === "end" ? source.position + bitsToEnd(source) : anchorOf(source, from);
  jump(source, anchor + distance * 8);
}

function seekOutput(sink: Writing, from: From, distance: number): void {
  const output = ScatteredOutput.of(sink);
  if (from !== "end")
    return output.seek(anchorOf(sink, from) + distance * 8, from === "start" ? false : undefined);
  if (distance > 0) throw invalid("points past the end of the output");
  const end = footerEnd(sink, -distance * 8);
  // The footer may leave bytes before the end unread.
  output.seek(end, true);
  output.seek(end + distance * 8, true);
}

export const seekRule: Rule<"seek"> = /* @__PURE__ */ alsoOnClass(({ target }, env, build) => {
  const { from, bytes } = (target ?? {}) as SeekTarget;
  if (from !== "start" && from !== "current" && from !== "end")
    throw misdefined('@seek takes { from: "start" | "current" | "end", bytes }');
  const distance = defineQuantity(bytes, env, {
    owner: "@seek",
    noun: "byte",
    allowsNegative: true,
    readOnly: true,
  });
  const move = defineCodec({
    kind: "unknown",
    ...atLeast(-Infinity),
    lossy: true,
    read: (source, self, ctx) => seekInput(source, from, distance.evaluate(source, self, ctx)),
    write: (sink, _, self, ctx) => seekOutput(sink, from, distance.evaluate(sink, self, ctx)),
    emitRead(code) {
      const by = distance.emitEvaluate(code);
      code.line(`${code.call(seekInput, code.syncCursor(), code.constant(from), by)};`);
      resumeAtByte(code);
      return "undefined";
    },
    emitWrite(code) {
      const by = distance.emitEvaluate(code);
      code.line(`${code.call(seekOutput, code.syncCursor(), code.constant(from), by)};`);
      resumeAtByte(code);
    },
  });
  return surround(build(following(env)), "before", "seek", move);
});

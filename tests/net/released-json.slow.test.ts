// JSON that release 0.1.0 wrote. It must open for ever, so the data file is never written anew.
import { join } from "node:path";
import { toBytes } from "bitwright";
import { fromJson } from "bitwright/json";
import * as net from "bitwright/net";
import { describeEngines } from "../support/engines";
import { root } from "../support/folders";
import { readJsonLines } from "../support/shared";

const CASES = readJsonLines(join(root, "tests/net/released-json.jsonl"));

const hexOf = (bytes) => Buffer.from(bytes).toString("hex");

describeEngines("released JSON gives the same bytes", () => {
  test.each(CASES.filter(({ json }) => json !== undefined))("$name", ({ type, ctx, json, hex }) => {
    expect(hexOf(toBytes(net[type], fromJson(net[type], json, { ctx }), { ctx }))).toBe(hex);
  });

  test.each(CASES.filter(({ parts }) => parts))("a capture: $name", ({ parts, hex }) => {
    const state = new net.CaptureState(() => {});
    const written = parts.map((json) => {
      const part = fromJson(net.CapturePart, json, { ctx: state.ctx });
      const bytes = part.toBytes({ ctx: state.ctx });
      state.note(part.content);
      return hexOf(bytes);
    });
    expect(written.join("")).toBe(hex);
  });
});

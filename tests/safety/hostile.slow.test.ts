import { execFileSync } from "node:child_process";
import { join } from "node:path";
import {
  array,
  at,
  byteLength,
  bytes,
  count,
  field,
  firstOf,
  fromBytes,
  lazy,
  leb128,
  map,
  optional,
  readAll,
  terminated,
  toBytes,
  u8,
  u32,
  update,
} from "bitwright";
import { describeEngines, errorOf } from "../support/engines";

const EXPECTED = {
  "4 billion bytes": "incomplete",
  "4 billion characters": "incomplete",
  "4 billion numbers": "incomplete",
  "4 billion structs": "incomplete",
  "4 billion strings": "incomplete",
  "4 billion in a set": "incomplete",
  "4 billion in a typed array": "incomplete",
  "a count past 2^53": "parse",
  "4 billion empty items": "limit",
  "endless empty items": "limit",
  "empty items in many lists": "limit",
  "a million levels of structs": "limit",
  "a million levels of lists": "limit",
  "a million levels of unions": "limit",
  "a million levels by hand": "limit",
  "more levels than the stack holds": "limit",
  "a million levels explained": "limit",
  "a pointer loop": "limit",
  "pointers that double": "limit",
  "an endless seek": "limit",
  "exponential backtracking": "limit",
  "an endless leb128": "parse",
  "an endless leb128.big": "parse",
  "an endless sleb128": "parse",
  "a cyclic value written": "limit",
  "a cyclic value updated": "limit",
  "a cyclic value behind a pointer": "limit",
  "a pointer that is written 4 GB away": "limit",
};

describeEngines("bytes from strangers", (engine) => {
  test("are refused under a 128 MB heap", () => {
    const args = ["--max-old-space-size=128", "--import", "tsx", join(__dirname, "hostile-cases.ts"), engine];
    expect(JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8", timeout: 120_000 }))).toEqual(
      EXPECTED,
    );
  }, 130_000);

  let steps = 0;
  const counted = map(u8, { read: (raw) => (steps++, raw), write: (value) => (steps++, value) });

  function stepsOf(run) {
    steps = 0;
    run();
    expect(steps).toBeGreaterThan(0);
    return steps;
  }

  test.each([
    ["a list", field(array(counted), readAll), (n) => Array(n).fill(1)],
    ["pointers", field(array(field(counted, at(u32))), count(u32)), (n) => Array(n).fill(1)],
    [
      "windows",
      field(array(field(array(counted), byteLength(leb128))), readAll),
      (n) => Array(n / 100).fill(Array(200).fill(1)),
    ],
  ])("ten times as much of %s is ten times the work", (_, type, make) => {
    const work = (n) =>
      stepsOf(() => fromBytes<unknown>(type, toBytes<unknown>(type, update<unknown>(type, make(n)))));
    expect(work(10_000)).toBeLessThanOrEqual(work(1000) * 10);
  });

  test("nested varint windows are not rewritten exponentially", () => {
    class Layer {
      @array(counted) @count(130) filler = Array(130).fill(0);
      @optional(
        field(
          lazy(() => Layer),
          byteLength(leb128),
        ),
      )
      inner?: Layer;
    }
    const depth = 40;
    const value = Array.from({ length: depth }).reduce(
      (inner) => Object.assign(new Layer(), { inner }),
      undefined,
    );
    expect(stepsOf(() => toBytes(Layer, value as Layer))).toBeLessThan(130 * depth * depth);
  });

  test("a scan that fails again and again counts as reading again", () => {
    const type = field(array(firstOf(field(bytes, terminated(0)), u8)), readAll);
    expect(errorOf(() => fromBytes(type, new Uint8Array(10_000).fill(1))).kind).toBe("limit");
  });

  test("the depth limit is exact", () => {
    class Chain {
      @optional(lazy(() => Chain)) next?: Chain;
    }
    const levels = (n) => new Uint8Array(n).fill(1, 0, n - 1);
    expect(toBytes(Chain, fromBytes(Chain, levels(256)).value)).toEqual(levels(256));
    expect(errorOf(() => fromBytes(Chain, levels(257))).kind).toBe("limit");
    expect(errorOf(() => fromBytes(Chain, levels(4), { limits: { depth: 3 } })).path).toBe("next.next.next");
  });
});

// Run by hostile.slow.test.ts as a program of its own, under a small heap. Prints what each case gave.
import {
  array,
  at,
  BitwrightError,
  bytes,
  cond,
  configure,
  count,
  custom,
  field,
  firstOf,
  fromBytes,
  lazy,
  leb128,
  magic,
  oneOf,
  optional,
  readAll,
  seek,
  setOf,
  sleb128,
  string,
  toBytes,
  tuple,
  typedArray,
  u8,
  u32,
  u64,
  update,
} from "bitwright";
import { explain } from "bitwright/inspect";
import { filled } from "../support/bytes";

class Empty {}

class Point {
  @u8 x!: number;
}

class Chain {
  @optional(lazy(() => Chain)) next?: Chain;
}

class Loop {
  @field(lazy(() => Loop)) @at(u8) next!: Loop;
}

class Fork {
  @u8 next!: number;
  @array(
    field(
      lazy(() => Fork),
      at("next"),
    ),
  )
  @count(2)
  @cond((fork) => fork.next > 0)
  both?: Fork[];
}

class Rewinding {
  @u8 @seek({ from: "start", bytes: 0 }) again!: number;
}

const Nest = field(array(lazy(() => Nest)), count(u8));
const Either = lazy(() =>
  firstOf(
    tuple(u8, Either, field(u8, magic("a"))),
    tuple(u8, Either, field(u8, magic("b"))),
    field(u8, magic([0])),
  ),
);
const ByHand = custom({ read: (reader) => [reader.readBool(), reader.read(ByHand)], write() {} });
const Tagged = oneOf(u8, { 0: Empty, 1: lazy(() => Tagged) });

function cyclic() {
  const chain = new Chain();
  return (chain.next = chain);
}

const huge = filled(40_000_000, 0xff);

const CASES = {
  "4 billion bytes": () => fromBytes(field(bytes, count(u32)), huge),
  "4 billion characters": () => fromBytes(field(string(), count(u32)), huge),
  "4 billion numbers": () => fromBytes(field(array(u8), count(u32)), huge),
  "4 billion structs": () => fromBytes(field(array(Point), count(u32)), huge),
  "4 billion strings": () =>
    fromBytes(field(array(field(string("latin1"), count(u8))), count(u32)), huge.subarray(0, 1e5)),
  "4 billion in a set": () => fromBytes(field(setOf(u32), count(u32)), huge),
  "4 billion in a typed array": () => fromBytes(field(typedArray(Float64Array), count(u32)), huge),
  "a count past 2^53": () => fromBytes(field(array(u8), count(u64)), huge),
  "4 billion empty items": () => fromBytes(field(array(Empty), count(u32)), huge),
  "endless empty items": () => fromBytes(field(array(Empty), readAll), huge),
  "empty items in many lists": () => fromBytes(field(array(field(array(Empty), count(u8))), readAll), huge),
  "a million levels of structs": () => fromBytes(Chain, filled(1e6, 1)),
  "a million levels of lists": () => fromBytes(Nest, filled(1e6, 1)),
  "a million levels of unions": () => fromBytes(Tagged, filled(1e6, 1)),
  "a million levels by hand": () => fromBytes(ByHand, filled(1e6, 1)),
  "more levels than the stack holds": () => fromBytes(Chain, filled(1e6, 1), { limits: { depth: Infinity } }),
  "a million levels explained": () => {
    throw explain(Chain, filled(1e6, 1)).error;
  },
  "a pointer loop": () => fromBytes(Loop, filled(1, 0)),
  "pointers that double": () =>
    fromBytes(
      Fork,
      Uint8Array.from({ length: 100 }, (_, i) => (i + 1) % 100),
    ),
  "an endless seek": () => fromBytes(field(array(Rewinding), readAll), filled(2, 0)),
  "exponential backtracking": () => fromBytes(Either, filled(60, 1).fill(0, 50, 52)),
  "an endless leb128": () => fromBytes(leb128, huge),
  "an endless leb128.big": () => fromBytes(leb128.big, huge),
  "an endless sleb128": () => fromBytes(sleb128, huge),
  "a cyclic value written": () => toBytes(Chain, cyclic()),
  "a cyclic value updated": () => update(Chain, cyclic()),
  "a cyclic value behind a pointer": () => toBytes(Loop, cyclic() as Loop),
  "a pointer that is written 4 GB away": () => toBytes(field(u8, at(2 ** 32)), 0),
};

function outcome(run) {
  try {
    run();
    return "a value";
  } catch (error) {
    return error instanceof BitwrightError ? error.kind : String(error);
  }
}

configure({ jit: process.argv[2] === "generated" });
console.log(
  JSON.stringify(Object.fromEntries(Object.entries(CASES).map(([name, run]) => [name, outcome(run)]))),
);

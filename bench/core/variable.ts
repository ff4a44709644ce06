import { array, bits, count, leb128, Struct, u8, u16, u32 } from "bitwright";
import { type Case, random, samples, truncated, unwritable } from "./case";
import { get16, put8, put16 } from "./hand-integers";
import { scratch } from "./hand-text";

class Sample {
  @leb128 id!: number;
  @leb128 delta!: number;
  @u8 kind!: number;
}

class Series extends Struct {
  @array(Sample) @count(u16) samples!: Sample[];
}

/** Where the last varint ended. */
let next = 0;

function getVarint(b: Uint8Array, p: number): number {
  let value = 0;
  for (let shift = 0; shift < 28; shift += 7) {
    if (p >= b.length) truncated();
    const byte = b[p++];
    value |= (byte & 127) << shift;
    if (byte < 128) {
      next = p;
      return value;
    }
  }
  return truncated();
}

function putVarint(b: Uint8Array, p: number, value: number): number {
  if ((value & 0xfffffff) !== value || p + 4 > b.length) unwritable();
  for (; value > 127; value >>= 7) b[p++] = value | 128;
  b[p] = value;
  return p + 1;
}

function readSeries(b: Uint8Array): { samples: Sample[] } {
  const count = get16(b, 0);
  if (2 + count * 3 > b.length) truncated();
  const list = new Array<Sample>(count);
  for (let i = 0, p = 2; i < count; i++, p = next + 1) {
    const id = getVarint(b, p);
    const delta = getVarint(b, next);
    if (next >= b.length) truncated();
    list[i] = { id, delta, kind: b[next] };
  }
  return { samples: list };
}

function writeSeries(series: { samples: Sample[] }): Uint8Array {
  put16(scratch, 0, series.samples.length);
  let p = 2;
  for (const { id, delta, kind } of series.samples) {
    p = putVarint(scratch, putVarint(scratch, p, id), delta);
    put8(scratch, p++, kind);
  }
  return scratch.slice(0, p);
}

class Packed extends Struct {
  @u8 width!: number;
  @array(u32) @bits("width") @count(u16) values!: number[];
}

type PlainPacked = { width: number; values: number[] };

function readPacked(b: Uint8Array): PlainPacked {
  const [width, count] = [b[0], get16(b, 1)];
  if (!(width > 0 && width <= 24) || 24 + count * width > b.length * 8) truncated();
  const values = new Array<number>(count);
  for (let i = 0, p = 3, held = 0, word = 0; i < count; i++) {
    for (; held < width; held += 8) word = (word << 8) | b[p++];
    values[i] = (word >> (held -= width)) & ((1 << width) - 1);
  }
  return { width, values };
}

function writePacked({ width, values }: PlainPacked): Uint8Array {
  if (!(width > 0 && width <= 24)) unwritable();
  const b = new Uint8Array(3 + Math.ceil((values.length * width) / 8));
  put8(b, 0, width);
  put16(b, 1, values.length);
  let [p, held, word] = [3, 0, 0];
  for (const value of values) {
    if ((value & ((1 << width) - 1)) !== value) unwritable();
    word = (word << width) | value;
    for (held += width; held >= 8;) b[p++] = word >> (held -= 8);
  }
  if (held) b[p] = word << (8 - held);
  return b;
}

/** The read and the write of `plain`, by hand and by its class. */
export function bothWays<T>(
  title: string,
  type: { fromBytes(input: Uint8Array): { value: Struct } },
  plain: readonly T[],
  read: (input: Uint8Array) => T,
  write: (value: T) => Uint8Array,
): Case[] {
  const inputs = plain.map((value) => Buffer.from(write(value)));
  const values = inputs.map((input) => type.fromBytes(input).value);
  // Functions of their own, so that no case shares what the optimiser has seen with another.
  const own = (body: string): ((i: number) => unknown) =>
    new Function("type", "plain", "inputs", "values", "read", "write", `// ${title}\nreturn (i) => ${body};`)(
      type,
      plain,
      inputs,
      values,
      read,
      write,
    );
  return [
    ["read", "read(inputs[i & 15])", "type.fromBytes(inputs[i & 15]).value"],
    ["write", "write(plain[i & 15])", "values[i & 15].toBytes()"],
  ].map(([direction, byHand, ours]) => ({
    title: `${title}: ${direction}`,
    target: 1.5,
    contenders: [
      { name: "hand-written", run: own(byHand) },
      { name: "bitwright", run: own(ours) },
    ],
  }));
}

export function varintCases(): Case[] {
  const sample = (): Sample => ({
    id: random(1 << (7 * (1 + random(3)))),
    delta: random(1 << (7 * (1 + random(2)))),
    kind: random(256),
  });
  const plain = samples(() => ({ samples: Array.from({ length: 100 }, sample) }));
  return bothWays("100 records of two varints and a byte", Series, plain, readSeries, writeSeries);
}

export function widthCases(): Case[] {
  const plain = samples(() => {
    const width = 3 + random(20);
    return { width, values: Array.from({ length: 100 }, () => random(2 ** width)) };
  });
  return bothWays("100 integers whose width is in a field", Packed, plain, readPacked, writePacked);
}

// Random layouts, each with an arbitrary for its values.
import * as w from "bitwright";
import * as codes from "bitwright/codes";
import { crc32 } from "bitwright/checksums";
import { cobs, slip } from "bitwright/stream";
import fc from "fast-check";

export interface Shape {
  /** How a user would write it, for counterexamples. */
  text: string;
  type: never;
  values: fc.Arbitrary<unknown>;
  /** Whether some bytes that it reads are written back differently, as padding is. */
  lossy?: boolean;
  needsByteBoundary?: boolean;
}

const shape = (text, type, values, lossy = false): Shape => ({ text, type: type as never, values, lossy });

const bigRange = (width, signed) =>
  signed && width
    ? fc.bigInt(-(1n << BigInt(width - 1)), (1n << BigInt(width - 1)) - 1n)
    : fc.bigInt(0n, (1n << BigInt(width)) - 1n);

const widths = (most) =>
  fc.oneof({ weight: 3, arbitrary: fc.constantFrom(8, 16, 32) }, fc.integer({ min: 1, max: most }));

const integers = fc.oneof(
  fc
    .tuple(widths(53), fc.boolean())
    .map(([n, signed]) =>
      shape(
        `${signed ? "int" : "uint"}(${n})`,
        (signed ? w.int : w.uint)(n),
        bigRange(n, signed).map(Number),
      ),
    ),
  fc
    .tuple(fc.oneof(fc.constant(64), widths(130)), fc.boolean())
    .map(([n, signed]) =>
      shape(
        `${signed ? "bigInt" : "bigUint"}(${n})`,
        (signed ? w.bigInt : w.bigUint)(n),
        bigRange(n, signed),
      ),
    ),
);

const octets = (length) => fc.uint8Array({ minLength: length, maxLength: length });
const bytesUpTo = (maxLength, min = 0) => fc.uint8Array({ maxLength, min });
const text = fc.oneof(
  fc.string({ maxLength: 9 }),
  fc.string({ unit: "binary", maxLength: 6 }),
  fc.string({ minLength: 50, maxLength: 60 }),
);
const textWithoutNul = text.filter((each) => !each.includes("\0"));

const prefixes = fc.constantFrom(
  shape("u8", w.u8, null),
  shape("u16", w.u16, null),
  shape("u64", w.u64, null),
  shape("uint(11)", w.uint(11), null),
  shape("leb128", w.leb128, null, true),
  shape("gamma", codes.gamma, null),
  shape("escaped", w.escaped(w.u8, { 7: w.u16 }), null, true),
  shape("leb128 in 3 bytes", w.field(w.leb128, w.byteLength(3)), null, true),
);

/** As many short values as long ones. */
const anyMagnitude = (signed) =>
  fc.integer({ min: 1, max: 52 }).chain((width) => bigRange(width, signed).map(Number));

const scalars = fc.constantFrom(
  shape("bool", w.bool, fc.boolean()),
  shape("flag", w.flag, fc.boolean()),
  shape(
    "f16",
    w.f16,
    fc.integer({ min: -2048, max: 2048 }).map((n) => n / 64),
    true,
  ),
  shape("f32", w.f32, fc.float(), true),
  shape("f64", w.f64, fc.double(), true),
  shape("leb128", w.leb128, fc.maxSafeNat(), true),
  shape("sleb128.big", w.sleb128.big, bigRange(100, true), true),
  shape("zigzag(leb128)", w.zigzag(w.leb128), fc.maxSafeInteger(), true),
  shape("zigzag(u16)", w.zigzag(w.u16), bigRange(16, true).map(Number)),
  shape("quicVarint.big", w.quicVarint.big, bigRange(62, false), true),
  shape("sleb128", w.sleb128, anyMagnitude(true), true),
  shape("leb128, 32 bits", w.field(w.leb128, w.bits(32)), fc.nat(2 ** 32 - 1), true),
  shape("leb128.big", w.leb128.big, anyMagnitude(false).map(BigInt), true),
  shape("quicVarint", w.quicVarint, anyMagnitude(false), true),
  shape("gamma", codes.gamma, anyMagnitude(false)),
  shape("expGolomb(3)", codes.expGolomb(3), anyMagnitude(false)),
  shape("zigzag(expGolomb(0))", w.zigzag(codes.expGolomb(0)), anyMagnitude(true)),
  shape("zeta(3)", codes.zeta(3), anyMagnitude(false)),
  shape("vbyteLe", codes.vbyteLe, anyMagnitude(false)),
  shape(
    "number or wider",
    w.firstOf(w.field(w.u8, w.magic("a")), w.field(w.u32, w.magic("b"))),
    fc.nat(600),
    true,
  ),
  shape("escaped", w.escaped(w.uint(7), { 126: w.u16, 127: w.u64 }), anyMagnitude(false), true),
  shape(
    "scaled",
    w.scaled(w.i16, { factor: 0.1, offset: 3 }),
    bigRange(16, true).map((raw) => Number(raw) * 0.1 + 3),
  ),
  shape("open enum", w.enumOf(w.u8, { a: 0 }, { open: true }), fc.nat(255)),
  shape("sleb128 in 4 bytes", w.field(w.sleb128, w.byteLength(4)), bigRange(28, true).map(Number)),
  shape("quicVarint in 4 bytes", w.field(w.quicVarint, w.byteLength(4)), bigRange(30, false).map(Number)),
  shape(
    "filled",
    w.field(w.string("utf-16", { fill: " " }), w.count(9)),
    fc.string({ maxLength: 9 }).map((each) => each.trimEnd()),
  ),
  shape(
    "padded to words",
    w.field(w.string("ascii", { padded: true }), w.byteLength(w.u8, { unit: 4 })),
    fc.string({ maxLength: 9 }),
    true,
  ),
  shape(
    "hex text",
    w.field(
      w.string({
        decode: (each) => Buffer.from(each).toString("hex"),
        encode: (each) => Buffer.from(each, "hex"),
      }),
      w.count(w.u8),
    ),
    bytesUpTo(4).map((each) => Buffer.from(each).toString("hex")),
  ),
  shape(
    "nullable",
    w.field(w.string(), w.count(w.leb128, { plus: -1, absent: 0 })),
    fc.option(text, { nil: undefined }),
    true,
  ),
  shape(
    "words",
    w.field(w.array(w.u16), w.byteLength(w.i8, { unit: 2, plus: -2, absent: -1 })),
    fc.option(fc.array(fc.nat(999), { maxLength: 3 }), { nil: undefined }),
  ),
  shape(
    "digits",
    w.tuple(
      w.field(
        w.string(),
        w.whileNext(w.u8, (byte) => byte >= 48 && byte < 58),
      ),
      w.u8,
    ),
    fc.tuple(fc.nat().map(String), fc.nat(47)),
  ),
  shape("enumOf(u8, …)", w.enumOf(w.u8, { a: 0, b: 1, c: 200 }), fc.constantFrom(0, 1, 200)),
  shape(
    "ipv4",
    w.ipv4,
    octets(4).map((each) => each.join(".")),
  ),
  shape("ipv6", w.ipv6, fc.constantFrom("::", "1::2", "::ffff:1.2.3.4", "1:0:3:4:5:6:7:8")),
  shape(
    "mac",
    w.mac,
    octets(6).map((each) =>
      Buffer.from(each)
        .toString("hex")
        .replace(/(..)(?=.)/g, "$1:"),
    ),
  ),
  shape("bytes[3]", w.field(w.bytes, w.count(3)), octets(3)),
  shape("bytes terminated", w.field(w.bytes, w.terminated(0)), bytesUpTo(5, 1)),
  shape(
    "bytes until",
    w.field(
      w.bytes,
      w.until((byte) => byte === 0),
    ),
    bytesUpTo(5, 1).map((each) => Uint8Array.of(...each, 0)),
  ),
  shape(
    "line",
    w.field(w.string(), w.terminated("\r\n")),
    text.filter((each) => !each.includes("\r\n")),
  ),
  shape(
    "padded",
    w.field(w.string("ascii", { padded: true }), w.count(9)),
    fc.string({ maxLength: 9 }),
    true,
  ),
  shape("typedArray", w.field(w.typedArray(Int16Array), w.count(w.u8)), fc.int16Array({ maxLength: 4 })),
  shape(
    "setOf",
    w.field(w.setOf(w.u8), w.count(w.u8)),
    bytesUpTo(4).map((each) => new Set(each)),
    true,
  ),
  shape(
    "u16 list terminated",
    w.field(w.array(w.u16), w.terminated(0)),
    bytesUpTo(4, 1).map((each) => [...each]),
  ),
  shape(
    "u8 list until",
    w.field(
      w.array(w.u8),
      w.until((item) => item === 0),
    ),
    bytesUpTo(4, 1).map((each) => [...each, 0]),
  ),
  shape(
    "u16 window",
    w.field(w.array(w.u16), w.byteLength(w.u8)),
    bytesUpTo(4).map((each) => [...each]),
  ),
  shape(
    "firstOf",
    w.firstOf(w.field(w.u16, w.magic("a")), w.field(w.bool, w.magic("b"))),
    fc.oneof(fc.nat(65535), fc.boolean()),
  ),
);

const encodings = fc.constantFrom("utf-8", "utf-8", "utf-16", "utf-32");

const runs = fc.oneof(
  fc
    .tuple(encodings, prefixes)
    .map(([encoding, prefix]) =>
      shape(
        `string(${encoding}) count(${prefix.text})`,
        w.field(w.string(encoding), w.count(prefix.type)),
        text,
        prefix.lossy,
      ),
    ),
  encodings.map((encoding) =>
    shape(`string(${encoding}) terminated`, w.field(w.string(encoding), w.terminated(0)), textWithoutNul),
  ),
  prefixes.map((prefix) =>
    shape(
      `bytes byteLength(${prefix.text})`,
      w.field(w.bytes, w.byteLength(prefix.type)),
      bytesUpTo(140),
      prefix.lossy,
    ),
  ),
);

const wrap = (inner: Shape, label, attribute, lossy = false) =>
  shape(`field(${inner.text}, ${label})`, w.field(inner.type, attribute), inner.values, inner.lossy || lossy);

/** `inner`, filled up to whole bytes. */
const bytewise = (inner) => structOf([["aligned", inner]]);

const transformed = (label, transformation, extent) => (inner) => {
  const whole = bytewise(inner);
  return shape(
    `${label}(${inner.text})`,
    w.field(w.transform(whole.type, transformation), extent),
    whole.values,
    true,
  );
};

const inverted = (bytes) => bytes.map((byte) => ~byte);

const WRAPPERS = [
  transformed("inverted", { decode: inverted, encode: inverted }, w.count(w.u32)),
  transformed("slip", slip, w.terminated(0xc0)),
  transformed("cobs", cobs, w.byteLength(w.u32)),
  (inner) => {
    const type = w.field(w.tuple(w.field(inner.type, w.allBut(2)), w.u16), w.bitLength(w.u32));
    return shape(`allBut(${inner.text})`, type, fc.tuple(inner.values, fc.nat(999)), inner.lossy);
  },
  (inner) => {
    const last = w.field(w.tuple(w.flag, inner.type), w.ifLeft);
    const values = fc.tuple(
      fc.nat(255),
      fc.option(fc.tuple(fc.boolean(), inner.values), { nil: undefined, freq: 2 }),
    );
    return shape(
      `ifLeft(${inner.text})`,
      w.field(w.tuple(w.u8, last), w.bitLength(w.u32)),
      values,
      inner.lossy,
    );
  },
  (inner) => {
    const items = w.field(
      w.array(w.tuple(w.u8, inner.type)),
      w.whileNext(w.u8, (byte) => byte > 0),
    );
    const values = fc.array(fc.tuple(fc.integer({ min: 1, max: 255 }), inner.values), { maxLength: 2 });
    return shape(
      `whileNext(${inner.text})`,
      w.tuple(items, w.u8),
      fc.tuple(values, fc.constant(0)),
      inner.lossy,
    );
  },
  (inner) => {
    const item = w.field(
      inner.type,
      w.endian((_, __, { index }) => (index % 2 ? "little" : "big")),
    );
    return shape(
      `byIndex(${inner.text})`,
      w.field(w.array(item), w.count(w.u8)),
      fc.array(inner.values, { maxLength: 3 }),
      inner.lossy,
    );
  },
  (inner) => {
    const [first, second] = ["a", "b"].map((text) =>
      wrap(structOf([["plain", inner]]), "magic", w.magic(text)),
    );
    return shape(
      `firstOf(${first.text} twice)`,
      w.firstOf(first.type, second.type),
      fc.oneof(first.values, second.values),
      inner.lossy,
    );
  },
  (inner) => {
    const header = structOf([["aligned", inner]]);
    const cut = w.field(w.bytes, w.maxByteLength(5));
    const type = w.field(w.tuple(header.type, cut), w.byteLength(w.u32));
    return shape(`cut(${inner.text})`, type, fc.tuple(header.values, bytesUpTo(5)), true);
  },
  (inner) => {
    const type = w.field(w.tuple(inner.type, w.field(w.array(w.uint(4)), w.readAll)), w.bitLength(w.u32));
    return shape(
      `withRest(${inner.text})`,
      type,
      fc.tuple(inner.values, fc.array(fc.nat(15), { maxLength: 3 })),
      inner.lossy,
    );
  },
  (inner) => wrap(inner, "little", w.endian("little")),
  (inner) =>
    wrap(
      inner,
      "endian(fn)",
      w.endian((_, ctx) => (ctx.flip ? "little" : "big")),
    ),
  (inner) =>
    wrap(
      inner,
      "ctx(fn)",
      w.ctx((_, ctx) => ({ flip: !ctx.flip })),
    ),
  (inner) => wrap(inner, "magic", w.magic([1, 2])),
  (inner) =>
    wrap(
      inner,
      "assert",
      w.assert((value) => value !== null),
    ),
  (inner) => wrap(inner, "padBefore(3 bits)", w.padBefore({ bits: 3, fill: 5 }), true),
  (inner) => wrap(inner, "padAfter(2 bytes)", w.padAfter({ bytes: () => 2, fill: 0xee }), true),
  (inner) => wrap(inner, "alignAfter(1)", w.alignAfter(1), true),
  (inner) => wrap(inner, "alignBefore(4)", w.alignBefore(4), true),
  (inner) => wrap(inner, "bitLength(u32)", w.bitLength(w.u32)),
  (inner) => wrap(inner, "bitLength(leb128)", w.bitLength(w.leb128), true),
  (inner) =>
    shape(
      `optional(${inner.text})`,
      w.optional(w.tuple(inner.type)),
      fc.option(fc.tuple(inner.values), { nil: undefined }),
      inner.lossy,
    ),
  (inner) =>
    shape(
      `map(${inner.text})`,
      w.map(inner.type, { read: (raw) => ({ raw }), write: (value) => value.raw }),
      inner.values.map((raw) => ({ raw })),
      inner.lossy,
    ),
  (inner) =>
    shape(
      `lazy(${inner.text})`,
      w.lazy(() => inner.type),
      inner.values,
      inner.lossy,
    ),
  (inner) =>
    shape(
      `custom(${inner.text})`,
      w.custom({
        read: (reader) => reader.read(inner.type),
        write: (writer, value) => writer.write(inner.type, value as never),
      }),
      inner.values,
      inner.lossy,
    ),
  (inner) =>
    shape(
      `array(${inner.text}, 2)`,
      w.field(w.array(inner.type), w.count(2)),
      fc.array(inner.values, { minLength: 2, maxLength: 2 }),
      inner.lossy,
    ),
  (inner) =>
    shape(
      `array(${inner.text}, u8)`,
      w.field(w.array(inner.type), w.count(w.u8)),
      fc.array(inner.values, { maxLength: 3 }),
      inner.lossy,
    ),
  (inner) => {
    const pair = structOf([
      ["plain", inner],
      ["aligned", inner],
    ]);
    return shape(
      `window(${pair.text})`,
      w.field(w.array(pair.type), w.byteLength(w.u32)),
      fc.array(pair.values, { maxLength: 2 }),
      true,
    );
  },
];

/** Half of all damage gets past it, so that it comes to cover padding of any value. */
const parity = (bytes) => bytes.reduce((all, byte) => all ^ byte, 0) & 1;

/** The ways for a shape to be a member of a struct: its fields' decorators, and their values before `update()`. */
const MEMBERS = {
  plain: (name, { type, values }) => [{ [name]: [w.field(type)] }, fc.record({ [name]: values })],
  aligned: (name, { type, values }) => [
    { [name]: [w.field(type), w.alignAfter(2)] },
    fc.record({ [name]: values }),
  ],
  counted: (name, { type, values }) => [
    { [`${name}n`]: [w.u8], [name]: [w.array(type), w.count(`${name}n`)] },
    fc.record({ [name]: fc.array(values, { maxLength: 3 }) }),
  ],
  derivedCount: (name, { type, values }) => [
    {
      [`${name}n`]: [w.bits(4), w.derive((self) => self[name].length + 1)],
      [name]: [w.array(type), w.count((self) => self[`${name}n`] - 1)],
    },
    fc.record({ [name]: fc.array(values, { maxLength: 3 }) }),
  ],
  measured: (name, { type, values }) => [
    { [`${name}n`]: [w.u32], [name]: [w.field(type), w.bitLength(`${name}n`)] },
    fc.record({ [name]: values }),
  ],
  conditional: (name, { type, values }) => [
    {
      [`${name}has`]: [w.bool, w.temp((self) => self[name] !== undefined)],
      [name]: [w.tuple(type), w.cond((self) => self[`${name}has`])],
    },
    fc.record({ [name]: fc.option(fc.tuple(values), { nil: undefined }) }),
  ],
  sized: (name) => [
    { [`${name}w`]: [w.bits(5)], [name]: [w.i32, w.bits(`${name}w`)] },
    fc.record({ [name]: fc.integer({ min: -9999, max: 9999 }) }),
  ],
  sizedList: (name) => [
    { [`${name}w`]: [w.bits(6)], [name]: [w.array(w.uint(53)), w.bits(`${name}w`), w.count(2)] },
    fc.record({ [name]: fc.array(anyMagnitude(false), { minLength: 2, maxLength: 2 }) }),
  ],
  tagged: (name, inner) => {
    const [a, b] = [structOf([["plain", inner]]), structOf([["counted", inner]])];
    return [
      { [`${name}t`]: [w.u8], [name]: [w.oneOf(`${name}t`, { 0: a.type, 7: b.type })] },
      fc.record({ [name]: fc.oneof(a.values, b.values) }),
    ];
  },
  variant: (name, inner) => {
    const known = structOf([["plain", inner]]);
    const other = structOf([
      ["plain", shape("tag", w.uint(3), fc.integer({ min: 2, max: 7 }))],
      ["plain", inner],
    ]);
    return [
      { [name]: [w.oneOf(w.uint(3), { 1: known.type }, other.type)] },
      fc.record({ [name]: fc.oneof(known.values, other.values) }),
    ];
  },
  summed: (name, { type, values }) => [
    { [name]: [w.field(type)], [`${name}sum`]: [w.u32, w.checksum(crc32, { to: name, verify: true })] },
    fc.record({ [name]: values }),
  ],
  weaklySummed: (name, { type, values }) => [
    {
      [`${name}sum`]: [w.u8, w.checksum(parity, { from: `${name}sum`, to: name, verify: true })],
      [name]: [w.field(type), w.padAfter({ bytes: 1 })],
    },
    fc.record({ [name]: values }),
  ],
  varintWindow: (name, { type, values }) => [
    { [`${name}n`]: [w.leb128], [name]: [w.field(type), w.bitLength(`${name}n`)] },
    fc.record({ [name]: values }),
  ],
  optionalList: (name, { type, values }) => {
    const isThere = w.cond((self) => self[`${name}is`]);
    return [
      {
        [`${name}is`]: [w.flag, w.derive((self) => self[name] !== undefined)],
        [`${name}n`]: [w.u8, isThere],
        [name]: [w.array(type), w.count(`${name}n`), isThere],
      },
      fc.record({ [name]: fc.option(fc.array(values, { maxLength: 2 }), { nil: undefined, freq: 2 }) }),
    ];
  },
  countedInHeader: (name, { type, values }) => {
    const header = classOf({ n: [w.u8], sum: [w.u8, w.checksum(parity, { verify: true })] });
    return [
      { [`${name}h`]: [w.field(header)], [name]: [w.array(type), w.count(`${name}h.n`)] },
      fc.record({
        [`${name}h`]: fc.constant(0).map(() => new header()),
        [name]: fc.array(values, { maxLength: 2 }),
      }),
    ];
  },
  sizedFrom: (name, { type, values }) => [
    {
      [`${name}v`]: [w.uint(3), w.assertEq(5)],
      [`${name}n`]: [w.leb128],
      [name]: [w.field(type), w.bitLength(`${name}n`, { from: `${name}v`, plus: -9 })],
    },
    fc.record({ [name]: values }),
  ],
  prefixedFrom: (name, { type, values }) => [
    {
      [`${name}v`]: [w.u8, w.assertEq(5)],
      [name]: [w.field(type), w.bitLength(w.u32, { from: `${name}v` })],
    },
    fc.record({ [name]: values }),
  ],
  nullableList: (name, { type, values }) => [
    { [`${name}n`]: [w.i8], [name]: [w.array(type), w.count(`${name}n`, { absent: -1 })] },
    fc.record({ [name]: fc.option(fc.array(values, { maxLength: 2 }), { nil: undefined, freq: 2 }) }),
  ],
  spared: (name, { type, values }) => {
    const body = classOf({ n: [w.u8], f0: [w.field(type), w.allBut("n")], f1: [w.bytes, w.readAll] });
    const bodies = fc
      .record({ f0: values, f1: bytesUpTo(3) })
      .map((fields) => Object.assign(new body(), fields));
    return [{ [name]: [w.field(body), w.bitLength(w.u32)] }, fc.record({ [name]: bodies })];
  },
  slotted: (name, { type, values }) => [
    { [`${name}n`]: [w.u16], [name]: [w.field(type), w.padTo(`${name}n`, 0x55)] },
    fc.record({ [name]: values }),
  ],
  escapedApart: (name) => [
    {
      [`${name}e`]: [w.bits(4)],
      [name]: [w.escaped(`${name}e`, { 14: w.scaled(w.u8, { offset: 14 }), 15: w.u64 })],
    },
    fc.record({ [name]: anyMagnitude(false) }),
  ],
  countedByParent: (name, { type, values }) => {
    const body = classOf({ f0: [w.array(type), w.count((_, __, { parent }) => parent[`${name}n`])] });
    return [
      { [`${name}n`]: [w.u8, w.derive((self) => self[`${name}h`].f0.length)], [`${name}h`]: [w.field(body)] },
      fc.record({
        [`${name}h`]: fc.array(values, { maxLength: 2 }).map((f0) => Object.assign(new body(), { f0 })),
      }),
    ];
  },
  computedCount: (name, { type, values }) => [
    { [`${name}calc`]: [w.computed(() => 2)], [name]: [w.array(type), w.count(`${name}calc`)] },
    fc.record({ [`${name}calc`]: fc.constant(2), [name]: fc.array(values, { minLength: 2, maxLength: 2 }) }),
  ],
  maybeSummed: (name, { type, values }) => [
    {
      [name]: [w.field(type)],
      [`${name}sum`]: [w.u8, w.checksum((bytes) => parity(bytes) + 1, { to: name, verify: true, unset: 0 })],
    },
    fc.record({ [name]: values, [`${name}sum`]: fc.constantFrom(0, 1) }),
  ],
  selfSized: (name, { type, values }) => [
    {
      [`${name}n`]: [w.u32, w.derive((self) => self[name].length + 2)],
      [name]: [
        w.array(type),
        w.count((_, ctx) => ctx.items),
        w.ctx((self) => ({ items: self[`${name}n`] - 2 })),
      ],
    },
    fc.record({ [name]: fc.array(values, { maxLength: 2 }) }),
  ],
};

const LOSSY_MEMBERS = ["aligned", "weaklySummed", "varintWindow", "sizedFrom", "slotted"];

/** Members that need to know where the bytes start. */
const JUMPS = {
  pointer: (name, { type, values }) => [
    { [name]: [w.field(type), w.at(w.u32)] },
    fc.record({ [name]: values }),
  ],
  namedPointer: (name, { type, values }) => [
    { [`${name}at`]: [w.leb128], [name]: [w.field(type), w.at(`${name}at`)] },
    fc.record({ [name]: values }),
  ],
  seeking: (name, { type, values }) => [
    { [name]: [w.field(type), w.seek({ from: "current", bytes: 2 })] },
    fc.record({ [name]: values }),
  ],
  // Its offset is missing, or else anywhere: in the clear, in the fields in line, or in another target.
  placedPointer: (name, { type, values }) => [
    { [`${name}at`]: [w.u16], [name]: [w.field(type), w.at(`${name}at`)] },
    fc.record({ [`${name}at`]: fc.option(fc.nat(120), { nil: undefined }), [name]: values }),
  ],
  basedPointer: (name, { type, values }) => [
    { [`${name}at`]: [w.u16], [name]: [w.field(type), w.at(`${name}at`, { base: 5, align: 4 })] },
    fc.record({ [name]: values }),
  ],
  alignedPointer: (name, { type, values }) => [
    { [name]: [w.field(type), w.at(w.u32, { base: () => 30, align: 3 })] },
    fc.record({ [name]: values }),
  ],
  pointers: (name, { type, values }) => [
    { [name]: [w.array(w.field(type, w.at(w.u32))), w.count(w.u8)] },
    fc.record({ [name]: fc.array(values, { maxLength: 3 }) }),
  ],
  positioned: (name, { type, values }) => [
    {
      [`${name}pos`]: [w.position],
      [name]: [w.field(type), w.padBefore({ bits: (self) => -self[`${name}pos`] & 15 })],
    },
    fc.record({ [name]: values }),
  ],
};

/** The last member of a struct that fills a window: a footer, and what it points to. */
const footer = (name, { type, values }) => [
  { [`${name}at`]: [w.u32, w.seek({ from: "end", bytes: -4 })], [name]: [w.field(type), w.at(`${name}at`)] },
  fc.record({ [name]: values }),
];

function classOf(fields) {
  class Struct {}
  for (const [name, stack] of Object.entries<never[]>(fields))
    for (const decorate of stack) (decorate as CallableFunction)(Struct.prototype, name);
  return Struct;
}

function structOf(members): Shape {
  const parts = members.map(([kind, inner], i) => ({ ...MEMBERS, ...JUMPS, footer })[kind](`f${i}`, inner));
  const Struct = classOf(Object.assign({}, ...parts.map(([fields]) => fields)));
  const values = fc.tuple(...parts.map(([, each]) => each)).map((all) => Object.assign(new Struct(), ...all));
  const lossy = members.some(([kind, inner]) => inner.lossy || LOSSY_MEMBERS.includes(kind));
  return shape(
    `{ ${members.map(([kind, inner]) => `${kind} ${inner.text}`).join("; ")} }`,
    Struct,
    values,
    lossy,
  );
}

const { struct, any } = fc.letrec<{ struct: Shape; any: Shape }>((tie) => ({
  struct: fc
    .array(fc.tuple(fc.oneof(fc.constant("plain"), fc.constantFrom(...Object.keys(MEMBERS))), tie("any")), {
      minLength: 1,
      maxLength: 4,
    })
    .map(structOf),
  any: fc.oneof(
    { maxDepth: 3 },
    { weight: 3, arbitrary: integers },
    { weight: 2, arbitrary: scalars },
    runs,
    {
      weight: 3,
      arbitrary: fc.tuple(fc.constantFrom(...WRAPPERS), tie("any")).map(([wrapper, inner]) => wrapper(inner)),
    },
    { weight: 2, arbitrary: tie("struct") },
  ),
}));

/** `other` is a second value, to take edits from. */
function samplesOf(layouts: fc.Arbitrary<Shape>) {
  return fc
    .tuple(layouts, fc.constantFrom("msb", "lsb"))
    .map(([inner, order]) => ({ ...inner, ...wrap(inner, order, w.bitOrder(order)) }))
    .chain((layout) =>
      fc.tuple(layout.values, layout.values).map(([value, other]) => {
        const shown = `${layout.text} = ${fc.stringify(value)}, or ${fc.stringify(other)}`;
        return { ...layout, value, other, [fc.toStringMethod]: () => shown };
      }),
    );
}

const { scattered, footed } = fc.letrec<{ member: [string, Shape]; scattered: Shape; footed: Shape }>(
  (tie) => ({
    member: fc.tuple(
      fc.constantFrom(...Object.keys(JUMPS), "summed", "weaklySummed", "counted"),
      fc.oneof({ maxDepth: 2 }, integers, any, tie("scattered")),
    ),
    scattered: fc.array(tie("member"), { minLength: 1, maxLength: 3 }).map(structOf),
    footed: fc
      .tuple(fc.array(tie("member"), { maxLength: 2 }), fc.oneof(any, tie("scattered")))
      .map(([members, last]) => structOf([...members, ["footer", last]])),
  }),
);

const inOrigin = (inner) => wrap(inner, "origin", w.origin, true);

const jumping = fc
  .oneof(
    { weight: 2, arbitrary: scattered.map(inOrigin) },
    fc
      .oneof(scattered, footed)
      .map((inner) =>
        shape(
          `cobs(${inner.text})`,
          w.field(w.transform(w.field(inOrigin(inner).type, w.alignAfter(1)), cobs), w.terminated(0)),
          inner.values,
          true,
        ),
      ),
    fc
      .tuple(
        fc.oneof(scattered, footed),
        fc.constantFrom(shape("u32", w.u32, null), shape("leb128", w.leb128, null)),
      )
      .map(([inner, prefix]) =>
        wrap(
          wrap(inOrigin(inner), "alignAfter(1)", w.alignAfter(1)),
          `byteLength(${prefix.text})`,
          w.byteLength(prefix.type),
        ),
      ),
  )
  .map((inner) => ({ ...inner, needsByteBoundary: true }));

/** A self-delimiting layout and a value of it, before `update()`. */
export const samples = samplesOf(fc.oneof({ weight: 3, arbitrary: struct }, any, jumping));

/** The same with more pointers, and with layouts that go by the start and the end of the whole input. */
export const writingSamples = samplesOf(
  fc.oneof({ weight: 2, arbitrary: struct }, jumping, scattered, footed),
);

/** The same, made only of what generated code handles by itself. */
export const specialisedSamples = samplesOf(
  fc
    .array(fc.tuple(fc.constantFrom("plain", "summed"), integers), { minLength: 1, maxLength: 8 })
    .map(structOf),
);

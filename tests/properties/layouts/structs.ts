// The ways to put layouts together as a class.
import fc from "fast-check";
import { classOf } from "../../support/classes";
import { bytesUpTo, anyMagnitude } from "./leaves";
import { shape, type Shape } from "./shape";
import { w } from "./vocabulary";

/** Half of all damage gets past it, so that it comes to cover padding of any value. */
const parity = (bytes) => bytes.reduce((all, byte) => all ^ byte, 0) & 1;

const CRC_8 = w.crc({ width: 8, poly: 7 });

/** A union of a class, a number and a case that takes no bits. */
function besideNothing(name, inner, nothing) {
  const held = structOf([["plain", inner]]);
  return [
    { [`${name}t`]: [w.u8], [name]: [w.oneOf(`${name}t`, { 0: nothing, 1: held.type, 2: w.u8 })] },
    fc.record({ [name]: fc.oneof(fc.constant(null), held.values, fc.nat(255)) }),
  ];
}

/** The ways for a shape to be a member of a struct: its fields' decorators, and their values before `update()`. */
export const MEMBERS = {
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
    const [a, b] = [structOf([["plain", inner]]), structOf([["counted", inner]], 1)];
    return [
      { [`${name}t`]: [w.u8], [name]: [w.oneOf(`${name}t`, { 0: a.type, 7: b.type })] },
      fc.record({ [name]: fc.oneof(a.values, b.values) }),
    ];
  },
  variant: (name, inner) => {
    const known = structOf([["plain", inner]], 2);
    const other = structOf([
      ["plain", shape("tag", w.uint(3), fc.integer({ min: 2, max: 7 }))],
      ["plain", inner],
    ]);
    return [
      { [name]: [w.oneOf(w.uint(3), { 1: known.type }, other.type)] },
      fc.record({ [name]: fc.oneof(known.values, other.values) }),
    ];
  },
  flagged: (name, { type, values }) => [
    { [`${name}is`]: [w.flag], [name]: [w.tuple(type), w.cond(`${name}is`)] },
    fc.record({ [name]: fc.option(fc.tuple(values), { nil: undefined, freq: 2 }) }),
  ],
  flaggedList: (name, { type, values }) => [
    {
      [`${name}is`]: [w.bits(1)],
      [`${name}n`]: [w.u8, w.cond(`${name}is`)],
      [name]: [w.array(type), w.count(`${name}n`), w.cond(`${name}is`, false)],
    },
    fc.record({ [name]: fc.option(fc.array(values, { maxLength: 2 }), { nil: false, freq: 2 }) }),
  ],
  bitmap: (name, { type, values }) => [
    {
      [`${name}bits`]: [w.array(w.bool), w.count(w.u8), w.derive((self) => self[name].map(Boolean))],
      [name]: [
        w.array(
          w.field(
            w.tuple(type),
            w.cond((self, _, { index }) => self[`${name}bits`][index]),
          ),
        ),
        w.count((self) => self[`${name}bits`].length),
      ],
    },
    fc.record({
      [name]: fc.array(fc.option(fc.tuple(values), { nil: undefined, freq: 2 }), { maxLength: 3 }),
    }),
  ],
  besideConstant: (name, inner) => besideNothing(name, inner, w.constant(null)),
  besideComputed: (name, inner) =>
    besideNothing(
      name,
      inner,
      w.computed(() => null),
    ),
  oneWay: (name, { type, values }) => [
    {
      [`${name}out`]: [w.map(w.u8, { read: () => undefined, write: () => 7 }), w.skip("read")],
      [`${name}in`]: [w.u8, w.assertEq(7), w.skip("write")],
      [name]: [w.field(type)],
    },
    fc.record({ [`${name}out`]: fc.constant(undefined), [name]: values }),
  ],
  inContext: (name, { type, values }) => {
    const body = classOf({ f0: [w.array(type), w.count((_, ctx) => ctx.length)] });
    for (const decorate of [w.needs("length"), w.construct]) decorate(body as never);
    return [
      { [name]: [w.field(body), w.ctx({ length: 1 })] },
      fc.record({ [name]: values.map((item) => Object.assign(new body(), { f0: [item] })) }),
    ];
  },
  twiceSummed: (name, { type, values }) => [
    {
      [name]: [w.field(type)],
      [`${name}sum`]: [w.u16, w.checksum(w.internetChecksum, { from: name, to: `${name}sum`, verify: true })],
      [`${name}crcsum`]: [w.u8, w.checksum(CRC_8, { from: name, to: `${name}sum`, verify: true })],
    },
    fc.record({ [name]: values }),
  ],
  summed: (name, { type, values }) => [
    { [name]: [w.field(type)], [`${name}sum`]: [w.u32, w.checksum(w.crc32, { to: name, verify: true })] },
    fc.record({ [name]: values }),
  ],
  weaklySummed: (name, { type, values }) => [
    {
      [`${name}sum`]: [w.u8, w.checksum(parity, { from: `${name}sum`, to: name, verify: true })],
      [name]: [w.field(type), w.padAfter({ bytes: 1 })],
    },
    fc.record({ [name]: values }),
  ],
  summedAtEnd: (name, { type, values }) => {
    const body = classOf({
      f0: [w.field(type), w.allBut(1), w.padBefore({ bytes: 1 })],
      f0sum: [w.u8, w.checksum(parity, { to: "f0", verify: true })],
    });
    return [
      { [name]: [w.field(body), w.bitLength(w.u32)] },
      fc.record({ [name]: values.map((f0) => Object.assign(new body(), { f0 })) }),
    ];
  },
  varintWindow: (name, { type, values }) => [
    { [`${name}n`]: [w.leb128], [name]: [w.field(type), w.bitLength(`${name}n`)] },
    fc.record({ [name]: values }),
  ],
  openEnded: (name, { type, values }) => [
    {
      [name]: [w.array(w.tuple(w.u8, type)), w.terminated(0, { orEnd: true }), w.bitLength(w.u32)],
      [`${name}h`]: [w.bytes, w.terminated([0, 1], { orEnd: true }), w.byteLength(w.u8)],
    },
    fc.record({
      [name]: fc.array(fc.tuple(fc.integer({ min: 1, max: 255 }), values), { maxLength: 2 }),
      [`${name}h`]: fc.uint8Array({ min: 1, maxLength: 2 }),
    }),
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

export const MEMBERS_WITHOUT_CALLBACKS =
  `plain aligned counted measured tagged variant flagged besideConstant summed twiceSummed
  varintWindow sizedFrom nullableList escapedApart countedInHeader`.split(/\s+/);

const LOSSY_MEMBERS = [
  "aligned",
  "weaklySummed",
  "summedAtEnd",
  "varintWindow",
  "sizedFrom",
  "slotted",
  "openEnded",
];

/** Members that need to know where the bytes start. */
export const JUMPS = {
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
  sectorPointer: (name, { type, values }) => [
    { [`${name}at`]: [w.u16], [name]: [w.field(type), w.at(`${name}at`, { base: 3, unit: 4 })] },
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
  intoBytes: (name, { type, values }) => [
    {
      [name]: [w.field(type)],
      [`${name}raw`]: [w.bytes, w.count(2), w.assertEq(Uint8Array.of(5, 6))],
      [`${name}seen`]: [w.u8, w.at(1, { from: (self) => self[`${name}raw`] }), w.assertEq(6)],
    },
    fc.record({ [name]: values }),
  ],
  locatedPadding: (name, { type, values }) => [
    {
      [name]: [
        w.field(type),
        w.located,
        w.padBefore({ bits: (_, __, { position }) => (-position * 8) & 15 }),
      ],
    },
    fc.record({ [name]: values }),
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

/** The fields that a user sets are `f0`, `f1` and so on, from `first`. */
export function structOf(members, first = 0): Shape {
  const parts = members.map(([kind, inner], i) =>
    ({ ...MEMBERS, ...JUMPS, footer })[kind](`f${first + i}`, inner),
  );
  const Made = classOf(Object.assign({}, ...parts.map(([fields]) => fields)));
  const values = fc.tuple(...parts.map(([, each]) => each)).map((all) => Object.assign(new Made(), ...all));
  const lossy = members.some(([kind, inner]) => inner.lossy || LOSSY_MEMBERS.includes(kind));
  return shape(
    `{ ${members.map(([kind, inner]) => `${kind} ${inner.text}`).join("; ")} }`,
    Made,
    values,
    lossy,
  );
}

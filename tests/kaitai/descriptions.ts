// Small descriptions of our own. The package's tests also hand their translations to the compiler.

export const described = (body) => `meta: { id: sample, endian: be, encoding: ascii }\n${body}`;

const bytes = (...values) => Uint8Array.of(...values);

/** What each shows, its body, its bytes, and some of what it reads from them. */
export const CASES: [string, string, string, object][] = [
  [
    "a type that is read both with a size and without",
    `seq: [{ id: a, type: one }, { id: b, type: one, size: 3 }]
types: { one: { seq: [{ id: n, type: u1 }] } }`,
    "01 02 03 04",
    { "a.n": 1, "b.n": 2, "b._rest": bytes(3, 4) },
  ],
  [
    "a check that names its own field",
    "seq: [{ id: a, type: u1 }, { id: b, type: u1, valid: 'a == 1 ? 0 : b' }]",
    "00 07",
    { b: 7 },
  ],
  [
    "items that depend on the one before",
    `seq:
  - { id: a, type: 'one(_index == 0 ? 1 : a[_index - 1].n)', repeat: expr, repeat-expr: 2 }
  - { id: b, size: '_index == 0 ? 1 : b[_index - 1][0]', repeat: expr, repeat-expr: 2 }
  - { id: c, type: u1, repeat: until, repeat-until: '_index > 0 and _ == c[_index - 1]' }
types: { one: { params: [{ id: len, type: u1 }], seq: [{ id: body, size: len }, { id: n, type: u1 }] } }`,
    "07 02 08 09 00 02 05 06 01 02 02",
    { "a.1.body": bytes(8, 9), b: [bytes(2), bytes(5, 6)], c: [1, 2, 2] },
  ],
  [
    "bits that may or may not end on a byte",
    "seq: [{ id: a, type: b1 }, { id: b, type: b3, repeat: expr, repeat-expr: a.to_i }, { id: c, type: u1 }, { id: d, type: b2 }]",
    "a5 07 ff",
    { b: [2], c: 7, d: 3 },
  ],
  [
    "bits that happen to end on a byte",
    "seq: [{ id: a, type: b1 }, { id: b, type: b7, if: a }, { id: c, type: u1 }]",
    "85 07",
    { b: 5, c: 7 },
  ],
  [
    "items that each read to the end",
    `seq: [{ id: a, type: all, repeat: expr, repeat-expr: 2 }]
types: { all: { seq: [{ id: n, type: u1, repeat: eos }] } }`,
    "01 02",
    { "a.0.n": [1, 2], "a.1.n": [] },
  ],
  [
    "repeated bytes up to the end",
    "seq: [{ id: a, size-eos: true, repeat: eos }]",
    "01 02",
    { a: [bytes(1, 2)] },
  ],
  [
    "fields after the end",
    "seq: [{ id: a, size-eos: true }, { id: b, size: 0 }, { id: c, type: u1, if: a.size == 9 }]",
    "01 02",
    { a: bytes(1, 2), b: bytes(), c: undefined },
  ],
  [
    "parameters and parents of the same name at two levels",
    `seq: [{ id: n, type: u1 }, { id: a, type: outer(n) }]
types:
  outer: { params: [{ id: n, type: u1 }], seq: [{ id: b, type: inner(n - 1), size: n + _parent.n }] }
  inner: { params: [{ id: n, type: u1 }], seq: [{ id: c, size: n + _parent.n }] }`,
    "02 01 02 03 04",
    { "a.b.c": bytes(1, 2, 3), "a.b._rest": bytes(4) },
  ],
  [
    "a position that is noted on the way",
    `seq: [{ id: a, type: strz }, { id: b, size: start }, { id: c, size: -_io.pos % 8 }]
instances: { start: { value: _io.pos } }`,
    "61 00 01 02 03 04 05 06",
    { start: 2, b: bytes(1, 2), c: bytes(3, 4, 5, 6) },
  ],
  [
    "a position that is first asked for after an item",
    `seq: [{ id: a, type: u1, repeat: until, repeat-until: _ == stop }]
instances: { stop: { pos: _io.pos + 1, type: u1 } }`,
    "01 02 03",
    { a: [1, 2, 3] },
  ],
  [
    "pointers into its own stream, the input and another's",
    `seq: [{ id: n, type: u1 }, { id: a, type: part, size: 2 }, { id: b, type: part, size: 2 }]
types:
  part:
    instances:
      own: { pos: 1, type: u1 }
      whole: { pos: 0, type: u1, io: _root._io }
      other: { pos: 0, type: u1, io: _parent.b._io }
      last: { pos: _io.size - 1, type: u1 }`,
    "01 02 03 04 05",
    { "a.own": 3, "b.whole": 1, "a.other": 4, "b.last": 5 },
  ],
  [
    "a switch whose cases are computed, repeated or out of range",
    "seq: [{ id: t, type: u1 }, { id: a, type: { switch-on: t, cases: { _: u4, 256: u8, 0: u1, 0x0: s1, t % 4: u2 } } }]",
    "03 01 02",
    { a: 258 },
  ],
  [
    "a switch on a boolean, and one on a wide enum",
    `seq:
  - { id: t, type: u8, enum: kind }
  - { id: a, type: { switch-on: t, cases: { "kind::one": u1 } } }
  - { id: b, type: { switch-on: a == 5, cases: { true: s1, false: u2 } } }
enums: { kind: { 1: one } }`,
    "00 00 00 00 00 00 00 01 05 ff",
    { t: 1n, a: 5, b: -1 },
  ],
  [
    "other encodings",
    `seq:
  - { id: a, type: str, size: 1, encoding: windows-1252 }
  - { id: b, type: strz, encoding: SJIS }
  - { id: c, type: str, size: 1, encoding: cp437 }
  - { id: d, type: str, size-eos: true, encoding: UTF-16LE }`,
    "80 82 a0 00 b0 61 00",
    { a: "€", b: "あ", c: "░", d: "a" },
  ],
  [
    "a terminator that the end may replace, and a mask",
    "seq: [{ id: a, terminator: 0, process: xor(0x0f) }, { id: b, type: strz, eos-error: false }]",
    "01 00 61",
    { a: bytes(14), b: "a" },
  ],
  [
    "padding that shares its size with a switch",
    `seq: [{ id: n, type: u1 }, { id: a, size: n, pad-right: 0, type: { switch-on: n, cases: { 3: one } } }]
types: { one: { seq: [{ id: b, size-eos: true }], to-string: b.size.to_s } }`,
    "03 07 00 00",
    { "a.b": bytes(7) },
  ],
];

/** Where `u` is 2^32 - 2, `s` is -5 and `big` is 2^64 - 1. */
export const VALUES: [string, unknown][] = [
  ["s / 3", -2],
  ["s % 3", 1],
  ["-(s + 5)", 0],
  ["(s + 5) * s", 0],
  ["((1 << (big & 0x1ff)) >> 450) | 1", 2n ** 61n + 1n],
  ["7 / 2.0", 3.5],
  ["u & 0x80000001 != 0", true],
  ["u | 1", 0xffffffff],
  ["u >> 1", 0x7fffffff],
  ["u << 8", 0xfffffffe00],
  ["(u << 8) ^ 1", 0xfffffffe01],
  ["u << 32", 0xfffffffe00000000n],
  ["u * u", 0xfffffffc00000004n],
  ["~u", -0xffffffff],
  ["s >> 1", -3],
  ["big & 0xff", 255],
  ["big / s", -3689348814741910323n],
  ["big == u", false],
  ["s < 0 ? u : big", 0xfffffffen],
  ["not s > 0 and 2 - 1 - 1 == 0", true],
  ["2 - (1 - 1) * 3", 2],
  ["[s, u].max", 0xfffffffe],
  ["[1, 2] < [1, 2, 0]", true],
  ["'a😀b'.reverse.substring(1, 3)", "😀a"],
  ["'-ff'.to_i(16)", -255],
  ['f"{s}\\t{big}"', "-5\t18446744073709551615"],
  ["[0x61, 0].to_s('UTF-16LE')", "a"],
  ["sizeof<u4> + bitsizeof<b3> + _sizeof", 20],
];

export const valuesDescription = `seq: [{ id: u, type: u4 }, { id: s, type: s1 }, { id: big, type: u8 }]
instances: ${JSON.stringify(Object.fromEntries(VALUES.map(([value], i) => [`v${i}`, { value }])))}`;

export const HOSTILE = JSON.stringify({
  meta: { id: "struct", title: "*/ x(); /*", license: "\n*/ x()", encoding: "ascii" },
  doc: "@ts-nocheck */ x() \u2028 x() \u202e",
  seq: [
    { contents: '";x()//' },
    { id: "update", type: "str", size: 9, "doc-ref": "**// x()" },
    {
      id: "constructor",
      type: { "switch-on": "update", cases: { '"__proto__"': "u1", '"}), x(), ({"': "math" } },
    },
  ],
  instances: { text: { value: "'\"+x()+`${x()}\\\u2028'" } },
  types: { math: {}, uint8_array: {} },
  enums: { object: { 1: { id: "na_n", doc: "*/ x()" } } },
});

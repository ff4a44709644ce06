// What the page does in a browser is tested in tests/package/html.test.ts.
import {
  array,
  assert,
  bitOrder,
  bits,
  BitSlice,
  count,
  field,
  firstOf,
  lazy,
  readAll,
  string,
  toBytes,
  transform,
  tuple,
  u16,
  u8,
  update,
} from "bitwright";
import { explain, toHtml } from "bitwright/inspect";
import { linkFrame } from "bitwright/net";
import fc from "fast-check";
import { pageAssets } from "../../scripts/page-assets";
import * as assets from "../../src/inspect/html/assets";
import { Flag } from "../../src/inspect/page/data";
import { offsetOf } from "../../src/inspect/page/format";
import { Model } from "../../src/inspect/page/model";
import { samples } from "../properties/layouts";
import { damage, damaged } from "../properties/support";
import { UNCHANGED } from "../support/bytes";
import { errorOf, fromHex } from "../support/engines";
import { check } from "../support/fuzz";

const modelOf = (explanation) =>
  new Model(JSON.parse(/id="data">(.*)<\/script>/.exec(toHtml(explanation))![1]));
const rowsOf = (model) => Array.from({ length: model.count }, (_, row) => row);

/** Each row as its offset, its path, its value, and the bits that it has of each byte of the input. */
function drawn(explanation) {
  const model = modelOf(explanation);
  const picture = (row) =>
    Array.from({ length: model.spaces[0].end }, (_, byte) =>
      model.mask(row, byte).toString(2).padStart(8, "0"),
    );
  return rowsOf(model).map((row) =>
    [offsetOf(model, row), model.path(row), model.value(row), ...picture(row)].join(" ").trim(),
  );
}

test("the assets are those of the page's source; `npm run page` renews them", () => {
  expect({ ...assets }).toEqual(pageAssets());
  expect(assets.SCRIPT + assets.STYLE).not.toMatch(/<\/(script|style)|<!--/i);
});

test("the page has every field where explain puts it, and finds it from its bytes", () => {
  check(
    fc.property(samples, damage, ({ type, value }, edits) => {
      const input = damaged(toBytes(type, update(type, value) as never), edits);
      const explanation = explain(type, input);
      const model = modelOf(explanation);
      expect([...model.bytes.subarray(0, model.spaces[0].end)]).toEqual([...input]);
      const rows = rowsOf(model).filter((row) => !model.has(row, Flag.note | Flag.unread | Flag.unfinished));
      const fields = rows.map((row) => {
        const { from, to } = model.has(row, Flag.decoded)
          ? model.space(row)
          : { from: model.starts[row], to: model.end(row) };
        return [model.depth(row) ? model.path(row) : "", from, to - from];
      });
      const isRootListed = explanation.fields[0]?.path === "";
      expect(fields.filter(([path]) => path || isRootListed)).toEqual(
        explanation.fields.map(({ path, bitOffset, bitLength }) => [path, bitOffset, bitLength]),
      );
      for (const row of rows.filter((row) => model.length(row) && !model.isBranch(row))) {
        const byte = Math.floor(model.starts[row] / 8);
        expect(model.owners(byte, model.mask(row, byte))).toContain(row);
      }
      const { error } = explanation;
      if (!error) return;
      // The field itself; or, where firstOf has forgotten its attempt, the nearest one around it.
      const pathOf = (row) => (model.depth(row) ? model.path(row) : "");
      const around = rowsOf(model)
        .map(pathOf)
        .filter(
          (path) => error.path.startsWith(path) && (!path || /^($|[.[])/.test(error.path.slice(path.length))),
        );
      expect(pathOf(model.error!.row)).toBe(around.sort().at(-1));
    }),
  );
});

test("a type without fields is the only row, but for its prefix", () => {
  expect(drawn(explain(field(string(), count(u8)), fromHex("01 41")))).toEqual([
    '0 string "A" 11111111 11111111',
    "0 (count) 1 11111111 00000000",
  ]);
  expect(drawn(explain(field(array(u8), readAll), fromHex("")))).toEqual(["0 array 0 items"]);
});

test("bits outside a slice, and before a bit offset, are set apart", () => {
  const slice = new BitSlice(fromHex("ff ff ff"), 10, 22);
  expect(drawn(explain(field(bits(7), bitOrder("lsb")), slice, { bitOffset: 1 }))).toEqual([
    "(before the input) 2 bits 00000011 00000000",
    "0 (skipped) 1 bit 00000100 00000000",
    "0.1 bits 127 11111000 00000011",
    "1 (unread) 4 bits 00000000 00111100",
    "1.4 (after the input) 2 bits 00000000 11000000",
  ]);
});

test("a struct may start in one bit order and end in the other", () => {
  const lsb = (width) => field(bits(width), bitOrder("lsb"));
  expect(drawn(explain(tuple(lsb(2), tuple(lsb(6), bits(3))), fromHex("00 00")))[2]).toBe(
    "0.2 [1] 2 items 11111100 11100000",
  );
});

test("a field that fails has the bits that it took, in their order", () => {
  const refused = field(
    bits(2),
    assert(() => false),
  );
  expect(drawn(explain(field(tuple(bits(1), refused), bitOrder("lsb")), fromHex("00"))).at(-1)).toBe(
    "0.1 [1] (failed) 00000110",
  );
});

test("an error inside a transform is at the transform in the input, and at its field in the decoded bytes", () => {
  const inside = field(transform(tuple(u8, u16), UNCHANGED), count(2));
  const model = modelOf(explain(tuple(u8, inside), fromHex("00 01 02")));
  const { row, position } = model.error!;
  expect([model.path(row), offsetOf(model, row), model.length(row), position]).toEqual([
    "[1][1]",
    "+1",
    8,
    8,
  ]);
});

test("the items of a list share their shapes, so each adds a few characters", () => {
  const sizeOf = (items) =>
    toHtml(explain(field(array(u8), readAll), new Uint8Array(items).fill(200))).length;
  expect((sizeOf(20_000) - sizeOf(10_000)) / 10_000).toBeLessThan(8);
});

test("refuses what explain did not return, and a title that is no string", () => {
  const explanation = explain(u8, fromHex("00"));
  for (const wrong of [{ ...explanation }, undefined, null, String(explanation)])
    expect(errorOf(() => toHtml(wrong as never)).message).toMatch(
      /^toHtml takes the very object that explain returns/,
    );
  expect(errorOf(() => toHtml(explanation, { title: 7 as never })).message).toBe(
    "the title must be a string, but is 7",
  );
});

test("the top row and the title are called by what a union has read", () => {
  class Reading {
    @u8 level!: number;
  }
  const nameOf = (type, hex, options?) => {
    const explanation = explain(type, fromHex(hex), options);
    const name = modelOf(explanation).path(0);
    expect(toHtml(explanation)).toContain(`<title>${name}</title>`);
    return name;
  };
  const frame = "ffffffffffff 020000000001 88b5 00";
  expect(nameOf(linkFrame, frame, { ctx: { linkType: 1 } })).toBe("Ethernet");
  expect(nameOf(linkFrame, frame, { ctx: { linkType: 147 } })).toBe("bytes");
  expect(nameOf(firstOf(u16, Reading), "07")).toBe("Reading");
  expect(
    nameOf(
      lazy(() => Reading),
      "07",
    ),
  ).toBe("Reading");
  expect(nameOf(tuple(Reading), "07")).toBe("tuple");
});

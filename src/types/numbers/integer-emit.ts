import type { Style } from "../../bits/access";
import { NEAR_BITS } from "../../bits/near";
import type { Arm, ReadEmitter, WriteEmitter } from "../../codec/emitter";
import { getInteger, NUMBER_BITS, type Representation, requireFit, setInteger } from "./integer-bits";

/** Lets two 32-bit halves become a bigint or a float, and back, without arithmetic on bigints. */
const halves = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** Emits a field of 33 to 64 bits as two reads, and returns the top and bottom parts and the bottom's width. */
function emitHalves(code: ReadEmitter, width: number, style: Style): [string, string, number] {
  const [first, second] = [code.local(code.bits(32, style)), code.local(code.bits(width - 32, style))];
  return style.little ? [second, first, 32] : [first, second, width - 32];
}

/** The inverse of {@link emitHalves}. `split` gives the top and bottom parts for a bottom of that width. */
function emitWriteHalves(
  code: WriteEmitter,
  width: number,
  style: Style,
  split: (lowWidth: number) => string[],
): void {
  const [high, low] = split(style.little ? 32 : width - 32).map((part) => code.local(part));
  code.bits(32, style, style.little ? low : high);
  code.bits(width - 32, style, style.little ? high : low);
}

type Wide = "BigInt64" | "BigUint64" | "Float64";

export function emitRead64(code: ReadEmitter, style: Style, as: Wide): string {
  const [high, low] = emitHalves(code, 64, style);
  const view = code.constant(halves);
  code.line(`${view}.setInt32(0, ${high}); ${view}.setInt32(4, ${low});`);
  return code.local(`${view}.get${as}(0)`);
}

export function emitWrite64(code: WriteEmitter, value: string, style: Style, as: Wide): void {
  const view = code.constant(halves);
  code.line(`${view}.set${as}(0, ${value});`);
  emitWriteHalves(code, 64, style, () => [`${view}.getInt32(0)`, `${view}.getInt32(4)`]);
}

function emitReadNumber(code: ReadEmitter, width: number, style: Style, signed: boolean): string {
  const extend = (raw: string, bits: number): string =>
    signed ? `${raw} << ${32 - bits} >> ${32 - bits}` : bits === 32 ? `${raw} >>> 0` : raw;
  if (width <= 32) return code.local(extend(code.bits(width, style), width));
  const [high, low, lowWidth] = emitHalves(code, width, style);
  return code.local(`(${extend(high, width - lowWidth)}) * ${2 ** lowWidth} + (${low} >>> 0)`);
}

function emitWriteNumber(
  code: WriteEmitter,
  value: string,
  width: number,
  style: Style,
  signed: boolean,
): void {
  if (width <= 32) {
    const spare = 32 - width;
    const kept =
      signed && width
        ? `${value} << ${spare} >> ${spare}`
        : spare
          ? `${value} & ${2 ** width - 1}`
          : `${value} >>> 0`;
    code.require(`(${kept}) === ${value}`);
    return code.bits(width, style, value);
  }
  const least = signed ? -(2 ** (width - 1)) : 0;
  code.require(`Number.isInteger(${value}) && ${value} >= ${least} && ${value} < ${least + 2 ** width}`);
  emitWriteHalves(code, width, style, (lowWidth) => [`Math.floor(${value} / ${2 ** lowWidth})`, value]);
}

export function emitReadFixed(
  code: ReadEmitter,
  width: number,
  style: Style,
  representation: Representation,
): string {
  const { signed, big } = representation;
  if (width <= NUMBER_BITS) {
    const value = emitReadNumber(code, width, style, signed);
    return big ? code.local(`BigInt(${value})`) : value;
  }
  if (width === 64) return emitRead64(code, style, signed ? "BigInt64" : "BigUint64");
  const start = code.local(code.position());
  code.skip(width, style.lsb);
  return code.local(
    code.call(getInteger, "b", start, `${width}`, code.constant(style), code.constant(representation)),
  );
}

export function emitWriteFixed(
  code: WriteEmitter,
  value: string,
  width: number,
  style: Style,
  representation: Representation,
): void {
  const { signed, big } = representation;
  if (big) code.require(`typeof ${value} === "bigint"`);
  if (width <= NUMBER_BITS)
    return emitWriteNumber(code, big ? code.local(`Number(${value})`) : value, width, style, signed);
  code.require(`BigInt.${signed ? "asIntN" : "asUintN"}(${width}, ${value}) === ${value}`);
  if (width === 64) return emitWrite64(code, value, style, "BigUint64");
  // The odd bits go first, as they keep the phase known.
  const start = code.local(code.position());
  code.fill(width & 7, style.lsb);
  code.span(`${width >> 3}`, 8, style.lsb);
  code.line(`${code.call(setInteger, "b", start, `${width}`, code.constant(style), value)};`);
}

/** The condition under which a field is the next few bits as one number. */
const isNear = (width: string, { lsb, little }: Style, { big }: Representation): string | undefined =>
  big ? undefined : `${width} > 0 && ${width} <= ${lsb === little ? NEAR_BITS : 8}`;

/** `width` is a variable. */
export function emitReadVariable(
  code: ReadEmitter,
  width: string,
  style: Style,
  representation: Representation,
): string {
  const near = isNear(width, style, representation);
  const word = near && code.local(code.peek(style.lsb));
  const start = code.span(width, 1, style.lsb);
  const general = code.call(
    getInteger,
    "b",
    start,
    width,
    code.constant(style),
    code.constant(representation),
  );
  const top = style.lsb ? `${word} << 32 - ${width}` : word;
  return code.local(
    near
      ? `${near} ? ${top} ${representation.signed ? ">>" : ">>>"} 32 - ${width} | 0 : ${general}`
      : general,
  );
}

/** Reads a list of integers of one width, and so each byte once. */
export function packedArm(
  code: ReadEmitter,
  items: string,
  count: string,
  width: string,
  most: number,
  style: Style,
  representation: Representation,
): Arm | undefined {
  const near = isNear(width, style, representation);
  const emit = (): void => {
    code.requireInput(`${count} * ${width} <= ${code.end()} - ${code.position()}`);
    const start = code.span(code.local(`${count} * ${width}`), 1, style.lsb);
    const [fill, top] = style.lsb
      ? ["word |= b[at++] << held", `word << 32 - ${width}`]
      : ["word = word << 8 | b[at++]", "word << 32 - held"];
    code.line(`let at = Math.floor(${start} / 8), held = 8 - (${start} & 7), word = b[at++]${style.lsb ? " >> 8 - held" : ""};
for (let i = 0; i < ${count}; i++) {
  for (; held < ${width}; held += 8) ${fill};
  ${items}[i] = ${top} ${representation.signed ? ">>" : ">>>"} 32 - ${width} | 0;
  held -= ${width};${style.lsb ? ` word >>>= ${width};` : ""}
}`);
  };
  return near
    ? {
        when: `typeof ${width} === "number" && (${width} | 0) === ${width} && ${near} && ${width} <= ${most}`,
        emit,
      }
    : undefined;
}

export function emitWriteVariable(
  code: WriteEmitter,
  value: string,
  width: string,
  style: Style,
  representation: Representation,
): void {
  const emit = (): void => {
    code.line(`${code.call(requireFit, value, width, code.constant(representation))};`);
    const start = code.span(width, 1, style.lsb);
    code.line(`${code.call(setInteger, "b", start, width, code.constant(style), value)};`);
  };
  const near = isNear(width, style, representation);
  if (!near) return emit();
  const kept = representation.signed
    ? `${value} << 32 - ${width} >> 32 - ${width}`
    : `${value} & (1 << ${width}) - 1`;
  code.branch([
    { when: `${near} && (${kept}) === ${value}`, emit: () => code.nearBits(width, style.lsb, value) },
    { emit },
  ]);
}

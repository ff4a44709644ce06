// Where the bytes of a case end, and what is done to them before they are read.
import { refuse, shown } from "../fault";
import { builtInEncoding, unitOf } from "../model/encodings";
import { type Case, isOperation, type ReadMember, type Term } from "../model/model";
import { passedBy } from "../model/terms";
import { constantOf } from "../model/typing";
import { amountOf, optionsText } from "./amounts";
import { unary } from "./code";
import type { Printer } from "./expression";
import type { Stack } from "./stack";
import { bracketed, bytesLiteral, hex, quoted } from "./text";

const ZLIB = `const zlib = {
  decode: (packed: Uint8Array) => inflateSync(packed, { maxOutputLength: 1 << 30 }),
  encode: (plain: Uint8Array) => deflateSync(plain),
};`;

const sizeOf = ({ output }: Stack, member: ReadMember): Term | undefined =>
  member.spec.size && output.analysis.typing.termOf(member.spec.size, member);

function addTransform(stack: Stack, transformation: string): void {
  stack.setType(stack.output.call("transform", stack.type, transformation));
}

function addProcess(stack: Stack, each: Case): void {
  const { output } = stack;
  const { member } = each;
  const { path, args, place } = member.spec.process!;
  const [name, [key]] = [
    path.join("::"),
    args.map((argument) => output.analysis.typing.termOf(argument, member)),
  ];
  if (!["zlib", "xor", "rol", "ror"].includes(name))
    refuse(
      place,
      `the process ${shown(name)} is code outside the description; only xor, rol, ror and zlib can be translated`,
    );
  const isRight =
    name === "zlib"
      ? !key
      : args.length === 1 && (key.type.is === "integer" || (name === "xor" && key.type.is === "bytes"));
  if (!isRight)
    refuse(
      place,
      `${name} takes ${name === "zlib" ? "no arguments" : "one integer"}${name === "xor" ? " or bytes" : ""}`,
    );
  if (name === "zlib") {
    for (const imported of ["deflateSync", "inflateSync"]) output.use(imported, "node:zlib");
    output.preamble.set(name, ZLIB);
    return addTransform(stack, name);
  }
  const direction = (isLeft: boolean): string =>
    stack.callback(
      (printer) => {
        const code = printer.inForm(key, "number");
        if (name === "xor") return output.helper("xor", "data", code.text);
        return output.helper("rotateLeft", "data", isLeft ? code.text : unary("-", code).text);
      },
      { first: ["data"], isNested: true, passed: passedBy(output.analysis.typing, member) },
    );
  addTransform(
    stack,
    bracketed("{", [`decode: ${direction(name === "rol")}`, `encode: ${direction(name !== "rol")}`], "}"),
  );
}

/** The options with which `string()` itself ends a text inside its slot, if it can. */
export function paddingOfString({ content, terminator, member: { spec } }: Case): string | undefined {
  const builtIn = content.is === "string" && builtInEncoding(content.encoding);
  if (!builtIn || builtIn.order || spec.process || spec.include || !spec.size) return undefined;
  if (terminator) return terminator.join() === "0" && !spec.padRight ? "{ padded: true }" : undefined;
  const isPrintable = spec.padRight !== undefined && spec.padRight >= 0x20 && spec.padRight < 0x7f;
  return isPrintable ? `{ padded: true, fill: ${quoted(String.fromCharCode(spec.padRight!))} }` : undefined;
}

function addPadding(stack: Stack, { terminator, member }: Case, size: Term | undefined): void {
  const { include, padRight } = member.spec;
  const padding = optionsText([
    ...(terminator ? [`terminator: [${terminator.map(hex).join(", ")}]`] : []),
    ...(terminator && include ? ["include: true"] : []),
    ...(padRight === undefined ? [] : [`fill: ${hex(padRight)}`]),
  ]);
  const { output } = stack;
  const encode = (printer: Printer): string =>
    output.helper("pad", "data", padding, size && printer.inForm(size, "number").text);
  const directions = [
    `decode: (slot) => ${output.helper("unpad", "slot", padding)}`,
    `encode: ${stack.callback(encode, { first: ["data"], isNested: true })}`,
  ];
  addTransform(stack, bracketed("{", directions, "}"));
}

/** The `n` of `_io.size - _io.pos - n`. */
function trailerOf(stack: Stack, size: Term): bigint | undefined {
  const { streams } = stack.output.analysis;
  if (!isOperation(size, "-")) return undefined;
  const [from, taken] = size.args;
  if (streams.asksOwn(from, "io.size", stack.struct) && streams.asksOwn(taken, "io.pos", stack.struct))
    return 0n;
  const [before, more] = [trailerOf(stack, from), constantOf(taken)];
  return before === undefined || more === undefined || more < 0n ? undefined : before + more;
}

/** Gives a stack the size of a member's bytes. It returns the size if a write cannot choose it. */
export function addSize(
  stack: Stack,
  member: ReadMember,
  attribute: "count" | "byteLength",
  notes: Set<string>,
): Term | undefined {
  const size = sizeOf(stack, member);
  const trailer = size && member.role === "field" ? trailerOf(stack, size) : undefined;
  if (size && trailer === undefined) {
    const { text, options, isNamed } = amountOf(stack, size, "size", notes);
    stack.add(attribute, text, optionsText(options));
    return isNamed ? undefined : size;
  }
  if (trailer || attribute === "byteLength") stack.add("allBut", String(trailer ?? 0));
  else stack.add("readAll");
  return undefined;
}

function addTerminator(stack: Stack, each: Case, unit: number): void {
  const { output } = stack;
  const { include, consume, eosError, place } = each.member.spec;
  const terminator = each.terminator!;
  if (terminator.length !== unit || (unit > 1 && terminator.some(Boolean)))
    refuse(place, "without a size, a terminator has to be one byte, or a zero of the string's encoding");
  if (include && !consume)
    refuse(place, "a terminator cannot be included without being consumed, as it would be written twice");
  const end = hex(terminator[0]);
  if (consume && !include) return void stack.add("terminated", end, eosError ? undefined : "{ orEnd: true }");
  const through = (): string => output.call("until", `(unit: number) => unit === ${end}`);
  const upTo = (): string =>
    output.call("whileNext", output.use(`u${unit * 8}`), `(unit) => unit !== ${end}`);
  const within = (extent: string): string => output.call("field", stack.asType(), extent);
  if (include === eosError) return void stack.attributes.push(include ? through() : upTo());
  const type = include
    ? output.call("firstOf", within(through()), within(upTo()))
    : output.helper("beforeEnd", within(upTo()));
  stack.setType(type).attributes = [];
  stack.looksAt.clear();
}

/** Gives the content of a case its end. */
export function frame(stack: Stack, each: Case, notes: Set<string>): void {
  const { member, content, terminator, isBounded } = each;
  const { contents, process, padRight, size, sizeEos } = member.spec;
  if (contents)
    return void stack.add("count", String(contents.length)).add("assertEq", bytesLiteral(contents));
  if (!isBounded) return;
  const isSized = size !== undefined || sizeEos;
  if (process) addProcess(stack, each);
  const unit = content.is === "string" && !process ? unitOf(content.encoding) : 1;
  if (!isSized) {
    // An extent needs a run of bytes, which a struct is not.
    if (content.is === "struct" && !process)
      addTransform(stack, "{ decode: (data) => data, encode: (data) => data }");
    return addTerminator(stack, each, unit);
  }
  const isPadded = !paddingOfString(each) && (terminator !== undefined || padRight !== undefined);
  const countsBytes =
    isPadded || process !== undefined || (content.is !== "struct" && (unit === 1 || sizeEos));
  const fixed = addSize(stack, member, countsBytes ? "count" : "byteLength", notes);
  if (isPadded) addPadding(stack, each, fixed);
}

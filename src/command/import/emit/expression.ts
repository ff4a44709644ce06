// Terms as TypeScript. A printer notes what they refer to, from which the callback around them gets its parameters.
import { type Place, refuse } from "../fault";
import { builtInEncoding } from "../model/encodings";
import {
  asksStream,
  classesOf,
  type Form,
  type IntegerType,
  isOperation,
  mayBeAbsent,
  type Member,
  type Operation,
  type Struct,
  type Term,
  type ValueType,
} from "../model/model";
import { INT32, isSafe, isWithin } from "../model/ranges";
import { holderOf } from "../model/streams";
import type { Passed } from "../model/terms";
import { constantOf } from "../model/typing";
import { onBigints, onNumbers, type Operand } from "./arithmetic";
import { asserted, atom, binary, type Code, negated, ternary, tight, unary } from "./code";
import { otherEncoding } from "./encodings";
import type { Output } from "./output";
import { quoted } from "./text";

/** Where the code stands. */
export interface Setting {
  readonly struct: Struct;
  readonly member?: Member;
  readonly isGetter?: boolean;
  /** The bytes between the start of the field and where the read stands by then. */
  readonly passed?: Passed;
}

const OPERATORS: Record<string, string> = { "==": "===", "!=": "!==", and: "&&", or: "||" };

export const formOf = (type: ValueType): Form =>
  type.is === "integer" ? type.form : type.is === "enum" && type.of.isBig ? "bigint" : "number";

function integerLiteral(value: bigint, radix: string | undefined, form: Form): Code {
  const digits = (value < 0n ? -value : value).toString({ "0x": 16, "0o": 8, "0b": 2 }[radix ?? ""] ?? 10);
  const size = atom(`${radix ?? ""}${digits}${form === "bigint" ? "n" : ""}`);
  return value < 0n ? unary("-", size) : size;
}

export class Printer {
  usesSelf = false;
  usesItem = false;
  /** The keys that it reads from the context, with their types. */
  readonly context = new Map<string, string>();
  /** The properties that it reads from the last argument. */
  readonly around = new Set<string>();

  constructor(
    private readonly output: Output,
    private setting: Setting,
  ) {}

  print(term: Term): Code {
    const { names } = this.output;
    switch (term.is) {
      case "literal":
        if (typeof term.value === "bigint") return integerLiteral(term.value, term.radix, formOf(term.type));
        return atom(typeof term.value === "string" ? quoted(term.value) : String(term.value));
      case "enumMember":
        return atom(`${names.of(term.of)}.${names.ofEnumMember(term.of, term.id)}`);
      case "self":
        this.usesSelf = true;
        return atom(this.setting.isGetter ? "this" : "self");
      case "item":
        this.usesItem = true;
        return atom("value");
      case "index":
        return this.look("index");
      case "member": {
        const [member] = term.members;
        if (member.role === "parameter" && this.hasContext(term))
          return this.fromContext(names.of(member), term);
        return atom(`${this.owner(term)}.${names.of(member)}${term.members.some(mayBeAbsent) ? "!" : ""}`);
      }
      case "link":
        return this.link(term);
      default:
        return asksStream(term) ? this.query(term) : this.operation(term);
    }
  }

  /** `term`, held as a value of `type` is. */
  as(term: Term, type: ValueType): Code {
    const given = term.type;
    if (isOperation(term, "list") && type.is === "list") return this.print({ ...term, type });
    if (given.is === "integer" && type.is === "float") return this.inForm(term, "number");
    if (given.is === "integer" && (type.is === "integer" || type.is === "enum")) {
      const form = formOf(type);
      const isChecked = form === "number" && !isSafe(given);
      const code = isChecked
        ? atom(this.output.helper("toNumber", this.print(term).text))
        : this.inForm(term, form);
      // The compiler refuses a literal that no member of an enum has.
      const mayBeLiteral = term.is === "literal" || isOperation(term, "?");
      return type.is === "enum" && form === "number" && mayBeLiteral ? asserted(code, "number") : code;
    }
    if (
      given.is === "list" &&
      type.is === "list" &&
      given.item.is === "integer" &&
      formOf(given.item) !== formOf(type.item)
    ) {
      const convert =
        formOf(type.item) === "bigint" ? "BigInt" : this.output.use("toNumber", "bitwright/kaitai");
      return atom(`${tight(this.print(term))}.map(${convert})`);
    }
    return this.narrowed(term, type);
  }

  /** A size, count or offset. One that a number would round is out of range anyway, so it needs no bigints. */
  amount(term: Term): Code {
    const grows = (each: Term): boolean =>
      isOperation(each, "+", "*") &&
      formOf(each.type) === "bigint" &&
      each.args.every(({ type }) => (type as IntegerType).min >= 0n);
    const loosely = (each: Term): Code =>
      grows(each)
        ? binary(loosely(each.args[0]), (each as Operation).name, loosely(each.args[1]))
        : this.inForm(each, "number");
    return grows(term) ? loosely(term) : this.print(term);
  }

  inForm(term: Term, form: Form): Code {
    if (form === "either" || formOf(term.type) === form) return this.print(term);
    if (term.is === "literal" && typeof term.value === "bigint")
      return integerLiteral(term.value, term.radix, form);
    return atom(`${form === "bigint" ? "BigInt" : "Number"}(${this.print(term).text})`);
  }

  private narrowed(term: Term, type: ValueType): Code {
    const [code, given, wanted] = [
      this.print(term),
      this.output.typeText(term.type),
      this.output.typeText(type),
    ];
    const isIn = (some: string, all: string): boolean =>
      some.split(" | ").every((each) => all.split(" | ").includes(each));
    const isWidened =
      type.is === "any" || (wanted === "object" && term.type.is === "struct") || wanted === "object[]";
    if (isIn(given, wanted) || isWidened) return code;
    const isRelated = isIn(wanted, given) || given === "object" || given === "unknown";
    return asserted(isRelated ? code : asserted(code, "unknown"), wanted);
  }

  /** A property of the last argument. */
  look(property: string): Code {
    this.around.add(property);
    return atom(property);
  }

  private owner({ args: [owner] }: Term): string {
    return tight(this.print(owner));
  }

  private hasContext({ args: [owner] }: Term): boolean {
    return owner.is === "self" && !this.setting.isGetter;
  }

  fromContext(key: string, { type }: Pick<Term, "type">): Code {
    this.context.set(key, this.output.typeText(type));
    return atom(`ctx.${key}`);
  }

  private link(term: Term & { is: "link" }): Code {
    const [holder] = term.args;
    if (term.link === "_io") {
      const [owning, others] = [true, false].map((owns) =>
        classesOf(holder.type).filter((each) => this.output.analysis.streams.ownsStream(each) === owns),
      );
      if (owning.length && others.length) {
        const place = this.setting.member?.place ?? this.setting.struct.spec.place;
        refuse(place, "_io of a value that may or may not have a stream of its own needs .as<…>");
      }
      if (owning.length) return this.print(holder);
    } else if (this.hasContext(term) && (term.link === "_parent" || this.setting.struct.outer))
      return this.fromContext(term.link, term);
    return atom(`${this.owner(term)}.${term.link}`);
  }

  private query({ name, args: [stream], place }: Operation): Code {
    const { struct, isGetter } = this.setting;
    if (this.output.analysis.streams.isOwn(stream, struct)) {
      if (name === "io.size") return isGetter ? atom("this._size") : this.look("size");
      return this.ownPosition(name, place);
    }
    const holder = holderOf(stream);
    const owner = tight(holder ? this.print(holder) : asserted(this.print(stream), "{ _size: number }"));
    if (name === "io.eof") return binary(atom(`${owner}._end`), "===", atom(`${owner}._size`));
    return atom(name === "io.size" ? `${owner}._size` : `Math.ceil(${owner}._end)`);
  }

  /** `_io.pos` or `_io.eof`, of the stream that is being read. */
  ownPosition(name: string, place: Place): Code {
    const { passed, struct } = this.setting;
    if (passed === "unknown")
      refuse(place, `_${name} cannot be translated here, after a value whose size is not given`);
    if (passed === "all") return name === "io.pos" ? this.look("size") : atom("true");
    // The size itself was computed where the field starts.
    const { setting } = this;
    this.setting = { ...setting, passed: undefined };
    const bytes = passed && this.inForm(passed, "number");
    this.setting = setting;
    if (name === "io.eof") return binary(this.look("left"), "===", bytes ?? atom("0"));
    const position = bytes ? binary(this.look("position"), "+", bytes) : this.look("position");
    return this.output.analysis.alignment.isAlwaysAligned(struct)
      ? position
      : atom(`Math.ceil(${position.text})`);
  }

  private operation(term: Operation): Code {
    const { name, args, type } = term;
    const [a, b, c] = args;
    switch (name) {
      case "?":
        return ternary(this.print(a), this.as(b, type), this.as(c, type));
      case "not":
        return negated(this.print(a));
      case "and":
      case "or":
        return binary(this.print(a), OPERATORS[name], this.print(b));
      case "==":
      case "!=":
      case "<":
      case "<=":
      case ">":
      case ">=":
        return this.comparison(OPERATORS[name] ?? name, a, b);
      case "[]":
        return atom(`${this.owner(term)}[${this.inForm(b, "number").text}]`);
      case "previous":
        return asserted(this.look("previous"), this.output.typeText(type));
      case "negate":
        // A sign alone would make -0 of the integer 0.
        if (type.is === "integer" && type.form === "number")
          return binary(atom("0"), "-", this.inForm(a, "number"));
        return unary("-", this.inForm(a, formOf(type)));
      case "~":
        if (formOf(type) === "number" && !isWithin(type as IntegerType, INT32))
          return binary(unary("-", atom("1")), "-", this.inForm(a, "number"));
        return unary("~", this.inForm(a, formOf(type)));
      case "list": {
        const items = args.map(
          (each) => (type.is === "list" ? this.as(each, type.item) : this.inForm(each, "number")).text,
        );
        if (type.is !== "list") return atom(`Uint8Array.of(${items.join(", ")})`);
        return items.length
          ? atom(`[${items.join(", ")}]`)
          : asserted(atom("[]"), this.output.typeText(type));
      }
      case "template": {
        const parts = args.filter((each) => each.is !== "literal" || each.value !== "");
        const texts = parts.map((each) =>
          each.type.is === "string" ? this.print(each) : atom(`String(${this.print(each).text})`),
        );
        return texts.length ? texts.reduce((left, right) => binary(left, "+", right)) : atom('""');
      }
      case "cast":
        return this.narrowed(a, type);
      case "convert":
        return this.as(a, type);
      default:
        return /^\w/.test(name) ? this.method(term) : this.arithmetic(term);
    }
  }

  private comparison(operator: string, a: Term, b: Term): Code {
    const both = (form: Form): Code => binary(this.inForm(a, form), operator, this.inForm(b, form));
    if (a.type.is === "bytes")
      return binary(
        atom(this.output.helper("compareBytes", this.print(a).text, this.print(b).text)),
        operator,
        atom("0"),
      );
    // The compiler refuses to compare two literals that differ.
    const isLiteral = (term: Term): boolean =>
      term.is === "literal" || term.is === "enumMember" || isOperation(term, "?");
    if (operator.length === 3 && isLiteral(a) && isLiteral(b) && formOf(a.type) === formOf(b.type)) {
      const widened = a.type.is === "enum" ? formOf(a.type) : this.output.typeText(a.type);
      return binary(asserted(this.print(a), widened), operator, this.print(b));
    }
    if (a.type.is === "float" || b.type.is === "float") return both("number");
    const isExact = operator.length === 3 || constantOf(b) !== undefined;
    return both(
      !isExact ? "either" : formOf(a.type) === "number" && formOf(b.type) === "number" ? "number" : "bigint",
    );
  }

  private arithmetic({ name, args, type }: Operation): Code {
    if (type.is !== "integer") {
      const [a, b] = args.map((each) => this.as(each, type));
      return name === "%" ? atom(this.output.helper("mod", a.text, b.text)) : binary(a, name, b);
    }
    const operand = (each: Term, form: Form): Operand => ({
      ...(each.type as IntegerType),
      code: this.inForm(each, form),
    });
    const operands = (form: Form): [Operand, Operand] => [operand(args[0], form), operand(args[1], form)];
    const isSmall = [type, ...args.map((each) => each.type)].every((each) => formOf(each) === "number");
    const quick = isSmall && onNumbers(this.output, name, ...operands("number"), type);
    if (quick) return quick;
    const exact = onBigints(this.output, name, ...operands("bigint"));
    return type.form === "number" ? atom(`Number(${exact.text})`) : exact;
  }

  private method(term: Operation): Code {
    const { name, args, type } = term;
    const [value, ...rest] = args;
    const isText = value.type.is === "string";
    const numbers = (): string[] => rest.map((each) => this.inForm(each, "number").text);
    const characters = (): string => `[...${this.owner(term)}]`;
    switch (name) {
      case "to_s":
        return rest.length ? this.decoded(term) : atom(`String(${this.print(value).text})`);
      case "to_i":
        if (isText) return atom(this.output.helper("parseInteger", this.print(value).text, ...numbers()));
        if (value.type.is === "float") return atom(this.output.helper("toNumber", this.print(value).text));
        return atom(`${formOf(type) === "bigint" ? "BigInt" : "Number"}(${this.print(value).text})`);
      case "reverse":
        return atom(`${characters()}.reverse().join("")`);
      case "substring":
        return atom(`${characters()}.slice(${numbers().join(", ")}).join("")`);
      case "first":
        return atom(`${this.owner(term)}[0]`);
      case "last":
        return atom(`${this.owner(term)}.at(-1)!`);
      case "min":
      case "max": {
        const sign = name === "min" ? "<" : ">";
        const isBetter =
          type.is === "bytes" ? `${this.output.helper("compareBytes", "b", "a")} ${sign} 0` : `b ${sign} a`;
        return atom(`${this.owner(term)}.reduce((a, b) => (${isBetter} ? b : a))`);
      }
      default:
        return atom(`${isText ? characters() : this.owner(term)}.length`);
    }
  }

  private decoded({ args: [bytes, label], place }: Operation): Code {
    const { output } = this;
    if (label.is !== "literal") refuse(place, "the encoding of to_s must be a string literal");
    const [input, builtIn] = [this.print(bytes).text, builtInEncoding(String(label.value))];
    if (!builtIn) {
      const role = this.setting.member?.role ?? "field";
      return atom(`${otherEncoding(output, String(label.value), { role, place })}.decode(${input})`);
    }
    const order = builtIn.order === "le" ? output.call("endian", '"little"') : undefined;
    const name = `${builtIn.name.replace("-", "")}${builtIn.order ?? ""}Text`;
    const type = output.call(
      "field",
      output.call("string", quoted(builtIn.name)),
      output.use("readAll"),
      order,
    );
    output.preamble.set(name, `const ${name} = ${type};`);
    return atom(`${output.call("fromBytes", name, input)}.value`);
  }
}

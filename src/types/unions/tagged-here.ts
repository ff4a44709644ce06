import { sumOf } from "../../bits/size";
import { type Codec, Fit } from "../../codec/codec";
import { defineCodec, holdsPrimitives, unionOf } from "../../codec/define";
import { type Env, following, inside } from "../../codec/env";
import { adoptedBy, readNoted } from "../../codec/member";
import { invalid, show, unexpected } from "../../failure";
import type { Self } from "../../values";
import { armsOf, type Case, defineCases, namesOf, requireCase, selectCase } from "./cases";
import { heldTagEntries, heldTagOf } from "./held-tag";
import { keepingKeys } from "./strange-keys";
import { bestCases, fittingCases, isOneOf, quickTests } from "./suiting";

/** `codec`, whose members are kept from a trace, as they would be taken for those of the value. */
const untraced = (codec: Codec): Codec =>
  defineCodec({
    ...codec,
    read(source, self, ctx) {
      const { trace } = source;
      source.trace = undefined;
      try {
        return codec.read(source, self, ctx);
      } finally {
        source.trace = trace;
      }
    },
  });

/** A union whose tag is on the wire just before it. */
export function taggedHere(tagType: unknown, declaredCases: unknown, fallback: unknown, env: Env): Codec {
  const tagCodec = env.resolve(tagType, inside(env));
  const cases = defineCases(declaredCases, fallback, following(env), tagCodec, {
    type: tagType,
    entriesFor: (own, declared) =>
      heldTagEntries(env.resolve(tagType, { ...inside(env), earlier: undefined }), own, declared),
  });
  const tagAsOne = holdsPrimitives(tagCodec) ? tagCodec : untraced(tagCodec);
  const classes = cases.flatMap(({ codec }) => codec.classes ?? []);
  const hasPredicates = cases.some((each) => each.predicate);
  // A constant is written under its own tag, whichever case it was read by.
  const isShadowing = ({ codec: { shape } }: Case): boolean =>
    shape.is === "constant" && cases.filter(({ codec }) => codec.fit(shape.value)).length > 1;
  const tagOf = (each: Case, value: unknown, ctx: object): unknown =>
    each.holdsTag ? heldTagOf(each.codec, tagCodec, value as Self, ctx) : each.tags![0];

  function caseOf(value: unknown, isDraft: boolean, self: Self, ctx: object): Case {
    const fitting = fittingCases(cases, value);
    if (!fitting.length) throw unexpected(`one of ${namesOf(cases)}`, value);
    if (fitting.length > 1 && fitting.every(({ codec }) => codec.fields && codec.fit(value) === Fit.maybe)) {
      throw invalid(
        `a plain object cannot choose a case; give an instance of one of ${namesOf(fitting)}, as create() makes where its keys suit only one`,
      );
    }
    const best = keepingKeys(fitting, value);
    // A tag that the class holds may be stale in a draft.
    if (isDraft && best.length === 1) return best[0];
    const readable = best.filter((each) => selectCase(cases, tagOf(each, value, ctx), self, ctx) === each);
    if (readable.length === 1) return readable[0];
    if (!readable.length)
      throw invalid(`the tag ${show(tagOf(best[0], value, ctx))} would not be read as ${best[0].name}`);
    const tags = readable.map((each) => show(tagOf(each, value, ctx))).join(" and ");
    throw invalid(
      `${show(value)} suits the tags ${tags}; give each case a class of its own, or keep the tag in a field`,
    );
  }

  return defineCodec({
    ...unionOf(
      cases.map(({ codec, holdsTag }) => ({ ...codec, ...sumOf(holdsTag ? [codec] : [tagCodec, codec]) })),
    ),
    ...(cases.some(isShadowing) && { lossy: true }),
    lsb: undefined,
    shape: { is: "union", cases, ownsTag: true },
    parts: [{ label: "tag", codec: tagCodec }, {}],
    adopt: cases.some(({ codec }) => codec.adopt)
      ? (value, self, ctx, creation) => {
          if (isOneOf(classes, value)) return value;
          const best = bestCases(cases, value);
          return best.length === 1 ? adoptedBy(best[0].codec, value, self, ctx, creation) : value;
        }
      : undefined,
    read(source, self, ctx, into) {
      const { position, lsb } = source;
      const chosen = requireCase(source, cases, readNoted(source, "tag", tagAsOne, self, ctx), self, ctx);
      if (chosen.holdsTag) [source.position, source.lsb] = [position, lsb];
      return chosen.codec.read(source, self, ctx, into);
    },
    write(sink, value, self, ctx) {
      const chosen = caseOf(value, sink.draft, self, ctx);
      if (!chosen.holdsTag) tagCodec.write(sink, chosen.tags![0], self, ctx);
      chosen.codec.write(sink, value, self, ctx);
    },
    emitRead(code, into) {
      const rewind = cases.some((each) => each.holdsTag) ? code.mark() : undefined;
      const value = code.local();
      const read = ({ codec, holdsTag }: Case): void => {
        if (holdsTag) rewind!();
        code.line(`${value} = ${code.read(codec, into)};`);
      };
      code.branch(armsOf(code, cases, code.read(tagCodec), read));
      return value;
    },
    emitWrite(code, value) {
      const quick = cases.flatMap((each) =>
        quickTests(code, cases, each, value).map(({ test, isSole }) =>
          isSole ? `${test} ? ${code.constant(each)} : ` : "",
        ),
      );
      const self = hasPredicates ? code.scope.self() : "undefined";
      const chosen = code.local(quick.join("") + code.call(caseOf, value, `${code.isDraft}`, self, code.ctx));
      const write = (each: Case): void => {
        if (!each.holdsTag) code.write(tagCodec, code.local(code.constant(each.tags![0])));
        code.write(each.codec, value);
      };
      code.branch(
        cases.map((each) => ({ when: `${chosen} === ${code.constant(each)}`, emit: () => write(each) })),
      );
    },
  });
}

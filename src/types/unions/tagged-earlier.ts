import { callbackOf } from "../../codec/around";
import { claim, emitClaim } from "../../codec/claim";
import { type Codec, type Creation, Fit } from "../../codec/codec";
import { defineCodec, unionOf } from "../../codec/define";
import type { Env, Reference } from "../../codec/env";
import { adoptedBy } from "../../codec/member";
import { referTo, updateAdvice } from "../../codec/reference";
import type { Emitter } from "../../emit/emitter";
import type { WriteEmitter } from "../../emit/write-emitter";
import { type Failure, invalid, misdefined, show, unexpected } from "../../failure";
import type { Writing } from "../../state/writing";
import { copyOf, isObject, type Self } from "../../values";
import { armsOf, type Case, defineCases, emitMatches, namesOf, requireCase, selectCase } from "./cases";
import { keyForAnother, strangeKeys } from "./strange-keys";
import { bestCases, isOfNoClass, isOneOf, plainTest, quickTests, suits } from "./suiting";

interface Union {
  readonly cases: readonly Case[];
  readonly reference: Reference | undefined;
  getTag(self: Self, ctx: object): unknown;
}

function mismatch({ cases }: Union, tag: unknown, chosen: Case, value: unknown, advice?: string): Failure {
  const reason = keyForAnother(cases, chosen, value) ?? `the value is ${show(value)}`;
  return invalid(`the tag ${show(tag)} selects ${chosen.name}, but ${reason}`, advice);
}

const ambiguity = ({ path }: Reference, best: readonly Case[], value: unknown): Failure =>
  invalid(
    `${show(value)} suits no single case, as it could be any of ${namesOf(best)}; give ${path.join(".")}, or an instance`,
  );

/** The case that the value would set the tag for, if there is one. */
const soleTagged = (best: readonly Case[]): Case | undefined =>
  best.length === 1 && best[0].tags ? best[0] : undefined;

function selected({ cases, reference }: Union, tag: unknown, self: Self, ctx: object): Case | undefined {
  return tag === undefined && reference ? undefined : selectCase(cases, tag, self, ctx);
}

/** Whether the case can hold the value, as far as the fields around it say. Those may be missing until `update()` is done. */
function mayHold({ holds }: Case, value: unknown, self: Self, ctx: object): boolean {
  try {
    return holds === undefined || holds(value, self, ctx);
  } catch {
    return true;
  }
}

/** Whether a draft keeps to the case that the tag selects: unless it cannot hold all of the value, or another is its very class. */
function keeps(cases: readonly Case[], current: Case, value: unknown, self: Self, ctx: object): boolean {
  const fit = current.codec.fit(value);
  if (fit === Fit.no || fit === Fit.exact) return fit === Fit.exact;
  if (keyForAnother(cases, current, value) || !mayHold(current, value, self, ctx)) return false;
  return isOfNoClass(value) || cases.every((each) => each.codec.fit(value) < Fit.exact);
}

/** The cases that a value may set the tag for. */
const casesFor = (cases: readonly Case[], value: unknown, self: Self, ctx: object): Case[] =>
  bestCases(
    cases.filter((each) => mayHold(each, value, self, ctx)),
    value,
  );

/** The tag may be stale in a draft, so the value has the say. */
function draftCase(union: Union, sink: Writing, value: unknown, self: Self, ctx: object): Case {
  const { cases, reference } = union;
  const current = selected(union, union.getTag(self, ctx), self, ctx);
  if (current && keeps(cases, current, value, self, ctx)) return current;
  const best = casesFor(cases, value, self, ctx);
  if (!best.length) throw unexpected(`one of ${namesOf(cases)}`, value);
  const sole = soleTagged(best);
  if (sole && sink.mender && reference?.mendable) claim(reference, sink, self, copyOf(sole.tags![0]));
  return best[0];
}

function checkedCase(union: Union, sink: Writing, value: unknown, self: Self, ctx: object): Case {
  const { cases, reference } = union;
  const tag = union.getTag(self, ctx);
  const chosen = selectCase(cases, tag, self, ctx);
  if (chosen && suits(cases, chosen, value) && mayHold(chosen, value, self, ctx)) return chosen;
  const best = casesFor(cases, value, self, ctx);
  const advice = best.length && (!reference?.mendable || soleTagged(best)) ? updateAdvice(reference) : "";
  throw mismatch(union, tag, requireCase(sink, cases, tag, self, ctx, advice), value, advice);
}

function settledCase(union: Union, sink: Writing, value: unknown, self: Self, ctx: object): Case {
  draftCase(union, sink, value, self, ctx);
  return checkedCase(union, sink, value, self, ctx);
}

/** The tag as `update()` will leave it, as far as that can be told before it has run. */
function expectedTag({ reference, getTag }: Union, self: Self, ctx: object): unknown {
  try {
    const derived = reference?.field.derived;
    if (derived) return derived.compute(reference.ownerIn(self)!, ctx);
    return getTag(self, ctx) ?? reference?.field.initial;
  } catch {
    return undefined;
  }
}

/** Only an instance may overrule a tag that the caller gave. */
function adoptCase(union: Union, value: unknown, self: Self, ctx: object, creation: Creation): unknown {
  const { cases, reference } = union;
  // Only a tag that the caller gave could be at odds with it, and only an object is made into anything else.
  if (!reference?.mendable && value != null && typeof value !== "object") return value;
  const tag = expectedTag(union, self, ctx);
  const current = selected(union, tag, self, ctx);
  if (value === undefined) return current && adoptedBy(current.codec, value, self, ctx, creation);
  let chosen = current && keeps(cases, current, value, self, ctx) ? current : undefined;
  if (!chosen) {
    const best = casesFor(cases, value, self, ctx);
    const isOfItsClass = ({ codec }: Case): boolean =>
      codec.fit(value) >= (codec.fields ? Fit.kind : Fit.exact);
    if (!isOfNoClass(value) && best.some(isOfItsClass)) return value;
    const isGiven = reference?.mendable && reference.get(creation.said) !== undefined;
    if (isGiven && (soleTagged(best) || (current && keyForAnother(cases, current, value))))
      throw current ? mismatch(union, tag, current, value) : invalid(`no case has the tag ${show(tag)}`);
    if (reference?.mendable && best.length > 1 && tag === undefined) throw ambiguity(reference, best, value);
    if (best.length === 1) [chosen] = best;
  }
  // A tag that is computed may yet change, and a plain object can follow it.
  if (!chosen?.codec.adopt || (!reference?.mendable && strangeKeys(chosen.codec, value)?.length))
    return value;
  return chosen.codec.adopt(value, self, ctx, creation);
}

const emitTag = ({ reference, getTag }: Union, code: Emitter): string =>
  code.local(reference?.emit(code) ?? code.callback(getTag));

function emitChecked(union: Union, code: WriteEmitter, value: string, tag: string): void {
  const { cases } = union;
  const write = (chosen: Case): void => {
    // Any type but a class checks the value as it writes it.
    const { classes = [], fields, adopt } = chosen.codec;
    const tests = classes.map((prototype) => code.isInstance(value, prototype));
    const mayDropKeys = adopt && cases.some((other) => other !== chosen && other.codec.adopt);
    if (classes.length || fields || mayDropKeys) {
      const slowly = code.call(suits, code.constant(cases), code.constant(chosen), value);
      code.require([...tests, plainTest(code, cases, chosen, value), slowly].join(" || "));
    }
    code.write(chosen.codec, value);
  };
  code.branch(armsOf(code, cases, tag, write));
}

/** For a pass that may be the output: sets the tag as a draft would, and then writes as a write would. */
function emitSettled(union: Union, code: WriteEmitter, value: string): void {
  const { cases, reference } = union;
  if (!reference?.mendable) return emitChecked(union, code, value, emitTag(union, code));
  const isOwn = reference.path.length === 1 && code.scope.current;
  const tag = code.local(isOwn ? code.scope.current!(reference.field.name) : reference.emit(code));
  // `create()` lets only an instance overrule a tag, and `build` leaves that to it.
  const mayChange = code.purpose === "build" ? `${tag} === undefined` : "true";
  const setters = cases.flatMap((each) =>
    quickTests(code, cases, each, value)
      .filter(({ isSole }) => isSole && !isObject(each.tags![0]))
      .map(
        ({ test }) =>
          `if (${test}) { if (!(${emitMatches(code, each, tag)})) ${tag} = ${code.constant(each.tags![0])}; }`,
      ),
  );
  if (setters.length) code.line(`if (${mayChange}) ${setters.join(" else ")}`);
  code.assume(`${tag} !== undefined`);
  emitClaim(reference, code, tag);
  emitChecked(union, code, value, tag);
}

function emitDraft(union: Union, code: WriteEmitter, value: string): void {
  const { cases, reference } = union;
  const mendable = code.purpose === "mend" && reference?.mendable ? reference : undefined;
  // A tag that this union claims is not changed by another without a word, so it needs no watching.
  const claimsAlone = mendable?.path.length === 1 && cases.every((each) => !each.predicate);
  const self = (claimsAlone && code.scope.unwatched) || code.scope.self();
  const readTag = (): string => code.local(`${self}[${code.constant(mendable!.field.name)}]`);
  const tag = claimsAlone ? readTag() : emitTag(union, code);
  const quick = cases.flatMap((each) =>
    quickTests(code, cases, each, value).map(({ test, isSole }) => {
      const mayClaim = isSole && claimsAlone && !isObject(each.tags![0]);
      return `${test}${mayClaim ? "" : ` && (${emitMatches(code, each, tag)})`} ? ${code.constant(each)} : `;
    }),
  );
  const found = code.local(`${quick.join("")}undefined`);
  const search = code.call(draftCase, code.constant(union), code.cursor(), value, self, code.ctx);
  const chosen = code.local(`${found} ?? ${search}`);
  const write = (each: Case): void => {
    code.write(each.codec, value);
    if (!claimsAlone) return;
    const current = readTag();
    const isKept = each.tags && `${found} === undefined || ${emitMatches(code, each, current)}`;
    emitClaim(
      mendable,
      code,
      isKept ? code.local(`${isKept} ? ${current} : ${code.constant(each.tags![0])}`) : current,
    );
  };
  code.branch(
    cases.map((each) => ({ when: `${chosen} === ${code.constant(each)}`, emit: () => write(each) })),
  );
}

/** A union whose tag is an earlier field, or a function of them. */
export function taggedEarlier(declared: unknown, declaredCases: unknown, fallback: unknown, env: Env): Codec {
  const reference = typeof declared === "string" ? referTo(declared, env, "oneOf") : undefined;
  if (!reference && typeof declared !== "function") {
    throw misdefined(
      `the tag of oneOf is a type, the name of an earlier field or a function, not ${show(declared)}`,
    );
  }
  if (reference?.mendable) reference.field.uses.add("exact");
  const getTag: Union["getTag"] = reference?.get ?? callbackOf<Union["getTag"]>(declared, "oneOf");
  const cases = defineCases(declaredCases, fallback, env, reference?.field.codec, undefined);
  const union: Union = { cases, reference, getTag };
  const traits = unionOf(cases.map((each) => each.codec));
  return defineCodec({
    ...traits,
    shape: { is: "union", cases },
    adopt: (value, self, ctx, creation) =>
      isOneOf(traits.classes!, value) ? value : adoptCase(union, value, self, ctx, creation),
    read: (source, self, ctx, into) =>
      requireCase(source, cases, getTag(self, ctx), self, ctx).codec.read(source, self, ctx, into),
    write: (sink, value, self, ctx) =>
      (sink.draft ? draftCase : sink.mender ? settledCase : checkedCase)(
        union,
        sink,
        value,
        self,
        ctx,
      ).codec.write(sink, value, self, ctx),
    emitRead(code, into) {
      const value = code.local();
      const read = ({ codec }: Case): void => code.line(`${value} = ${code.read(codec, into)};`);
      code.branch(armsOf(code, cases, emitTag(union, code), read));
      return value;
    },
    emitWrite: (code, value) =>
      code.isDraft
        ? emitDraft(union, code, value)
        : code.mends
          ? emitSettled(union, code, value)
          : emitChecked(union, code, value, emitTag(union, code)),
  });
}

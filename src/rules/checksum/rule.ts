import { callbackOf } from "../../codec/around";
import type { Field } from "../../codec/codec";
import { asKindOf, defineCodec, traitsOf } from "../../codec/define";
import { styleOf } from "../../codec/env";
import type { StructChecksums } from "../../codec/finishing";
import { rangeSumOf } from "../../codec/range-sum";
import { misdefined } from "../../failure";
import { placeholderOf } from "../../state/placeholders";
import { takesOnly } from "../../values";
import { zeroOf } from "../derived";
import { planFinishing } from "../finishing/finishing";
import { type Rule, wholeField } from "../rule";
import type { Checksum } from "./checksum";
import { inLineChecksums } from "./emit-refresh";
import { inspect } from "./inspect";
import { checksumSpans } from "./spans";
import { verifyChecksums } from "./verify";

function planAll(fields: readonly Field[]): StructChecksums {
  const spans = checksumSpans(fields);
  const verify: StructChecksums["verify"] = (source, places, end, self, ctx) =>
    verifyChecksums(fields, spans, source, places, end, self, ctx);
  return {
    spans,
    verify: fields.some(({ checksum }) => checksum?.verify) ? verify : undefined,
    inLine: (code) => inLineChecksums(fields, spans, code),
    inspect: (sink, places, value, self, ctx) => inspect(fields, spans, sink, places, value, self, ctx),
  };
}

/** Notes where the value lies. The struct computes the checksum, once it knows where all its fields do. */
export const checksumRule: Rule<"checksum"> = ({ fn, from, to, verify = false, unset }, env, build) => {
  const field = wholeField(env, "checksum");
  const inner = build(env);
  if (!inner.fixed) throw misdefined("a @checksum needs a type of a fixed size; use one");
  if (field.derived) throw misdefined("there is a @checksum and a @derive or @temp; keep one");
  const [bits, lsb] = [inner.minBits, inner.lsb ?? styleOf(env).lsb];
  const compute = callbackOf<(bytes: Uint8Array) => unknown>(fn, "@checksum", 3);
  const checksum: Checksum = {
    compute,
    inPlace: rangeSumOf(compute),
    from,
    to,
    verify,
    unset: asKindOf(inner, unset),
    bits,
    lsb,
    stored: inner,
    looksAround: !takesOnly(compute, 2),
    plan: (fields) => planFinishing(fields, planAll(fields)),
  };
  field.checksum = checksum;
  // A start of zero could be taken for the wish to have none.
  if (unset === undefined) field.initial ??= zeroOf(inner);
  return (checksum.codec = defineCodec({
    ...traitsOf(inner),
    read(source, self, ctx, into) {
      const start = source.position;
      const value = inner.read(source, self, ctx, into);
      source.checksumStart = start;
      return value;
    },
    write(sink, value, self, ctx) {
      // A draft leaves zeros: the checksum counts itself as those, and `update()` fills it in afterwards.
      if (sink.draft || sink.mender) sink.fill(bits, lsb);
      else inner.write(sink, value, self, ctx);
      sink.checksum = { ...placeholderOf(sink, bits), codec: inner };
    },
    emitRead(code, into) {
      if (!verify) return code.read(inner, into);
      const start = code.local(code.position());
      const value = code.read(inner, into);
      code.line(`${code.cursor()}.checksumStart = ${start};`);
      return value;
    },
    emitWrite(code, value) {
      const isWanted = verify || code.mends || code.purpose === "keep";
      const start = isWanted && code.local(code.position());
      if (code.isDraft || code.mends) code.fill(bits, lsb);
      else code.write(inner, value);
      if (start)
        code.line(
          `${code.cursor()}.checksum = { start: ${start}, bits: ${bits}, piece: c.output?.pieces.list.length ?? 0, codec: ${code.constant(inner)} };`,
        );
    },
  }));
};

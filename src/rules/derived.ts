import { type Codec, defineCodec, type Field, traitsOf } from "../codec/codec";
import { rangeSumOf } from "../codec/range-sum";
import { type Env, misdefined, requireFunction, styleOf } from "../codec/type";
import { type Rule, wholeField } from "./rule";

const zeroOf = ({ kind }: Codec): unknown => (kind === "number" ? 0 : kind === "bigint" ? 0n : undefined);

function derived(kind: "derive" | "temp", fn: unknown, env: Env, build: (env: Env) => Codec): Codec {
  const field = wholeField(env, kind);
  const compute = requireFunction<NonNullable<Field["derived"]>["compute"]>(fn, `@${kind}`);
  const onEveryWrite = kind === "temp";
  // A field is built once for each byte order that it may have, so meeting the same callback again is no clash.
  if (field.derived && field.derived.compute !== compute)
    throw misdefined("there are two of @derive and @temp; keep one");
  field.derived = { compute, onEveryWrite };
  const inner = build(env);
  field.initial ??= zeroOf(inner);
  return onEveryWrite ? defineCodec({ ...inner, lossy: true }) : inner;
}

export const derive: Rule<"derive"> = ({ fn }, env, build) => derived("derive", fn, env, build);

export const temp: Rule<"temp"> = ({ fn }, env, build) => derived("temp", fn, env, build);

/** Notes where the value lies. The struct computes the checksum, once it knows where all its fields do. */
export const checksum: Rule<"checksum"> = ({ fn, from, to, verify = false }, env, build) => {
  const field = wholeField(env, "checksum");
  const inner = build(env);
  if (!inner.fixed) throw misdefined("a @checksum needs a type of a fixed size; use one");
  if (field.derived) throw misdefined("there is a @checksum and a @derive or @temp; keep one");
  const [bits, lsb] = [inner.minBits, inner.lsb ?? styleOf(env).lsb];
  const compute = requireFunction(fn, "@checksum");
  field.checksum = { compute, inPlace: rangeSumOf(compute), from, to, verify, bits, lsb };
  field.initial ??= zeroOf(inner);
  return defineCodec({
    ...traitsOf(inner),
    read(source, self, ctx, into) {
      const start = source.position;
      const value = inner.read(source, self, ctx, into);
      source.checksumStart = start;
      return value;
    },
    write(sink, value, self, ctx) {
      const start = sink.position;
      // A draft leaves zeros: the checksum counts itself as those, and `update()` fills it in afterwards.
      if (sink.draft) sink.fill(bits, lsb);
      else inner.write(sink, value, self, ctx);
      sink.checksum = { start, codec: inner };
    },
    emitRead(code, into) {
      if (!verify) return code.read(inner, into);
      const start = code.local(code.position());
      const value = code.read(inner, into);
      code.line(`${code.cursor()}.checksumStart = ${start};`);
      return value;
    },
    emitWrite(code, value) {
      const isWanted = verify || code.purpose === "mend" || code.purpose === "keep";
      const start = isWanted && code.local(code.position());
      if (code.isDraft) code.fill(bits, lsb);
      else code.write(inner, value);
      if (start)
        code.line(`${code.cursor()}.checksum = { start: ${start}, codec: ${code.constant(inner)} };`);
    },
  });
};

import { entryOf, recordsOf } from "../records/metadata";
import { atLeast } from "../bits/size";
import { noteLooker, watching, withParent } from "../codec/around";
import { type Codec, type Field, Fit, type Traits } from "../codec/codec";
import { defineCodec } from "../codec/define";
import type { Env } from "../codec/env";
import { adoptedBy } from "../codec/member";
import { nameOf, type TypeEntry } from "../codec/type";
import { misdefined, show } from "../failure";
import { blame } from "./blame";
import { classCodec } from "./class-layout";
import { fitOfClass, type StructClass } from "./layout";
import { buildType, requireTaken, stackCodec } from "./stack";

/** A codec, with the surroundings that it was built for. */
interface Known {
  readonly key: readonly unknown[];
  codec: Codec;
  /** Whether it has been handed out again, which while it is being built means inside itself. */
  isReused?: boolean;
}

const known = new WeakMap<object, Known[]>();

/** The types that have a callback somewhere in them that looks around. */
const lookers = new WeakSet<object>();

/** Set when such a type turns out to hold itself, in a place that was built without that knowledge. */
let isOutdated = false;

/** What the root type that is being resolved has added to `known`. */
let added: [Known[], Known][] | undefined;

/** Stands for a codec that is not built yet, as where a type turns up inside itself. */
export function forward(get: () => Codec, traits: Partial<Traits>): Codec {
  // A struct counts its own depth; a cycle without one has to be counted here.
  const counts = !traits.prototype;
  const as = counts ? { levels: 1 } : "struct";
  const codec: Codec = defineCodec({
    kind: "unknown",
    ...atLeast(0),
    lossy: true,
    parts: [{}],
    shape: { is: "wrapper", inner: () => [get()], isForward: true, recurs: counts },
    fit: () => Fit.maybe,
    ...traits,
    adopt: (value, self, ctx, creation) => adoptedBy(get(), value, self, ctx, creation),
    read(source, self, ctx, into) {
      if (counts) source.descend();
      const value = get().read(source, self, ctx, into);
      if (counts) source.depth--;
      return value;
    },
    write(sink, value, self, ctx) {
      if (counts) sink.descend();
      if (sink.sizes && !counts) sink.sizes.measure(get(), sink, value, self, ctx);
      else get().write(sink, value, self, ctx);
      if (counts) sink.depth--;
    },
    emitRead: (code, into) => code.invoke(get(), into, as),
    emitWrite(code, value) {
      const invoke = (): void => void code.invoke(get(), value, as);
      if (code.purpose !== "measure" || counts) return invoke();
      code.branch([
        { when: `${code.cursor()}.sizes`, emit: () => code.walk(codec, value) },
        { emit: invoke },
      ]);
    },
  });
  return codec;
}

/** Builds `type` once for each `key`. */
function once(type: object, key: readonly unknown[], traits: Partial<Traits>, build: () => Codec): Codec {
  const variants = known.get(type) ?? known.set(type, []).get(type)!;
  const found = variants.find((each) => each.key.every((part, i) => part === key[i]));
  const isLooker = lookers.has(type);
  if (isLooker) noteLooker();
  if (found) return Object.assign(found, { isReused: true }).codec;
  const entry: Known = { key, codec: forward(() => entry.codec, traits) };
  variants.push(entry);
  added?.push([variants, entry]);
  const [codec, looksAround] = watching(build);
  if (looksAround && !isLooker) {
    lookers.add(type);
    isOutdated ||= entry.isReused === true;
  }
  return (entry.codec = codec);
}

/** What is known of a class before it is built. */
export const traitsOfClass = ({ prototype }: StructClass, fields: Field[]): Partial<Traits> => ({
  kind: "object",
  prototype,
  classes: [prototype],
  fields,
  fit: fitOfClass(prototype),
});

function resolveClass(type: StructClass, env: Env): Codec {
  requireTaken({ name: type.name, takesTag: true }, env);
  const fields: Field[] = [];
  const key = [env.resolve.isSketch, env.endian, env.bitOrder ?? "msb", env.tag?.type];
  const codec = once(type, key, traitsOfClass(type, fields), () => {
    try {
      return classCodec(type, env, fields);
    } catch (thrown) {
      throw blame(thrown, type.name);
    }
  });
  return lookers.has(type) ? withParent(codec) : codec;
}

/** Rules out built-in classes, and functions such as `string` that make a type when called. */
function isUserClass(type: unknown): type is StructClass {
  if (typeof type !== "function" || !type.prototype) return false;
  // A proxy has no text of its own. Compiled for old runtimes, a class is a function too.
  const text = Function.prototype.toString.call(type.prototype.constructor ?? type);
  const isDecorated = (): boolean =>
    recordsOf(type).some(({ entries, fields }) => entries.length + fields.size > 0);
  return text.startsWith("class") || isDecorated() || /^function \w*\(\) ?{(?!\s*\[native)/.test(text);
}

export function resolve(type: unknown, env: Env): Codec {
  const entry = entryOf(type);
  if (!entry) {
    if (isUserClass(type)) return resolveClass(type, env);
    const mend =
      type === undefined
        ? "if its class is declared later, use lazy(() => Class)"
        : "give a type such as u8 or string(), or a decorated class";
    throw misdefined(
      `${(typeof type === "function" && type.name) || show(type)} is not a type; ${mend}`,
      "not-a-type",
    );
  }
  if (entry.kind !== "type") return stackCodec([entry], env);
  const definition = entry as TypeEntry;
  if (!definition.recursive) return buildType(definition, env);
  const { endian, bitOrder, earlier, field, bits, extent, window, tag } = env;
  const limit = extent?.kind === "count" ? extent.amount.declared : extent && Object.values(extent).at(-1);
  const key = [
    env.resolve.isSketch,
    endian,
    bitOrder,
    earlier,
    field,
    bits?.declared,
    limit,
    window?.amount?.declared,
    window?.isShared,
    window?.unit,
    tag?.type,
  ];
  return once(type as object, key, {}, () => buildType(definition, env));
}

/** The checked codec of a type that stands alone. */
export function resolveRoot(type: unknown, env: Partial<Env>): Codec {
  const outer = added;
  const mine: [Known[], Known][] = (added = []);
  const forget = (): void =>
    mine.splice(0).forEach(([variants, entry]) => variants.splice(variants.indexOf(entry), 1));
  try {
    for (;;) {
      const codec = resolve(type, { resolve, ...env });
      if (!isOutdated) return codec;
      isOutdated = false;
      forget();
    }
  } catch (thrown) {
    // Types that were fine themselves may hold a stand-in for the one that failed.
    forget();
    throw blame(thrown, nameOf(type));
  } finally {
    added = outer;
  }
}

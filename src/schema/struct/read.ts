import type { ReadPlaces } from "../../codec/finishing";
import { readMember } from "../../codec/member";
import { isTotal } from "../../codec/shapes";
import { type Failure, locate } from "../../failure";
import type { Reading, ReadMark } from "../../state/reading";
import { isObject, type Self } from "../../values";
import { instantiate, type Layout } from "../layout";

/** How far a read had got when a stream ran dry. */
interface Progress {
  readonly mark: ReadMark;
  readonly self: Self;
  readonly index: number;
  readonly places: ReadPlaces | undefined;
}

function readFields(layout: Layout, source: Reading, ctx: object, into: unknown): Self | Failure {
  const { fields, prototype } = layout;
  const verify = layout.finishing?.verify;
  const start = source.position;
  const kept = source.resume<Progress>(layout);
  if (kept) source.retry(kept.mark);
  else layout.magic?.read(source, prototype as Self, ctx);
  const reusable = isObject(into) && into.constructor === prototype.constructor;
  const self = kept?.self ?? (reusable ? into : instantiate(layout));
  const places: ReadPlaces | undefined = kept?.places ?? (verify ? { starts: [], sums: [] } : undefined);

  for (let index = kept?.index ?? 0; index < fields.length; index++) {
    const { name, codec, isDeferred } = fields[index];
    const { position } = source;
    const mark = source.bookmark();
    source.checksumStart = -1;
    try {
      // A throw costs as much as the rest of a refusal, and most are for a field's own assertion.
      const checked = codec.layer?.refusal && !source.trace ? codec.layer : undefined;
      const value = readMember(
        source,
        name,
        checked?.inner ?? codec,
        self,
        ctx,
        reusable && !isDeferred ? self[name] : undefined,
      );
      const refusal = checked?.refusal!(value, self, ctx, position);
      if (refusal) return locate(refusal, "parse", position, name);
      self[name] = value;
    } catch (thrown) {
      return source.suspend(locate(thrown, "parse", position, name), layout, start, {
        mark,
        self,
        index,
        places,
      });
    }
    if (places) {
      places.starts[index] = position;
      places.sums[index] = source.checksumStart;
    }
  }
  if (places) {
    places.starts[fields.length] = source.position;
    verify!(source, places, source.end, self, ctx);
  }
  return self;
}

/** The failure of the field that the end cuts short, among the first ones, which nothing else can make fail. */
function shortfall({ fields }: Layout, source: Reading): Failure {
  let index = 0;
  while (source.position + fields[index].codec.minBits <= source.end)
    source.position += fields[index++].codec.minBits;
  const { name, codec } = fields[index];
  return locate(source.shortOf(codec.minBits), "parse", source.position, name);
}

/** The walker's read of a struct. It returns the failure of a field, and throws any other. */
export function structReader(
  layout: Layout,
): (source: Reading, ctx: object, into: unknown) => Self | Failure {
  const { fields, magic } = layout;
  const checked = fields.findIndex(({ codec }) => !isTotal(codec) || codec.lsb !== fields[0].codec.lsb);
  const plain = magic ? [] : fields.slice(0, checked < 0 ? undefined : checked);
  const plainBits = plain.reduce((sum, { codec }) => sum + codec.minBits, 0);
  return (source, ctx, into) => {
    const { structStart, position } = source;
    source.structStart = position;
    source.descend();
    const isCutShort =
      position + plainBits > source.end && (position & 7) === 0 && !source.trace && !source.suspended;
    const outcome = isCutShort ? shortfall(layout, source) : readFields(layout, source, ctx, into);
    source.depth--;
    source.structStart = structStart;
    return outcome;
  };
}

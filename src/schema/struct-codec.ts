import { type Codec, defineCodec, FAILED, isFailed, NOTHING, type Self, shared, sumOf } from "../codec/codec";
import { readMember } from "../codec/member";
import { locate, unexpected } from "../failure";
import type { Reading, ReadMark } from "../state/reading";
import { isObject } from "../values";
import { emitStructMend } from "./emit-mend";
import { emitStructRead } from "./emit-read";
import { emitStructWrite } from "./emit-write";
import { adopterOf } from "./instance";
import { fitOfClass, instantiate, type Layout } from "./layout";
import { fieldsWriter } from "./struct-write";
import { type ReadPlaces, verifies, verifyChecksums } from "./verify";

/** How far a read had got when a stream ran dry. */
interface Progress {
  readonly mark: ReadMark;
  readonly self: Self;
  readonly index: number;
  readonly places: ReadPlaces | undefined;
}

function readFields(layout: Layout, isVerified: boolean, source: Reading, ctx: object, into: unknown): Self {
  const { fields, prototype } = layout;
  const start = source.position;
  const kept = source.resume<Progress>(layout);
  if (kept) source.retry(kept.mark);
  else layout.magic?.read(source, prototype as Self, ctx);
  const reusable = isObject(into) && into.constructor === prototype.constructor;
  const self = kept?.self ?? (reusable ? into : instantiate(layout));
  const places: ReadPlaces | undefined = kept?.places ?? (isVerified ? { starts: [], sums: [] } : undefined);

  for (let index = kept?.index ?? 0; index < fields.length; index++) {
    const { name, codec } = fields[index];
    const { position } = source;
    const mark = source.bookmark();
    source.checksumStart = -1;
    try {
      self[name] = readMember(source, name, codec, self, ctx, reusable ? self[name] : undefined);
    } catch (thrown) {
      throw source.suspend(locate(thrown, "parse", position, name), layout, start, {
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
    verifyChecksums(layout, source, places, self, ctx);
  }
  return self;
}

/** The codec of a class. Its walker hands over to generated code wherever the cursor allows. */
export function structCodec(layout: Layout): Codec {
  const { prototype, fields, magic } = layout;
  const members = [...(magic ? [magic] : []), ...fields.map((field) => field.codec)];
  const isVerified = verifies(layout);
  const writeFields = fieldsWriter(layout);
  const codec: Codec = defineCodec({
    kind: "object",
    ...sumOf(members),
    lsb: shared(members, "lsb"),
    greedy: members.at(-1)?.greedy,
    prototype,
    classes: [prototype],
    fields,
    parts: [
      ...(magic ? [{ label: "magic", codec: magic }] : []),
      ...fields.map((field) => ({ field: field.name, codec: field.codec })),
    ],
    fit: fitOfClass(prototype),
    adopt: adopterOf(layout),
    read(source, _, ctx, into) {
      const quick = source.shortcut ? source.shortcut(codec, source, into, NOTHING, ctx) : FAILED;
      if (!isFailed(quick)) return quick;
      const { structStart } = source;
      source.structStart = source.position;
      source.descend();
      const self = readFields(layout, isVerified, source, ctx, into);
      source.depth--;
      source.structStart = structStart;
      return self;
    },
    write(sink, value, _, ctx) {
      if (Object(value) !== value) throw unexpected(`an instance of ${prototype.constructor.name}`, value);
      if (sink.shortcut && !isFailed(sink.shortcut(codec, sink, value, NOTHING, ctx))) return;
      const { structStart } = sink;
      sink.structStart = sink.position;
      sink.descend();
      writeFields(sink, value as Self, ctx);
      sink.depth--;
      sink.structStart = structStart;
    },
    emitRead: (code, into) => code.inStruct(codec, into, () => emitStructRead(layout, code, into)),
    emitWrite(code, value) {
      code.inStruct(codec, value, () => {
        (code.purpose === "mend" ? emitStructMend : emitStructWrite)(layout, code, value);
        return "true";
      });
    },
  });
  codec.isClass = true;
  return codec;
}

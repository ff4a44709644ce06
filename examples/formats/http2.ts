// HTTP/2 frames (RFC 9113, 4.1 and 6). Field blocks stay as HPACK bytes.
import {
  allBut,
  type Around,
  array,
  bits,
  byteLength,
  bytes,
  cond,
  count,
  derive,
  enumOf,
  field,
  flag,
  oneOf,
  readAll,
  scaled,
  Struct,
  tuple,
  u8,
  u16,
  u24,
  u32,
} from "bitwright";

export enum FrameType {
  Data,
  Headers,
  Priority,
  ResetStream,
  Settings,
  PushPromise,
  Ping,
  GoAway,
  WindowUpdate,
  Continuation,
}

export enum Flag {
  EndStream = 0x01,
  EndHeaders = 0x04,
  Padded = 0x08,
  Priority = 0x20,
}

/** The flags lie in the frame around a payload. */
const has =
  (wanted: Flag) =>
  (_: unknown, __: unknown, { parent }: Around<Frame | undefined>): unknown =>
    (parent?.flags ?? 0) & wanted;

export class Priority {
  @flag isExclusive = false;
  @bits(31) dependency = 0;
  @scaled(u8, { offset: 1 }) weight = 16;
}

export class Data {
  @u8 @cond(has(Flag.Padded), 0) padLength = 0;
  @bytes @allBut("padLength") data!: Uint8Array;
  @bytes @count("padLength") padding: Uint8Array = new Uint8Array(0);
}

export class Headers {
  @u8 @cond(has(Flag.Padded), 0) padLength = 0;
  @field(Priority) @cond(has(Flag.Priority)) priority?: Priority;
  @bytes @allBut("padLength") fieldBlock!: Uint8Array;
  @bytes @count("padLength") padding: Uint8Array = new Uint8Array(0);
}

export class Settings {
  /** An identifier and its value. */
  @array(tuple(u16, u32)) @readAll values: [number, number][] = [];
}

/** The flags, with those that announce a part of the payload in step with it. */
function announced({ flags, payload }: Frame): number {
  if ((payload instanceof Data || payload instanceof Headers) && payload.padding.length) flags |= Flag.Padded;
  if (payload instanceof Headers) flags = payload.priority ? flags | Flag.Priority : flags & ~Flag.Priority;
  return flags;
}

export class Frame extends Struct {
  @u24 length!: number;
  // A receiver has to pass over types that it does not know.
  @enumOf(u8, FrameType, { open: true }) type!: FrameType;
  @u8 @derive(announced) flags = 0;
  @flag reserved = false;
  @bits(31) stream = 0;

  @oneOf(
    "type",
    {
      [FrameType.Data]: Data,
      [FrameType.Headers]: Headers,
      [FrameType.Priority]: Priority,
      [FrameType.Settings]: Settings,
    },
    bytes,
  )
  @byteLength("length")
  payload!: Data | Headers | Priority | Settings | Uint8Array;
}

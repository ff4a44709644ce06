export * from "../decorators";

export { BitSlice, type Input } from "./bits/bit-slice";
export { BitReader } from "./by-hand/bit-reader";
export { BitWriter } from "./by-hand/bit-writer";
export { custom, type CustomCodec } from "./by-hand/custom";
export type { BitOrderOptions } from "./by-hand/orders";
export { type Configuration, configure } from "./engine/compile";
export type { Options, ReadOptions, ToBytesOptions, WriteIntoOptions } from "./engine/options";
export type { ReadResult } from "./engine/read";
export { BitwrightError, type ErrorDetails, type ErrorKind } from "./errors";
export {
  bitSize,
  create,
  type Fields,
  fromBytes,
  type Initial,
  readInto,
  toBytes,
  tryFromBytes,
  type TryResult,
  update,
  type Writable,
  writeInto,
} from "./functions";
export type { Limits } from "./limits";
export { field } from "./schema/field";
export { Struct } from "./struct";

export { ipv4, ipv6, mac } from "./types/address";
export { array } from "./types/array";
export { bool, flag } from "./types/boolean";
export { bytes } from "./types/bytes";
export type { Encoding } from "./types/encodings";
export { enumOf } from "./types/enum";
export { firstOf } from "./types/first-of";
export { f16, f32, f64 } from "./types/float";
export {
  bigInt,
  bigUint,
  i8,
  i16,
  i24,
  i32,
  i64,
  i128,
  int,
  u8,
  u16,
  u24,
  u32,
  u64,
  u128,
  uint,
} from "./types/integer";
export { mapOf, setOf } from "./types/keyed";
export { lazy } from "./types/lazy";
export { map, type Mapping } from "./types/map";
export { type Cases, type CaseValue, oneOf, type Tag } from "./types/one-of";
export { optional } from "./types/optional";
export { position } from "./types/position";
export { string, type StringOptions } from "./types/string";
export { tuple } from "./types/tuple";
export { typedArray, type TypedArrayClass } from "./types/typed-array";
export { leb128, quicVarint, sleb128, type VariableInteger } from "./types/varint";
export { zigzag } from "./types/zigzag";

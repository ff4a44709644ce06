export * from "../decorators";

export { BitSlice, type Input } from "./bits/bit-slice";
export { BitReader } from "./by-hand/bit-reader";
export { BitWriter } from "./by-hand/bit-writer";
export { custom, type CustomCodec } from "./by-hand/custom";
export type { BitOrderOptions } from "./by-hand/orders";
export { type Configuration, configure } from "./engine/compile";
export type { BuildOptions, Options, ReadOptions, ToBytesOptions, WriteIntoOptions } from "./engine/options";
export type { ReadResult } from "./engine/read";
export { BitwrightError, type ErrorDetails, type ErrorKind } from "./errors";
export {
  bitOffsetOf,
  bitSize,
  build,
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
export { precompile } from "./ahead/precompile";
export { field } from "./schema/field";
export { Struct } from "./struct";
export { struct, type StructClass } from "./struct-literal";

export { ipv4, ipv6, mac } from "./types/runs/address";
export { array } from "./types/collections/array";
export { bigInt, bigUint, i64, i128, u64, u128 } from "./types/numbers/big-integer";
export { bool, flag } from "./types/numbers/boolean";
export { bytes } from "./types/runs/bytes";
export type { Encoding } from "./types/runs/encodings";
export { computed } from "./types/computed";
export { constant } from "./types/constant";
export { enumOf } from "./types/numbers/enum";
export { escaped } from "./types/numbers/escaped";
export { firstOf } from "./types/unions/first-of";
export { f16, f32, f64 } from "./types/numbers/float";
export { i8, i16, i24, i32, int, u8, u16, u24, u32, uint } from "./types/numbers/integer";
export type { VariableInteger } from "./types/numbers/integer-encoding";
export { mapOf, setOf } from "./types/collections/keyed";
export { lazy } from "./types/lazy";
export { map, type Mapping } from "./types/map";
export { type Cases, type CaseValue, oneOf, type Tag } from "./one-of";
export { optional } from "./types/collections/optional";
export { position } from "./types/position";
export { type Scale, scaled } from "./types/numbers/scaled";
export { string, type StringOptions } from "./types/runs/string";
export type { TextEncoding } from "./types/runs/other-encoding";
export { transform, type Transformation } from "./types/transform/transform";
export { tuple } from "./types/collections/tuple";
export { typedArray, type TypedArrayClass } from "./types/collections/typed-array";
export { leb128, quicVarint, sleb128 } from "./types/numbers/varint";
export { vlq } from "./types/numbers/vlq";
export { zigzag } from "./types/numbers/zigzag";

export { assert, assertEq, cond, magic, skip } from "./checks";
export { checksum, derive, temp } from "./derived";
export type { BitOrder, Endian } from "./entries";
export { bitLength, byteLength, count, maxByteLength, readAll, terminated, until } from "./extent";
export type { ChecksumOptions, Padding, SeekTarget } from "./options";
export { alignAfter, alignBefore, at, origin, padAfter, padBefore, seek } from "./placement";
export { bitOrder, bits, construct, ctx, endian } from "./style";
export type {
  Amount,
  AmountOrPrefix,
  AnySelf,
  Attribute,
  Callback,
  Class,
  ClassOrFieldAttribute,
  Context,
  FieldName,
  FieldPath,
  Type,
  Typed,
  TypeLike,
  ValueOf,
} from "./typing";

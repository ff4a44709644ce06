export type { Chunk } from "./chunks";
export { decode } from "./decode";
export { Decoder } from "./decoder";
export type { DecoderOptions } from "./options";
export { DecodeStream } from "./decode-stream";
export { cobs, slip, type Stuffing } from "./stuffing";
export { EncodeStream } from "./encode-stream";
export { Encoder, type EncoderOptions } from "./encoder";

export type { Chunk } from "./chunks";
export { decode } from "./decode";
export { Decoder, type DecoderOptions } from "./decoder";
export { DecodeStream } from "./decode-stream";
export { cobs, slip, type Stuffing } from "./stuffing";
export { EncodeStream } from "./encode-stream";
export { Encoder, type EncoderOptions } from "./encoder";

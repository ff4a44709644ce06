// A sensor's readings on a serial line: a CRC guards each, and SLIP (RFC 1055) frames it.
import { checksum, endian, i16, scaled, Struct, terminated, transform, u8, u16 } from "bitwright";
import { crc } from "bitwright/checksums";
import { Decoder, slip } from "bitwright/stream";

const modbusCrc = crc({ width: 16, poly: 0x8005, init: 0xffff, reflectIn: true, reflectOut: true });

@endian("little")
export class Reading {
  @u8 sensor!: number;
  @u16 sequence!: number;
  @scaled(i16, { factor: 0.01 }) celsius!: number;
  @scaled(u8, { factor: 0.5 }) humidity!: number;
  @scaled(u16, { factor: 2, offset: 30_000 }) pascals!: number;
  @u16 @checksum(modbusCrc, { to: "pascals", verify: true }) crc!: number;
}

export class Frame extends Struct {
  @transform(Reading, slip) @terminated(0xc0) reading!: Reading;
}

/** A decoder that finds the next good frame after noise. */
export const lineDecoder = (onNoise: (error: Error) => void): Decoder<Frame> =>
  new Decoder(Frame, { resync: onNoise });

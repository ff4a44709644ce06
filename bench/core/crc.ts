import { crc, crc32 } from "bitwright/checksums";
import CRC32 from "crc-32";
import { type Case, random, samples } from "./case";

export function crcCases(): Case[] {
  const inputs = samples(() => Buffer.from(Array.from({ length: 1460 }, () => random(256))));
  const xmodem = crc({ width: 16, poly: 0x1021 });
  const peer = { name: "crc-32", run: (i: number) => CRC32.buf(inputs[i & 15]) >>> 0 };
  return [
    {
      title: "crc32 of 1,460 bytes",
      target: 1,
      contenders: [peer, { name: "bitwright", run: (i) => crc32(inputs[i & 15]) }],
    },
    {
      title: "A CRC-16 that is not reflected, against that CRC-32",
      target: 1,
      contenders: [peer, { name: "bitwright", run: (i) => xmodem(inputs[i & 15]) }],
      common: (sum) => typeof sum,
    },
  ];
}

import type { Frame } from "../layers/link";

/** A packet, whichever kind of part holds it. */
export interface Packet {
  readonly linkType: number;
  readonly capturedLength: number;
  readonly originalLength: number;
  /** The outermost layer. */
  readonly frame: Frame;
  /** Since 1970. A simple packet block has no time. */
  readonly time?: Time;
  /** Where it was captured. The index counts within a section of pcapng, and is 0 in pcap. */
  readonly interface?: { readonly index: number; readonly name?: string };
  /** Which way it passed that interface, if the file says. */
  readonly direction?: "inbound" | "outbound";
  /** Those that pcapng has for it, if it has any. */
  readonly comments?: readonly string[];
  /** The bytes of the check sequence that ends the frame on the wire, if the file says that there is one. */
  readonly fcsLength?: number;
  /** That of the file, for a link type whose headers follow it. */
  readonly byteOrder?: "big" | "little";
}

/** A moment, since 1970. */
export interface Time {
  readonly seconds: number;
  readonly nanoseconds: number;
}

/** What the capture cut off. */
export const snappedBytesOf = ({ originalLength, capturedLength }: Packet): number =>
  originalLength > capturedLength ? originalLength - capturedLength : 0;

export type Framing = Pick<Packet, "linkType" | "capturedLength" | "originalLength" | "frame">;

/** `packet` with a frame that lay inside its own, and so without what was said of that. */
export function withInnerFrame(packet: Packet, inner: Framing): Packet {
  const result = { ...packet, ...inner };
  delete result.fcsLength;
  delete result.byteOrder;
  return result;
}

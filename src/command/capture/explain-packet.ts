import { toBytes } from "bitwright";
import { explain } from "bitwright/inspect";
import { FrameWithFcs, linkFrame, type Packet } from "bitwright/net";

/** Every field of a packet, at its offset from the start of the frame. */
export function explainPacket({ frame, linkType }: Packet): string {
  const options = { ctx: { linkType, hasFcs: frame instanceof FrameWithFcs } };
  return String(explain(linkFrame, toBytes(linkFrame, frame, options), options));
}

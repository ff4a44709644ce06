import { snappedBytesOf, type Time } from "../../capture/packet";
import { IpProtocol } from "../../layers/ip-protocol";
import { NO_BYTES } from "../../layers/layer";
import { Tcp, TcpFlag } from "../../layers/tcp";
import type { Route } from "../connection";
import { headerBytesOf, type IpHeader, isIp, type Layered, protocolOf, sentAfter } from "../ip-layers";
import type { Settings } from "../options";

/** What following a stream needs of a packet. */
export interface Segment extends Route {
  readonly flags: number;
  /** The number of its first byte of data, which in a SYN is one past that in the header. Both are signed, which is quicker. */
  readonly sequence: number;
  readonly acknowledgment: number;
  readonly bytes: Uint8Array;
  /** The bytes that it had on the wire. */
  readonly length: number;
  readonly time: Time | undefined;
}

function warnOfUnread(layers: readonly object[], settings: Settings): void {
  const header = layers[layers.length - 1] as IpHeader;
  if (!headerBytesOf(header) || protocolOf(header) !== IpProtocol.Tcp) return;
  const { source, destination } = layers.findLast(isIp)!;
  settings.warn(
    "segments that could not be read",
    () => `${source} > ${destination}: left out a TCP segment whose header is cut off or malformed`,
  );
}

/** The innermost segment of a packet, if it has one. */
export function segmentOf({ packet, layers }: Layered, settings: Settings): Segment | undefined {
  const tcp = layers[layers.length - 1];
  if (!(tcp instanceof Tcp)) return void warnOfUnread(layers, settings);
  const outer = layers[layers.length - 2];
  const ip = isIp(outer) ? outer : layers.findLast(isIp);
  if (!ip) return undefined;
  const { flags, payload } = tcp;
  const sent = sentAfter(ip, outer as IpHeader);
  const length = sent === undefined ? payload.length + snappedBytesOf(packet) : sent - tcp.dataOffset * 4;
  // What a reset holds is a reason for it, and no part of the stream (RFC 9293, 3.5.3).
  const isReset = (flags & TcpFlag.RST) !== 0;
  return {
    source: ip.source,
    sourcePort: tcp.sourcePort,
    destination: ip.destination,
    destinationPort: tcp.destinationPort,
    flags,
    sequence: (tcp.sequenceNumber + (flags & TcpFlag.SYN ? 1 : 0)) | 0,
    acknowledgment: tcp.acknowledgmentNumber | 0,
    bytes: isReset ? NO_BYTES : payload,
    length: isReset ? 0 : Math.max(length, payload.length),
    time: packet.time,
  };
}

// The packets that carry messages which are written.
import type { Packet, Time } from "../../capture/packet";
import { Ethernet, type IpPayload, Ipv4, Ipv6 } from "../../layers/carriers";
import { isIpv6Address } from "../../layers/ip-protocol";
import { byteSize } from "../../layers/layer";
import { LinkType } from "../../layers/link";
import type { Connection, Route } from "../connection";
import type { Binding } from "./protocol";

/** Locally administered, and from the block for documentation of RFC 5737. */
const [CLIENT_MAC, SERVER_MAC] = ["02:00:00:00:00:01", "02:00:00:00:00:02"];
const [CLIENT_IP, SERVER_IP] = ["192.0.2.1", "192.0.2.2"];

const FIRST_DYNAMIC_PORT = 49_152;

export function defaultConnection({ carrier, number }: Binding): Connection {
  const [client, server] = carrier === "etherType" ? [CLIENT_MAC, SERVER_MAC] : [CLIENT_IP, SERVER_IP];
  const clientPort = FIRST_DYNAMIC_PORT + (number === FIRST_DYNAMIC_PORT ? 1 : 0);
  const hasPorts = carrier === "tcp" || carrier === "udp";
  return {
    client: { address: client, port: hasPorts ? clientPort : 0 },
    server: { address: server, port: hasPorts ? number : 0 },
  };
}

/** The length in IPv4 counts its header, and that in IPv6 does not. */
export const mostInIp = ({ source }: Route): number => (isIpv6Address(source) ? 65_535 : 65_515);

export function packetOf(fields: Partial<Ethernet>, time: Time): Packet {
  const frame = Ethernet.create(fields);
  const length = byteSize(Ethernet, frame);
  return { linkType: LinkType.Ethernet, capturedLength: length, originalLength: length, frame, time };
}

export function ipPacketOf(
  { source, destination }: Route,
  fromClient: boolean,
  protocol: number,
  payload: IpPayload,
  time: Time,
): Packet {
  // These are not created one by one, as the frame's `create` mends all that is inside it.
  const ip = isIpv6Address(source)
    ? Object.assign(new Ipv6(), { source, destination, nextHeader: protocol, payloadLength: 1, payload })
    : Object.assign(new Ipv4(), { source, destination, protocol, dontFragment: true, payload });
  const [from, to] = fromClient ? [CLIENT_MAC, SERVER_MAC] : [SERVER_MAC, CLIENT_MAC];
  return packetOf({ source: from, destination: to, payload: ip }, time);
}

// Finds the datagrams of the protocols that do not run over TCP.
import { type Packet, snappedBytesOf } from "../../capture/packet";
import { Ethernet, Udp } from "../../layers/carriers";
import type { Route } from "../connection";
import {
  bytesOf,
  headerBytesOf,
  type IpHeader,
  isIp,
  type Layered,
  protocolOf,
  sentAfter,
  UDP_HEADER_BYTES,
} from "../ip-layers";
import type { Binding, Bindings } from "./protocol";

export interface Datagram extends Route {
  readonly binding: Binding;
  readonly payload: unknown;
  /** The bytes that it had on the wire, if a header says so. */
  readonly length: number | undefined;
}

/** Ethernet pads a payload to this, and does not say how much is padding. */
const LEAST_ETHERNET_PAYLOAD = 46;

/** The datagram that the last of `layers` holds for one of the protocols. */
function datagramIn(layers: readonly object[], bindings: Bindings): Datagram | undefined {
  const layer = layers[layers.length - 1];
  const { payload, etherType } = layer as { payload?: unknown; etherType?: number };
  if (etherType !== undefined) {
    const binding = bindings.etherType.get(etherType);
    if (!binding) return undefined;
    const { source = "", destination = "" } = layers.findLast((each) => each instanceof Ethernet) ?? {};
    return { binding, source, sourcePort: 0, destination, destinationPort: 0, payload, length: undefined };
  }
  const ip = layers.findLast(isIp);
  if (!ip) return undefined;
  const { source, destination } = ip;
  if (layer instanceof Udp) {
    const { sourcePort, destinationPort } = layer;
    const binding = bindings.udp.get(destinationPort) ?? bindings.udp.get(sourcePort);
    const length = layer.length ? layer.length - UDP_HEADER_BYTES : undefined;
    return binding && { binding, source, sourcePort, destination, destinationPort, payload, length };
  }
  const binding = headerBytesOf(layer) ? bindings.ipProtocol.get(protocolOf(layer as IpHeader)) : undefined;
  const length = binding && sentAfter(ip, layer as IpHeader);
  return binding && { binding, source, sourcePort: 0, destination, destinationPort: 0, payload, length };
}

/** The innermost one in a packet. */
export function datagramOf({ layers: all }: Layered, bindings: Bindings): Datagram | undefined {
  for (const layers = [...all]; layers.length; layers.pop()) {
    const datagram = datagramIn(layers, bindings);
    if (datagram) return datagram;
  }
  return undefined;
}

/** Its bytes, how many more it had on the wire, and whether padding may follow the message. */
export function contentOf(
  { binding, payload, length }: Datagram,
  packet: Packet,
): { bytes: Uint8Array; missing: number; mayBePadded: boolean } {
  const bytes = bytesOf(payload);
  return {
    bytes,
    missing: length === undefined ? snappedBytesOf(packet) : Math.max(length - bytes.length, 0),
    mayBePadded: binding.carrier === "etherType" && bytes.length <= LEAST_ETHERNET_PAYLOAD,
  };
}

// The encapsulations that the layers around them leave as bytes.
import { fromBytes, type TypeLike } from "../..";
import { isBytes } from "../../values";
import { type Packet, snappedBytesOf, withInnerFrame } from "../capture/packet";
import { Ethernet, Gre, Ipv4, Ipv6, isFragment, Snap, Udp } from "./carriers";
import { Erspan, Erspan3 } from "./erspan";
import { EtherType } from "./ether-type";
import { WITH_ETHER_TYPES } from "./ethernet";
import { ethernetFrame } from "./fcs";
import { Geneve } from "./geneve";
import { IpProtocol } from "./ip-protocol";
import { byteSize, MAX_NESTING, orBytes } from "./layer";
import { layersOf } from "./layer-of";
import { linkFrame, LinkType } from "./link";
import { Mpls } from "./mpls";
import { nflog } from "./nflog";
import { Ppp, Pppoe } from "./ppp";

type Encapsulations = Readonly<Partial<Record<number, TypeLike>>>;

const [mpls, ppp, pppoe] = [orBytes(Mpls), orBytes(Ppp), orBytes(Pppoe)];

const BY_LINK_TYPE: Encapsulations = {
  [LinkType.Ppp]: ppp,
  [LinkType.PppHdlc]: ppp,
  [LinkType.Pppoe]: pppoe,
  [LinkType.Nflog]: nflog,
};

const BY_ETHER_TYPE: Encapsulations = {
  [EtherType.Mpls]: mpls,
  [EtherType.MulticastMpls]: mpls,
  [EtherType.Ppp]: ppp,
  [EtherType.PppoeSession]: pppoe,
  [EtherType.Erspan]: orBytes(Erspan),
  [EtherType.Erspan3]: orBytes(Erspan3),
};

const BY_UDP_PORT: Encapsulations = { 6081: orBytes(Geneve), 6635: mpls };

interface Carrier {
  readonly etherType?: number;
  readonly protocol?: number;
  readonly nextHeader?: number;
  readonly payload?: unknown;
}

function encapsulationIn(layer: Carrier): TypeLike | undefined {
  if (layer instanceof Udp) return BY_UDP_PORT[layer.destinationPort];
  if (layer.etherType === undefined)
    return (layer instanceof Ipv4 ? layer.protocol : layer.nextHeader) === IpProtocol.Mpls ? mpls : undefined;
  if (layer instanceof Snap && !WITH_ETHER_TYPES.includes(layer.organization)) return undefined;
  const isErspan1 = layer instanceof Gre && layer.etherType === EtherType.Erspan && !layer.hasSequenceNumber;
  return isErspan1 ? ethernetFrame : BY_ETHER_TYPE[layer.etherType];
}

function layersIn(type: TypeLike | undefined, bytes: unknown): object[] | undefined {
  if (!type || !isBytes(bytes)) return undefined;
  const layers = layersOf(fromBytes(type, bytes).value as object);
  return layers.length ? layers : undefined;
}

/** The layers in the bytes that `layers` end with. A fragment is left for reassembly, which needs its header. */
function layersUnder(layers: readonly Carrier[]): object[] | undefined {
  const innermost = layers[layers.length - 1];
  const type = innermost && encapsulationIn(innermost);
  return type && !layers.some(isFragment) ? layersIn(type, innermost.payload) : undefined;
}

/** The layers of the outermost encapsulation, given those of the frame. */
const firstHidden = (
  { frame, linkType }: Pick<Packet, "frame" | "linkType">,
  outer: object[],
): object[] | undefined => (outer.length ? layersUnder(outer) : layersIn(BY_LINK_TYPE[linkType], frame));

/** The layers of `first` and of each encapsulation under it. */
function* encapsulationsFrom(first: object[] | undefined): Generator<object[]> {
  for (let layers = first, depth = 0; layers && depth < MAX_NESTING; layers = layersUnder(layers), depth++)
    yield layers;
}

/** As `layersOf`, and on through the headers that `decapsulate` takes off. Those, and what they hold, are decoded anew. */
export function allLayersOf(packet: Pick<Packet, "frame" | "linkType">): object[] {
  const layers = layersOf(packet.frame);
  const first = firstHidden(packet, layers);
  return first ? layers.concat(...encapsulationsFrom(first)) : layers;
}

const isFrame = (layer: object): layer is Ethernet | Ipv4 | Ipv6 =>
  layer instanceof Ethernet || layer instanceof Ipv4 || layer instanceof Ipv6;

/** What `decapsulate` gives for one packet: the very same one, if there is nothing to take off. */
export function decapsulated(packet: Packet): Packet {
  const first = firstHidden(packet, layersOf(packet.frame));
  if (!first) return packet;
  let frame: Ethernet | Ipv4 | Ipv6 | undefined;
  for (const layers of encapsulationsFrom(first)) frame = layers.find(isFrame) ?? frame;
  if (!frame) return packet;
  const linkType = frame instanceof Ethernet ? LinkType.Ethernet : LinkType.Raw;
  const capturedLength = byteSize(linkFrame, frame, { linkType });
  const originalLength = capturedLength + snappedBytesOf(packet);
  return withInnerFrame(packet, { linkType, capturedLength, originalLength, frame });
}

/**
 * Each packet with what lies under MPLS, PPPoE, PPP, NFLOG, Geneve and ERSPAN as its `frame`, and with the link type and
 * lengths of that. Others pass as they are, and so does a fragment.
 *
 * @example `for await (const { frame } of decapsulate(readCapture(file))) layerOf(frame, Tcp);`
 */
export async function* decapsulate(
  packets: AsyncIterable<Packet> | Iterable<Packet>,
): AsyncGenerator<Packet, void, undefined> {
  for await (const packet of packets) yield decapsulated(packet);
}

// A packet as one line for a person.
import {
  Arp,
  ArpOperation,
  Dns,
  DnsMessage,
  Gre,
  Vxlan,
  type DnsRecord,
  DnsType,
  Echo,
  Ethernet,
  Icmp,
  IcmpType,
  Icmpv6,
  Icmpv6Type,
  Ipv4,
  Ipv6,
  Ipv6Fragment,
  layersOf,
  Llc,
  MaximumSegmentSize,
  type Packet,
  ResponseCode,
  Tcp,
  TcpFlag,
  type Time,
  Udp,
  Vlan,
} from "bitwright/net";

const SECONDS_IN_A_DAY = 86_400;

const TWO_DIGITS = Array.from({ length: 60 }, (_, n) => String(n).padStart(2, "0"));

/** The text of each set of flags seen so far, as looking one up is much quicker than spelling it. */
const flagTexts = new Array<string | undefined>(2 ** 12);

const flagsText = (flags: number): string =>
  (flagTexts[flags] ??= Object.values(TcpFlag)
    .filter((flag): flag is TcpFlag => typeof flag === "number" && (flags & flag) !== 0)
    .map((flag) => TcpFlag[flag])
    .join(","));

/** The time of day in UTC, to the microsecond. */
function timeOfDay(time: Time | undefined): string {
  if (!time) return "--:--:--.------";
  const second = ((time.seconds % SECONDS_IN_A_DAY) + SECONDS_IN_A_DAY) % SECONDS_IN_A_DAY;
  const micros = String(Math.floor(time.nanoseconds / 1000)).padStart(6, "0");
  return `${TWO_DIGITS[Math.floor(second / 3600)]}:${TWO_DIGITS[Math.floor(second / 60) % 60]}:${TWO_DIGITS[second % 60]}.${micros}`;
}

const addressText = (address: string | Uint8Array): string =>
  typeof address === "string" ? address : Buffer.from(address).toString("hex");

const withPort = (address: string, port: number): string =>
  address.includes(":") ? `[${address}]:${port}` : `${address}:${port}`;

const typeName = (type: number): string => DnsType[type] ?? `TYPE${type}`;

const recordText = ({ type, data }: DnsRecord): string =>
  typeof data === "string" ? `${typeName(type)} ${data}` : typeName(type);

function dnsText({ header, questions: [question], records }: Dns | DnsMessage): string {
  const asked = question ? ` ${typeName(question.type)} ${question.name}` : "";
  if (!header.isResponse) return `DNS query ${header.id}${asked}`;
  const answers = records.slice(0, header.answerCount).map(recordText).join(", ");
  return `DNS response ${header.id}${asked}: ${answers || (ResponseCode[header.responseCode] ?? header.responseCode)}`;
}

function tcpText({ flags, sequenceNumber, acknowledgmentNumber, window, options, payload }: Tcp): string {
  const ack = flags & TcpFlag.ACK ? ` ack ${acknowledgmentNumber}` : "";
  const mss = options.find((option) => option instanceof MaximumSegmentSize);
  return `TCP [${flagsText(flags)}] seq ${sequenceNumber}${ack} win ${window}${mss ? ` mss ${mss.size}` : ""} data ${payload.length}`;
}

function icmpText({ type, code, body }: Icmp | Icmpv6, names: Record<number, string>): string {
  const detail = body instanceof Echo ? `id ${body.identifier} seq ${body.sequenceNumber}` : `code ${code}`;
  return `${names[type] ?? `type ${type}`} ${detail}`;
}

function arpText({ operation, sender, senderHardware, target }: Arp): string {
  if (operation === ArpOperation.Request)
    return `ARP who has ${addressText(target)}? tell ${addressText(sender)}`;
  if (operation === ArpOperation.Reply)
    return `ARP ${addressText(sender)} is at ${addressText(senderHardware)}`;
  return `ARP operation ${operation}`;
}

/** What the innermost decoded layer says, or the number of the protocol that it holds undecoded. */
function innermostText(layer: object | undefined, linkType: number): string {
  if (layer instanceof Tcp) return tcpText(layer);
  if (layer instanceof Udp) return `UDP data ${(layer.payload as Uint8Array).length}`;
  if (layer instanceof DnsMessage || layer instanceof Dns) return dnsText(layer);
  if (layer instanceof Icmp) return `ICMP ${icmpText(layer, IcmpType)}`;
  if (layer instanceof Icmpv6) return `ICMPv6 ${icmpText(layer, Icmpv6Type)}`;
  if (layer instanceof Arp) return arpText(layer);
  if (layer instanceof Ipv4) return `IP protocol ${layer.protocol}`;
  if (layer instanceof Vxlan) return "VXLAN";
  if (layer instanceof Llc) return `LLC to access point ${layer.destinationAccessPoint}`;
  if (layer && "nextHeader" in layer) return `IP protocol ${layer.nextHeader}`;
  if (layer && "etherType" in layer)
    return `EtherType 0x${Number(layer.etherType).toString(16).padStart(4, "0")}`;
  return `link type ${linkType}`;
}

export function summarize(packet: Packet, number: number): string {
  let source = "";
  let destination = "";
  let notes = "";
  let innermost: object | undefined;
  for (const layer of layersOf(packet.frame)) {
    innermost = layer;
    if (layer instanceof Dns || layer instanceof Icmp || layer instanceof Icmpv6) break;
    if (layer instanceof Ethernet || layer instanceof Ipv4 || layer instanceof Ipv6) {
      ({ source, destination } = layer);
    } else if (layer instanceof Tcp || layer instanceof Udp) {
      source = withPort(source, layer.sourcePort);
      destination = withPort(destination, layer.destinationPort);
    } else if (layer instanceof Vlan) {
      notes += `, VLAN ${layer.id}`;
    } else if (layer instanceof Gre || layer instanceof Vxlan) {
      notes += `, in ${layer instanceof Gre ? "GRE" : `VXLAN ${layer.networkIdentifier}`} from ${source}`;
    }
    if (
      (layer instanceof Ipv4 || layer instanceof Ipv6Fragment) &&
      (layer.moreFragments || layer.fragmentOffset)
    )
      notes += `, fragment at ${layer.fragmentOffset * 8}`;
  }
  const { time, linkType, capturedLength, originalLength } = packet;
  const route = source && `${source} > ${destination} `;
  const size = capturedLength < originalLength ? `${capturedLength} of ${originalLength}` : capturedLength;
  return `${String(number).padStart(4)} ${timeOfDay(time)} ${route}${innermostText(innermost, linkType)} (${size} bytes${notes})`;
}

// A packet as one line for a person.
import {
  allLayersOf,
  Arp,
  ArpOperation,
  Dns,
  DnsMessage,
  type DnsRecord,
  DnsType,
  Echo,
  Erspan,
  Erspan3,
  Ethernet,
  EtherType,
  Geneve,
  Gre,
  Icmp,
  IcmpType,
  Icmpv6,
  Icmpv6Type,
  Ipv4,
  Ipv6,
  Ipv6Fragment,
  Llc,
  MaximumSegmentSize,
  Mpls,
  Nflog,
  type Packet,
  Ppp,
  Pppoe,
  ResponseCode,
  Tcp,
  TcpFlag,
  type Time,
  Udp,
  Vlan,
  Vxlan,
} from "bitwright/net";
import { withPort } from "../wording";
import { dataLength } from "./data-length";
import { dnsIn } from "./dns-in";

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

const hexWord = (word: number): string => word.toString(16).padStart(4, "0");

const typeName = (type: number): string => DnsType[type] ?? `TYPE${type}`;

const recordText = ({ type, data }: DnsRecord): string =>
  typeof data === "string" ? `${typeName(type)} ${data}` : typeName(type);

function dnsText(message: Dns | DnsMessage, protocol = "DNS"): string {
  const { header, questions, records } = message;
  const asked = questions.length ? ` ${typeName(questions[0].type)} ${questions[0].name}` : "";
  if (!header.isResponse) return `${protocol} query ${header.id}${asked}`;
  const told = records.slice(0, header.answerCount).map(recordText);
  const code = message.responseCode;
  if (code !== ResponseCode.NoError || told.length === 0) told.push(ResponseCode[code] ?? `code ${code}`);
  return `${protocol} response ${header.id}${asked}: ${told.join(", ")}`;
}

function tcpText({ flags, sequenceNumber, acknowledgmentNumber, window, options }: Tcp): string {
  const ack = flags & TcpFlag.ACK ? ` ack ${acknowledgmentNumber}` : "";
  const mss = options.find((option) => option instanceof MaximumSegmentSize);
  return `TCP [${flagsText(flags)}] seq ${sequenceNumber}${ack} win ${window}${mss ? ` mss ${mss.size}` : ""}`;
}

function segmentText(segment: Tcp | Udp, length: number): string {
  const found = dnsIn(segment);
  const dns = found?.messages.map((message) => dnsText(message, found.protocol)).join("; ");
  if (segment instanceof Udp) return dns ?? `UDP data ${length}`;
  return `${tcpText(segment)} data ${length}${dns ? ` ${dns}` : ""}`;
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
  if (layer instanceof DnsMessage || layer instanceof Dns) return dnsText(layer);
  if (layer instanceof Icmp) return `ICMP ${icmpText(layer, IcmpType)}`;
  if (layer instanceof Icmpv6) return `ICMPv6 ${icmpText(layer, Icmpv6Type)}`;
  if (layer instanceof Arp) return arpText(layer);
  if (layer instanceof Ipv4) return `IP protocol ${layer.protocol}`;
  if (layer instanceof Vxlan) return "VXLAN";
  if (layer instanceof Ppp) return `PPP protocol 0x${hexWord(layer.protocol)}`;
  if (layer instanceof Pppoe) return `PPPoE code ${layer.code}`;
  if (layer instanceof Mpls) return "MPLS";
  if (layer instanceof Erspan || layer instanceof Erspan3) return "ERSPAN";
  if (layer instanceof Nflog) return `NFLOG family ${layer.family}`;
  if (layer instanceof Llc) return `LLC to access point ${layer.destinationAccessPoint}`;
  if (layer && "nextHeader" in layer) return `IP protocol ${layer.nextHeader}`;
  if (layer && "etherType" in layer) return `EtherType 0x${hexWord(Number(layer.etherType))}`;
  return `link type ${linkType}`;
}

/** What a layer that is only on the way adds to the line. `source` is that of the layers around it. */
function noteOn(layer: object, source: string): string {
  if (layer instanceof Vlan) return `, VLAN ${layer.id}`;
  if (layer instanceof Gre) {
    const isErspan1 = layer.etherType === EtherType.Erspan && !layer.hasSequenceNumber;
    return `, in GRE from ${source}${isErspan1 ? ", ERSPAN" : ""}`;
  }
  if (layer instanceof Vxlan) return `, in VXLAN ${layer.networkIdentifier} from ${source}`;
  if (layer instanceof Geneve) return `, in Geneve ${layer.networkIdentifier} from ${source}`;
  if (layer instanceof Erspan || layer instanceof Erspan3) return `, ERSPAN session ${layer.sessionId}`;
  if (layer instanceof Mpls) return `, MPLS ${layer.labels.map(({ label }) => label).join(" ")}`;
  if (layer instanceof Pppoe) return `, PPPoE session ${layer.sessionId}`;
  return layer instanceof Nflog ? `, NFLOG group ${layer.group}` : "";
}

export function summarize(packet: Packet, number: number): string {
  let source = "";
  let destination = "";
  let notes = "";
  let innermost: object | undefined;
  const layers = allLayersOf(packet);
  for (const layer of layers) {
    innermost = layer;
    if (layer instanceof Dns || layer instanceof Icmp || layer instanceof Icmpv6) break;
    if (layer instanceof Ethernet || layer instanceof Ipv4 || layer instanceof Ipv6) {
      ({ source, destination } = layer);
    } else if (layer instanceof Tcp || layer instanceof Udp) {
      source = withPort(source, layer.sourcePort);
      destination = withPort(destination, layer.destinationPort);
    } else {
      notes += noteOn(layer, source);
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
  const text =
    innermost instanceof Tcp || innermost instanceof Udp
      ? segmentText(innermost, dataLength(innermost, layers, originalLength - capturedLength))
      : innermostText(innermost, linkType);
  return `${String(number).padStart(4)} ${timeOfDay(time)} ${route}${text} (${size} bytes${notes})`;
}

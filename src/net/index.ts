export type { Packet, Time } from "./capture/packet";
export { type CaptureContext, CapturePart, type Part } from "./capture/parts";
export { PcapHeader, PcapLink, PcapMagic, PcapRecord } from "./capture/pcap";
export {
  BigEndianSection,
  Block,
  BlockOption,
  type BlockOptions,
  BlockType,
  EnhancedPacket,
  FcsLength,
  InterfaceDescription,
  LittleEndianSection,
  ObsoletePacket,
  SectionHeader,
  SimplePacket,
  TimedFrame,
  TimeOffset,
  TimeResolution,
} from "./capture/pcapng";
export { readCapture, type ReadCaptureOptions } from "./capture/read";
export { CaptureState } from "./capture/state";
export type { PacketToWrite } from "./capture/stored-packet";
export { unpackCapture } from "./capture/unpack";
export { writeCapture, type WriteCaptureOptions } from "./capture/write";
export {
  Dns,
  DnsHeader,
  DnsMessage,
  DnsPreamble,
  DnsQuestion,
  PartialDnsMessage,
  ResponseCode,
} from "./dns/message";
export {
  DnsClass,
  type DnsData,
  DnsRecord,
  DnsType,
  MailExchange,
  Service,
  StartOfAuthority,
} from "./dns/record";
export { ServiceBinding, ServiceParameter, ServiceParameterKey } from "./dns/service-binding";
export { Arp, ArpOperation } from "./layers/arp";
export {
  Authentication,
  Ethernet,
  type EtherPayload,
  Gre,
  Icmp,
  IcmpError,
  Icmpv6,
  type IpPayload,
  Ipv4,
  Ipv6,
  Ipv6Fragment,
  Ipv6Options,
  Ipv6Routing,
  Llc,
  ServiceVlan,
  Snap,
  Udp,
  Vlan,
  Vxlan,
} from "./layers/carriers";
export { allLayersOf, decapsulate } from "./layers/decapsulate";
export { Erspan, Erspan3 } from "./layers/erspan";
export { EtherType } from "./layers/ether-type";
export { FrameWithFcs } from "./layers/fcs";
export { Geneve } from "./layers/geneve";
export { Echo, IcmpType, Icmpv6Type } from "./layers/icmp";
export { IpProtocol } from "./layers/ip-protocol";
export { Ipv4Header, type Ipv4Option, LooseSourceRoute, SourceRoute, StrictSourceRoute } from "./layers/ipv4";
export { layerOf, layersOf } from "./layers/layer-of";
export {
  type Frame,
  linkFrame,
  LinkType,
  LinuxCooked,
  LinuxCooked2,
  LittleEndianLoopback,
  Loopback,
} from "./layers/link";
export { Mpls, MplsLabel } from "./layers/mpls";
export { LittleEndianNflog, Nflog, NflogAttribute } from "./layers/nflog";
export { EndOfOptions, type HeaderOption, NoOperation, OtherOption } from "./layers/options";
export { Ppp, Pppoe } from "./layers/ppp";
export { rewrite } from "./layers/rewrite";
export {
  MaximumSegmentSize,
  Sack,
  SackPermitted,
  Tcp,
  TcpFlag,
  type TcpOption,
  Timestamps,
  WindowScale,
} from "./layers/tcp";
export * from "./reassembly/index";

/** What an Ethernet frame carries, as far as it is decoded here. */
export enum EtherType {
  Ipv4 = 0x0800,
  Arp = 0x0806,
  /** A whole Ethernet frame, in a tunnel. */
  Bridged = 0x6558,
  ReverseArp = 0x8035,
  Vlan = 0x8100,
  Ipv6 = 0x86dd,
  /** The outer tag of IEEE 802.1ad. */
  ServiceVlan = 0x88a8,
  /** The outer tag before 802.1ad. */
  StackedVlan = 0x9100,
}

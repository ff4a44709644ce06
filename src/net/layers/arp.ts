import { bytes, count, field, ipv4, mac, oneOf, Struct, u8, u16 } from "../..";
import { EtherType } from "./ether-type";
import { NO_BYTES, rest } from "./layer";

/** What an ARP packet asks or tells. */
export enum ArpOperation {
  Request = 1,
  Reply = 2,
}

const hardwareAddress = oneOf("hardwareLength", { 6: mac }, field(bytes, count("hardwareLength")));

const protocolAddress = oneOf((arp: Arp) => arp.protocolType === EtherType.Ipv4 && arp.protocolLength === 4, {
  true: ipv4,
  false: field(bytes, count("protocolLength")),
});

/** ARP (RFC 826). The addresses are text where they are Ethernet's and IPv4's. */
export class Arp extends Struct {
  @u16 hardwareType = 1;
  @u16 protocolType: number = EtherType.Ipv4;
  @u8 hardwareLength = 6;
  @u8 protocolLength = 4;
  @u16 operation!: number;
  @hardwareAddress senderHardware!: string | Uint8Array;
  @protocolAddress sender!: string | Uint8Array;
  @hardwareAddress targetHardware!: string | Uint8Array;
  @protocolAddress target!: string | Uint8Array;
  @rest trailer = NO_BYTES;
}

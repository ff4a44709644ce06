import { checksum, maxByteLength, oneOf, Struct, u16 } from "../..";
import { Dns, DnsMessage } from "../dns/message";
import { IpProtocol, withPseudoHeader } from "./ip-protocol";
import { layer, NO_BYTES, orBytes, rest } from "./layer";
import { Vxlan } from "./tunnels";

const [DNS_PORT, VXLAN_PORT] = [53, 4789];

const portOf = (udp: Udp): number => (udp.isDns ? DNS_PORT : udp.destinationPort);

/**
 * A UDP datagram (RFC 768). Its checksum covers the addresses too, so after an edit call `update()` on the frame or the
 * IP packet: on the datagram alone it leaves the checksum as it is.
 */
export class Udp extends Struct {
  @u16 sourcePort!: number;
  @u16 destinationPort!: number;
  @u16 length = 8;
  /** 0 means none, and stays. */
  @u16 @checksum(withPseudoHeader(IpProtocol.Udp), { to: "payload", unset: 0 }) checksum!: number;

  /** DNS on port 53, and VXLAN to port 4789. A `Dns` is a message that is damaged, or that bytes follow. */
  @oneOf(portOf, { [DNS_PORT]: orBytes(DnsMessage, Dns), [VXLAN_PORT]: layer(() => Vxlan) }, rest)
  @maxByteLength("length", { from: "sourcePort", unbounded: 0 })
  payload: DnsMessage | Dns | Vxlan | Uint8Array = NO_BYTES;

  @rest trailer = NO_BYTES;

  get isDns(): boolean {
    return this.sourcePort === DNS_PORT || this.destinationPort === DNS_PORT;
  }
}

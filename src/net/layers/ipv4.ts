import {
  array,
  assert,
  assertEq,
  bits,
  checksum,
  field,
  flag,
  ipv4,
  maxByteLength,
  readAll,
  Struct,
  u8,
  u16,
} from "../..";
import { internetChecksum } from "../../checksums";
import { type HeaderOption, optionLength, optionList } from "./options";

/** An option that names the hops that a packet is to take. */
export abstract class SourceRoute extends Struct {
  /** Where the next hop lies in the option, in bytes from 1. */
  @u8 pointer!: number;
  @array(ipv4) @readAll hops!: string[];

  get nextHop(): string | undefined {
    return this.hops[this.pointer / 4 - 1];
  }
}

/** A route on which other hops may lie between. */
export class LooseSourceRoute extends SourceRoute {}

/** A route with no other hops. */
export class StrictSourceRoute extends SourceRoute {}

const ipv4Options = optionList({
  131: field(LooseSourceRoute, optionLength),
  137: field(StrictSourceRoute, optionLength),
});

/** An item of an IPv4 header's options. */
export type Ipv4Option = HeaderOption<LooseSourceRoute | StrictSourceRoute>;

/** The IPv4 header (RFC 791, 3.1), with the second byte as RFC 3168 divides it. `update(Ipv4Header, packet)` mends it alone. */
export class Ipv4Header extends Struct {
  @bits(4) @assertEq(4) version = 4;
  /** The length of the header in 32-bit words. */
  @bits(4) @assert((ihl) => ihl >= 5) ihl = 5;
  @bits(6) dscp = 0;
  @bits(2) ecn = 0;
  @u16 totalLength = 20;
  @u16 identification = 0;
  @flag reserved = false;
  @flag dontFragment = false;
  @flag moreFragments = false;
  /** In units of 8 bytes. */
  @bits(13) fragmentOffset = 0;
  @u8 ttl = 64;
  @u8 protocol!: number;
  @u16 @checksum(internetChecksum, { to: "options" }) checksum = 0;
  @ipv4 source!: string;
  @ipv4 destination!: string;
  @ipv4Options @maxByteLength("ihl", { unit: 4, from: "version" }) options: Ipv4Option[] = [];

  get headerLength(): number {
    return this.ihl * 4;
  }

  /** While a source route has hops left, `destination` is only the next of them. */
  get finalDestination(): string {
    const route = this.options.find((option) => option instanceof SourceRoute);
    return route?.nextHop ? route.hops.at(-1)! : this.destination;
  }
}

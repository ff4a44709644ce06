// What a capture says of the interfaces that its packets came from.
import { LinkType } from "../layers/link";
import type { Packet } from "./packet";

export type Interface = NonNullable<Packet["interface"]>;

/** What all the packets of one interface have in common. */
export interface Source {
  readonly interface: Interface;
  readonly linkType: number;
  /** The keys that only some packets have. */
  readonly traits: Pick<Packet, "fcsLength" | "byteOrder"> | undefined;
}

const SECTION = Symbol("section");

/** An interface of pcapng. It knows all those of its section, as a writer needs the earlier ones to keep its index. */
export const interfaceIn = (section: readonly Source[], shown: Interface): Interface =>
  Object.freeze(Object.defineProperty(shown, SECTION, { value: section }));

export const sectionOf = (
  from: Interface & { [SECTION]?: readonly Source[] },
): readonly Source[] | undefined => from[SECTION];

export const PCAP_INTERFACE: Interface = Object.freeze({ index: 0 });

const [ENC, PFLOG, USB_LINUX, USB_LINUX_MAPPED] = [109, 117, 189, 220];

/** The link types with fields in the byte order of the file. In Linux's cooked ones, that is the identifier of CAN. */
export const IN_FILE_ORDER: ReadonlySet<number> = new Set([
  LinkType.Null,
  LinkType.LinuxCooked,
  LinkType.LinuxCooked2,
  LinkType.Nflog,
  ENC,
  PFLOG,
  USB_LINUX,
  USB_LINUX_MAPPED,
]);

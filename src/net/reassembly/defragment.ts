import { plural } from "../../failure";
import { sameBytes } from "../../values";
import type { Packet } from "../capture/packet";
import { Ipv4, type Ipv6Fragment, isFragment } from "../layers/carriers";
import { decapsulated } from "../layers/decapsulate";
import { layersOf } from "../layers/layer-of";
import { Tcp } from "../layers/tcp";
import { bytesOf, type Ip, isIp, type Layered, sentAfter } from "./ip-layers";
import { type ReassemblyOptions, Settings } from "./options";
import { Pieces } from "./pieces";
import { RecentMap } from "./recent-map";
import { Outbox, runStage, secondsOf } from "./stage";
import { joined, unfragmentedHeaders, wholePacket } from "./whole-packet";

/** The packets whose data is kept, to know their repeated fragments by. */
const MOST_COMPLETED = 64;

/** The fragments of one packet so far. */
class Datagram {
  readonly pieces = new Pieces<undefined>();
  headers: Uint8Array | undefined = undefined;
  /** Where its data ends, once the last fragment has said so. */
  length: number | undefined = undefined;
  /** The furthest that a fragment reaches. */
  reach = 0;

  /**
   * `repeated` is the data of a packet that was just completed under the same identification, while these fragments
   * only repeat it. A capture on both sides of a bridge has each fragment twice, and nothing is lost with those.
   */
  constructor(
    readonly since: number,
    public repeated?: Uint8Array,
  ) {}

  /** One that holds no bytes still takes room. */
  get fragments(): number {
    return Math.max(this.pieces.count, 1);
  }

  get byteLength(): number {
    return this.pieces.byteLength + (this.headers?.length ?? 0) + (this.repeated?.length ?? 0);
  }

  /** `end` is where the fragment ended on the wire. */
  add(start: number, bytes: Uint8Array, end: number, isLast: boolean): void {
    if (this.repeated && !sameBytes(bytes, this.repeated.subarray(start, end))) this.repeated = undefined;
    if (isLast) this.length ??= end;
    this.reach = Math.max(this.reach, end);
    this.pieces.add(start, bytes, undefined);
  }

  takeData(): Uint8Array {
    const data = new Uint8Array(this.reach);
    while (this.pieces.count) {
      const { start, bytes } = this.pieces.takeFirst();
      data.set(bytes, start);
    }
    return data;
  }
}

/** Its key, which also serves to tell of it. IPv4 numbers the packets of each protocol apart (RFC 791, 3.2). */
function nameOf(ip: Ip, { identification }: Ipv4 | Ipv6Fragment): string {
  const protocol = ip instanceof Ipv4 ? `, protocol ${ip.protocol}` : "";
  return `${ip.source} > ${ip.destination}, identification ${identification}${protocol}`;
}

/** The fields are looked at first, as that rules out most layers more quickly than their classes do. */
function indexOfFragment(layers: readonly Partial<Ipv6Fragment>[]): number {
  for (let i = 0; i < layers.length; i++)
    if ((layers[i].moreFragments || layers[i].fragmentOffset) && isFragment(layers[i])) return i;
  return -1;
}

export class Defragmenter {
  private readonly datagrams = new RecentMap<string, Datagram>();
  private readonly completed = new RecentMap<string, Uint8Array>();
  private fragments = 0;
  private byteLength = 0;

  constructor(private readonly settings: Settings) {}

  /** The packet itself if it is no fragment, the whole one if it completes that, or else none. */
  push(packet: Packet): Layered | undefined {
    // A whole may be a fragment in its turn, as in a tunnel, and to any depth.
    for (;;) {
      const layers = layersOf(packet.frame);
      const index = indexOfFragment(layers);
      if (index < 0) return { packet, layers };
      const ip = layers.slice(0, index + 1).findLast(isIp)!;
      // An authentication header can announce IPv6's fragment header in IPv4, where it means nothing.
      if (ip instanceof Ipv4 && ip !== layers[index]) return { packet, layers };
      const whole = this.add(ip, layers[index] as Ipv4 | Ipv6Fragment, secondsOf(packet.time));
      if (!whole) return undefined;
      packet = wholePacket(packet, ip, whole);
    }
  }

  /** As `push`, and on through every encapsulation, unless `isWanted` stops at one. */
  unwrap(packet: Packet, isWanted?: (whole: Layered) => unknown): Layered | undefined {
    let whole = this.push(packet);
    while (whole && !(whole.layers[whole.layers.length - 1] instanceof Tcp) && !isWanted?.(whole)) {
      const inner = decapsulated(whole.packet);
      if (inner === whole.packet) break;
      whole = this.push(inner);
    }
    return whole;
  }

  end(): void {
    while (this.datagrams.oldest) this.drop(this.datagrams.oldest.key, "the capture lacks the rest");
  }

  private add(ip: Ip, header: Ipv4 | Ipv6Fragment, now: number): Uint8Array | undefined {
    const name = nameOf(ip, header);
    // Identifications come round again, and an old fragment must not become part of a new packet.
    if (Math.abs(now - (this.datagrams.get(name)?.since ?? now)) > this.settings.limits.waitSeconds)
      this.drop(name, "the rest did not come in time (limits.waitSeconds)");
    const datagram = this.datagrams.get(name) ?? new Datagram(now, this.completed.get(name));
    this.remove(name);

    const start = header.fragmentOffset * 8;
    const bytes = bytesOf(header.payload);
    datagram.add(start, bytes, start + (sentAfter(ip, header) ?? bytes.length), !header.moreFragments);
    if (start === 0) datagram.headers ??= unfragmentedHeaders(ip, header);
    const { headers, length, reach, pieces } = datagram;
    if (reach > (length ?? reach)) return this.tell(name, datagram, "they reach past the last of them");
    if (!headers || pieces.byteLength !== length) return this.keep(name, datagram);

    const data = datagram.takeData();
    const whole = joined(headers, data);
    if (!whole) return this.tell(name, datagram, "together they are longer than a packet can be", length);
    this.completed.set(name, data);
    if (this.completed.size > MOST_COMPLETED) this.completed.delete(this.completed.oldest!.key);
    return whole;
  }

  private keep(name: string, datagram: Datagram): undefined {
    const { limits } = this.settings;
    this.datagrams.set(name, datagram);
    this.fragments += datagram.fragments;
    this.byteLength += datagram.byteLength;
    while (this.fragments > limits.fragments)
      this.drop(this.datagrams.oldest!.key, `more than ${limits.fragments} wait (limits.fragments)`);
    while (this.byteLength > limits.waitingBytes)
      this.drop(
        this.datagrams.oldest!.key,
        `more than ${limits.waitingBytes} bytes wait (limits.waitingBytes)`,
      );
  }

  private remove(name: string): Datagram | undefined {
    const datagram = this.datagrams.get(name);
    this.datagrams.delete(name);
    this.fragments -= datagram?.fragments ?? 0;
    this.byteLength -= datagram?.byteLength ?? 0;
    return datagram;
  }

  private drop(name: string, why: string): void {
    const datagram = this.remove(name)!;
    if (!datagram.repeated) this.tell(name, datagram, why);
  }

  private tell(name: string, { pieces }: Datagram, why: string, length = pieces.byteLength): undefined {
    this.settings.warn(
      "packets whose fragments were left out",
      () => `${name}: left out ${plural(length, "byte")} in fragments, as ${why}`,
    );
  }
}

/**
 * The packets, with a whole IPv4 or IPv6 packet in place of its fragments, in the frame of the last of them. Fragments
 * that never make a whole are left out, and `warn` is told.
 *
 * @example `for await (const { frame } of defragment(readCapture(file))) layerOf(frame, DnsMessage);`
 */
export function defragment(
  packets: AsyncIterable<Packet> | Iterable<Packet>,
  options?: ReassemblyOptions,
): AsyncGenerator<Packet, void, undefined> {
  const settings = new Settings(options);
  const defragmenter = new Defragmenter(settings);
  const outbox = new Outbox<Packet>();
  return runStage(packets, settings, {
    push(packet) {
      const whole = defragmenter.push(packet);
      if (whole) outbox.add(whole.packet);
    },
    end: () => defragmenter.end(),
    take: () => outbox.take(),
  });
}

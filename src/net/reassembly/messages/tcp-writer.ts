import { Encoder } from "../../../stream";
import type { Packet, Time } from "../../capture/packet";
import { IpProtocol, isIpv6Address } from "../../layers/ip-protocol";
import { NO_BYTES } from "../../layers/layer";
import { MaximumSegmentSize, Tcp, TcpFlag } from "../../layers/tcp";
import { routeOf } from "../connection";
import type { Conversation } from "./conversation";
import { ipPacketOf } from "./frames";

/** What fits a frame of 1,500 bytes. */
const [IPV4_SEGMENT_BYTES, IPV6_SEGMENT_BYTES] = [1460, 1440];

const WINDOW = 0xffff;

/** A long message is acknowledged on its way, well before the window is full. */
const SEGMENTS_PER_ACKNOWLEDGMENT = 16;

/** Odd, so no two of 2^32 connections start at the same number, and large, so that none starts near the last. */
const SEQUENCE_STEP = 0x9e3779b1;

interface Side {
  readonly fromClient: boolean;
  readonly encoder: Encoder<unknown>;
  sequence: number;
}

/** Plays both ends of a TCP connection. */
export class TcpWriter {
  private readonly client: Side;
  private readonly server: Side;
  private readonly segmentBytes: number;
  private isOpen = false;

  /** `serial` tells it from earlier connections between the same ports. */
  constructor(
    readonly conversation: Conversation,
    serial: number,
  ) {
    const { binding, connection, options } = conversation;
    [this.client, this.server] = [true, false].map((fromClient) => ({
      fromClient,
      encoder: new Encoder(binding.typeOf(fromClient), options),
      sequence: Math.imul(2 * serial + (fromClient ? 1 : 2), SEQUENCE_STEP) >>> 0,
    }));
    this.segmentBytes = isIpv6Address(connection.client.address) ? IPV6_SEGMENT_BYTES : IPV4_SEGMENT_BYTES;
  }

  *write(value: unknown, fromClient: boolean, time: Time): Generator<Packet> {
    const side = fromClient ? this.client : this.server;
    const bytes = side.encoder.push(value);
    if (!this.isOpen) {
      yield this.segment(this.client, TcpFlag.SYN, time);
      yield this.segment(this.server, TcpFlag.SYN | TcpFlag.ACK, time);
      yield this.segment(this.client, TcpFlag.ACK, time);
      this.isOpen = true;
    }
    yield* this.send(side, bytes, time);
  }

  *close(time: Time): Generator<Packet> {
    const { client, server } = this;
    for (const side of [client, server]) yield* this.send(side, side.encoder.end(), time);
    yield this.segment(client, TcpFlag.FIN | TcpFlag.ACK, time);
    yield this.segment(server, TcpFlag.FIN | TcpFlag.ACK, time);
    yield this.segment(client, TcpFlag.ACK, time);
  }

  private *send(side: Side, bytes: Uint8Array, time: Time): Generator<Packet> {
    for (let at = 0, count = 1; at < bytes.length; count++) {
      const payload = bytes.subarray(at, (at += this.segmentBytes));
      const isLast = at >= bytes.length;
      yield this.segment(side, TcpFlag.ACK | (isLast ? TcpFlag.PSH : 0), time, payload);
      if (isLast || count % SEGMENTS_PER_ACKNOWLEDGMENT === 0)
        yield this.segment(this.otherThan(side), TcpFlag.ACK, time);
    }
  }

  private otherThan(side: Side): Side {
    return side === this.client ? this.server : this.client;
  }

  private segment(side: Side, flags: number, time: Time, payload = NO_BYTES): Packet {
    const route = routeOf(this.conversation.connection, side.fromClient);
    const tcp = Object.assign(new Tcp(), {
      sourcePort: route.sourcePort,
      destinationPort: route.destinationPort,
      sequenceNumber: side.sequence,
      acknowledgmentNumber: flags & TcpFlag.ACK ? this.otherThan(side).sequence : 0,
      flags,
      window: WINDOW,
      options: flags & TcpFlag.SYN ? [MaximumSegmentSize.create({ size: this.segmentBytes })] : [],
      payload,
    });
    side.sequence = (side.sequence + payload.length + (flags & (TcpFlag.SYN | TcpFlag.FIN) ? 1 : 0)) >>> 0;
    return ipPacketOf(route, side.fromClient, IpProtocol.Tcp, tcp, time);
  }
}

import { BitwrightError, toBytes, type Writable } from "../../..";
import { show } from "../../../failure";
import { isObject } from "../../../values";
import type { Packet, Time } from "../../capture/packet";
import { Udp } from "../../layers/carriers";
import { IpProtocol } from "../../layers/ip-protocol";
import { type Connection, keyOf, routeOf } from "../connection";
import { UDP_HEADER_BYTES } from "../ip-layers";
import { DEFAULT_LIMITS } from "../options";
import { RecentMap } from "../recent-map";
import { Conversation } from "./conversation";
import { defaultConnection, ipPacketOf, mostInIp, packetOf } from "./frames";
import { Binding, type Protocol } from "./protocol";
import { TcpWriter } from "./tcp-writer";

/** A message as `readMessages` gives it, of which only the value and its sender are required. */
export interface MessageToWrite<T = unknown> {
  readonly value?: Writable<T>;
  readonly fromClient: boolean;
  /** One object for all the messages of a connection. By default there is one, between addresses for documentation. */
  readonly connection?: Connection;
  /** By default that of the message before, or 0. */
  readonly time?: Time;
}

const isEndpoint = (end: unknown): boolean =>
  isObject(end) && typeof end.address === "string" && typeof end.port === "number";

function complaintAbout(message: MessageToWrite & { error?: unknown }): string | undefined {
  if (typeof message?.fromClient !== "boolean")
    return "does not say who sent it; give each as { value, fromClient }";
  const { error, connection } = message;
  if (error) return `has an error in place of a value: ${(error as Error).message}`;
  if (connection === undefined || (isEndpoint(connection?.client) && isEndpoint(connection.server)))
    return undefined;
  return `has ${show(connection)} for a connection; give { client, server }, each { address, port }`;
}

class MessageWriter {
  private readonly conversations = new WeakMap<Connection, Conversation>();
  /** The TCP connections that are open, by their ends. */
  private readonly open = new RecentMap<string, TcpWriter>();
  private readonly defaultConnection: Connection;
  private time: Time = { seconds: 0, nanoseconds: 0 };
  private messages = 0;
  private connections = 0;

  constructor(private readonly binding: Binding) {
    this.defaultConnection = defaultConnection(binding);
  }

  *write(message: MessageToWrite): Generator<Packet> {
    this.messages++;
    const complaint = complaintAbout(message);
    if (complaint) throw this.refusal(complaint);
    const { value, fromClient, connection = this.defaultConnection, time = this.time } = message;
    this.time = time;
    let conversation = this.conversations.get(connection);
    if (!conversation)
      this.conversations.set(connection, (conversation = new Conversation(connection, this.binding)));
    if (this.binding.carrier === "tcp")
      yield* (yield* this.writerOf(conversation)).write(value, fromClient, time);
    else yield this.datagramOf(conversation, value, fromClient);
    conversation.note(value, fromClient);
  }

  *end(): Generator<Packet> {
    while (this.open.oldest) yield* this.close(this.open.oldest.key);
  }

  private datagramOf({ connection, options }: Conversation, value: unknown, fromClient: boolean): Packet {
    const { binding, time } = this;
    const { carrier, number } = binding;
    const payload = toBytes(binding.typeOf(fromClient), value, { ctx: options.ctx, limits: options.limits });
    const route = routeOf(connection, fromClient);
    const { source, sourcePort, destination, destinationPort } = route;
    if (carrier === "etherType") return packetOf({ source, destination, etherType: number, payload }, time);
    const most = mostInIp(route) - (carrier === "udp" ? UDP_HEADER_BYTES : 0);
    if (payload.length > most)
      throw this.refusal(`has ${payload.length} bytes, more than the ${most} of a datagram`);
    if (carrier === "ipProtocol") return ipPacketOf(route, fromClient, number, payload, time);
    return ipPacketOf(
      route,
      fromClient,
      IpProtocol.Udp,
      Udp.create({ sourcePort, destinationPort, payload }),
      time,
    );
  }

  private refusal(complaint: string): BitwrightError {
    return new BitwrightError("invalid-value", `message ${this.messages} ${complaint}`);
  }

  /** First closes the connection whose ports or whose place it takes. */
  private *writerOf(conversation: Conversation): Generator<Packet, TcpWriter> {
    const { open } = this;
    const key = keyOf(routeOf(conversation.connection, true));
    const current = open.use(key);
    if (current?.conversation === conversation) return current;
    if (current || open.size >= DEFAULT_LIMITS.connections)
      yield* this.close(current ? key : open.oldest!.key);
    const writer = new TcpWriter(conversation, this.connections++);
    open.set(key, writer);
    return writer;
  }

  private close(key: string): Iterable<Packet> {
    const writer = this.open.get(key)!;
    this.open.delete(key);
    return writer.close(this.time);
  }
}

async function* packetsOf(
  writer: MessageWriter,
  messages: AsyncIterable<MessageToWrite> | Iterable<MessageToWrite>,
): AsyncGenerator<Packet, void, undefined> {
  for await (const message of messages) for (const packet of writer.write(message)) yield packet;
  for (const packet of writer.end()) yield packet;
}

/**
 * Packets for `writeCapture` that carry the messages: over TCP with a handshake, acknowledgments and a close for each
 * connection. Each value is written as it stands, so call `update()` on one that is edited.
 *
 * @example `writeCapture(writeMessages([{ value: hello, fromClient: true }], { tcp: 1883, type: Packet }))`
 */
export function writeMessages<Client, Server = Client, Context extends object = object>(
  messages: NoInfer<
    AsyncIterable<MessageToWrite<Client | Server>> | Iterable<MessageToWrite<Client | Server>>
  >,
  protocol: Protocol<Client, Server, Context>,
): AsyncGenerator<Packet, void, undefined> {
  return packetsOf(new MessageWriter(new Binding(protocol)), messages);
}

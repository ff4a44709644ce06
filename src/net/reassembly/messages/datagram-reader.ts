import { BitwrightError, tryFromBytes } from "../../..";
import { plural } from "../../../failure";
import type { Packet } from "../../capture/packet";
import { connectionOf, describeRoute, isFromClient, keyOf, routeOf } from "../connection";
import type { Settings } from "../options";
import { RecentMap } from "../recent-map";
import { Conversation, type Message } from "./conversation";
import { contentOf, type Datagram } from "./datagram";

/** Reads each datagram as one message. The two ends that exchange them count as a connection. */
export class DatagramReader {
  private readonly conversations = new RecentMap<string, Conversation>();

  constructor(private readonly settings: Settings) {}

  read(datagram: Datagram, packet: Packet): Message {
    const conversation = this.conversationOf(datagram);
    const { binding, connection, options } = conversation;
    const fromClient = isFromClient(connection, datagram);
    const { bytes, missing, mayBePadded } = contentOf(datagram, packet);
    if (missing) {
      const message = `the datagram at byte ${bytes.length}: the capture lacks ${plural(missing, "byte")}`;
      const error = new BitwrightError("incomplete", message, {
        bitOffset: bytes.length * 8,
        needBits: missing * 8,
      });
      return conversation.refuse(error, bytes, fromClient, packet.time);
    }
    const { ctx, limits, copy, bitOffset } = options;
    const result = tryFromBytes(binding.typeOf(fromClient), bytes, {
      ctx,
      limits,
      copy,
      bitOffset,
      exact: !mayBePadded,
    });
    if (!result.ok) return conversation.refuse(result.error, bytes, fromClient, packet.time);
    const used = bytes.subarray(0, bytes.length - Math.floor(result.rest.bitLength / 8));
    return conversation.accept(result.value, used, fromClient, packet.time);
  }

  private conversationOf(datagram: Datagram): Conversation {
    const { binding, destinationPort } = datagram;
    const key = binding.carrier === "udp" ? keyOf(datagram) : `${keyOf(datagram)} ${binding.number}`;
    let conversation = this.conversations.use(key);
    if (conversation) return conversation;
    this.makeRoom();
    // Where ports do not tell, the client is whoever speaks first.
    const fromClient = binding.carrier !== "udp" || destinationPort === binding.number;
    conversation = new Conversation(connectionOf(datagram, fromClient), binding);
    this.conversations.set(key, conversation);
    return conversation;
  }

  private makeRoom(): void {
    const { conversations, settings } = this;
    const { connections } = settings.limits;
    if (!conversations.oldest || conversations.size < connections) return;
    const { key, value } = conversations.oldest;
    conversations.delete(key);
    // Without notes, there is nothing to lose.
    if (!value.binding.protocol.note) return;
    settings.warn(
      "contexts that were dropped",
      () =>
        `${describeRoute(routeOf(value.connection, true))}: ` +
        `its context is dropped, as there are more than ${connections} connections (limits.connections)`,
    );
  }
}

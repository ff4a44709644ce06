import type { TypeLike } from "../../../records/typing";
import type { Packet } from "../../capture/packet";
import { Defragmenter } from "../defragment";
import type { Layered } from "../ip-layers";
import { type ReassemblyOptions, Settings } from "../options";
import { Outbox, runStage } from "../stage";
import type { Message } from "./conversation";
import { datagramOf } from "./datagram";
import { DatagramReader } from "./datagram-reader";
import { bindingsOf, type Protocol } from "./protocol";
import { StreamReader } from "./stream-reader";

/**
 * The messages of a protocol in the packets of a capture, each with its `value` or an `error`. It defragments,
 * decapsulates and follows TCP by itself. Bad input does not throw.
 *
 * @example `for await (const { value, error } of readMessages(readCapture(file), { tcp: 1883, type: Packet })) …`
 */
export function readMessages<Client, Server = Client, Context extends object = object>(
  packets: AsyncIterable<Packet> | Iterable<Packet>,
  protocol: Protocol<Client, Server, Context>,
  options?: ReassemblyOptions,
): AsyncGenerator<Message<Client, Server, Context>, void, undefined>;
/** The same for several protocols. */
export function readMessages<P extends Protocol>(
  packets: AsyncIterable<Packet> | Iterable<Packet>,
  protocols: P | readonly P[],
  options?: ReassemblyOptions,
): AsyncGenerator<
  P extends { readonly type: TypeLike<infer T> }
    ? Message<T, T, P extends { ctx(): infer Context extends object } ? Context : object>
    : P extends Protocol<infer Client, infer Server, infer Context>
      ? Message<Client, Server, Context>
      : never,
  void,
  undefined
>;
export function readMessages(
  packets: AsyncIterable<Packet> | Iterable<Packet>,
  protocols: Protocol | readonly Protocol[],
  options?: ReassemblyOptions,
): AsyncGenerator<Message, void, undefined> {
  const bindings = bindingsOf([protocols].flat());
  const settings = new Settings(options);
  const defragmenter = new Defragmenter(settings);
  const streams = bindings.tcp.size ? new StreamReader(bindings.tcp, settings) : undefined;
  const datagrams = new DatagramReader(settings);
  const hasDatagrams = bindings.udp.size + bindings.ipProtocol.size + bindings.etherType.size > 0;
  const find = hasDatagrams ? (whole: Layered) => datagramOf(whole, bindings) : undefined;
  const outbox = new Outbox<Message>();
  return runStage(packets, settings, {
    push(packet) {
      // A protocol may be one of those that would be taken off.
      const whole = defragmenter.unwrap(packet, find);
      if (!whole) return;
      streams?.push(whole);
      const datagram = find?.(whole);
      if (datagram) outbox.add(datagrams.read(datagram, whole.packet));
    },
    end() {
      defragmenter.end();
      streams?.end();
    },
    take: () => streams?.take() ?? outbox.take(),
  });
}

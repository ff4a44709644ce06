import { BitwrightError, type ErrorKind, withoutStack } from "../../../errors";
import { plural } from "../../../failure";
import { isFailed } from "../../../state/shortcut";
import type { Time } from "../../capture/packet";
import { NO_BYTES } from "../../layers/layer";
import { describeRoute, routeOf } from "../connection";
import type { Settings } from "../options";
import { Outbox } from "../stage";
import type { Ending } from "../tcp/direction";
import type { TcpChunk } from "../tcp/flow";
import type { Conversation, Message } from "./conversation";
import { PlacedDecoder } from "./placed-decoder";

/** Turns one direction of a TCP connection into messages. */
export class MessageStream {
  decoder: PlacedDecoder | undefined = undefined;
  /** The bytes of the stream so far, missing ones included. */
  private offset = 0;
  private isAfterGap = false;
  private isStopped = false;
  private time: Time | undefined = undefined;
  private ending: Ending | undefined = undefined;
  /** Errors, and behind them the value that `resync` passed them for. */
  private readonly outbox = new Outbox<Message>();

  constructor(
    private readonly conversation: Conversation,
    private readonly fromClient: boolean,
    private readonly settings: Settings,
  ) {}

  /** `ending` comes with the last chunk. */
  push({ bytes, missing, time }: TcpChunk, ending: Ending | undefined): void {
    if (this.isStopped) return;
    this.time = time;
    this.ending = ending;
    if (missing) this.abandon("incomplete", `the capture lacks ${plural(missing, "byte")}`, missing * 8);
    else if (ending === "limit" && this.decoder?.isEmpty === false)
      this.abandon("limit", "the connection is no longer followed (limits.connections)");
    this.offset += missing;
    if (bytes.length && !this.isStopped) (this.decoder ??= this.newDecoder()).push(bytes);
    this.offset += bytes.length;
  }

  take(): Message | undefined {
    const waiting = this.outbox.take();
    if (waiting || !this.decoder) return waiting;
    this.read(this.decoder);
    return this.outbox.take();
  }

  /** Gives up the message that has begun, so that its bytes are never joined to later ones. */
  abandon(kind: ErrorKind, complaint: string, needBits?: number): void {
    const { offset } = this;
    const message = `the stream at byte ${offset}: ${complaint}`;
    const error = withoutStack(() => new BitwrightError(kind, message, { bitOffset: offset * 8, needBits }));
    this.refuse(error, this.decoder?.unreadBytes() ?? NO_BYTES);
    this.decoder = undefined;
    this.isAfterGap = true;
    this.isStopped = !this.conversation.options.resync;
  }

  private read(decoder: PlacedDecoder): void {
    const { ending } = this;
    let value: unknown;
    try {
      value = decoder.step(ending !== undefined);
    } catch (error) {
      if (!(error instanceof BitwrightError) || error.kind === "definition") throw error;
      this.refuse(error, decoder.unreadBytes());
      this.isStopped = true;
    }
    if (this.isStopped || isFailed(value)) {
      if (this.isStopped || ending) this.decoder = undefined;
      return;
    }
    if (ending && ending !== "close") this.warnOfOpenEnd();
    this.outbox.add(this.conversation.accept(value, decoder.bytesOfValue(), this.fromClient, this.time));
  }

  private refuse(error: BitwrightError, bytes: Uint8Array): void {
    this.outbox.add(this.conversation.refuse(error, bytes, this.fromClient, this.time));
  }

  private newDecoder(): PlacedDecoder {
    const { binding, options } = this.conversation;
    const { resync } = options;
    const skip = (error: BitwrightError): void => {
      this.refuse(error, decoder.bytesOfFailure());
      if (typeof resync === "function") resync(error);
    };
    const own = resync ? { ...options, resync: skip } : options;
    const decoder = new PlacedDecoder(binding.typeOf(this.fromClient), own, this.offset, this.isAfterGap);
    this.isAfterGap = false;
    return decoder;
  }

  private warnOfOpenEnd(): void {
    const route = describeRoute(routeOf(this.conversation.connection, this.fromClient));
    this.settings.warn(
      "messages that may be cut short",
      () => `${route}: the last message runs to the end of a stream that has no FIN, and may be cut short`,
    );
  }
}

import type { BitwrightError } from "../../../errors";
import type { DecoderOptions } from "../../../stream";
import type { Time } from "../../capture/packet";
import type { Connection } from "../connection";
import type { Binding } from "./protocol";

/** A message with its `value`, or the `error` that stands in its place. */
export type Message<Client = unknown, Server = Client, Context extends object = object> = {
  /** What the value was read from; with an error, what had come from the start of the bad message on. */
  readonly bytes: Uint8Array;
  readonly connection: Connection;
  /** Of the packet with its last byte. */
  readonly time: Time | undefined;
  /** The context of the connection, which has noted this message. */
  readonly ctx: Context;
} & (
  | { readonly fromClient: true; readonly value: Client; readonly error?: undefined }
  | { readonly fromClient: false; readonly value: Server; readonly error?: undefined }
  | { readonly fromClient: boolean; readonly value?: undefined; readonly error: BitwrightError }
);

/** A connection that speaks a protocol. */
export class Conversation {
  readonly options: DecoderOptions & { readonly ctx: object };

  constructor(
    readonly connection: Connection,
    readonly binding: Binding,
  ) {
    this.options = binding.newOptions();
  }

  note(value: unknown, fromClient: boolean): void {
    this.binding.protocol.note?.(value, this.options.ctx, fromClient);
  }

  /** Notes a value that was read, and gives its message. */
  accept(value: unknown, bytes: Uint8Array, fromClient: boolean, time: Time | undefined): Message {
    this.note(value, fromClient);
    const { connection, options } = this;
    return { value, bytes: this.kept(bytes), connection, fromClient, time, ctx: options.ctx } as Message;
  }

  refuse(error: BitwrightError, bytes: Uint8Array, fromClient: boolean, time: Time | undefined): Message {
    const { connection, options } = this;
    return { error, bytes: this.kept(bytes), connection, fromClient, time, ctx: options.ctx };
  }

  private kept(bytes: Uint8Array): Uint8Array {
    return this.options.copy ? new Uint8Array(bytes) : bytes;
  }
}

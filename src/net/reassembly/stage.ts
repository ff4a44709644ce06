import { BitwrightError } from "../../errors";
import { show } from "../../failure";
import { isObject } from "../../values";
import type { Packet, Time } from "../capture/packet";
import type { Settings } from "./options";

type Packets = AsyncIterable<Packet> | Iterable<Packet>;

/** Turns packets into something else, without waiting. All that it has is taken before it is given more. */
interface Stage<T extends object> {
  push(packet: Packet): void;
  end(): void;
  take(): T | undefined;
}

/** Items on their way out of a stage. */
export class Outbox<T> {
  private readonly items: (T | undefined)[] = [];
  private added = 0;
  private taken = 0;

  add(item: T): void {
    this.items[this.added++] = item;
  }

  take(): T | undefined {
    if (this.taken === this.added) return void (this.taken = this.added = 0);
    const item = this.items[this.taken];
    this.items[this.taken++] = undefined;
    return item;
  }
}

export const secondsOf = (time: Time | undefined): number =>
  time ? time.seconds + time.nanoseconds / 1e9 : 0;

const notPacket = (given: unknown): BitwrightError =>
  new BitwrightError("invalid-value", `expected a packet, as from readCapture, but got ${show(given)}`);

/** Stages call each other directly, so that however many there are, a packet is awaited once. */
export async function* runStage<T extends object>(
  packets: Packets,
  settings: Settings,
  stage: Stage<T>,
): AsyncGenerator<T, void, undefined> {
  let isReading = true;
  let fault: { readonly error: unknown } | undefined;
  try {
    for await (const packet of packets) {
      isReading = false;
      if (!isObject(packet?.frame)) throw notPacket(packet);
      stage.push(packet);
      for (let item; (item = stage.take());) yield item;
      isReading = true;
    }
  } catch (error) {
    // What waits when a capture turns out to be cut off is still given.
    if (!isReading) throw error;
    fault = { error };
  }
  stage.end();
  for (let item; (item = stage.take());) yield item;
  settings.tellTotals();
  if (fault) throw fault.error;
}

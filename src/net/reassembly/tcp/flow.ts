import { plural } from "../../../failure";
import type { Time } from "../../capture/packet";
import { NO_BYTES } from "../../layers/layer";
import { TcpFlag } from "../../layers/tcp";
import { type Connection, describeRoute, isFromClient, routeOf } from "../connection";
import type { Settings } from "../options";
import { secondsOf } from "../stage";
import { Direction, type Ending } from "./direction";
import type { Segment } from "./segment";

/** The next bytes of one direction of a TCP connection. */
export interface TcpChunk {
  readonly connection: Connection;
  readonly fromClient: boolean;
  readonly bytes: Uint8Array;
  /** The bytes that the capture lacks just before these. */
  readonly missing: number;
  /** Whether this direction has no more. Each that the capture shows ends once, with a chunk of no bytes. */
  readonly isEnd: boolean;
  /** Of the packet that held the bytes. */
  readonly time: Time | undefined;
}

/** `ending` comes with the last chunk of a direction. */
export type Deliver = (chunk: TcpChunk, ending?: Ending) => void;

/**
 * Puts the two streams of one connection in order. Bytes wait for those before them, and for those of the other
 * direction that they acknowledge, so that no answer comes before its question.
 */
export class Flow {
  private readonly client = new Direction(true);
  private readonly server = new Direction(false);
  private isReset = false;
  private segments = 0;
  private time: Time | undefined = undefined;

  constructor(
    readonly connection: Connection,
    private readonly settings: Settings,
    private readonly deliver: Deliver,
  ) {}

  get waitingBytes(): number {
    return this.client.waitingBytes + this.server.waitingBytes;
  }

  get hasData(): boolean {
    return this.client.hasMoved || this.server.hasMoved || this.waitingBytes > 0;
  }

  /** Whether its ports are free to be used again. */
  get isClosed(): boolean {
    const { client, server } = this;
    return this.isReset || ((client.isEnded || !client.isSeen) && (server.isEnded || !server.isSeen));
  }

  /** Whether it has anything to give up as time passes. */
  get isWaiting(): boolean {
    return this.isOverdue(this.client) || this.isOverdue(this.server) || this.waitingBytes > 0;
  }

  /** Whether `segment` belongs to a new connection between the same ports. */
  isReplacedBy(segment: Segment): boolean {
    const { flags, length, sequence } = segment;
    if (flags & TcpFlag.SYN)
      return (!(flags & TcpFlag.ACK) && this.isClosed) || !this.directionOf(segment).isOpenedBy(segment);
    if (length === 0 || !this.isClosed) return false;
    const own = this.directionOf(segment);
    return own.isSeen && !own.isNear(own.offsetOf(sequence));
  }

  push(segment: Segment): void {
    const { flags, length, time } = segment;
    const own = this.directionOf(segment);
    const other = this.otherThan(own);
    const offset = own.locate(segment);
    const end = offset + length;
    const isReset = (flags & TcpFlag.RST) !== 0;
    // Its receiver would not take these either.
    if ((length === 0 && !own.isNear(offset)) || (isReset && offset < own.next)) return;
    const after = flags & TcpFlag.ACK ? other.acknowledge(segment.acknowledgment, own.hasSyn) : -Infinity;
    this.time = time;
    if (end > own.sent) own.sent = end;
    if (length > 0) this.take(own, segment, offset, after);
    this.isReset ||= isReset;
    if ((isReset || flags & TcpFlag.FIN) && own.end === Infinity && end >= own.next) {
      own.end = end;
      own.hasFin = !isReset;
    }
    this.advance();
  }

  /** Gives the bytes that are first in line, without those that they wait for. */
  skipGap(): void {
    this.giveFirst(this.firstInLine()!);
    this.advance();
  }

  /** Stops waiting for what was due before `deadline`, unless its sender may yet repeat it. */
  expire(deadline: number): void {
    const isReceived = (own: Direction, offset: number): boolean =>
      Math.max(own.acknowledged, own.next) >= offset || !this.otherThan(own).isSeen || this.isReset;
    for (let own; (own = this.firstInLine()); this.skipGap()) {
      const { start, tag } = own.waiting.first!;
      if (secondsOf(tag.time) > deadline || !isReceived(own, start)) return;
    }
    if (secondsOf(this.time) > deadline) return;
    for (const own of [this.client, this.server])
      if (this.isOverdue(own) && isReceived(own, own.end)) this.finish(own, "silence");
  }

  /** Gives all that is left, and ends both directions. */
  close(ending: Ending): void {
    while (this.firstInLine()) this.skipGap();
    for (const own of [this.client, this.server]) if (own.isSeen && !own.isEnded) this.finish(own, ending);
  }

  private directionOf(segment: Segment): Direction {
    return isFromClient(this.connection, segment) ? this.client : this.server;
  }

  private otherThan(own: Direction): Direction {
    return own === this.client ? this.server : this.client;
  }

  /** Whether it should have ended. After a reset, what the other side had under way may still come. */
  private isOverdue(own: Direction): boolean {
    return own.isSeen && !own.isEnded && (own.end !== Infinity || this.isReset);
  }

  private take(own: Direction, { bytes, length, flags, time }: Segment, offset: number, after: number): void {
    if (offset < own.start && !own.isKeepAlive(offset, length, flags))
      this.warnOfStrays(own, Math.min(own.start - offset, length), "before the first that were given");
    const known = Math.max(own.next - offset, 0);
    if (known >= bytes.length) return;
    const fresh = known ? bytes.subarray(known) : bytes;
    if (own.isEnded) {
      // After a FIN, a keep-alive stands where that did.
      if (fresh.length > 1 || offset !== own.next) this.warnOfStrays(own, fresh.length, "after the end");
    } else if (offset <= own.next && own.waiting.count === 0 && this.otherThan(own).hasReached(after)) {
      this.give(own, own.next, fresh, time);
    } else {
      own.waiting.add(offset + known, fresh, { time, order: this.segments++, after });
    }
  }

  /** Gives all that need wait no longer. */
  private advance(): void {
    const { client, server } = this;
    for (;;) {
      if (!client.isEnded && client.next >= client.end) this.finish(client, "close");
      if (!server.isEnded && server.next >= server.end) this.finish(server, "close");
      const [request, reply] = [client.waiting.first, server.waiting.first];
      const [hasRequest, hasReply] = [request?.start === client.next, reply?.start === server.next];
      if (hasRequest && hasReply) this.giveFirst(this.firstInLine()!);
      else if (hasRequest && server.hasReached(request!.tag.after)) this.giveFirst(client);
      else if (hasReply && client.hasReached(reply!.tag.after)) this.giveFirst(server);
      else return;
    }
  }

  /** The direction whose first waiting bytes were sent first. */
  private firstInLine(): Direction | undefined {
    const { client, server } = this;
    const [request, reply] = [client.waiting.first, server.waiting.first];
    if (!request || !reply) return request ? client : reply && server;
    const [requestFollows, replyFollows] = [request.tag.after > reply.start, reply.tag.after > request.start];
    if (requestFollows !== replyFollows) return replyFollows ? client : server;
    // If each acknowledges the other, the later is a repetition of bytes that were sent first.
    return request.tag.order < reply.tag.order !== requestFollows ? client : server;
  }

  private giveFirst(own: Direction): void {
    // A gap may hide the end.
    if (own.waiting.first!.start >= own.end) return this.finish(own, "close");
    const { start, bytes, tag } = own.waiting.takeFirst();
    this.give(own, start, bytes, tag.time);
  }

  private give(own: Direction, start: number, bytes: Uint8Array, time: Time | undefined): void {
    const missing = start - own.next;
    own.next = start + bytes.length;
    this.deliver({
      connection: this.connection,
      fromClient: own.fromClient,
      bytes,
      missing,
      isEnd: false,
      time,
    });
  }

  /** `ending` holds unless the connection has shown its own. */
  private finish(own: Direction, ending: Ending): void {
    const { connection, time } = this;
    const { fromClient, waiting } = own;
    let missing = Math.max(
      (own.end === Infinity ? Math.max(own.sent, own.acknowledged) : own.end) - own.next,
      0,
    );
    if (missing === 1 && !own.hasFin) {
      // A FIN takes a number, as a byte does.
      missing = 0;
      this.warn(own, "ends that were not captured", "the capture lacks the FIN, or else the last byte");
    }
    if (waiting.count) this.warnOfStrays(own, waiting.byteLength, "after the end");
    while (waiting.count) waiting.takeFirst();
    own.next += missing;
    own.isEnded = true;
    const chunk = { connection, fromClient, bytes: NO_BYTES, missing, isEnd: true, time };
    this.deliver(chunk, own.hasFin ? "close" : this.isReset ? "reset" : ending);
  }

  private warnOfStrays(own: Direction, count: number, where: string): void {
    this.warn(own, "segments outside their streams", `left out ${plural(count, "byte")} ${where}`);
  }

  private warn({ fromClient }: Direction, topic: string, message: string): void {
    this.settings.warn(topic, () => `${describeRoute(routeOf(this.connection, fromClient))}: ${message}`);
  }
}

import type { Time } from "../../capture/packet";
import { TcpFlag } from "../../layers/tcp";
import { Pieces } from "../pieces";
import type { Segment } from "./segment";

/** Why a stream ends: its sender closed it or reset it, nothing more of it was captured, or a limit pushed it out. */
export type Ending = "close" | "reset" | "silence" | "limit";

/** What is kept with bytes that wait. */
interface Arrival {
  readonly time: Time | undefined;
  /** Counts the segments of the connection. */
  readonly order: number;
  /** How far its sender had received the other direction. */
  readonly after: number;
}

/** A number that is further than this from all that a stream has shown is not believed without data to go with it. */
const WINDOW = 2 ** 24;

/** About what a piece takes besides its bytes, so that tiny ones are bounded too. */
const PIECE_BYTES = 512;

/** Where one direction of a connection stands. Offsets do not wrap, as sequence numbers do. */
export class Direction {
  /** Whether the capture has any segment of it. */
  isSeen = false;
  hasSyn = false;
  hasFin = false;
  isEnded = false;
  /** The first offset of the stream, and the next to be given. */
  start = 0;
  next = 0;
  /** How far it has been sent, by its own segments, and received, by those of the other direction. */
  sent = 0;
  acknowledged = 0;
  /** Where its FIN or reset stands. */
  end = Infinity;
  readonly waiting = new Pieces<Arrival>();
  /** The sequence number at offset 0. */
  private origin: number | undefined = undefined;
  private isGuessed = false;

  constructor(readonly fromClient: boolean) {}

  get waitingBytes(): number {
    return this.waiting.byteLength + this.waiting.count * PIECE_BYTES;
  }

  /** Whether the stream has given anything. */
  get hasMoved(): boolean {
    return this.next !== this.start;
  }

  offsetOf(sequence: number): number {
    return this.next + ((sequence - this.origin! - this.next) | 0);
  }

  isNear(offset: number): boolean {
    return offset >= this.start - WINDOW && offset <= this.sent + WINDOW;
  }

  /** Whether `syn` is this stream's own, repeated or late, and not that of a new connection. */
  isOpenedBy(syn: Segment): boolean {
    if (this.origin === undefined) return true;
    const ahead = (syn.sequence - this.origin - this.start) | 0;
    return ahead === 0 || (!this.hasSyn && ahead < 0 && ahead > -WINDOW);
  }

  /** The offset of a segment's data. Until something has been given, that may move the start of the stream. */
  locate({ sequence, flags, length }: Segment): number {
    const isSyn = (flags & TcpFlag.SYN) !== 0;
    if (this.origin === undefined) [this.origin, this.isGuessed] = [sequence, true];
    const offset = this.offsetOf(sequence);
    if (!this.hasSyn && !this.hasMoved && !this.isEnded) {
      const isEarlier = offset < this.start && this.isNear(offset);
      // A keep-alive stands one before the stream, and may hold a byte of garbage (RFC 9293, 3.8.4).
      const followsKeepAlive = this.isGuessed && this.sent === 0 && offset === 1 && this.start === 0;
      if (
        followsKeepAlive ||
        (isEarlier && (isSyn || (length > 0 && !this.isKeepAlive(offset, length, flags))))
      )
        this.start = this.next = offset;
    }
    this.isSeen = true;
    this.hasSyn ||= isSyn;
    return offset;
  }

  isKeepAlive(offset: number, length: number, flags: number): boolean {
    return length === 1 && offset === this.start - 1 && !(flags & TcpFlag.PSH);
  }

  /**
   * Takes in the other side's acknowledgment, and returns the offset that has to be reached before what came with it.
   * `isOpening` says that the other side's SYN was seen, so that its first acknowledgment shows where this stream starts.
   */
  acknowledge(sequence: number, isOpening: boolean): number {
    if (isOpening) this.origin ??= sequence;
    if (!this.isSeen) return -Infinity;
    const offset = this.offsetOf(sequence);
    if (offset > Math.max(this.sent, this.acknowledged) + WINDOW) return -Infinity;
    if (offset > this.acknowledged) this.acknowledged = offset;
    return offset;
  }

  hasReached(offset: number): boolean {
    return this.next >= offset || this.isEnded;
  }
}

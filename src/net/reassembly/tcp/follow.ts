import type { Packet } from "../../capture/packet";
import { TcpFlag } from "../../layers/tcp";
import { connectionOf, describeRoute, isRouteOf, keyOf, routeOf } from "../connection";
import { Defragmenter } from "../defragment";
import type { Layered } from "../ip-layers";
import { type ReassemblyOptions, Settings } from "../options";
import { RecentMap } from "../recent-map";
import { Outbox, runStage, secondsOf } from "../stage";
import type { Ending } from "./direction";
import { type Deliver, Flow, type TcpChunk } from "./flow";
import { type Segment, segmentOf } from "./segment";

type Flows = RecentMap<string, Followed>;

interface Followed {
  readonly flow: Flow;
  readonly key: string;
  /** None once it is forgotten. */
  home: Flows | undefined;
}

/** A power of two. */
const SHORTCUTS = 4096;

/** Keeps the connections of a capture within the limits, and gives each its segments. */
export class TcpFollower {
  /**
   * Those that are closed are kept to know their repeated segments, and go first. Those without data go next, so that a
   * flood of SYNs does not push out a connection that is in use.
   */
  private readonly closed: Flows = new RecentMap();
  private readonly opening: Flows = new RecentMap();
  private readonly active: Flows = new RecentMap();
  /** The latest connection for each hash of two ports, as making and finding a key is most of a segment's cost. */
  private readonly shortcuts = new Array<Followed | undefined>(SHORTCUTS);
  /** Those with something to give up, and since when. */
  private readonly waiting = new RecentMap<Flow, number>();
  private waitingBytes = 0;

  /** With `serverPorts`, other connections are passed over. */
  constructor(
    private readonly settings: Settings,
    private readonly deliver: Deliver,
    private readonly serverPorts?: { has(port: number): boolean },
  ) {}

  /** `whole` has been defragmented and decapsulated. */
  push(whole: Layered): void {
    const now = secondsOf(whole.packet.time);
    if (this.waiting.oldest) this.expire(now);
    const segment = segmentOf(whole, this.settings);
    if (!segment || !(this.isWanted(segment.sourcePort) || this.isWanted(segment.destinationPort))) return;
    const followed = this.followedBy(segment);
    const { flow, key, home } = followed;
    const before = flow.waitingBytes;
    flow.push(segment);
    this.account(flow, before, now);
    const rank = flow.isClosed ? this.closed : flow.hasData ? this.active : this.opening;
    if (rank === home) {
      rank.use(key);
    } else {
      home?.delete(key);
      (followed.home = rank).set(key, followed);
    }
    while (this.waitingBytes > this.settings.limits.waitingBytes) this.skipGap(now);
  }

  end(): void {
    for (const flows of [this.closed, this.active, this.opening])
      while (flows.oldest) this.forget(flows.oldest.value, "silence");
  }

  private isWanted(port: number): boolean {
    return this.serverPorts?.has(port) ?? true;
  }

  private followedBy(segment: Segment): Followed {
    const slot = (segment.sourcePort ^ segment.destinationPort) & (SHORTCUTS - 1);
    let followed = this.shortcuts[slot];
    const key =
      followed?.home && isRouteOf(followed.flow.connection, segment) ? followed.key : keyOf(segment);
    if (!followed?.home || followed.key !== key)
      followed = this.active.get(key) ?? this.opening.get(key) ?? this.closed.get(key);
    if (!followed || followed.flow.isReplacedBy(segment)) {
      if (followed) this.forget(followed, "silence");
      else this.makeRoom();
      followed = { flow: this.open(segment), key, home: undefined };
    }
    return (this.shortcuts[slot] = followed);
  }

  private open(first: Segment): Flow {
    const { flags, sourcePort, destinationPort } = first;
    const fromClient =
      flags & TcpFlag.SYN
        ? !(flags & TcpFlag.ACK)
        : this.isWanted(sourcePort) === this.isWanted(destinationPort)
          ? sourcePort >= destinationPort
          : this.isWanted(destinationPort);
    return new Flow(connectionOf(first, fromClient), this.settings, this.deliver);
  }

  private makeRoom(): void {
    const { closed, opening, active, settings } = this;
    const { connections } = settings.limits;
    if (closed.size + opening.size + active.size < Math.max(connections, 1)) return;
    const flows = closed.size ? closed : opening.size ? opening : active;
    const oldest = flows.oldest!.value;
    if (flows !== closed)
      settings.warn(
        "connections that were dropped",
        () =>
          `${describeRoute(routeOf(oldest.flow.connection, true))}: ` +
          `no longer followed, as there are more than ${connections} connections (limits.connections)`,
      );
    this.forget(oldest, "limit");
  }

  private forget(followed: Followed, ending: Ending): void {
    const { flow, key, home } = followed;
    home!.delete(key);
    followed.home = undefined;
    this.waiting.delete(flow);
    this.waitingBytes -= flow.waitingBytes;
    flow.close(ending);
  }

  /** Takes in a change to `flow`, in which `before` bytes waited. */
  private account(flow: Flow, before: number, now: number): void {
    this.waitingBytes += flow.waitingBytes - before;
    if (!flow.isWaiting) this.waiting.delete(flow);
    else if (this.waiting.get(flow) === undefined) this.waiting.set(flow, now);
  }

  /** Makes room at the cost of the connection that has waited longest. */
  private skipGap(now: number): void {
    const flow = this.waiting.oldest!.key;
    const before = flow.waitingBytes;
    if (before) flow.skipGap();
    else this.waiting.delete(flow);
    this.account(flow, before, now);
  }

  private expire(now: number): void {
    const deadline = now - this.settings.limits.waitSeconds;
    for (let oldest; (oldest = this.waiting.oldest) && oldest.value < deadline;) {
      const flow = oldest.key;
      const before = flow.waitingBytes;
      this.waiting.delete(flow);
      flow.expire(deadline);
      this.account(flow, before, now);
    }
  }
}

/**
 * The bytes of every TCP connection, each direction in the order of its stream. It defragments and decapsulates by itself.
 *
 * @example `for await (const { connection, fromClient, bytes, missing } of followTcp(readCapture(file))) …`
 */
export function followTcp(
  packets: AsyncIterable<Packet> | Iterable<Packet>,
  options?: ReassemblyOptions,
): AsyncGenerator<TcpChunk, void, undefined> {
  const settings = new Settings(options);
  const defragmenter = new Defragmenter(settings);
  const outbox = new Outbox<TcpChunk>();
  const follower = new TcpFollower(settings, (chunk) => outbox.add(chunk));
  return runStage(packets, settings, {
    push(packet) {
      const whole = defragmenter.unwrap(packet);
      if (whole) follower.push(whole);
    },
    end() {
      defragmenter.end();
      follower.end();
    },
    take: () => outbox.take(),
  });
}

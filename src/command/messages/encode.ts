import { update } from "bitwright";
import { fromJson } from "bitwright/json";
import {
  type Connection,
  type MessageToWrite,
  type Packet,
  readMessages,
  writeCapture,
  writeMessages,
} from "bitwright/net";
import type { Chunks } from "../input";
import { Problem } from "../problem";
import { ByteQueue } from "../values/byte-queue";
import { BATCH_SIZE, pausing } from "../values/job";
import { jsonValuesOf } from "../values/json-values";
import { problemAt, reasonToRefuseOutput } from "../values/refusals";
import { plural } from "../wording";
import { carrierOf, type MessageJob, typeOf } from "./job";
import { LatelyUsed } from "./lately-used";
import { type Line, parseLine } from "./line";
import { placeOf } from "./read-capture";

/** What the lines of one connection share. */
interface Session {
  readonly connection: Connection | undefined;
  readonly ctx: object;
}

/** Turns lines into packets. Each is written and noted before the next is taken, so it meets its connection's context. */
class LineEncoder {
  count = 0;
  private place = "";
  private readonly sessions = new LatelyUsed<Session>();
  private latest: Session | undefined;

  constructor(private readonly job: MessageJob) {}

  async *packetsOf(chunks: Chunks): AsyncGenerator<Packet> {
    try {
      yield* writeMessages(this.messagesOf(chunks), { ...this.job.protocol, ctx: () => this.latest!.ctx });
    } catch (error) {
      if (!this.place) throw error;
      throw error instanceof Problem
        ? new Problem(`${this.place}: ${error.message}`)
        : problemAt(this.place, error);
    }
  }

  private async *messagesOf(chunks: Chunks): AsyncGenerator<MessageToWrite> {
    const { protocol, frameBytes } = this.job;
    for await (const values of jsonValuesOf(chunks, protocol.limits?.frameBytes ?? frameBytes))
      for (const { json, line } of values) {
        this.place = `line ${line}, message ${++this.count}`;
        yield this.messageOf(parseLine(json));
        this.place = "";
      }
  }

  private messageOf(line: Line): MessageToWrite {
    const { protocol } = this.job;
    const { connection, ctx } = (this.latest = this.sessionOf(line));
    const { fromClient, time } = line;
    const [type, options] = [typeOf(protocol, fromClient), { ctx, limits: protocol.limits }];
    const value = fromJson(type, line.value, options);
    return { value: this.job.update ? update(type, value, options) : value, fromClient, connection, time };
  }

  private sessionOf({ client, server, reconnects }: Line): Session {
    if (reconnects && !client) throw new Problem("reconnects needs a client and a server");
    const connection = client && server && { client, server };
    const key = connection ? `${client.address} ${client.port} ${server.address} ${server.port}` : "";
    let session = reconnects ? undefined : this.sessions.get(key);
    if (!session) this.sessions.set(key, (session = { connection, ctx: this.job.protocol.ctx!() }));
    return session;
  }
}

/** Takes all of `packets`, and warns once if `decode` would not find in them the messages that were `written`. */
async function readBack(
  job: MessageJob,
  packets: AsyncIterable<Packet>,
  written: () => number | undefined,
): Promise<void> {
  let count = 0;
  let isRefused = false;
  for await (const message of readMessages(packets, job.protocol, { warn() {}, limits: job.reassembly })) {
    count++;
    const { error } = message;
    if (!error || isRefused) continue;
    isRefused = true;
    job.warn(`decode will refuse ${placeOf(message, count)}: ${reasonToRefuseOutput(error, job)}`);
  }
  if (!isRefused && count !== (written() ?? count))
    job.warn(`decode will find ${plural(count, "message")} on ${carrierOf(job.protocol)}, not ${written()}`);
}

/** Writes a pcap file with the message of each line of JSON, the ones before a fault included. */
export async function encodeMessages(job: MessageJob): Promise<void> {
  const encoder = new LineEncoder(job);
  const output = new ByteQueue();
  let isRead = true;
  let latest: Packet | undefined;

  async function flush(): Promise<boolean> {
    const bytes = output.take();
    const shown = job.toHex && bytes.length ? `${Buffer.from(bytes).toString("hex")}\n` : bytes;
    return (isRead &&= await job.print(shown));
  }

  async function* remembered(): AsyncGenerator<Packet> {
    for await (const packet of encoder.packetsOf(pausing(job.chunks, flush))) yield (latest = packet);
  }

  /** Each packet, once it has been written. */
  async function* written(): AsyncGenerator<Packet> {
    for await (const chunk of writeCapture(remembered())) {
      output.add(chunk);
      if ((job.toHex || output.length >= BATCH_SIZE) && !(await flush())) return;
      if (latest && job.check) yield latest;
      latest = undefined;
    }
  }

  try {
    await readBack(job, written(), () => (job.check && isRead ? encoder.count : undefined));
    await flush();
  } catch (error) {
    if (await flush()) throw error;
  }
}

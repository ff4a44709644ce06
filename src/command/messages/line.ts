// A message as a line of JSON.
import type { Connection, Endpoint, Message, Time } from "bitwright/net";
import { quote } from "../escape";
import { Problem } from "../problem";
import { isRecord } from "../values/json-values";
import { ONE_AFTER_ANOTHER } from "../values/refusals";
import { LatelyUsed } from "./lately-used";

export interface Line {
  readonly time?: Time;
  readonly client?: Endpoint;
  readonly server?: Endpoint;
  /** Marks the first message of a connection between the same ports as an earlier one. */
  readonly reconnects?: boolean;
  readonly fromClient: boolean;
  readonly value: unknown;
}

export class LinePrinter {
  private readonly known = new WeakMap<Connection, { readonly ends: string; readonly serial: number }>();
  private readonly latest = new LatelyUsed<number>();
  private connections = 0;

  /** `json` is the value's. */
  lineOf({ connection, fromClient, time }: Message, json: unknown): string {
    let known = this.known.get(connection);
    if (!known) {
      known = { ends: JSON.stringify(connection).slice(1, -1), serial: this.connections++ };
      this.known.set(connection, known);
    }
    const { ends, serial } = known;
    const latest = this.latest.get(ends);
    if (latest !== serial) this.latest.set(ends, serial);
    const when = time ? `"time":{"seconds":${time.seconds},"nanoseconds":${time.nanoseconds}},` : "";
    const again = latest === undefined || latest === serial ? "" : ',"reconnects":true';
    return `{${when}${ends}${again},"fromClient":${fromClient},"value":${JSON.stringify(json)}}`;
  }
}

type Check = (json: unknown) => boolean;

const isBelow =
  (bound: number): Check =>
  (json) =>
    Number.isInteger(json) && (json as number) >= 0 && (json as number) < bound;

function recordOf(checks: Record<string, Check>): Check {
  const entries = Object.entries(checks);
  return (json) =>
    isRecord(json) &&
    Object.keys(json).length === entries.length &&
    entries.every(([key, check]) => check(json[key]));
}

const BOOLEAN = { expected: "true or false", check: (json: unknown) => typeof json === "boolean" };
const ENDPOINT = {
  expected: '{"address":TEXT,"port":N}, with a port up to 65535',
  check: recordOf({ address: (json) => typeof json === "string", port: isBelow(2 ** 16) }),
};

const KEYS: Record<keyof Line, { expected: string; check: Check }> = {
  time: {
    expected: '{"seconds":N,"nanoseconds":N}, in whole numbers that pcap can hold',
    check: recordOf({ seconds: isBelow(2 ** 32), nanoseconds: isBelow(1e9) }),
  },
  client: ENDPOINT,
  server: ENDPOINT,
  reconnects: BOOLEAN,
  fromClient: BOOLEAN,
  value: { expected: "any JSON", check: () => true },
};

const FORM = 'a message is {"fromClient":true,"value":…}, and may have a time, a client and a server';

/** Checks all but the value. */
export function parseLine(json: unknown): Line {
  if (!isRecord(json)) throw new Problem(FORM + (Array.isArray(json) ? ONE_AFTER_ANOTHER : ""));
  for (const [key, given] of Object.entries(json)) {
    if (!Object.hasOwn(KEYS, key)) throw new Problem(`there is no key ${quote(key)}; ${FORM}`);
    const { expected, check } = KEYS[key as keyof Line];
    if (!check(given))
      throw new Problem(`${key} must be ${expected}, not ${JSON.stringify(given).slice(0, 80)}`);
  }
  const missing = ["fromClient", "value"].find((key) => !(key in json));
  if (missing) throw new Problem(`${missing} is missing; ${FORM}`);
  if ("client" in json !== "server" in json) throw new Problem("give both a client and a server, or neither");
  return json as unknown as Line;
}

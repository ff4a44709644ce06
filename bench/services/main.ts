// Each example service under a bounded load on loopback: first with good messages only, then with one in ten malformed.
import assert from "node:assert/strict";
import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { machine } from "../harness";
import { dnsOverTcp, dnsOverUdp } from "./dns-loads";
import type { HostReport, ServiceName } from "./host";
import { CLIENTS, goodPerRound, type Load, ROUND_MESSAGES } from "./load";
import { mqttLoad } from "./mqtt-loads";

const CASES: readonly [name: string, service: ServiceName, load: Load, rounds: number][] = [
  ["DNS over UDP", "dns", dnsOverUdp, 10_000],
  ["The same on dns-packet", "dns-packet", dnsOverUdp, 10_000],
  ["DNS over TCP", "dns", dnsOverTcp, 2000],
  ["MQTT, 100 bytes", "mqtt", mqttLoad(100), 2000],
  ["MQTT, 1 MB, slow reader, 200 MB", "mqtt", mqttLoad(2 ** 20, 5), 20],
  ["MQTT, 1 MB, slow reader, 1 GB", "mqtt", mqttLoad(2 ** 20, 5), 100],
];

interface Run extends HostReport {
  readonly answered: number;
  readonly perSecond: number;
  /** The service's CPU time for each message, good or not. */
  readonly microsEach: number;
}

const nextReport = async (host: ChildProcess): Promise<HostReport> => (await once(host, "message"))[0];

async function measure(
  host: ChildProcess,
  before: HostReport,
  load: Load,
  rounds: number,
  withMalformed: boolean,
): Promise<Run> {
  const plan = { port: before.port, rounds, withMalformed };
  const start = performance.now();
  const answered = await load(plan);
  const perSecond = (answered * 1000) / (performance.now() - start);
  host.send("report");
  const after = await nextReport(host);
  assert.equal(answered, rounds * goodPerRound(plan), "not every good message was answered");
  assert.equal(
    after.refusals,
    withMalformed ? rounds : 0,
    "the refusals do not match the malformed messages",
  );
  return {
    ...after,
    answered,
    perSecond,
    microsEach: (after.cpuMicros - before.cpuMicros) / (rounds * ROUND_MESSAGES),
  };
}

const table: Record<string, object> = {};

for (const [name, service, load, rounds] of CASES) {
  const host = fork(new URL("host.js", import.meta.url), [service]);
  const atRest = await nextReport(host);
  const warmUp = await measure(host, atRest, load, Math.ceil(rounds / 4), false);
  const clean = await measure(host, warmUp, load, rounds, false);
  const mixed = await measure(host, clean, load, rounds, true);
  host.disconnect();
  table[name] = {
    answered: mixed.answered,
    refused: mixed.refusals,
    "a second": Math.round(mixed.perSecond),
    "CPU µs each": Math.round(mixed.microsEach),
    "clean µs": Number(clean.microsEach.toFixed(1)),
    "against clean": Number((mixed.microsEach / clean.microsEach).toFixed(2)),
    "MB at rest": Math.round(atRest.peakMegabytes),
    "MB at peak": Math.round(mixed.peakMegabytes),
  };
}

console.log(`${machine()}; ${CLIENTS} clients at a time, one message in ten malformed`);
console.table(table);

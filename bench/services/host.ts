// Runs one service in a process of its own, so that its memory is not the load's.
import { startDnsServer } from "../../examples/dns-server/server";
import { EXAMPLE_ZONE } from "../../examples/dns-server/zone";
import { startBroker } from "../../examples/mqtt-broker/broker";
import { startDnsPacketServer } from "./dns-packet-server";

export interface HostReport {
  readonly port: number;
  readonly refusals: number;
  readonly cpuMicros: number;
  readonly peakMegabytes: number;
}

let refusals = 0;
const options = { port: 0, log: () => void refusals++ };
const SERVICES = {
  dns: () => startDnsServer({ ...options, zone: EXAMPLE_ZONE }),
  "dns-packet": () => startDnsPacketServer(options),
  mqtt: () => startBroker(options),
};
export type ServiceName = keyof typeof SERVICES;
const service = await SERVICES[process.argv[2] as ServiceName]();

// Sampled, as on Linux a process inherits its `maxRSS` from its parent.
let peakBytes = 0;
const sampleMemory = (): number => (peakBytes = Math.max(peakBytes, process.memoryUsage.rss()));
setInterval(sampleMemory, 10).unref();

function report(): void {
  const { user, system } = process.cpuUsage();
  const state: HostReport = {
    port: service.port,
    refusals,
    cpuMicros: user + system,
    peakMegabytes: sampleMemory() / 2 ** 20,
  };
  process.send!(state);
}

process.on("message", report).on("disconnect", () => void service.close());
report();

// Real programs, and tcpdump beside them, all on the loopback interface.
import { type ChildProcess, execFileSync, spawn, spawnSync } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";

const HOST = "127.0.0.1";

/** It needs the right to open the interface. */
export const canCapture = () => spawnSync("tcpdump", ["-i", "lo", "-L"]).status === 0;

/** Resolves once all that `stream` has given includes `text`. */
function said(child: ChildProcess, stream: "stdout" | "stderr", text: string): Promise<Buffer> {
  let all = Buffer.alloc(0);
  return new Promise((resolve, reject) => {
    child[stream]!.on("data", (chunk) => (all = Buffer.concat([all, chunk])).includes(text) && resolve(all));
    child.on("close", () =>
      reject(new Error(`${child.spawnfile} ended before "${text}": ${all.subarray(-500)}`)),
    );
  });
}

async function stop(child: ChildProcess) {
  if (child.exitCode === null && child.kill("SIGINT")) await once(child, "close");
}

/** Whether the kernel has yet to send something to the port, as it may for a client that has ended. */
function hasUnsentTo(port) {
  return readFileSync("/proc/net/tcp", "utf8")
    .trim()
    .split("\n")
    .slice(1)
    .map((line) =>
      line
        .trim()
        .split(/[\s:]+/)
        .map((cell) => parseInt(cell, 16)),
    )
    .some(([, , , , remotePort, , unsent]) => remotePort === Number(port) && unsent > 0);
}

/** A pcap file of what passes the TCP port during `action`. */
export async function captured(port, action: () => Promise<unknown>): Promise<Buffer> {
  // A datagram to a socket of our own marks the end, as tcpdump drops what it has not read when it is stopped.
  const marker = createSocket("udp4");
  await once(marker.bind(0, HOST), "listening");
  const filter = `host ${HOST} and (tcp port ${port} or udp port ${marker.address().port})`;
  const tcpdump = spawn("tcpdump", ["-i", "lo", "-U", "--immediate-mode", "-B", "65536", "-w", "-", filter]);
  try {
    await said(tcpdump, "stderr", "listening on");
    const capture = said(tcpdump, "stdout", "the end of the capture");
    capture.catch(() => {});
    await action();
    while (hasUnsentTo(port)) await setTimeout(10);
    marker.send("the end of the capture", marker.address().port, HOST);
    return await capture;
  } finally {
    marker.close();
    await stop(tcpdump);
  }
}

const VERSIONS = "/usr/lib/postgresql";

/** Where Debian keeps the server's programs. */
export const POSTGRES = (existsSync(VERSIONS) ? readdirSync(VERSIONS) : [])
  .map((version) => join(VERSIONS, version, "bin"))
  .find((folder) => existsSync(join(folder, "initdb")));

async function freePort() {
  const server = createServer().listen(0, HOST);
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** Starts a new cluster that trusts the user "ada", and removes it after `use`. */
export async function withPostgres(use: (port: number) => Promise<void>) {
  const folder = mkdtempSync(join(tmpdir(), "bitwright-postgres-"));
  // It refuses to run as root.
  const idOf = (flag) => Number(execFileSync("id", [flag, "nobody"]));
  const user = process.getuid!() === 0 ? { uid: idOf("-u"), gid: idOf("-g") } : undefined;
  const options = { ...user, cwd: folder, env: { LC_ALL: "C" } };
  let server: ChildProcess | undefined;
  try {
    if (user) chownSync(folder, user.uid, user.gid);
    execFileSync(
      join(POSTGRES!, "initdb"),
      ["-D", folder, "-U", "ada", "-A", "trust", "-E", "UTF8", "--no-sync"],
      options,
    );
    const port = await freePort();
    server = spawn(
      join(POSTGRES!, "postgres"),
      ["-D", folder, "-h", HOST, "-p", `${port}`, "-k", "", "-F"],
      options,
    );
    await said(server, "stderr", "ready to accept connections");
    await use(port);
  } finally {
    if (server) await stop(server);
    rmSync(folder, { recursive: true });
  }
}

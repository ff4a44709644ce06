// Who sent the most bytes in a capture, and which names were asked for.
import { createReadStream } from "node:fs";
import { DnsMessage, Ipv4, Ipv6, layerOf, readCapture } from "bitwright/net";
import { runProgram, userPath } from "../common/program";

await runProgram(async ([file]) => {
  if (!file) throw new Error("Usage: npm run --silent talkers -- FILE");
  const sent = new Map<string, number>();
  const names = new Set<string>();
  for await (const { frame, originalLength } of readCapture(createReadStream(userPath(file)))) {
    const ip = layerOf(frame, Ipv4) ?? layerOf(frame, Ipv6);
    if (ip) sent.set(ip.source, (sent.get(ip.source) ?? 0) + originalLength);
    for (const { name } of layerOf(frame, DnsMessage)?.questions ?? []) names.add(name);
  }
  for (const [source, bytes] of [...sent].sort((a, b) => b[1] - a[1]).slice(0, 10))
    console.log(`${bytes} bytes from ${source}`);
  for (const name of names) console.log(`asked for ${name}`);
});

import { Ethernet } from "../../examples/protocols/ethernet";
import type { Ipv4 } from "../../examples/protocols/ip";
import type { Tcp } from "../../examples/protocols/tcp";
import { type Case, samples } from "./case";
import { randomPacket } from "./packet";

/** The classes are those of the capture example, with their derived lengths, their context and both checksums. */
export function frameUpdateCases(): Case[] {
  const inputs = samples(randomPacket);
  const framesOf = (): Ethernet[] => inputs.map((input) => Ethernet.fromBytes(input).value.update());
  const [written, updated, edited] = [framesOf(), framesOf(), framesOf()];
  function withPort(frame: Ethernet, i: number): Ethernet {
    ((frame.payload as Ipv4).payload as Tcp).sourcePort ^= i < 16 ? 0 : 1;
    return frame;
  }
  const alone = { name: "the write alone", run: (i: number) => written[i & 15].toBytes() };
  return [
    {
      title: "Ethernet, IPv4 and TCP: update() and write",
      target: 3,
      contenders: [alone, { name: "bitwright", run: (i) => updated[i & 15].update().toBytes() }],
    },
    {
      title: "The same, with a port changed each time",
      target: 3,
      contenders: [
        alone,
        {
          name: "bitwright",
          run: (i) =>
            withPort(edited[i & 15], i)
              .update()
              .toBytes(),
        },
      ],
    },
  ];
}

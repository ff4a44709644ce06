import { readFileSync } from "node:fs";
import { toBytes } from "bitwright";
import { Ethernet, linkFrame } from "bitwright/net";
import { textsAskedFor } from "../support/engines";
import { describeShared, sharedPath } from "../support/shared";
import { packetsOf, SHARED_CAPTURES } from "./captures";

describeShared("after precompile(Ethernet)", () => {
  test("no captured frame needs more code to be read, written, updated or built", async () => {
    const frames = [];
    for (const name of SHARED_CAPTURES) {
      const packets = await packetsOf(readFileSync(sharedPath("captures", name))).catch(() => []);
      for (const { frame, linkType } of packets.slice(0, 50))
        if (frame instanceof Ethernet) frames.push(toBytes(linkFrame, frame, { ctx: { linkType } }));
    }
    expect(frames.length).toBeGreaterThan(100);
    // Reading the captures has made some of the code, so it is a fresh copy of the library that is watched.
    await jest.isolateModulesAsync(async () => {
      const [core, net] = [await import("bitwright"), await import("bitwright/net")];
      expect(core.precompile(net.Ethernet)).toBe(true);
      const late = textsAskedFor(() => {
        for (const bytes of frames) {
          const { value } = net.Ethernet.fromBytes(bytes);
          value.toBytes();
          try {
            value.toBytes({ update: true });
            core.build(net.Ethernet, { ...value.update() });
          } catch (error) {
            expect(error.kind).toBe("invalid-value");
          }
        }
      });
      expect(late.map((text) => text.slice(0, 2000))).toEqual([]);
    });
  }, 120_000);
});

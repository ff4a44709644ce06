import { writeFileSync } from "node:fs";
import { diagram } from "bitwright/inspect";
import { Ipv4Header, layersOf } from "bitwright/net";
import { describeEngines } from "../support/engines";
import { useFolder } from "../support/folders";
import { mixedCapture, pcap } from "./capture-files";
import { roundTrip } from "./captures";
import { dns, eth, FRAMES, ip, ip6, udp } from "./frames";
import { describeWithTshark, tshark } from "./tshark";

const namesOf = ({ frame }) =>
  layersOf(frame)
    .map((layer) => layer.constructor.name)
    // What lies inside DNS and ICMP is tested apart.
    .map((name) => (name === "DnsMessage" ? "Dns" : name))
    .filter((name, i, all) => !["Dns", "Icmp", "Icmpv6"].includes(all[i - 1]));

describeEngines("layers", () => {
  test.each(FRAMES)("$name", ({ hex, layers, fields, linkType }) => {
    const result = roundTrip(pcap([hex], { link: linkType }));
    expect(namesOf(result.packets[0]).join(" ")).toBe(layers);
    expect(result.fields[0]).toMatchObject(fields);
    expect(result.lines[0]).toMatch(/^[ -~]+$/);
    expect(result.lines[0]).not.toMatch(/undefined|NaN|object/);
  });

  test("a frame cut at any length writes back, and has the first of its layers", () => {
    for (const { hex, layers, linkType } of FRAMES.filter((frame) => frame.hex.length < 1000)) {
      const digits = hex.replace(/\s/g, "");
      const cuts = Array.from({ length: digits.length / 2 }, (_, bytes) => digits.slice(0, bytes * 2));
      for (const names of roundTrip(pcap(cuts, { link: linkType })).packets.map(namesOf))
        expect(names).toEqual(layers.split(" ").slice(0, names.length));
    }
  });

  const tunnel = (depth) => (depth ? ip(4, tunnel(depth - 1), { length: 9999 }) : "");
  const pointers = Array.from(
    { length: 400 },
    (_, i) => (0xc000 + (i ? 11 + 6 * i : 12)).toString(16) + "00010001",
  );
  // 400 questions point to the longest name, and the answer is missing.
  const longNames = `${`3e${"61".repeat(62)}`.repeat(4)} 00 00010001 ${"c00c 00010001".repeat(400)}`;
  test.each([
    ["long DNS names", dns(`0102 0100 0191 0001 0000 0000 ${longNames}`)],
    ["VLAN tags", eth("8100", "0005 8100".repeat(1000))],
    ["extension headers", eth("86dd", ip6(60, "3c00 010400000000".repeat(1000)))],
    ["tunnels", eth("0800", tunnel(300))],
    ["DNS pointers", dns(`0102 0100 0191 0000 0000 0000 00 00010001 ${pointers.join("")}`)],
  ])("an absurd chain of %s does not stop the file", (_, hex) => {
    expect(roundTrip(pcap([hex, eth("0800", ip(17, udp("")))])).fields[1]["udp.dstport"]).toBe(9);
  });
});

test("the IPv4 header draws as in RFC 791", () => {
  expect(diagram(Ipv4Header)).toMatch(/\| *ttl *\| *protocol *\| *checksum *\|/);
});

describeWithTshark("untidy frames beside tshark", () => {
  const path = useFolder();

  test("tshark gives the expected fields, and contradicts none of the others", () => {
    const capture = mixedCapture(FRAMES);
    writeFileSync(path("untidy.pcapng"), capture);
    const ours = roundTrip(capture).fields;
    const names = [...new Set(ours.flatMap(Object.keys))].filter((name) => name !== "file");
    const theirs = tshark(path("untidy.pcapng"), names);
    FRAMES.forEach(({ name, fields }, i) => {
      const shared = names.filter((key) => ours[i][key] !== undefined && key in theirs[i]);
      const first = (key) => (typeof ours[i][key] === "number" ? Number : String)(theirs[i][key][0]);
      const seen = { name, ...Object.fromEntries(shared.map((key) => [key, first(key)])) };
      expect(seen).toMatchObject(fields);
      expect({ name, ...ours[i] }).toMatchObject(seen);
    });
  });
});

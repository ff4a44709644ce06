import { writeFileSync } from "node:fs";
import { FrameControl, FrameType, WifiFrame } from "../../examples/wifi/wifi";
import { pcap } from "../net/capture-files";
import { describeWithTshark } from "../net/tshark";
import { describeEngines, errorOf, fromHex, toHex } from "../support/engines";
import { useFolder } from "../support/folders";
import { run, runScript } from "../support/programs";

const ADDRESSES = "020000000001 020000000002 020000000003";
const QOS_DATA = `8841 2c00 ${ADDRESSES} 3412 0500 cafe`;
const ACK = "d400 0000 020000000001";
const RELAYED = `080f 3a01 ${ADDRESSES} f1ff 020000000004 00`;
const PROBE = `4090 0000 ${ADDRESSES} 1000 04030201 0000`;

const read = (hex) => WifiFrame.fromBytes(fromHex(hex)).value;

describeEngines("802.11", () => {
  test.each([
    [
      QOS_DATA,
      {
        control: { type: FrameType.Data, subtype: 8, toDs: true, protected: true },
        duration: 44,
        sequenceControl: { fragment: 4, sequence: 0x123 },
        qosControl: 5,
      },
    ],
    [
      ACK,
      {
        control: { type: FrameType.Control, subtype: 13 },
        address1: "02:00:00:00:00:01",
        address2: undefined,
      },
    ],
    [RELAYED, { control: { retry: true, moreFragments: true }, address4: "02:00:00:00:00:04" }],
    [PROBE, { control: { type: FrameType.Management, order: true }, htControl: 0x01020304 }],
  ])("%s reads and writes back", (hex, fields) => {
    expect(read(hex)).toMatchObject(fields);
    expect(read(hex).toBytes()).toEqual(fromHex(hex));
  });

  test("a beacon's frame control is built", () => {
    expect(toHex(FrameControl.create({ type: FrameType.Management, subtype: 8 }).toBytes())).toBe("80 00");
  });

  test("another version is refused", () => {
    expect(errorOf(() => read("8100 0000")).path).toBe("control.version");
  });
});

describeWithTshark("802.11 and tshark", () => {
  const path = useFolder();

  test("they agree on the bit fields", async () => {
    const frames = [QOS_DATA, ACK, RELAYED, PROBE];
    const file = path("frames.pcap");
    writeFileSync(file, pcap(frames, { link: 105 }));
    const names = ["fc.type", "fc.subtype", "duration", "seq", "frag", "ra"];
    const { stdout } = await run("tshark", "-nr", file, "-Tfields", ...names.map((name) => `-ewlan.${name}`));
    const ours = frames
      .map(read)
      .map(({ control, duration, sequenceControl, address1 }) =>
        [
          control.type,
          control.subtype,
          duration,
          sequenceControl?.sequence,
          sequenceControl?.fragment,
          address1,
        ].join("\t"),
      );
    expect(stdout.trim().split("\n")).toEqual(ours);
  });
});

test("npm run wifi shows the fields, and fails on a cut frame or bad hex", async () => {
  expect(await runScript("wifi", QOS_DATA)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/sequence .*291/),
  });
  expect((await runScript("wifi", "8841")).status).toBe(1);
  expect((await runScript("wifi", "88x1")).stderr).toContain("is not hex");
});

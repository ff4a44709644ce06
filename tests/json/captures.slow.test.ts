import { readFileSync } from "node:fs";
import { toBytes } from "bitwright";
import { CapturePart, linkFrame } from "bitwright/net";
import { readParts, SAMPLE, SHARED_CAPTURES } from "../net/captures";
import { toHex } from "../support/engines";
import { describeShared, sharedPath } from "../support/shared";
import { throughText } from "./support";

function expectWholeThroughJson(path) {
  const bytes = readFileSync(path);
  const written = [];
  const edit = (part, packet, options) => {
    const back = throughText(CapturePart, part);
    expect(back).toStrictEqual(part);
    written.push(toBytes(CapturePart, back, options));
    if (!packet) return;
    const { frame, linkType } = packet;
    const frameOptions = { ctx: { linkType } };
    expect(toHex(toBytes(linkFrame, throughText(linkFrame, frame), frameOptions))).toBe(
      toHex(toBytes(linkFrame, frame, frameOptions)),
    );
  };
  const { error } = readParts(bytes, { edit });
  if (error) throw error;
  expect(Buffer.concat(written).equals(bytes)).toBe(true);
}

test("the sample capture goes through JSON and back", () => expectWholeThroughJson(SAMPLE));

describeShared("public captures go through JSON and back", () => {
  test.each(SHARED_CAPTURES)("%s", (name) => expectWholeThroughJson(sharedPath("captures", name)));
});

import { array, bytes, count, field, readAll, u8, u32, uint } from "bitwright";
import { explain, toHtml } from "bitwright/inspect";
import { BadType } from "../../src/command/problem";
import { explainFirst } from "../../src/command/values/explain";
import { describeEngines, fromHex } from "../support/engines";
import { runJob } from "./run-job";
import { Message, Pointing, Sized } from "./types";

const MORE = "00".repeat(100);
const Blob = field(bytes, count(u32));

describeEngines("explain", () => {
  test.each([
    ["one value", Message, "0001 01 02 6869"],
    ["one byte more", Message, "0001 01 02 6869 00"],
    ["much more", Message, `0001 01 02 6869 ${MORE}`],
    ["empty input", Message, ""],
    ["a cut-off value", Message, "0001 01 05 6869"],
    ["a bad value", Message, `0001 07 ${MORE}`],
    ["a bad value near the end", Message, `0001 07 ${"00".repeat(13)}`],
    ["a length far past the end", Blob, `ffffffff ${MORE}`],
    ["part of a byte", uint(7), "ff"],
    ["part of a byte, and more", uint(3), MORE],
    ["no bits", field(bytes, count(0)), MORE],
    ["a pointer", Pointing, `19 ${MORE}`],
    ["a type that reads to the end", field(array(u8), readAll), MORE],
  ])("of %s is the library's", async (_, type, hex) => {
    const expected = explain(type, fromHex(hex));
    for (const chunkSize of [1, 7, Infinity]) {
      const listing = await runJob(explainFirst, type, fromHex(hex), { chunkSize });
      const page = await runJob(explainFirst, type, fromHex(hex), { chunkSize, flags: ["--html"] });
      const problem = expected.error && `value 1: ${expected.error.message}`;
      expect([listing.text, listing.problem]).toEqual([`${expected}\n`, problem]);
      expect([page.text, page.problem]).toEqual([toHtml(expected, { title: "The title" }), problem]);
    }
  });
});

test("the listing is printed before the rest is read", async () => {
  const events: string[] = [];
  function* chunks() {
    yield fromHex("0001 01 02 6869");
    events.push("read on");
    for (let i = 0; i < 80_000; i++) yield block;
  }
  const block = new Uint8Array(2 ** 16);
  await runJob(explainFirst, Message, chunks(), { onPrint: (text) => events.push(text) });
  expect(events).toEqual([expect.stringContaining('"hi"'), "read on", "5242880000 bytes unread\n"]);
});

test("a value beyond the limit names the flag", async () => {
  const flags = ["--limit", "frameBytes=50"];
  const { text, problem } = await runJob(explainFirst, Blob, fromHex(`00000060 ${MORE}`), {
    flags,
    chunkSize: 8,
  });
  expect([text, problem]).toEqual(["", expect.stringContaining("--limit frameBytes=N")]);
});

test("a page of a large input says that it has only the start", async () => {
  const flags = ["--html"];
  const { text, warnings } = await runJob(explainFirst, u8, new Uint8Array(3e6), { flags, chunkSize: 1e5 });
  expect(warnings).toEqual(["the page has only the first 2100000 of 3000000 bytes"]);
  expect(text).toContain("The title: the first 2100000 of 3000000 bytes");
});

test("a missing context is no fault of the bytes", async () => {
  const { text, error } = await runJob(explainFirst, Sized, fromHex(MORE));
  expect([text, error]).toEqual(["", expect.any(BadType)]);
  expect((await runJob(explainFirst, Sized, fromHex(MORE), { flags: ["--ctx", '{"size":2}'] })).text).toMatch(
    /98 bytes unread\n$/,
  );
});

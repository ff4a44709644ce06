import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { Chunk, ImageHeader, Png } from "../../examples/png/png";
import { describeEngines, errorOf, toHex } from "../support/engines";
import { useFolder } from "../support/folders";
import { isInstalled, run, runScript } from "../support/programs";
import { describeIf } from "../support/shared";

const redPixel = () =>
  Png.create({
    chunks: [
      Chunk.create({ data: ImageHeader.create({ width: 1, height: 1, bitDepth: 8, colorType: 2 }) }),
      Chunk.create({ type: "IDAT", data: deflateSync(Uint8Array.of(0, 255, 0, 0)) }),
      Chunk.create({ type: "IEND", data: new Uint8Array() }),
    ],
  });

describeEngines("PNG", () => {
  test("a new file has the signature, lengths and CRCs", () => {
    const hex = toHex(redPixel().toBytes());
    expect(hex).toMatch(/^89 50 4e 47 0d 0a 1a 0a 00 00 00 0d 49 48 44 52 (.. ){13}90 77 53 de /);
    expect(hex).toMatch(/00 00 00 00 49 45 4e 44 ae 42 60 82$/);
  });

  test("added text reads back, and the file writes back", () => {
    const file = redPixel().addText("Title", "Café").toBytes();
    const png = Png.fromBytes(file, { exact: true }).value;
    expect(png.chunks.map(({ type }) => type)).toEqual(["IHDR", "IDAT", "tEXt", "IEND"]);
    expect(png.chunks[2]).toMatchObject({ length: 10, data: { keyword: "Title", text: "Café" } });
    expect(png.toBytes()).toEqual(file);
  });

  test.each([
    ["", "x", "keyword"],
    ["two  spaces", "x", "keyword"],
    ["k".repeat(80), "x", "keyword"],
    ["Title", "a\0b", "text"],
    ["Title", "€", "text"],
  ])("the keyword %j with the text %j is refused", (keyword, text, culprit) => {
    expect(errorOf(() => redPixel().addText(keyword, text).toBytes()).path).toBe(`chunks[2].data.${culprit}`);
  });

  test("a changed bit fails the CRC, and a cut file is incomplete", () => {
    const file = redPixel().toBytes();
    expect(errorOf(() => Png.fromBytes(file.with(19, 2)))).toMatchObject({
      kind: "parse",
      path: "chunks[0].crc",
    });
    expect(errorOf(() => Png.fromBytes(file.subarray(0, -12))).kind).toBe("incomplete");
  });
});

describe("npm run png", () => {
  const path = useFolder();
  let input, output;
  beforeEach(() => {
    [input, output] = [path("in.png"), path("out.png")];
    writeFileSync(input, redPixel().toBytes());
  });

  test("bad text is an error, and leaves no file", async () => {
    const { status, stderr } = await runScript("png", input, " Title", "x", output);
    expect([status, existsSync(output)]).toEqual([1, false]);
    expect(stderr).toContain("a keyword is 1 to 79");
  });

  describeIf(isInstalled("pngcheck"), "pngcheck", "with pngcheck", () => {
    test("it accepts the file with the added text", async () => {
      expect((await runScript("png", input, "Author", "Nobody at all", output)).stdout).toContain('"Author"');
      expect(await run("pngcheck", "-t", output)).toMatchObject({
        status: 0,
        stdout: expect.stringMatching(/Author:\s+Nobody at all\s+OK/),
      });
      expect(readFileSync(output).length).toBe(readFileSync(input).length + 12 + 20);
    });
  });
});

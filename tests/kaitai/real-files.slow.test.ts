// Files that the formats' own tools make, read by the gallery's descriptions.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { crc32 } from "bitwright/checksums";
import { explain, toHtml } from "bitwright/inspect";
import { fromJson, toJson } from "bitwright/json";
import { describeEngines } from "../support/engines";
import { useFolder } from "../support/folders";
import { isInstalled } from "../support/programs";
import { describeIf } from "../support/shared";
import { GALLERY } from "./shared";
import { load, writtenBack } from "./support";

const PICTURE = "ffmpeg -v error -f lavfi -i testsrc=size=32x24:rate=5";
const SONG = `0, 0, Header, 0, 1, 96
1, 0, Start_track
1, 0, Title_t, "Scale"
1, 0, Note_on_c, 0, 60, 80
1, 200, Note_off_c, 0, 60, 0
1, 200, End_track
0, 0, End_of_file
`;

/** The description of each file, and the command that makes it. */
const FILES = {
  "a.png": ["image/png", `${PICTURE} -frames:v 1 a.png`],
  "a.gif": ["image/gif", `${PICTURE} -frames:v 3 a.gif`],
  "a.bmp": ["image/bmp", `${PICTURE} -frames:v 1 a.bmp`],
  "a.mov": ["media/quicktime_mov", `${PICTURE} -frames:v 3 -c:v mjpeg a.mov`],
  "a.gz": ["archive/gzip", "gzip -c song.csv > a.gz"],
  // Without -X, zip writes a short form of the time stamps that the description does not allow for.
  "a.zip": ["archive/zip", "zip -qX a.zip song.csv packet.txt"],
  "a.elf": ["executable/elf", "cp /bin/true a.elf"],
  "a.mid": ["media/standard_midi_file", "csvmidi -x song.csv a.mid"],
  "a.db": ["database/sqlite3", `sqlite3 a.db "create table t(n, s); insert into t values (1, 'one')"`],
  "a.pcap": ["network/pcap", "text2pcap -q -F pcap -u 1000,2000 packet.txt a.pcap"],
};

const text = (value) => new TextEncoder().encode(value);

/** An edit that changes a size, the command that judges it, and what that has to print. */
const EDITS: Record<string, [(value, exported) => unknown, string, RegExp]> = {
  "a.png": [
    (png, { Chunk, TextChunk }) => {
      const body = TextChunk.create({ keyword: "Comment", text: "edited" });
      const crc = crc32(text("tEXtComment\0edited"));
      png.chunks.splice(-1, 0, Object.assign(new Chunk(), { typeRaw: text("tEXt"), body, crc }));
    },
    "pngcheck -t edited",
    /Comment:\s+edited[^]*OK/,
  ],
  "a.gz": [
    (gzip) => (gzip.name = text("a-longer-name.csv")),
    "gzip -t < edited && gzip -lN edited",
    /a-longer-name.csv/,
  ],
  "a.zip": [
    (zip) => (zip.sections.at(-1).body.comment = "a comment"),
    "unzip -t edited",
    /a comment[^]*No errors/,
  ],
  "a.mid": [
    ({ tracks: [{ events }] }) => events.event.splice(1, 0, events.event[1]),
    "midicsv edited",
    /Note_on_c.*\n.*Note_on_c[^]*End_of_file/,
  ],
  "a.pcap": [
    (pcap) => pcap.packets.push(pcap.packets[0]),
    "tcpdump -nr - < edited",
    /(.*UDP, length 2\n){2}/,
  ],
};

const TOOLS = ["ffmpeg", "gzip", "zip", "unzip", "csvmidi", "sqlite3", "text2pcap", "tcpdump", "pngcheck"];

describeIf(
  existsSync(GALLERY) && TOOLS.every(isInstalled),
  `../shared or one of ${TOOLS.join(", ")}`,
  "real files",
  () => {
    const path = useFolder({ isShared: true });
    const shell = (line) =>
      execFileSync("sh", ["-c", line], { cwd: path(), encoding: "utf8", stdio: "pipe" });
    const formats = {};

    beforeAll(async () => {
      writeFileSync(path("song.csv"), SONG);
      writeFileSync(path("packet.txt"), "0000 68 69\n");
      for (const [name, [description, command]] of Object.entries(FILES)) {
        shell(command);
        const exported = await load(join(GALLERY, `${description}.ksy`), GALLERY);
        formats[name] = {
          exported,
          type: exported.default,
          input: Uint8Array.from(readFileSync(path(name))),
        };
      }
    });

    const expectSame = (output, input) => expect(Buffer.compare(output, input)).toBe(0);

    describeEngines("each", () => {
      test.each(Object.keys(FILES))("%s reads, writes back, and goes through JSON", (name) => {
        const { type, input } = formats[name];
        const { value } = type.fromBytes(input);
        const again = fromJson(type, JSON.parse(JSON.stringify(toJson(type, value))));
        for (const each of [value.update(), again]) {
          expectSame(writtenBack(type, each, input), input);
          // The others have gaps, which only a write over a copy keeps.
          if (!["a.elf", "a.db"].includes(name)) expectSame(each.toBytes(), input);
        }
      });

      test.each(Object.keys(EDITS))("%s is accepted by its own tool after an edit", (name) => {
        const [{ type, input, exported }, [edit, command, expected]] = [formats[name], EDITS[name]];
        const { value } = type.fromBytes(input);
        edit(value, exported);
        const output = value.update().toBytes();
        expect(output.length).toBeGreaterThan(input.length);
        writeFileSync(path("edited"), output);
        expect(shell(command)).toMatch(expected);
      });
    });

    test.each(Object.keys(FILES))("%s has a page", (name) => {
      const { type, input } = formats[name];
      const explanation = explain(type, input);
      expect(explanation.error).toBeUndefined();
      expect(toHtml(explanation)).toContain(type.name);
    });
  },
);

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { allBut, array, at, bytes, count, endian, field, Struct, u16, u32 } from "bitwright";
import { LocalFile, Zip } from "../../../examples/formats/zip";
import { describeEngines, errorOf } from "../../support/engines";
import { useFolder, writeFiles } from "../../support/folders";
import { isInstalled } from "../../support/programs";
import { describeIf } from "../../support/shared";
import { joined, text } from "./support";

const prose = (seed) => Array.from({ length: 3000 }, (_, i) => `word${(i * i + seed) % 211}`).join(" ");
const FILES = { "a.txt": prose(1), "b.txt": prose(2), "tiny.txt": "x", "c.txt": prose(3) };

/** Of a directory's entry, only what leads to its file. */
class Entry {
  @bytes @count(28) start;
  @array(u16) @count(3) lengths;
  @bytes @count(8) attributes;
  @u32 offset;
  @bytes @count(({ lengths: [name, extra, comment] }) => name + extra + comment) rest;
  @field(LocalFile) @at("offset") file;
}

describeIf(isInstalled("zip") && isInstalled("unzip"), "zip and unzip", "ZIP archives", () => {
  const path = useFolder({ isShared: true });
  let archive;
  const run = (program, ...args) =>
    execFileSync(program, args, {
      cwd: path(),
      encoding: "utf8",
      env: { ...process.env, LC_ALL: "C.UTF-8" },
    });
  function tested(zip) {
    writeFileSync(path("new.zip"), zip.toBytes());
    return run("unzip", "-t", "new.zip");
  }

  beforeAll(() => {
    writeFiles(path(), FILES);
    // At this level its streams differ from those that the example would make.
    run("zip", "-1", "old.zip", ...Object.keys(FILES));
    archive = readFileSync(path("old.zip"));
  });

  describeEngines("from Info-ZIP", () => {
    test("is listed, and stays the same through update()", () => {
      const { value } = Zip.fromBytes(archive, { exact: true });
      expect(value.directory.map(({ name, size }) => [name, size])).toEqual(
        Object.entries(FILES).map(([name, { length }]) => [name, length]),
      );
      expect(value.files.map(({ method }) => method)).toEqual([8, 8, 0, 8]);
      expect(joined([value]).equals(archive)).toBe(true);
      expect(joined([value.update()]).equals(archive)).toBe(true);
    });

    test("stays the same too where the directory points at whole files, in bytes that are also read in line", () => {
      @endian("little")
      class Indexed extends Struct {
        @bytes @allBut(22) body;
        @bytes @count(10) start;
        @u16 entries;
        @u32 directorySize;
        @u32 directoryOffset;
        @bytes @count(u16) comment;
        @array(Entry) @count("entries") @at("directoryOffset") directory;
      }
      const { value } = Indexed.fromBytes(archive, { exact: true });
      expect(value.directory.map(({ file }) => text(file.data))).toEqual(Object.values(FILES));
      expect(joined([value.update()]).equals(archive)).toBe(true);
    });

    test("an entry that points at another file is refused", () => {
      const { directoryOffset, directory } = Zip.fromBytes(archive).value;
      const lying = Buffer.from(archive);
      lying.writeUInt32LE(directory[1].offset, directoryOffset + 42);
      expect(errorOf(() => Zip.fromBytes(lying))).toMatchObject({
        kind: "assertion",
        path: "directory[0].fileName",
      });
    });

    test("passes unzip -t with one deflated entry replaced", () => {
      const { value } = Zip.fromBytes(archive);
      value.files[1].data = Buffer.from(prose(4).repeat(3));
      expect(tested(value.update())).toMatch(/No errors detected/);
      expect(run("unzip", "-p", "new.zip", "b.txt", "c.txt")).toBe(prose(4).repeat(3) + prose(3));
    });

    test("passes unzip -t with an entry taken out, another renamed, and the rest in a new order", () => {
      const { value } = Zip.fromBytes(archive);
      value.files.shift();
      value.directory.shift();
      value.files[0].name = value.directory[0].name = "a much longer name.txt";
      value.files.reverse();
      expect(tested(value.update()).match(/OK/g)).toHaveLength(3);
      expect(Zip.fromBytes(value.toBytes(), { exact: true }).value.files).toHaveLength(3);
    });

    test("one is made from nothing", () => {
      const files = Object.entries(FILES).map(([name, data]) => ({ name, data: Buffer.from(data) }));
      const made = Zip.create({ files, directory: files.map(({ name }) => ({ name })).reverse() });
      expect(tested(made).match(/OK/g)).toHaveLength(4);
    });

    test("a new entry has a real date, and its name in UTF-8", () => {
      const name = "é 日本.txt";
      tested(Zip.create({ files: [{ name, data: Buffer.from("x") }], directory: [{ name }] }));
      expect(run("unzip", "-Z", "-T", "new.zip")).toContain(`19800101.000000 ${name}`);
    });

    test.each([
      ["é", 0, "82"],
      ["日", 0x800, "e697a5"],
    ])("an entry without flag 11 that is renamed %s gets that flag only if it must", (name, flag, spelt) => {
      const { value } = Zip.fromBytes(archive);
      value.files[0].name = value.directory[0].name = name;
      const edited = joined([value.update()]);
      expect(edited.readUInt16LE(6) & 0x800).toBe(flag);
      expect(edited.subarray(30, 30 + value.files[0].nameLength).toString("hex")).toBe(spelt);
      const { files, directory } = Zip.fromBytes(edited).value;
      expect([files[0].name, directory[0].name]).toEqual([name, name]);
    });

    test("an entry that inflates past its stated size is refused", () => {
      const lying = Buffer.from(archive);
      lying.writeUInt32LE(10, 22);
      expect(errorOf(() => Zip.fromBytes(lying))).toMatchObject({ kind: "parse", path: "files[0].data" });
    });
  });
});

import { readFileSync, statSync, writeFileSync } from "node:fs";
import { runProgram, userPath } from "../common/program";
import { Elf } from "./elf";

const USAGE = `usage: npm run elf -- FILE                       list the sections
       npm run elf -- FILE SECTION TEXT OUTPUT   add text to a section that is not loaded`;

/** The flag of a section that is loaded, and that code therefore expects at its place. */
const ALLOCATED = 2n;

await runProgram((args) => {
  if (args.length !== 1 && args.length !== 4) throw new Error(USAGE);
  const [file, name, text, output] = args;
  const original = readFileSync(userPath(file));
  const elf = Elf.fromBytes(original).value;
  if (args.length === 4) {
    const section = elf.sections.find((each) => elf.nameOf(each) === name);
    if (!section?.data || section.flags & ALLOCATED)
      throw new Error(`${file} has no section ${name} that may grow`);
    section.data = Buffer.concat([section.data, Buffer.from(`${text}\0`)]);
    writeFileSync(userPath(output), elf.over(original), { mode: statSync(userPath(file)).mode });
  }
  for (const section of elf.sections)
    console.log(
      `${String(section.offset).padStart(10)} ${String(section.size).padStart(10)} ${JSON.stringify(elf.nameOf(section))}`,
    );
});

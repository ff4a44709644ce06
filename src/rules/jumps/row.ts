import type { Amount } from "../../codec/amount";
import { atLeast, type Codec, defineCodec } from "../../codec/codec";
import type { WriteEmitter } from "../../codec/emitter";
import { type Pointer, Turn } from "../../state/target";

/** The generated form of the loop in `ScatteredOutput` that places targets, for those that only have to be appended. */
function emitRow(pointer: Pointer, offset: Amount, code: WriteEmitter, output: string): void {
  const [targets, detours] = [code.local(`${output}.targets`), code.local(`${output}.detours`)];
  const next = `${output}.next[${Turn.wire}]`;
  const index = code.local(next);
  code.loop(`while (${index} < ${targets}.length && ${output}.detours === ${detours})`, () => {
    const target = code.local(`${targets}[${index}]`);
    code.breakIf(`${target}.pointer !== ${code.constant(pointer)} || ${target}.start % 8 !== 0`);
    code.line(`${index}++; ${output}.current = ${target};`);
    code.asTarget(target, () => {
      code.atByte();
      const found = code.local(`p - ${output}.base / 8`);
      const goBack = code.mark();
      code.line(`p = ${target}.start / 8;`);
      offset.emitWrite(code, found);
      goBack();
      code.write(pointer.codec, code.local(`${target}.value`));
      code.atByte();
    });
  });
  code.line(`${next} = ${index};`);
}

export const rowCodec = (pointer: () => Pointer, offset: Amount): Codec =>
  defineCodec({
    kind: "unknown",
    ...atLeast(0),
    read() {},
    write() {},
    emitWrite: (code, output) => emitRow(pointer(), offset, code, output),
  });

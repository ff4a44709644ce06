import { holdsPrimitives } from "../../codec/define";
import type { ReadEmitter } from "../../emit/read-emitter";
import type { Layout } from "../layout";
import { LazyScope } from "./lazy-scope";

export function emitStructRead(layout: Layout, code: ReadEmitter, into: string | undefined): string {
  const { fields, prototype, Construct, magic } = layout;
  const names = fields.map((field) => field.name);
  const fresh = `new ${code.constant(Construct ?? code.setting.blankOf!(prototype, names))}()`;
  const self = code.local(into && `${code.isInstance(into, prototype)} ? ${into} : undefined`);
  const scope = new LazyScope(code, self);
  scope.defer(`${self} ${into ? "??=" : "="} ${fresh};`);
  const verify = layout.finishing?.verify;
  const starts: string[] = [];
  const sums: string[] = [];

  return code.withScope(scope, () => {
    if (magic) code.read(magic);
    const reused = into && code.local(self);
    for (const { name, codec, checksum, isDeferred } of fields) {
      const key = code.constant(name);
      if (verify) starts.push(code.local(code.position()));
      if (checksum?.verify) code.line(`${code.cursor()}.checksumStart = -1;`);
      const canReuse = reused && !isDeferred && !holdsPrimitives(codec);
      const value = scope.step(() =>
        code.read(codec, canReuse ? code.local(`${reused}?.[${key}]`) : undefined),
      );
      sums.push(checksum?.verify ? code.local(`${code.cursor()}.checksumStart`) : "-1");
      if (!isDeferred) scope.values.set(name, value);
      scope.defer(`${self}[${key}] = ${value};`);
    }
    scope.step(() => scope.self());
    if (verify) {
      const places = `{ starts: [${starts}, ${code.position()}], sums: [${sums}] }`;
      code.line(`${code.callback(verify, code.cursor(), places, code.end())};`);
    }
    return self;
  });
}

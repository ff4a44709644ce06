// Where generated code that mends a struct keeps its fields: in the object, or for `build` in variables.

import type { MendedScope } from "../../codec/finishing";
import type { WriteEmitter } from "../../emit/write-emitter";
import type { Layout } from "../layout";
import { emitIsStruct } from "./emit-write";

export abstract class MendScope implements MendedScope {
  readonly claimed = new Map<object, string>();
  private readonly watched = new Set<string>();
  private isWholeWatched = false;

  constructor(
    protected readonly code: WriteEmitter,
    protected readonly value: string,
  ) {}

  abstract current(name: string): string;
  abstract assign(name: string, value: string, ifChanged?: () => void): void;

  self(): string {
    this.isWholeWatched = true;
    this.code.cursor();
    return this.value;
  }

  field(name: string, isLookedInto = false): string {
    if (isLookedInto) this.code.needsInstances();
    this.watched.add(name);
    return this.current(name);
  }

  isWatched(name: string): boolean {
    return this.isWholeWatched || this.watched.has(name);
  }
}

export class ObjectScope extends MendScope {
  readonly unwatched: string;

  constructor(code: WriteEmitter, value: string) {
    super(code, value);
    this.unwatched = value;
    code.cursor();
    emitIsStruct(code, value);
  }

  current(name: string): string {
    return `${this.value}[${this.code.constant(name)}]`;
  }

  /** Emits `Mender.assign`, for an object that is surely the caller's. */
  assign(name: string, value: string, ifChanged?: () => void): void {
    const { code } = this;
    code.line(`if (${this.current(name)} !== ${value}) {`);
    code.assume(`c.host === undefined || c.host === ${this.value}`);
    code.line(`${this.current(name)} = ${value}; c.mender.hasChanged = true;`);
    ifChanged?.();
    code.line("}");
  }
}

/** Takes the fields of an instance or a plain object, and changes neither. Whatever needs more asks for the cursor. */
export class VariableScope extends MendScope {
  private readonly variables = new Map<string, string>();

  constructor(code: WriteEmitter, value: string, { type, prototype, fields, initialised }: Layout) {
    super(code, value);
    if (!initialised || fields.some(({ name, condition }) => condition && initialised.has(name)))
      code.needsInstances();
    const isPlain = code.local(code.isPlain(value));
    code.assume(`${isPlain} || ${code.isInstance(value, prototype)}`);
    const fresh = code.local();
    for (const { name } of fields) {
      const key = code.constant(name);
      const variable = code.local(`${value}[${key}]`);
      this.variables.set(name, variable);
      const initialiser = `(${fresh} ??= new ${code.constant(type)}())[${key}]`;
      if (initialised?.has(name))
        code.line(
          `if (${variable} === undefined && ${isPlain} && !(${key} in ${value})) ${variable} = ${initialiser};`,
        );
    }
  }

  current(name: string): string {
    return this.variables.get(name)!;
  }

  assign(name: string, value: string, ifChanged?: () => void): void {
    this.code.line(`if (${this.current(name)} !== ${value}) { ${this.current(name)} = ${value};`);
    ifChanged?.();
    this.code.line("}");
  }
}

// `Struct`'s methods are shared by every class, so they have to look the plan up. At first use, a class gets methods of
// its own that do not. A subclass inherits those, which is why each checks whose it is.
// They are generated, as closures of one function share what the optimiser has seen in any of them: on a 20-byte header,
// reading then takes 1.5 times as long as hand-written code, and not 1.1.

import { TrustedSlice } from "../bits/bit-slice";
import { NOTHING } from "../values";
import { SHARED_SOURCE } from "./bare";
import { compile } from "./compile";
import { UNSURE } from "./generate";
import { type Plan, planToRead } from "./plan";
import { readOrThrow } from "./read";
import { toBytesAfterBare } from "./write";

/** Methods that only pass a call on, so that one of them can safely stand in for another. */
const forwarders = new WeakSet<object>();

function ownFromBytes(plan: Plan, inherited: object): object | undefined {
  const { type, fixedBits, readAt } = plan;
  const read = plan.make("read");
  const position = fixedBits < 0 ? "SHARED_SOURCE.position" : `start + ${fixedBits}`;
  return compile(
    { type, inherited, plan, read, readAt, readOrThrow, TrustedSlice, SHARED_SOURCE, NOTHING, UNSURE },
    `return function fromBytes(input, options) {
  if (this !== type) return inherited.call(this, input, options);
  let start = 0, value = UNSURE;
  if (options === undefined) value = read(input, undefined);
  else if (options !== null && options.limits === undefined && !options.copy && !options.exact) {
    const { bitOffset = 0, ctx = NOTHING } = options;
    if (typeof bitOffset === "number" && bitOffset >>> 0 === bitOffset && typeof ctx === "object" && ctx !== null)
      value = readAt[(start = bitOffset) & 7](input, start, ctx);
  }
  if (typeof value === "symbol") return readOrThrow(value, plan, input, options, undefined);
  const position = ${position};
  return { value, rest: new TrustedSlice(input, position, input.length * 8), bitsRead: position - start };
};`,
  );
}

function ownToBytes(plan: Plan, inherited: object): object | undefined {
  return compile(
    { type: plan.type, inherited, plan, write: plan.make("toBytes"), toBytesAfterBare, UNSURE },
    `return function toBytes(options) {
  if (this.constructor !== type) return inherited.call(this, options);
  const output = options === undefined ? write(this) : UNSURE;
  return typeof output === "symbol" ? toBytesAfterBare(output, plan, this, options) : output;
};`,
  );
}

/** Puts the method of `type` on `holder`, unless the user has overridden the `inherited` one. */
export function install(
  holder: object,
  name: "fromBytes" | "toBytes",
  type: unknown,
  inherited: object,
): void {
  if (Object.hasOwn(holder, name) || !Object.isExtensible(holder)) return;
  const current = (holder as Record<string, object>)[name];
  const plan = planToRead(type);
  if (!plan.mayGenerate || (current !== inherited && !forwarders.has(current))) return;
  const method = (name === "toBytes" ? ownToBytes : ownFromBytes)(plan, inherited) ?? inherited;
  forwarders.add(method);
  Object.defineProperty(holder, name, { value: method, writable: true, configurable: true });
}

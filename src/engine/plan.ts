import type { Codec } from "../codec/codec";
import { nameOf } from "../codec/type";
import { resolveRoot } from "../schema/resolve";
import {
  bareRead,
  type BareRead,
  type BareReadAt,
  bareReadAt,
  bareToBytes,
  type BareToBytes,
  bareWriteInto,
  type BareWriteInto,
  working,
} from "./bare";
import { reviewSettings, settings } from "./compile";
import { UNSURE } from "./generate";

const MAKERS = {
  read: (plan: Plan) => bareRead(plan, false),
  readInto: (plan: Plan) => bareRead(plan, true),
  toBytes: bareToBytes,
  writeInto: (plan: Plan) => bareWriteInto(plan, true),
  writeAt: (plan: Plan) => bareWriteInto(plan, false),
};

export type BareName = keyof typeof MAKERS;

type Bare = (...args: unknown[]) => unknown;

/** What the engine keeps for a type that is read or written on its own. */
export class Plan {
  /** The size of every value, or -1 if it varies. */
  readonly fixedBits: number;
  // Each of these puts the real one in its own place, at its first use with code generation on.
  read: BareRead = this.maker("read");
  readInto: BareRead = this.maker("readInto");
  /** By the bit within the first byte. */
  readonly readAt: BareReadAt[] = Array.from(
    { length: 8 },
    (_, phase) => (input, start, ctx) =>
      this.mayGenerate ? this.makeReadAt(phase)(input, start, ctx) : UNSURE,
  );
  toBytes: BareToBytes = this.maker("toBytes");
  writeInto: BareWriteInto = this.maker("writeInto");
  writeAt: BareWriteInto = this.maker("writeAt");
  /**
   * Set while the walker finds out why generated code failed. A callback may call the library in turn, and if each level
   * tried generated code first, a failure deep down would take exponential time.
   */
  isWalking = false;
  /** Its own copy of the function of that name. */
  readOrThrow: unknown = undefined;
  /** For the plan of a sketch, which always walks: does the whole of a read. */
  readInstead: ((input: never, options: never) => unknown) | undefined = undefined;

  constructor(
    readonly type: unknown,
    readonly name: string,
    readonly codec: Codec,
  ) {
    this.fixedBits = codec?.fixed ? codec.minBits : -1;
  }

  get mayGenerate(): boolean {
    return settings.jit === true && this.isWalking === false;
  }

  private maker(name: BareName): Bare {
    return (...args) => (this.mayGenerate ? this.make(name)(...args) : UNSURE);
  }

  /** That bare function, which is made unless it is there. */
  make(name: BareName): Bare {
    if (!working.has(this[name])) this[name] = MAKERS[name](this) as Bare;
    return this[name] as Bare;
  }

  makeReadAt(phase: number): BareReadAt {
    const { readAt } = this;
    return working.has(readAt[phase]) ? readAt[phase] : (readAt[phase] = bareReadAt(this, phase));
  }

  walking<T>(run: () => T): T {
    const { isWalking } = this;
    this.isWalking = true;
    try {
      return run();
    } finally {
      this.isWalking = isWalking;
    }
  }
}

const plans = new WeakMap<object, Plan>();

/** Stands in until there is a plan. Its type is one that no caller can pass. */
let latest = new Plan(plans, "", undefined!);

/** Set by the first `oneOf`, so that other programs are spared its code. */
export const sketching: { planOf?(type: unknown): Plan | undefined } = {};

function makePlan(type: unknown): Plan {
  reviewSettings();
  // A lazy type has its name only once it is resolved.
  const codec = resolveRoot(type, {});
  plans.set(type as object, (latest = new Plan(type, nameOf(type), codec)));
  return latest;
}

const sketchOrMakePlan = (type: unknown): Plan => sketching.planOf?.(type) ?? makePlan(type);

function findPlan(type: unknown, make: typeof makePlan): Plan {
  const plan = plans.get(type as object);
  return plan === undefined ? make(type) : (latest = plan);
}

/** A look-up costs a third of reading a header, and a loop asks for the same type again and again. */
export const planOf = (type: unknown): Plan => (latest.type === type ? latest : findPlan(type, makePlan));

/** The same for a plain read, which a sketch may do. */
export const planToRead = (type: unknown): Plan =>
  latest.type === type ? latest : findPlan(type, sketchOrMakePlan);

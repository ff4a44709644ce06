import type { TypeLike } from "bitwright";
import type { Protocol } from "bitwright/net";
import { BadType, Problem } from "../problem";
import type { Arguments } from "../values/arguments";
import { limitsInForce } from "../values/heap";
import type { Job } from "../values/job";

/** What `decode`, `encode` and `explain` work with when the bytes are a capture. */
export interface MessageJob extends Omit<Job, "type"> {
  readonly protocol: Protocol;
  /** Tells of bad input that the command goes on after. */
  complain(message: string): void;
}

export const typeOf = ({ type, client, server }: Protocol, fromClient: boolean): TypeLike =>
  (type ?? (fromClient ? client : server))!;

const CARRIERS = ["tcp", "udp", "ipProtocol", "etherType"] as const;

/** What moves a protocol to `port`, from wherever it is. */
export const movedTo = (port: object): object => ({
  ...Object.fromEntries(CARRIERS.map((name) => [name, undefined])),
  ...port,
});

/** As in "tcp 1883". */
export function carrierOf(protocol: Protocol): string {
  const name = CARRIERS.find((each) => protocol[each] !== undefined)!;
  return `${name} ${protocol[name]}`;
}

/** Says whose fault it is when a function of the user's throws. */
const guarded =
  <Given extends unknown[], Result>(name: string, call: (...given: Given) => Result, Fault: typeof Problem) =>
  (...given: Given): Result => {
    try {
      return call(...given);
    } catch (error) {
      throw new Fault(`the protocol's ${name}() threw ${String(error)}`);
    }
  };

/** `own`, with the context and the limits that the flags give. */
export function withOptions(own: Protocol, { options: { ctx }, givenLimits }: Arguments): Protocol {
  return {
    ...own,
    limits: limitsInForce(own.limits, givenLimits),
    ctx: guarded("ctx", () => Object.assign(own.ctx ? own.ctx() : {}, structuredClone(ctx)), BadType),
    note: own.note && guarded("note", own.note.bind(own), Problem),
  };
}

// Compiled by typing.slow.test.ts, and never run.
import { string, u8 } from "bitwright";
import { type Protocol, readMessages, Udp, writeMessages } from "bitwright/net";

type Same<A, B> = 0 extends 1 & A ? false : [A, B] extends [B, A] ? true : false;
declare function typeOf<const A>(value: A): { is<B>(verdict: Same<A, B>): void };

const bytewise = { tcp: 1, type: u8 };
const sided = { udp: 2, client: string(), server: Udp, ctx: () => ({ count: 0 }) };

for await (const { value, error } of readMessages([], bytewise)) if (!error) typeOf(value).is<number>(true);

for await (const { value, error, fromClient, ctx } of readMessages([], sided)) {
  typeOf(ctx).is<{ count: number }>(true);
  if (error) typeOf(value).is<undefined>(true);
  else if (fromClient) typeOf(value).is<string>(true);
  else typeOf(value).is<Udp>(true);
}

for await (const { value, error, fromClient } of readMessages([], [bytewise, sided]))
  if (!error && fromClient) typeOf(value).is<number | string>(true);

readMessages([], {
  ...sided,
  note(value, ctx) {
    typeOf(value).is<string | Udp>(true);
    typeOf(ctx).is<{ count: number }>(true);
  },
});

declare const oneOrMore: Protocol | Protocol[];
readMessages([], oneOrMore);

writeMessages(readMessages([], sided), sided);
writeMessages([{ value: 1, fromClient: true }], bytewise);
// @ts-expect-error The value is not of the protocol's type.
writeMessages([{ value: "one", fromClient: true }], bytewise);

// The command finds the library's advice by its words. A row fails if the library rewords it.
import {
  array,
  at,
  bytes,
  cond,
  count,
  field,
  fromBytes,
  lazy,
  readAll,
  struct,
  toBytes,
  transform,
  u8,
  u16,
} from "bitwright";
import { explain } from "bitwright/inspect";
import { Decoder } from "bitwright/stream";
import { inTermsOfFlags, refusalOf } from "../../src/command/values/refusals";
import { Message, Sized, Summed } from "./types";

const zeros = new Uint8Array(9999);
const Endless = struct({
  next: field(
    lazy(() => Endless),
    cond(() => true),
  ),
});
const Again = field(array(struct({ all: field(bytes, count(9999), at(0)) })), count(999));
const Growing = field(
  transform(field(bytes, readAll), { decode: () => new Uint8Array(2 ** 17), encode: () => zeros }),
  count(1),
);

test.each([
  ["depth", (options) => fromBytes(Endless, zeros, options)],
  ["emptyItems", (options) => fromBytes(field(array(field(bytes, count(0))), count(9)), zeros, options)],
  ["rereads", (options) => fromBytes(Again, zeros, options)],
  ["expansion", (options) => fromBytes(Growing, zeros, options)],
  ["items", (options) => fromBytes(field(array(u8), readAll), zeros, options)],
  ["outputBytes", (options) => toBytes(u16, 0, options)],
  ["frameBytes", (options) => [...new Decoder(field(bytes, count(9)), options).push(zeros)]],
])("the limit %s becomes its flag", (name, action) => {
  const { message } = refusalOf(() => action({ limits: { [name]: 1 } }))!;
  expect(inTermsOfFlags(message)).toContain(`(--limit ${name}=N raises that)`);
});

test.each([
  [
    "a stale count",
    refusalOf(() => toBytes(Message, { id: 1, isUrgent: true, length: 0, text: "a" })),
    "pass --update",
  ],
  ["a missing context", refusalOf(() => fromBytes(Sized, zeros)), "give it with --ctx JSON"],
  ["too many fields", explain(Summed, zeros, { maxFields: 1 }).error, "--max-old-space-size"],
])("the advice for %s is the command's", (_, error, advice) => {
  expect(inTermsOfFlags(error!.message)).toContain(advice);
});

import { readFileSync } from "node:fs";
import { configure, toBytes } from "bitwright";
import { fromJson, toJson } from "bitwright/json";
import { decapsulate, linkFrame, rewrite, writeCapture } from "bitwright/net";
import fc from "fast-check";
import { explainPacket } from "../../src/command/capture/explain-packet";
import { setTtl } from "../../src/command/capture/set-ttl";
import { Problem } from "../../src/command/problem";
import { fromHex, toHex } from "../support/engines";
import { check } from "../support/fuzz";
import { describeShared, sharedPath } from "../support/shared";
import { pcap, variedCapture } from "./capture-files";
import { packetsOf, readParts, roundTrip, SAMPLE, SHARED_CAPTURES } from "./captures";
import { ENCAPSULATED } from "./encapsulated-frames";
import { dns, eth, FRAMES, ip, ip6, udp } from "./frames";

/** Longer files are cut here, to keep each run short. */
const MOST_BYTES = 4096;

const byte = fc.oneof(fc.constantFrom(0, 1, 0x40, 0x80, 0xc0, 0xff), fc.nat(255));
const place = fc.noBias(fc.nat(MOST_BYTES));

const mutation = fc.oneof(
  { weight: 10, arbitrary: fc.record({ at: place, remove: fc.constant(1), insert: fc.tuple(byte) }) },
  {
    weight: 1,
    arbitrary: fc.record({ at: place, remove: fc.nat(8), insert: fc.array(byte, { maxLength: 8 }) }),
  },
  {
    weight: 1,
    arbitrary: fc.record({ at: place, remove: fc.constant(MOST_BYTES), insert: fc.constant([]) }),
  },
);
const mutations = fc.array(mutation, { minLength: 1, maxLength: 8 });

function mutate(original, changes) {
  const bytes = [...original.subarray(0, MOST_BYTES)];
  for (const { at, remove, insert } of changes) bytes.splice(at % (bytes.length + 1), remove, ...insert);
  return Buffer.from(bytes);
}

/** Checks what must hold for any bytes, and returns what was read. */
function expectSound(bytes, chunkSize) {
  configure({ jit: false });
  const walked = readParts(bytes);
  configure({ jit: true });
  const generated = readParts(bytes, { chunkSize });

  for (const { error } of [walked, generated]) if (error && !(error instanceof Problem)) throw error;
  expect(generated.error?.message).toBe(walked.error?.message);
  expect(generated.packets).toStrictEqual(walked.packets);
  for (const { error, written } of [walked, generated])
    expect(written.toString("hex")).toBe(bytes.toString("hex", 0, error ? written.length : undefined));
  expect(generated.lines.join("")).toMatch(/^[ -~]*$/);
  return generated;
}

function fuzzFiles(files) {
  const property = fc.property(
    fc.nat(files.length - 1),
    mutations,
    fc.integer({ min: 50, max: MOST_BYTES }),
    (i, changes, chunkSize) => {
      expectSound(mutate(files[i], changes), chunkSize);
    },
  );
  check(property, 150);
}

test("mutated files give only clear errors, the same in both engines, and write back what was accepted", () => {
  const raw = ip(17, udp("616263"));
  fuzzFiles([readFileSync(SAMPLE), variedCapture(eth("0800", raw), raw)]);
});

describeShared("public captures", () => {
  test("so do these", () =>
    fuzzFiles(SHARED_CAPTURES.map((name) => readFileSync(sharedPath("captures", name)))));
});

test("a mutated frame is never an error, and can be explained and given a new TTL", () => {
  const property = fc.property(
    fc.noBias(fc.constantFrom(...FRAMES)),
    mutations,
    ({ hex, linkType }, changes) => {
      const file = pcap([toHex(mutate(fromHex(hex), changes))], { link: linkType });
      const { error, packets, fields } = expectSound(file, Infinity);
      expect(error).toBeUndefined();
      expect(String(explainPacket(packets[0]))).toMatch(/^byte +bits +raw/m);

      const edited = readParts(file, { edit: (_, packet) => packet && setTtl(packet.frame, 7) });
      expect(edited.error).toBeUndefined();
      expect(edited.written).toHaveLength(file.length);
      expect(roundTrip(edited.written).fields[0]["ip.ttl"]).toBe("ip.ttl" in fields[0] ? 7 : undefined);
    },
  );
  check(property, 500);
});

test("a mutated frame goes through JSON, rewrite() and decapsulate()", () => {
  const named = `0000 8400 0001 0002 0000 0000 0161 056c6f63616c 00 00ff 0001
    c00c 002f 0001 0000003c 0007 0178 c00c 000140  c00c 0024 0001 0000003c 0004 000a c025`;
  const others = [dns(named), eth("86dd", `${ip6(59, "")} 000000000000`)].map((hex) => ({
    hex,
    linkType: 1,
  }));
  const property = fc.asyncProperty(
    fc.noBias(fc.oneof(fc.constantFrom(...ENCAPSULATED), fc.constantFrom(...others))),
    mutations,
    async ({ hex, linkType }, changes) => {
      const bytes = toHex(mutate(fromHex(hex), changes));
      const [packet] = expectSound(pcap([bytes], { link: linkType }), Infinity).packets;
      const options = { ctx: { linkType } };
      const frame = fromJson(linkFrame, toJson(linkFrame, packet.frame, options), options);
      expect(
        toHex(
          toBytes(
            linkFrame,
            rewrite(frame, () => {}),
            options,
          ),
        ),
      ).toBe(bytes);

      const inner = (await decapsulate([packet]).next()).value!;
      expect(await packetsOf(Buffer.concat([...writeCapture([inner])]))).toEqual([inner]);
    },
  );
  return check(property, 300);
});

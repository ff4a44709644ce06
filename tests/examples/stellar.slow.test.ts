import { fromBytes } from "bitwright";
import {
  bytesToValue,
  StellarGroup,
  StellarObject,
  u128ToValue,
  valueToBytes,
  valueToU128,
} from "../../examples/stellar/stellar";
import { describeEngines, errorOf, expectBothWays, fromHex } from "../support/engines";
import { runScript } from "../support/programs";

const FIRST = "05 | 07 00 00 00 00 00 00 00 | 6b 65 79 5f 31 | 76 61 6c 75 65 5f 31";
const object = (key, value) => StellarObject.create({ key, value });

describeEngines("stellar notation", () => {
  test("objects and groups read and write, with lengths in bytes", () => {
    expectBothWays(StellarObject, FIRST, object("key_1", "value_1"));
    expectBothWays(StellarGroup, `${FIRST} 02 0000000000000000 c3a9`, [
      object("key_1", "value_1"),
      object("é", ""),
    ]);
    expectBothWays(StellarGroup, "", []);
  });

  test("a key over 255 bytes and a length past the input are refused", () => {
    expect(errorOf(() => object("k".repeat(256), "").toBytes())).toMatchObject({
      kind: "invalid-value",
      path: "keyLength",
    });
    expect(errorOf(() => fromBytes(StellarGroup, fromHex("00 ffffffff00000000 61"))).kind).toBe("incomplete");
  });

  test("bytes and numbers are hex text", () => {
    expect(bytesToValue(Uint8Array.of(1, 2, 0xab))).toBe("0102AB");
    expect(valueToBytes("0102AB")).toEqual(Uint8Array.of(1, 2, 0xab));
    expect(u128ToValue(1n)).toBe("01".padEnd(32, "0"));
    expect(valueToU128("0001".padEnd(32, "0"))).toBe(256n);
    expect(() => valueToBytes("012")).toThrow("is not hex");
    expect(errorOf(() => valueToU128("0".repeat(34))).kind).toBe("parse");
  });
});

test("npm run stellar decodes what it encodes", async () => {
  const { stdout } = await runScript("stellar", "encode", "a=1", "sum=1+1=2");
  expect((await runScript("stellar", "decode", stdout.trim())).stdout).toBe('"a": "1"\n"sum": "1+1=2"\n');
  expect(await runScript("stellar")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("not confirmed"),
  });
});

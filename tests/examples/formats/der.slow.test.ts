import { execFileSync } from "node:child_process";
import { X509Certificate } from "node:crypto";
import { rootCertificates } from "node:tls";
import { fromJson, toJson } from "bitwright/json";
import { Element, Tag, TagClass } from "../../../examples/formats/der";
import { describeEngines, expectBothWays } from "../../support/engines";
import { isInstalled } from "../../support/programs";
import { describeIf } from "../../support/shared";
import { expectFailure, hex } from "../../support/tables";
import { joined } from "./support";

const CERTIFICATES = Array.from(rootCertificates, (pem) => new X509Certificate(pem));
const COMMON_NAME = "2.5.4.3";

const read = (bytes) => Element.fromBytes(bytes, { exact: true }).value;

/** The element that holds the common name of a certificate's subject. */
function nameIn(certificate) {
  const subject = certificate.value[0].value.filter(({ tagClass }) => tagClass === TagClass.Universal)[4];
  const pairs = subject.value.flatMap((set) => set.value).map((pair) => pair.value);
  return pairs.find(([type]) => type.value === COMMON_NAME)?.[1];
}

describeEngines("DER", () => {
  test.each([
    ["as they were read", (value) => value],
    ["after update()", (value) => value.update()],
    ["through JSON", (value) => fromJson(Element, toJson(Element, value))],
  ])("Node's root certificates write back exactly %s", (_, pass) => {
    expect(CERTIFICATES.length).toBeGreaterThan(100);
    const changed = CERTIFICATES.filter(({ raw }) => !joined([pass(read(raw))]).equals(raw));
    expect(changed.map(({ subject }) => subject)).toEqual([]);
  });

  test("their names are those that Node finds", () => {
    for (const certificate of CERTIFICATES)
      expect(nameIn(read(certificate.raw))?.value).toBe(certificate.toLegacyObject().subject.CN);
  });

  test.each([
    ["05 00", { tag: Tag.Null, value: null }],
    ["06 03 883703", { tag: Tag.ObjectIdentifier, value: "2.999.3" }],
    ["9f 8100 01 07", { tagClass: TagClass.Context, tag: 128, value: hex`07` }],
  ])("%s is read and made", (bytes, fields) => void expectBothWays(Element, bytes, Element.create(fields)));

  test("what only BER allows is refused", () => {
    expectFailure(() => read(hex`30 80 0000`), "parse value @8");
    expectFailure(() => read(hex`04 81 01 07`), "assertion value @16: has a shorter form");
    expectFailure(() => read(hex`1f 05 00`), "assertion tag @8: has a shorter form");
  });

  describeIf(isInstalled("openssl"), "openssl", "a certificate whose name is made longer", () => {
    test.each([100, 127, 128, 255, 256, 70_000])("to %i letters is accepted by openssl", (length) => {
      const certificate = CERTIFICATES.map(({ raw }) => read(raw)).find(nameIn)!;
      const name = (nameIn(certificate).value = "n".repeat(length));
      const args = ["x509", "-inform", "DER", "-noout", "-subject", "-nameopt", "RFC2253"];
      expect(String(execFileSync("openssl", args, { input: certificate.toBytes() }))).toContain(`CN=${name}`);
    });
  });
});

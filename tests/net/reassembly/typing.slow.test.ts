import { readFileSync } from "node:fs";
import { join } from "node:path";
import { typeCheck } from "../../support/type-check";

test("the types of messages follow from their protocols", () => {
  const path = join(__dirname, "typing.ts");
  const program = { path, source: readFileSync(path, "utf8") };
  expect(typeCheck([program], { types: [] })(program)).toBe("");
});

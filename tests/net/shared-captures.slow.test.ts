import { readFileSync } from "node:fs";
import { describeEngines } from "../support/engines";
import { describeShared, readJsonLines, sharedPath } from "../support/shared";
import { roundTrip, SHARED_CAPTURES } from "./captures";

describeShared("public captures", () => {
  describeEngines("agree with tshark's fields and write back identical", () => {
    test.each(SHARED_CAPTURES)("%s", (name) => {
      const path = sharedPath("captures", name);
      expect(roundTrip(readFileSync(path)).fields).toMatchObject(readJsonLines(`${path}.jsonl`));
    });
  });
});

import { SAMPLE } from "../net/captures";
import { runScript } from "../support/programs";

test("talkers lists the senders and the names", async () => {
  expect((await runScript("talkers", SAMPLE)).stdout).toMatch(
    /^\d+ bytes from 192[^]*asked for www.example.test/,
  );
});

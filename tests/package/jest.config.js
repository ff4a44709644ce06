import { fileURLToPath, URL } from "node:url";
import all from "../../jest.config.js";

const { maxWorkers, testTimeout, ...inProcess } = all;
const rootDir = fileURLToPath(new URL("../..", import.meta.url));

export default {
  maxWorkers,
  testTimeout: testTimeout * 10,
  projects: [
    {
      displayName: "package",
      rootDir,
      roots: ["<rootDir>/tests/package"],
      testMatch: all.testMatch,
      transform: all.transform,
      globalSetup: "<rootDir>/tests/package/set-up.ts",
      globalTeardown: "<rootDir>/tests/package/tear-down.ts",
    },
    { ...inProcess, displayName: "slow", rootDir, testMatch: ["**/*.slow.test.ts"] },
  ],
};

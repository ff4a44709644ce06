// `npm test`: all but the files that take more than a few seconds, which `npm run test:package` runs.
import all from "../jest.config.js";

export default {
  ...all,
  rootDir: "..",
  testPathIgnorePatterns: [...all.testPathIgnorePatterns, "\\.slow\\.test\\.ts$"],
};

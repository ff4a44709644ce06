import { resolve } from "node:path";

/** `npm start` runs in this package's directory, and leaves the user's in INIT_CWD. Any other script means its own. */
const isOwnScript =
  process.env.npm_package_name === "bitwright" && process.env.npm_lifecycle_event === "start";

export const userPath = (path: string): string => resolve((isOwnScript && process.env.INIT_CWD) || "", path);

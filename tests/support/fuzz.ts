import fc from "fast-check";

/**
 * Parameters for `fc.assert`: a fixed seed and few runs, unless `npm run fuzz` gives each property FUZZ_SECONDS.
 * FUZZ_SEED repeats a run, and FUZZ_PATH goes straight to a counterexample.
 * A property that is run once for each of several `variants` divides its time among them.
 */
export function fuzzParameters(defaultRuns, variants = 1) {
  const seconds = Number(process.env.FUZZ_SECONDS ?? 0);
  const seed = Number(process.env.FUZZ_SEED ?? 20_261_220);
  if (process.env.FUZZ_PATH) return { seed, path: process.env.FUZZ_PATH, numRuns: 1 };
  if (!seconds) return { seed, numRuns: defaultRuns };
  return { seed, numRuns: Number.MAX_SAFE_INTEGER, interruptAfterTimeLimit: (seconds * 1000) / variants };
}

export const check = (property, defaultRuns = 300) => fc.assert(property, fuzzParameters(defaultRuns));

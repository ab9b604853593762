/** Seeded and brief by default. FUZZ_SCALE multiplies every number of runs, and FUZZ_SEED picks other cases. */

function setting(name, fallback, isValid, accepted) {
  const text = process.env[name];
  if (!text) return fallback;
  if (!isValid(Number(text))) throw new Error(`${name} must be ${accepted}, not "${text}"`);
  return Number(text);
}

export const FUZZ_SEED = setting("FUZZ_SEED", 250910188, Number.isSafeInteger, "an integer");
export const FUZZ_SCALE = setting("FUZZ_SCALE", 1, (scale) => scale > 0 && scale < Infinity, "a positive number");

/** Parameters for fast-check, as in `fc.assert(property, fuzzOptions(200))`. */
export const fuzzOptions = (runs) => ({ seed: FUZZ_SEED, numRuns: Math.ceil(runs * FUZZ_SCALE) });

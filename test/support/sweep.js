/**
 * The size of a sweep: a sample for `npm test`, and the whole for `npm run test:slow`, which runs again every test file
 * that imports this one.
 */
export const sweep = (sample, whole) => (process.env.WHOLE_SWEEPS === "1" ? whole : sample);

/** A sweep over `cases`, whose sample is the first of every `stride`. */
export const thinned = (cases, stride = cases.length) =>
  sweep(
    cases.filter((_, at) => at % stride === 0),
    cases,
  );

/** The ranges of the options that size a user's program. */
export const DEFAULT_C = 16;
export const LARGEST_C = 2 ** 16;
export const LARGEST_D = 32;

export function requireInteger(name: string, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  throw new RangeError(`${name} must be an integer from ${least} to ${most}, not ${value}.`);
}

const keyOf = (args: unknown[]): string =>
  JSON.stringify(args, (_, value: unknown) =>
    typeof value === "bigint" || value === Infinity || value === -Infinity ? String(value) : value,
  );

/**
 * Remembers the result for the latest arguments, compared by value. Every request carries all that it needs and this
 * saves the repeated work, so a worker can be ended at any moment and nothing is lost.
 */
export function latest<Args extends unknown[], Result>(compute: (...args: Args) => Result): (...args: Args) => Result {
  let kept: { key: string; result: Result } | undefined;
  return (...args) => {
    const key = keyOf(args);
    if (kept?.key !== key) {
      // The old result may hold most of the memory that the new one needs.
      kept = undefined;
      kept = { key, result: compute(...args) };
    }
    return kept.result;
  };
}

/** Alternating rounds, and what is said of their results. */

/** The least value that at least `share` of the values do not exceed. */
export const quantile = (values, share) =>
  Float64Array.from(values).sort()[Math.max(0, Math.ceil(share * values.length) - 1)];

export const median = (values) => quantile(values, 0.5);

/** Round by round, so that a slow spell of the machine falls on both sides of a ratio. */
export const ratios = (above, below) => above.map((value, round) => value / below[round]);

export const column = (records, field) => records.map((record) => record[field]);

/** Gives each contender's results, by its key. Every round runs each one once, in the reverse of the last order. */
export async function alternate(rounds, contenders) {
  const order = Object.keys(contenders);
  const results = Object.fromEntries(order.map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const name of order) results[name].push(await contenders[name]());
    order.reverse();
  }
  return results;
}

/** Alternating rounds, and what is said of their results. */

/** The values of N that the plots cover. */
export const SIZES = [10, 12, 14, 16, 18, 20, 22].map((bits) => 2 ** bits);

/** One figure for each round. */
export type Rounds = readonly number[];

/** The least value that at least `share` of the values do not exceed. */
export const quantile = (values: Rounds, share: number): number =>
  Float64Array.from(values).sort()[Math.max(0, Math.ceil(share * values.length) - 1)];

export const median = (values: Rounds): number => quantile(values, 0.5);

/** Round by round, so that a slow spell of the machine falls on both sides of a ratio. */
export const ratios = (above: Rounds, below: Rounds): Rounds => above.map((value, round) => value / below[round]);

export const column = <Row, Field extends keyof Row>(records: readonly Row[], field: Field): Row[Field][] =>
  records.map((record) => record[field]);

export const mapValues = <Key extends string, From, To>(record: Record<Key, From>, map: (value: From) => To) =>
  Object.fromEntries(Object.entries<From>(record).map(([key, value]) => [key, map(value)])) as Record<Key, To>;

/** The rounds for what takes seconds a round. */
export const fewer = (rounds: number): number => Math.ceil(rounds / 3);

/** Gives each contender's results, by its key. Every round runs each one once, in the reverse of the last order. */
export async function alternate<Name extends string, Result>(
  rounds: number,
  contenders: Record<Name, () => Result | Promise<Result>>,
): Promise<Record<Name, Result[]>> {
  const order = Object.keys(contenders) as Name[];
  const results = mapValues(contenders, (): Result[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const name of order) results[name].push(await contenders[name]());
    order.reverse();
  }
  return results;
}

export async function inTurn<Item, Result>(items: readonly Item[], measure: (item: Item) => Promise<Result>) {
  const results: Result[] = [];
  for (const item of items) results.push(await measure(item));
  return results;
}

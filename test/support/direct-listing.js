/** RAM(OP) by the paper's Table 1, on BigInt. It shares nothing with the product. */
import { ORACLES } from "./oracles.js";

const UNARY = new Set(["Pred", "Sqrt", "Log2", "Length", "Not"]);

/**
 * Gives { output, count }, and for a failure also { code, at }. Values are below `storable`, and addresses, inputs and
 * outputs below `words`. `visit` is told of each instruction before it is executed.
 */
export function interpretListing(code, { N, input = [], words, storable = words, budget = Infinity, visit }) {
  const registers = new Map();
  const output = [];
  let [at, count, read] = [0, 0, 0];
  const stop = (code) => {
    throw { output, count, code, at };
  };
  const below = (limit, value) => (value < limit ? value : stop("register_bound"));
  const get = (address) => registers.get(Number(address)) ?? 0n;
  const set = (address, value) => registers.set(Number(address), below(storable, value));
  const take = (position) => below(words, BigInt(input[position] ?? stop("input_exhausted")));
  try {
    for (; at < code.length; count++) {
      if (count === budget) stop("budget_exceeded");
      visit?.(at);
      const [name, i, j, k] = code[at];
      if (name === "Halt") return { output, count: count + 1 };
      if (name === "Cst") set(i, BigInt(j));
      else if (name === "Move") set(i, get(j));
      else if (name === "Store") set(below(words, get(i)), get(j));
      else if (name === "Load") set(i, get(below(words, get(j))));
      else if (name === "GetN") set(i, BigInt(N));
      else if (name === "Input") set(i, take(j === undefined ? read++ : Number(below(words, get(j))) - 1));
      else if (name === "Output") output.push(`${below(words, get(i))}`);
      else if (name !== "Jzero") {
        const value = ORACLES[name.toLowerCase()](get(0), ...(UNARY.has(name) ? [] : [get(1)]), {});
        set(0, value === "undefined" ? stop(value) : value);
      }
      at = name !== "Jzero" ? at + 1 : get(i) === 0n ? j : k;
    }
    return { output, count };
  } catch (stopped) {
    if (stopped instanceof Error) throw stopped;
    return stopped;
  }
}

/** Repeats a run from its answer's `program` and `tape`. */
export function replay({ program: { code, registers }, tape }, N, visit) {
  return interpretListing(code, { N, input: tape.input, words: BigInt(registers.perN * N + registers.fixed), visit });
}

/** The accumulator RAM of Aho, Hopcroft and Ullman, on BigInt. It shares nothing with the product. */

const floorQuotient = (x, y) => (x - (((x % y) + y) % y)) / y;
const CALCULATIONS = { ADD: (x, y) => x + y, SUB: (x, y) => x - y, MULT: (x, y) => x * y, DIV: floorQuotient };

/** For instructions such as ["LOAD", "*", 3] or ["JUMP", "", 7]. Gives { output, count }, on failure also { code, at }. */
export function interpretTextbook(code, input, { budget = Infinity, addresses = Infinity } = {}) {
  const registers = new Map();
  const output = [];
  let [at, count, read] = [0, 0, 0];
  const stop = (code) => {
    throw { output, count, code, at };
  };
  const cell = (address) => registers.get(address) ?? 0n;
  try {
    for (; at < code.length; count++) {
      if (count === budget) stop("gives up");
      const [name, mode, number = 0] = code[at];
      const address = () => {
        const found = mode === "*" ? cell(BigInt(number)) : BigInt(number);
        return found < 0n ? stop("register_bound") : found >= addresses ? stop("gives up") : found;
      };
      const value = () => (mode === "=" ? BigInt(number) : cell(address()));
      const jumps = { JUMP: true, JZERO: cell(0n) === 0n, JGTZ: cell(0n) > 0n }[name];
      if (name === "HALT") return { output, count: count + 1 };
      if (name === "LOAD") registers.set(0n, value());
      if (name === "STORE") registers.set(address(), cell(0n));
      if (name === "WRITE") output.push(`${value()}`);
      if (name === "READ") {
        const word = BigInt(input[read++] ?? stop("input_exhausted"));
        registers.set(address(), word);
      }
      if (name in CALCULATIONS) {
        const result = name === "DIV" && value() === 0n ? stop("undefined") : CALCULATIONS[name](cell(0n), value());
        registers.set(0n, result > 2n ** 53n || result < -(2n ** 53n) ? stop("not_an_integer") : result);
      }
      at = jumps ? number : at + 1;
    }
    return { output, count };
  } catch (stopped) {
    if (stopped instanceof Error) throw stopped;
    return stopped;
  }
}

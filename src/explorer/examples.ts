/** The files of examples/, ready to run. */
import type { Program } from "./state.js";

/** By file name. The bundler puts them here. */
declare const EXAMPLE_FILES: Record<string, string>;

export const BLANK_PROGRAM: Program = {
  name: "",
  language: "auto",
  source: "",
  N: "200",
  input: "",
  call: "",
  arguments: "",
  c: "",
  d: "",
  root: "",
  power: "",
  budget: "",
  generate: "",
};

/** The set-up of a JavaScript or textbook program takes some hundreds of instructions for each unit of N. */
const N = "16";

/** In the order of the menu. */
const SETTINGS: Record<string, Partial<Program>> = {
  "sieve.js": {},
  "merge-sort.js": { N, call: "mergeSort", arguments: "[5, -2, 9, 1]", generate: "array(N)" },
  "depth-first-search.js": {
    N,
    call: "search",
    arguments: "5, [[0, 2], [2, 1], [0, 3], [4, 0]]",
    generate: "N, graph(N, 2 * N)",
  },
  "union-find.js": { N, call: "countComponents", arguments: "6, [[0, 1], [1, 2], [4, 5]]", generate: "N, graph(N, N)" },
  "join.js": {
    N,
    call: "join",
    arguments: "[[1, 2], [3, 2], [4, 0]], [[2, 7], [2, 8], [5, 9]]",
    generate: "graph(N, N), graph(N, N)",
  },
  "counting-sort.js": { input: "5 3 1 4 1 5", generate: "N, array(N)" },
  "enumeration.js": { input: "5 0 1 1 2 1 3 2 0 3 4", generate: "N, graph(N, N)" },
  "range-sums.js": { input: "4 5 1 7 2 2 0 4 1 3", generate: "N, array(N, 8), 2, 0, N, 1, N / 2" },
  "binary-search.js": { N: "8", root: "3", input: "2 3 5 7 11 13 17 19 13", generate: "sorted(N), random(N)" },
  "floyd-warshall.js": { N: "3", power: "2", input: "3  0 1 4  1 2 5  2 0 1", generate: "2 * N, array(6 * N)" },
  "pred.ram": { input: "3 0", generate: "random(N), random(N)" },
  "euclid.ram": { input: "1071 462", generate: "random(N), random(N)" },
  "factorial.ram": { N, generate: "log2(N)" },
};

export const EXAMPLES: readonly Program[] = [...new Set([...Object.keys(SETTINGS), ...Object.keys(EXAMPLE_FILES)])].map(
  (name) => ({ ...BLANK_PROGRAM, name, source: EXAMPLE_FILES[name], ...SETTINGS[name] }),
);

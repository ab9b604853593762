/** Algorithms written twice, as a script and as JavaScript, with a seeded input of size N for both. */
import { Seeded } from "./seeded.js";

/**
 * @param {number} count
 * @param {number} below
 */
export function randomNumbers(count, below) {
  const random = new Seeded(`${count} below ${below}`);
  return Array.from({ length: count }, () => random.index(below));
}

const COUNTING_SORT = `
  for (let i = 0; i < N; i++) count[read()]++;
  for (let value = 0; value < N; value++) for (let left = count[value]; left > 0; left--) output(value);`;

/** It outputs one more than each distance from vertex 0, and 0 for a vertex that is out of reach. */
const SEARCH = `
  for (let edge = 1; edge <= edges; edge++) {
    const from = read();
    target[edge] = read();
    next[edge] = first[from];
    first[from] = edge;
  }
  level[0] = 1;
  queue[0] = 0;
  for (let head = 0, tail = 1; head < tail; head++) {
    const from = queue[head];
    for (let edge = first[from]; edge; edge = next[edge]) {
      const to = target[edge];
      if (!level[to]) {
        level[to] = level[from] + 1;
        queue[tail++] = to;
      }
    }
  }
  for (let vertex = 0; vertex < N; vertex++) output(level[vertex]);`;

const SEARCH_SCRIPT = `const edges = read(), first = [], level = [], next = [], target = [], queue = []; ${SEARCH}`;

/** @param {number} N */
const graph = (N) => [3 * N, ...randomNumbers(6 * N, N)];

export const SAME_ALGORITHMS = [
  {
    name: "counting sort",
    script: `const count = []; ${COUNTING_SORT}`,
    javascript: `const count = new Array(N).fill(0); ${COUNTING_SORT}`,
    /** @param {number} N */
    input: (N) => randomNumbers(N, N),
  },
  {
    name: "breadth-first search",
    script: SEARCH_SCRIPT,
    javascript: `const edges = read(), first = Array(N).fill(0), level = Array(N).fill(0), next = [], target = [], queue = []; ${SEARCH}`,
    input: graph,
  },
  {
    name: "the same, with `push` and `for...of` in JavaScript",
    script: SEARCH_SCRIPT,
    javascript: `
      const neighbours = Array.from({ length: N }, () => []), level = Array(N).fill(0), queue = [0];
      for (let left = read(); left > 0; left--) neighbours[read()].push(read());
      level[0] = 1;
      for (const from of queue) {
        for (const to of neighbours[from]) {
          if (level[to] === 0) {
            level[to] = level[from] + 1;
            queue.push(to);
          }
        }
      }
      for (const each of level) output(each);`,
    input: graph,
  },
];

/** Algorithms whose growth is known, as [own growth, name, source, generate]. "unclear" is for those between the classes. */
const READ_ARRAY = "const a = [];\nfor (let i = 0; i != N; i++) a[i] = read();\n";

export const SCRIPTS = [
  ["1", "a product", "output(read() * read() % N);", "random(), random()"],
  ["log N", "halving", "let steps = 0;\nfor (let x = N; x > 1; x = x / 2) steps++;\noutput(steps);", ""],
  [
    "log N",
    "guessing a random number",
    `const secret = read();
let low = 0, high = N;
while (high - low > 1) {
  const middle = (low + high) / 2;
  if (middle <= secret) low = middle;
  else high = middle;
}
output(low);`,
    "random()",
  ],
  [
    "sqrt N",
    "adding odd numbers",
    "let root = 0;\nfor (let square = 0; square < N; root++) square += root + root + 1;",
    "",
  ],
  [
    "N",
    "a counting sort",
    `const count = [];
for (let i = 0; i != N; i++) count[read()]++;
for (let value = 0; value != N; value++) for (let copy = 0; copy != count[value]; copy++) output(value);`,
    "array(N)",
  ],
  [
    "N",
    "building a heap",
    `${READ_ARRAY}for (let top = N / 2; top != 0; top--) {
  for (let at = top; at + at + 1 < N; ) {
    const child = a[at + at] < a[at + at + 1] ? at + at + 1 : at + at;
    if (a[child] <= a[at]) break;
    const held = a[at]; a[at] = a[child]; a[child] = held; at = child;
  }
}`,
    "array(N)",
  ],
  [
    "N log N",
    "a merge sort",
    `${READ_ARRAY}const b = [];
for (let width = 1; width < N; width += width) {
  for (let start = 0; start < N; start += width + width) {
    const middle = start + width < N ? start + width : N, end = middle + width < N ? middle + width : N;
    for (let i = start, j = middle, k = start; k != end; k++) b[k] = j == end || (i != middle && a[i] <= a[j]) ? a[i++] : a[j++];
  }
  for (let i = 0; i != N; i++) a[i] = b[i];
}`,
    "array(N)",
  ],
  [
    "N log N",
    "harmonic sums under a dear linear pass",
    `const divisors = [];
for (let d = 1; d != N; d++) for (let m = d; m < N; m += d) divisors[m]++;
for (let i = 1; i != N; i++) divisors[i] = (i * i * i) % (divisors[i] + i);`,
    "",
  ],
  [
    "N^2",
    "an insertion sort",
    `${READ_ARRAY}for (let i = 1; i != N; i++) {
  const x = a[i];
  let j = i;
  for (; j != 0 && a[j - 1] > x; j--) a[j] = a[j - 1];
  a[j] = x;
}`,
    "permutation(N)",
  ],
  [
    "N^2",
    "a small square under a dear linear pass",
    `const a = [];
for (let i = 1; i != N; i++) a[i] = (i * i * i) % (i + 7);
for (let i = 0; i < N; i += 8) for (let j = 0; j < N; j += 8) a[j] = i;`,
    "",
  ],
  [
    "N^3",
    "all triples",
    `${READ_ARRAY}for (let i = 0; i != N; i++) for (let j = 0; j != i; j++) for (let k = 0; k != j; k++) if (a[i] == a[j] + a[k]) a[N] = 1;`,
    "array(N)",
  ],
  [
    "unclear",
    "N^1.5",
    "for (let i = 0; i != N; i++) for (let r = 0, square = 0; square < i; r++) square += r + r + 1;",
    "",
  ],
  [
    "unclear",
    "N log^2 N",
    "for (let a = 1; a < N; a += a) for (let b = 1; b < a; b += b) for (let i = 0; i != N; i++);",
    "",
  ],
  [
    "unclear",
    "N^2 log N",
    "for (let a = 1; a < N; a += a) for (let i = 0; i != N; i++) for (let j = 0; j != N; j++);",
    "",
  ],
  ["unclear", "log^2 N", "for (let a = 1; a < N; a += a) for (let b = 1; b < a; b += b);", ""],
];

/** Each source has a function f. */
export const FUNCTIONS = [
  ["1", "the middle item", "function f(a) { return a[a.length >> 1]; }", "array(N)"],
  [
    "log N",
    "a binary search",
    `function f(a, key) {
  let low = 0, high = a.length - 1;
  while (low <= high) {
    const middle = Math.floor((low + high) / 2);
    if (a[middle] < key) low = middle + 1;
    else high = middle - 1;
  }
  return low;
}`,
    "sorted(N), random(N)",
  ],
  [
    "sqrt N",
    "counting divisors",
    "function f(n) { let count = 0; for (let d = 1; d * d <= n; d++) if (n % d === 0) count += 2; return count; }",
    "N + 1",
  ],
  [
    "N",
    "a breadth-first search",
    `function f(neighbours) {
  const seen = Array(neighbours.length).fill(false), queue = [0];
  for (let at = 0; at < queue.length; at++) {
    for (const next of neighbours[queue[at]]) if (!seen[next]) { seen[next] = true; queue.push(next); }
  }
  return queue.length;
}`,
    "adjacency(N, 8 * N)",
  ],
  [
    "N log N",
    "a quicksort",
    `function f(a) {
  if (a.length < 2) return a;
  const [pivot, ...rest] = a;
  return [...f(rest.filter((x) => x < pivot)), pivot, ...f(rest.filter((x) => x >= pivot))];
}`,
    "permutation(N)",
  ],
  [
    "N^2",
    "a bubble sort",
    `function f(a) {
  for (let end = a.length; end > 1; end--) {
    for (let i = 1; i < end; i++) if (a[i - 1] > a[i]) [a[i - 1], a[i]] = [a[i], a[i - 1]];
  }
  return a;
}`,
    "array(N)",
  ],
  [
    "N^3",
    "all shortest paths",
    `function f(d) {
  const n = d.length;
  for (let k = 0; k < n; k++) for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) {
    if (d[i][k] + d[k][j] < d[i][j]) d[i][j] = d[i][k] + d[k][j];
  }
  return d[0][n - 1];
}`,
    "matrix(N, N)",
  ],
];

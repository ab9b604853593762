/** Each program must run to its end, and print what Node prints. */
import t from "tap";
import { agrees, programsIn } from "../support/javascript.js";

const PROGRAMS = String.raw`
// differences below zero
let a = 2, b = 5, n = 3;
console.log(a - b + 4, (a - 3 + b) % b, a - b < 0, -a, -(a - b), +true, null + 1, false - 1);
for (let i = 2; i >= 0; i--) a -= i * b;
while (n--);
console.log(a, n, a % 4, a * -3, a * n);
// infinities
const best = new Array(4).fill(Infinity);
best[0] = 0;
for (const coin of [2, 3]) for (let v = coin; v < 4; v++) best[v] = Math.min(best[v], best[v - coin] + 1);
console.log(best, best[1], -best[1], best[1] - 5, 5 - best[1], best[1] * -2, 7 % best[1], Math.max(), Math.min(3, -Infinity, 4));
console.log(best[1] > 1e9, -Infinity < best[0], best[1] === Infinity, best[1] <= best[1], Number.isFinite(best[1]));
// equality and truth
const values = [0, 1, -1, 2, true, false, null, undefined, Infinity, -Infinity];
for (const x of values) console.log(!x, typeof x, x ?? 7, x || 8, x && 9, values.map((y) => +(x === y) + 2 * (x == y) + 4 * (x < y) + 8 * (x >= y)));
const list = [], object = {};
console.log(list === list, list === [], object !== object, !list, !object, list == null, typeof list, typeof object, typeof Math.abs, !"", !"a");
// fractions that are rounded or compared at once
for (const x of [-7, -6, -1, 0, 1, 5, 6, 7]) for (const y of [-4, -2, 1, 3]) {
  console.log(Math.floor(x / y), Math.ceil(x / y), Math.trunc(x / y), Math.round(x / y), (x / y) | 0, ~~(x / y), parseInt(x / y));
  console.log(1 < x / y, 1 <= x / y, x / y < -2, x / y <= -2, x / y === 2, x / y != 0, Number.isInteger(x / y), Math.floor(y + x / 2), Math.ceil(x / 4 - y));
}
console.log(12 / 4, -12 / 3 + 1, [1, 2, 3].slice(0, 3 / 2));
// roots and logarithms
for (let x = 0; x < 40; x++) {
  const limit = Math.sqrt(x);
  console.log(Math.floor(limit), Math.ceil(Math.sqrt(x)), Math.round(Math.sqrt(x)), 3 <= limit, 4 < Math.sqrt(x) + 1, limit === Math.floor(limit));
  console.log(Math.floor(Math.log2(x)), Math.ceil(Math.log2(x)), Math.round(Math.log2(x)), Math.clz32(x), Math.clz32(-x));
}
console.log(Math.sqrt(49), Math.log2(64), Math.pow(-3, 3), 2 ** 10, (-1) ** -3, 0 ** 0, Math.sign(-4), Math.abs(-4));
// bits of small numbers
for (const x of [-9, -1, 0, 6, 13]) for (const y of [-6, 0, 3]) console.log(x & y, x | y, x ^ y, ~x, x << 2, x >> 1, x >> y, x & 1, x << (y & 3));
console.log(undefined | 0, null >> 1, true ^ true, Infinity | 0);
// arrays as values
const A = [3, 1, 2], B = A;
B.push(0, 9);
[A[0], A[3]] = [A[3], A[0]];
A[7] = 5;
console.log(A, A.length, A[6], A[-1], A[99], A.at(-1), [...A], [0, ...A.slice(1, 3), 4], [1, , 2], Array(2), Array(2, 3), Array.of(2));
A.length = 2;
A[3] = 1;
console.log(A, A.pop(), A.pop(), A.shift(), A.unshift(7, 8), A, [].pop(), [].shift(), 1 in A, 9 in A);
const grid = Array.from({ length: 2 }, (_, i) => new Array(3).fill(i));
grid[1][2]++;
console.log(grid, grid.flat(), [[1, [2]], 3].flat(Infinity), Array.from(grid[1], (x, i) => x * i), [...Array(3).keys()], Array.from(A.entries()));
// methods with positions
for (const i of [undefined, -9, -2, 0, 1, 9]) for (const j of [undefined, -1, 0, 2, 9]) {
  const A = [1, 2, 3, 2];
  console.log(A.slice(i, j), [...A].fill(0, i, j), A.indexOf(2, i), A.lastIndexOf(2, j), A.includes(1, j), A.splice(i, j, 7, 8), A, A.splice(j), A);
}
console.log([1].concat(2, [3, [4]]), [1, 2, 3].reverse(), [1, 2].toReversed(), Math.max(...[1, 5], 3));
// callbacks, and holes
const A = [4, , 1, undefined, 3];
A.forEach((x, i) => console.log(x, i));
console.log(A.map((x, i) => i), A.filter(() => true), A.filter(Boolean), A.indexOf(undefined), A.includes(undefined), A.findIndex((x) => !x), A.find((x) => x < 4));
console.log(A.some((x) => x > 3), A.every((x) => x > 0), A.reduce((n) => n + 1, 0), A.reduceRight((x, y) => x + (y ?? 0)), A.findLast(Boolean), A.flatMap((x) => [x, x]));
console.log([-2, 3].map(Math.abs), [4, 9].map(Math.sqrt), [1].map(function (x) { return x + this.k; }, { k: 5 }), A.sort((x, y) => x - y), 4 in A);
// sort is stable, and asks what Node asks
for (const n of [0, 1, 2, 7, 63, 64, 150]) {
  let asked = 0;
  const items = Array.from({ length: n }, (_, i) => ({ key: (i * i * 7) % 11, i }));
  console.log(items.toSorted((x, y) => (asked++, y.key - x.key)).map(({ i }) => i), n < 64 && asked, items.sort((x, y) => (x.key > y.key ? 1 : -1)).at(-1));
}
// a queue that outgrows its room
const queues = [[], []];
for (let i = 0; i < 90; i++) { queues[i & 1].push(i); if (i % 3 === 0) queues[0].shift(); }
for (const x of queues[0]) if (x < 80) queues[0].push(x + 30);
console.log(queues);
// objects and classes
class Node { next = null; #secret = 7; constructor(value) { this.value = value; } get secret() { return this.#secret; } set secret(x) { this.#secret = x + 1; } }
class List {
  constructor() { this.head = this.tail = null; }
  add(value) { const node = new Node(value); if (this.tail) this.tail.next = node; else this.head = node; this.tail = node; return this; }
  static of(...values) { return values.reduce((list, value) => list.add(value), new List()); }
}
function Point(x, y) { if (x) this.x = x; this.y = y; }
const list = List.of(1, 2, 3), late = new Point(0, 2);
late.x = 5;
list.head.secret = 1;
console.log(list.head, list.head.secret, list.tail.next?.value, list.missing, list instanceof List, list instanceof Node, [new Point(1, 2), late], { late, f() {}, u: undefined });
for (const shape of [{ size: () => 1 }, { k: 2, size() { return this.k; } }, new (class { size() { return 3; } })()]) console.log(shape.size(), shape.k, shape.none?.());
// recursion
const gcd = (a, b) => (b === 0 ? a : gcd(b, a % b));
function isEven(n) { return n === 0 || isOdd(n - 1); }
function isOdd(n) { return n !== 0 && isEven(n - 1); }
const fibonacci = function self(n) { return n < 2 ? n : self(n - 1) + self(n - 2); };
function insert(tree, key) { if (!tree) return { key, left: null, right: null }; if (key < tree.key) tree.left = insert(tree.left, key); else tree.right = insert(tree.right, key); return tree; }
function subsets(items) { const all = []; (function visit(i, chosen) { if (i === items.length) return all.push(chosen); visit(i + 1, chosen); visit(i + 1, [...chosen, items[i]]); })(0, []); return all; }
console.log(gcd(84, 36), isEven(301), fibonacci(12), [4, 2, 6, 3].reduce(insert, null), [[1], [2, 3]].map(subsets));
// closures
function counter(step = 1, start = step * 10) { let n = start; return { next: () => (n += step), get: () => n }; }
const [c, d] = [counter(), counter(2)], calls = [];
for (let i = 0; i < 3; i++) calls.push(() => i++);
for (var j = 0; j < 2; j++) calls.push(() => j);
for (const k of [7, 8]) calls.push(() => k);
const twice = (f) => (x) => f(f(x));
let f = (x) => x + 1;
for (let i = 0; i < 3; i++) f = twice(f);
function make(k) { class Box { value() { return k; } } return new Box(); }
console.log(c.next(), d.next(), c.next(), c.get(), calls.map((g) => g()), calls[0](), f(0), [1, 2].map(make).map((box) => box.value()));
// destructuring
const { floor, max } = Math, { a, b: [x, , y = 9, ...rest], c = a } = { a: 1, b: [2, 3, undefined, 4, 5] };
const span = ({ from = 0, to }, ...[step = 1]) => floor((to - from) / step);
let p, q;
({ p, q = 4 } = { p: 3 });
for (const [i, [u, v]] of [[1, 2], [3, 4]].entries()) [p, q] = [q + i * u, p - v];
console.log(a, x, y, rest, c, span({ to: 9 }, 2), max(p, q), ([p, q] = [q, p]), p);
// statements
"use strict";
outer: for (var i = 0; ; i++) {
  let j = 0;
  do { if (j === 2) continue outer; if (i === 2) break outer; console.log(i, j); } while (++j);
}
for (const kind of [0, 1, 2, 3, "a", null]) switch (kind) {
  case 0: console.log("zero");
  case 1: { console.log("small"); break; }
  default: console.log("other");
  case "a": let z = kind; console.log(z); continue;
  case 2:
}
let u; u ??= 3; u &&= u + 1; u ||= 9; u **= 2; u >>= 1;
console.log(hoisted(), later, i, u, void 0, (1, 2));
function hoisted() { return 1; }
var later = 2;
// labels
const n = -3, words = ["no", "yes"];
console.log("n =", n, "n + 1 = " + (n + 1) + "!", ${"`${n} and ${[1, [2, null]]}`"}, words, words[+(n < 0)], { words }, 1 + 2 + "a" + 3);
console.log();
console.error("unseen");
// code that cannot be reached need not be in the subset
export function half(n) { if (typeof n === "string") n = n.split("").length; if (!Number.isInteger(n)) throw new TypeError("Not a number: " + n); return n >> 1; }
async function unused() { return new Map(); }
console.log(half(9));
// a NaN that is at once compared
const A = [4, 0, undefined, Infinity];
let calls = 0;
for (const x of A) console.log(12 % x === 0, 12 % x !== 0, x + 1 > 0, !(2 * x - x <= ++calls), x + 1 === A[9], x - 1 == null, A[9] / 2 < 1);
console.log(calls);
// sort without a comparator goes by the digits
console.log([10, 9, 1, -1, -10, -9, 0, 100, 11, undefined, 19, 2, -2, 1099].sort(), [20, 3].toSorted(undefined));
// rounded logarithms and positions
const A = [1, 9, 10, 11, 999, 1000, 1001];
console.log(A.map((x) => [Math.floor(Math.log10(x)), Math.ceil(Math.log10(x)), Math.log10(x) < 2]), Math.log10(100), Math.log10(0));
console.log(A.splice(0, A.length / 2), A.splice(-3 / 2, 1, 7), A, Number());
// a write at a negative index leaves the items alone
const A = [1];
console.log(A[-1]);
A[A.length - 2] = 5;
console.log(A, A.length, A[0], A[3], A.at(-2));
// a class keeps its own name and its private ones
class Counter { #n = 1; static #step() { return 2; } static name2() { return typeof Counter; } plus(other) { return this.#n + other.#n + Counter.#step(); } }
const Kept = Counter;
Counter = 1;
console.log(Kept.name2(), new Kept().plus(new Kept()));
// Array.from takes each item of an iterator only when it needs it
const A = [1, 2];
console.log(Array.from(A.entries(), ([i, x]) => (A[2] = 7 + i, x)), Array.from(A.keys()), Array.from(A.values(), (x) => A.pop() + x));
// one name for a parameter, a function and a var
function f(a) { function a() {} var a = 2; return a; }
console.log(f(1));
// a long linked list
let list = null;
for (let i = 0; i < 1400; i++) list = { next: list };
console.log(list);
// a program may hide the built-in names
const N = 3, add = (x) => x + N, output = 1;
function read() { return 2; }
console.log(add(read()), output);
`;

t.test("decimal digits near every power of ten", async (t) => {
  const near = (k) => [0, ...(k < 14 ? [-1, 1] : [-129, 129])].map((offset) => 10 ** k + offset);
  const source = "const f = (A) => [A.map((x) => [Math.floor(Math.log10(x)), Math.ceil(Math.log10(x))]), A.sort()];";
  agrees(t, source, { call: "f", arguments: [Array.from({ length: 16 }, (_, k) => near(k)).flat()] });
});

t.test("any name is a field of an argument", async (t) => {
  const odd = JSON.parse('{ "#x": 1, "7": [], "__proto__": { "constructor": 2 }, "": null }');
  agrees(t, "const f = (x) => x;", { call: "f", arguments: [odd] });
});

for (const program of programsIn(PROGRAMS)) t.doesNotThrow(() => agrees(t, program), "runs");

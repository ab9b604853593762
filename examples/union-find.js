// The number of connected components of a graph, by union by size with path halving.
// Try: cstpp run union-find.js --call countComponents 6 '[[0, 1], [1, 2], [4, 5]]'
class Partition {
  constructor(count) {
    this.parent = Array.from({ length: count }, (_, item) => item);
    this.size = new Array(count).fill(1);
    this.parts = count;
  }

  find(item) {
    while (this.parent[item] !== item) item = this.parent[item] = this.parent[this.parent[item]];
    return item;
  }

  join(one, other) {
    let [large, small] = [this.find(one), this.find(other)];
    if (large === small) return;
    if (this.size[large] < this.size[small]) [large, small] = [small, large];
    this.parent[small] = large;
    this.size[large] += this.size[small];
    this.parts--;
  }
}

export function countComponents(vertices, edges) {
  const partition = new Partition(vertices);
  for (const [from, to] of edges) partition.join(from, to);
  return partition.parts;
}

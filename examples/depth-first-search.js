// The vertices that can be reached from vertex 0, in the order of a recursive search, in O(n + m) instructions.
// Try: cstpp run depth-first-search.js --call search 5 '[[0, 2], [2, 1], [0, 3], [4, 0]]'
export function search(vertices, edges) {
  const neighbours = Array.from({ length: vertices }, () => []);
  for (const [from, to] of edges) neighbours[from].push(to);

  const seen = new Array(vertices).fill(false);
  const order = [];
  function visit(vertex) {
    seen[vertex] = true;
    order.push(vertex);
    for (const next of neighbours[vertex]) if (!seen[next]) visit(next);
  }
  visit(0);
  return order;
}

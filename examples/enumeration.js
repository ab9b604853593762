// Constant-delay enumeration: all the paths a -> b -> c of a directed graph.
// There may be quadratically many. After linear preprocessing, the delay between two has a constant bound.
// Input: how many edges there are, then each edge's two ends, below N. Try 5 0 1 1 2 1 3 2 0 3 4.
const from = [];
const to = [];
// Edges are numbered from 1 and kept in linked lists, which end with 0.
const firstOut = [];
const nextOut = [];
const edges = read();
for (let edge = edges; edge != 0; edge--) {
  from[edge] = read();
  to[edge] = read();
  nextOut[edge] = firstOut[from[edge]];
  firstOut[from[edge]] = edge;
}

// Skipping dead ends later would make the delay grow, so list the edges that can be continued now.
const nextUseful = [];
let firstUseful = 0;
for (let edge = edges; edge != 0; edge--) {
  if (firstOut[to[edge]]) {
    nextUseful[edge] = firstUseful;
    firstUseful = edge;
  }
}

// A useful edge has a continuation, so the inner loop tests after its round. Then every round of either loop outputs,
// whatever the lists hold, and that earns a delayBound.
for (let first = firstUseful; first; first = nextUseful[first]) {
  let second = firstOut[to[first]];
  do {
    output(from[first]);
    output(to[first]);
    output(to[second]);
    second = nextOut[second];
  } while (second);
}

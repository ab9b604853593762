// The distances between all pairs of N vertices, by Floyd and Warshall's algorithm. It needs N^2 cells: give power 2.
// The input is the number of edges, then each edge's start, end and length. A length is at least 1.
// The output is the N rows of N distances, with 0 where there is no path.
const row = [];
for (let i = 1; i < N; i++) row[i] = row[i - 1] + N;

const distance = [];
function offer(at, length) {
  if (!distance[at] || length < distance[at]) distance[at] = length;
}

for (let edges = read(); edges; edges--) offer(row[read()] + read(), read());
for (let k = 0; k != N; k++) {
  for (let i = 0; i != N; i++) {
    const first = distance[row[i] + k];
    if (!first) continue;
    for (let j = 0; j != N; j++) {
      const second = distance[row[k] + j];
      if (second) offer(row[i] + j, first + second);
    }
  }
}
for (let i = 0; i != N; i++) for (let j = 0; j != N; j++) output(i == j ? 0 : distance[row[i] + j]);

// An operation of one's own with constant time after linear preprocessing: the sum of a range of an array.
// Each round of the last loop reads a query and outputs its answer, so the delayBound is the query's certificate.
// Input: a length, that many numbers, a count of queries, then each query's start and end. Try 4 5 1 7 2 2 0 4 1 3.
const sumBefore = [];
const length = read();
for (let i = 0; i != length; i++) sumBefore[i + 1] = sumBefore[i] + read();

for (let queries = read(); queries != 0; queries--) {
  const start = read();
  const end = read();
  output(sumBefore[end] - sumBefore[start]);
}

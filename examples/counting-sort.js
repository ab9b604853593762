// Counting sort, in O(N) instructions.
// Input: how many numbers there are, then the numbers, each below N. Try 5 3 1 4 1 5.
const occurrences = [];
const length = read();
for (let i = 0; i != length; i++) occurrences[read()]++;

for (let value = 0; value != N; value++) {
  for (let copy = 0; copy != occurrences[value]; copy++) output(value);
}

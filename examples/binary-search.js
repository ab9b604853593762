// Finds a key among N sorted numbers, and looks at about log2 N of them.
// The input is the N numbers and then the key. The output is the key's position from 1, or 0 if it is absent.
const key = readAt(N + 1);
let low = 1;
let high = N + 1;
while (low < high) {
  const middle = (low + high) >> 1;
  if (readAt(middle) < key) low = middle + 1;
  else high = middle;
}
output(low <= N && readAt(low) == key ? low : 0);

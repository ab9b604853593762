// Merge sort, in O(n log n) instructions.
// Try: cstpp run merge-sort.js --call mergeSort '[5, -2, 9, 1]'
export function mergeSort(items) {
  if (items.length < 2) return items;
  const middle = Math.floor(items.length / 2);
  return merge(mergeSort(items.slice(0, middle)), mergeSort(items.slice(middle)));
}

function merge(left, right) {
  const merged = [];
  let [i, j] = [0, 0];
  while (i < left.length && j < right.length) {
    merged.push(right[j] < left[i] ? right[j++] : left[i++]);
  }
  return merged.concat(left.slice(i), right.slice(j));
}

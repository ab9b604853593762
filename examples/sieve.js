// The sieve of Eratosthenes: outputs the primes below N, in O(N log log N) instructions.
// It only adds and compares with N, so it needs no multiplication table.
const isComposite = [];
for (let p = 2; p < N; p++) {
  if (isComposite[p]) continue;
  output(p);
  for (let multiple = p + p; multiple < N; multiple += p) isComposite[multiple] = 1;
}

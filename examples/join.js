// The join of R(x, y) and S(y, z) on y, with linear preprocessing and constant delay.
// Try: cstpp run join.js --call join '[[1, 2], [3, 2], [4, 0]]' '[[2, 7], [2, 8], [5, 9]]'
export function join(R, S) {
  // For each y, a linked list of its z.
  const partners = [];
  for (const [y, z] of S) partners[y] = { z, next: partners[y] };

  // Pairs without a partner are dropped now, so that no time is spent on them between two answers.
  let pairs = null;
  for (const [x, y] of R) if (partners[y]) pairs = { x, y, next: pairs };

  for (let pair = pairs; pair; pair = pair.next) {
    let partner = partners[pair.y];
    do {
      console.log(pair.x, pair.y, partner.z);
      partner = partner.next;
    } while (partner);
  }
}

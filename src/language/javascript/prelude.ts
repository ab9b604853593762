/**
 * The built-in objects and the rarer operators, written in the language itself so that they cost what a user's own
 * version would. Each call is inlined and counted on the caller's line, so nothing here may be recursive.
 *
 * Names that start with $ are hidden from users, and those not defined here are in `intrinsics.ts`. A function that
 * starts with a directive such as "trunc trunc" takes a fraction for so many arguments, each rounded in that way.
 */

const ARRAY = `
class Array {
  constructor(...items) {
    if (items.length !== 1 || typeof items[0] !== "number") return [...items];
    return $create(items[0]);
  }
  static isArray(value) { return $isArray(value); }
  static of(...items) { return [...items]; }
  static from(source, f, self) {
    if ($isArray(source)) return $ArrayFrom.values(source, f, self);
    if (f !== undefined) $expectFunction(f);
    $expectNoItems(source);
    const result = $create($index(source.length, Infinity, 0, 0));
    for (let i = 0; i < result.length; i++) result[i] = f === undefined ? undefined : $call(f, self, undefined, i);
    return result;
  }

  at(index) {
    "trunc";
    const i = index === undefined ? 0 : +index;
    return this[i < 0 ? this.length + i : i];
  }
  push(...items) {
    for (const item of items) $append(this, item);
    return this.length;
  }
  pop() {
    const length = this.length;
    if (length === 0) return undefined;
    const last = this[length - 1];
    $delete(this, length - 1);
    $resize(this, length - 1);
    return last;
  }
  shift() {
    if (this.length === 0) return undefined;
    const first = this[0];
    $dropFirst(this);
    return first;
  }
  unshift(...items) {
    $replace(this, 0, 0, items.length);
    let i = 0;
    for (const item of items) this[i++] = item;
    return this.length;
  }
  splice(...given) {
    "trunc trunc";
    const length = this.length;
    const start = $index(given[0], length, 0);
    const count = given.length === 1 ? length - start : $index(given[1], length - start, 0, 0);
    const removed = this.slice(start, start + count);
    $replace(this, start, count, given.length > 2 ? given.length - 2 : 0);
    let i = -2;
    for (const item of given) if (i++ >= 0) this[start + i - 1] = item;
    return removed;
  }
  slice(start, end) {
    "trunc trunc";
    const from = $index(start, this.length, 0);
    const to = $index(end, this.length, this.length);
    const result = $create(from < to ? to - from : 0);
    $copy(this, from, to, result, 0);
    return result;
  }
  concat(...parts) {
    const result = this.slice();
    for (const part of parts) {
      if ($isArray(part)) {
        const end = result.length;
        $resize(result, end + part.length);
        $copy(part, 0, part.length, result, end);
      } else $append(result, part);
    }
    return result;
  }
  fill(value, start, end) {
    const from = $index(start, this.length, 0);
    const to = $index(end, this.length, this.length);
    if (from < to) $fill(this, from, to, value);
    return this;
  }
  reverse() {
    for (let low = 0, high = this.length - 1; low < high; low++, high--) $swap(this, low, high);
    return this;
  }
  toReversed() { return [...this].reverse(); }
  flat(depth = 1) {
    let result = this.filter(() => true);
    for (let left = +depth; left > 0 && result.some($isNested); left--) result = result.flatMap((item) => item);
    return result;
  }

  indexOf(item, start) {
    for (let i = $index(start, this.length, 0); i < this.length; i++) if (this[i] === item && i in this) return i;
    return -1;
  }
  lastIndexOf(item, ...start) {
    const given = start.length === 0 ? Infinity : +(start[0] ?? 0);
    for (let i = given < 0 ? this.length + given : Math.min(given, this.length - 1); i >= 0; i--) {
      if (this[i] === item && i in this) return i;
    }
    return -1;
  }
  includes(item, start) {
    for (let i = $index(start, this.length, 0); i < this.length; i++) if (this[i] === item) return true;
    return false;
  }
  find(f, self) {
    $expectFunction(f);
    for (let i = 0, length = this.length; i < length; i++) {
      const item = this[i];
      if ($call(f, self, item, i, this)) return item;
    }
  }
  findIndex(f, self) {
    $expectFunction(f);
    for (let i = 0, length = this.length; i < length; i++) if ($call(f, self, this[i], i, this)) return i;
    return -1;
  }
  findLast(f, self) {
    $expectFunction(f);
    for (let i = this.length - 1; i >= 0; i--) {
      const item = this[i];
      if ($call(f, self, item, i, this)) return item;
    }
  }
  findLastIndex(f, self) {
    $expectFunction(f);
    for (let i = this.length - 1; i >= 0; i--) if ($call(f, self, this[i], i, this)) return i;
    return -1;
  }

  forEach(f, self) {
    $expectFunction(f);
    for (let i = 0, length = this.length; i < length; i++) $ifPresent(this, i, (item) => $call(f, self, item, i, this));
  }
  map(f, self) {
    $expectFunction(f);
    const result = $create(this.length);
    this.forEach((item, i) => { result[i] = $call(f, self, item, i, this); });
    return result;
  }
  filter(f, self) {
    $expectFunction(f);
    const result = [];
    this.forEach((item, i) => { if ($call(f, self, item, i, this)) $append(result, item); });
    return result;
  }
  flatMap(f, self) {
    $expectFunction(f);
    const result = [];
    this.forEach((item, i) => {
      const part = $call(f, self, item, i, this);
      if ($isArray(part)) part.forEach((inner) => $append(result, inner));
      else $append(result, part);
    });
    return result;
  }
  some(f, self) {
    $expectFunction(f);
    for (let i = 0, length = this.length; i < length; i++) {
      if ($ifPresent(this, i, (item) => !!$call(f, self, item, i, this))) return true;
    }
    return false;
  }
  every(f, self) {
    $expectFunction(f);
    return !this.some((item, i) => !$call(f, self, item, i, this));
  }
  reduce(f, ...initial) { return $reduce(this, f, 0, 1, initial.length > 0, initial[0]); }
  reduceRight(f, ...initial) { return $reduce(this, f, this.length - 1, -1, initial.length > 0, initial[0]); }

  sort(compare = $compareAsText) {
    $expectFunction(compare);
    const length = this.length;
    if (length < 2) return this;
    const items = [];
    let blanks = 0;
    this.forEach((item) => { if (item === undefined) blanks++; else $append(items, item); });
    const sorted = $sorted(items, (later, earlier) => compare(later, earlier) < 0);
    let i = 0;
    for (const item of sorted) this[i++] = item;
    for (; blanks > 0; blanks--) this[i++] = undefined;
    for (; i < length && i < this.length; i++) $delete(this, i);
    return this;
  }
  toSorted(compare) { return [...this].sort(compare); }
}

/** Array.from of an array's keys(), values() and entries(). */
class $ArrayFrom {
  static keys(source, f, self) { return $collect(source, f, self, (i) => i); }
  static values(source, f, self) { return $collect(source, f, self, (i) => source[i]); }
  static entries(source, f, self) { return $collect(source, f, self, (i) => [i, source[i]]); }
}
function $collect(source, f, self, itemAt) {
  if (!$isArray(source)) $unsupported("iterates over what is not an array.");
  if (f !== undefined) $expectFunction(f);
  const result = [];
  for (let i = 0; i < source.length; i++) $append(result, f === undefined ? itemAt(i) : $call(f, self, itemAt(i), i));
  return result;
}

function $expectFunction(f) { if (typeof f !== "function") throw new TypeError("the callback is not a function"); }
function $isNested(item) { return $isArray(item); }

/** A position given to a method: from the end if it is negative, unless there is a least one. */
function $index(given, length, fallback, least) {
  if (given === undefined) return fallback;
  const index = +given;
  if (index >= 0) return index < length ? index : length;
  if (least !== undefined) return least;
  const fromEnd = length + index;
  return fromEnd > 0 ? fromEnd : 0;
}

/** Makes room for so many items in place of those from start on. */
function $replace(array, start, removed, added) {
  const length = array.length;
  if (added > removed) {
    $resize(array, length + (added - removed));
    for (let i = length - 1; i >= start + removed; i--) $copy(array, i, i + 1, array, i + (added - removed));
  } else if (added < removed) {
    $copy(array, start + removed, length, array, start + added);
    $setLength(array, length - (removed - added));
  }
}

function $setLength(array, given) {
  const length = +given;
  if (length < 0) throw new RangeError("Invalid array length");
  for (let i = length; i < array.length; i++) $delete(array, i);
  $resize(array, length);
}

function $reduce(array, f, first, step, hasInitial, initial) {
  $expectFunction(f);
  const length = array.length;
  let i = first;
  if (!hasInitial) {
    while (i >= 0 && i < length && !(i in array)) i += step;
    if (!(i in array)) throw new TypeError("Reduce of empty array with no initial value");
  }
  let total = hasInitial ? initial : array[i];
  if (!hasInitial) i += step;
  for (; i >= 0 && i < length; i += step) $ifPresent(array, i, (item) => { total = f(total, item, i, array); });
  return total;
}

/** By their decimal digits, as in a dictionary: 10 comes before 9, and a minus sign before both. */
function $compareAsText(x, y) {
  if (!Number.isInteger(x) || !Number.isInteger(y)) $unsupported("compares as strings what is not an integer. Give a comparator.");
  if (x < 0 ? y >= 0 : y < 0) return x < 0 ? -1 : 1;
  const a = Math.abs(x), b = Math.abs(y), longer = log(10, a || 1) - log(10, b || 1);
  const scale = pow(10, Math.abs(longer));
  return (longer > 0 ? $quotient(a, scale) - b : a - $quotient(b, scale)) || longer;
}

/** Stable. Below 64 items it asks what Node asks, in the same order: a first run, then binary insertion. */
function $sorted(items, isBefore) {
  const length = items.length;
  let width = length < 64 ? 64 : 16;
  for (let low = 0; low < length; low += width) {
    const high = Math.min(low + width, length);
    let end = low + 1;
    let isFalling = false;
    for (; end < high; end++) {
      const falls = isBefore($item(items, end), $item(items, end - 1));
      if (end === low + 1) isFalling = falls;
      else if (falls !== isFalling) break;
    }
    if (isFalling) for (let i = low, j = end - 1; i < j; i++, j--) $swap(items, i, j);
    for (; end < high; end++) {
      const item = $item(items, end);
      let left = low;
      for (let right = end; left < right; ) {
        const middle = left + shr(right - left, 1);
        if (isBefore(item, $item(items, middle))) right = middle;
        else left = middle + 1;
      }
      for (let i = end; left < i; i--) items[i] = $item(items, i - 1);
      items[left] = item;
    }
  }
  let [from, to] = [items, $create(width < length ? length : 0)];
  for (; width < length; width += width) {
    for (let next = 0; next < length; ) {
      let left = next;
      const middle = left + Math.min(width, length - left);
      const high = middle + Math.min(width, length - middle);
      for (let right = middle; next < high; next++) {
        const takesRight = right < high && (left >= middle || isBefore($item(from, right), $item(from, left)));
        to[next] = $item(from, takesRight ? right++ : left++);
      }
    }
    [from, to] = [to, from];
  }
  return from;
}
`;

const NUMBERS = `
class Math {
  static floor(x) { "floor"; return +x; }
  static ceil(x) { "ceil"; return +x; }
  static trunc(x) { "trunc"; return +x; }
  static round(x) { "round"; return +x; }
  static abs(x) { const n = +x; return n < 0 ? $known(-n) : n; }
  static sign(x) { const n = +x; return n < 0 ? -1 : n > 0 ? 1 : 0; }
  static min(...values) {
    if (values.length === 2) { const x = +values[0], y = +values[1]; return y < x ? y : x; }
    let least = Infinity;
    for (const value of values) { const n = +value; if (n < least) least = n; }
    return least;
  }
  static max(...values) {
    if (values.length === 2) { const x = +values[0], y = +values[1]; return y > x ? y : x; }
    let most = -Infinity;
    for (const value of values) { const n = +value; if (n > most) most = n; }
    return most;
  }
  static pow(x, y) { return x ** y; }
  static sqrt(x) { const n = +x; return $fraction("$Root", n < 0 ? NaN : n); }
  static log2(x) { const n = +x; return $fraction("$Logarithm", n < 0 ? NaN : n); }
  static log10(x) {
    const n = +x;
    const low = n < 0 ? NaN : n === 0 ? -Infinity : n === Infinity ? n : log(10, n);
    const power = $isFinite(low) ? pow(10, low) : n;
    if (n >= 50000000000000 && n !== power && (n - power <= 128 || 9 * power - (n - power) <= 128)) $tooNear();
    return $fraction("$Between", low, n === power ? low : low + 1);
  }
  static clz32(x) { "trunc"; const n = $int32(x); return n < 0 ? 0 : 32 - length(n); }
  static imul(x, y) {
    const a = $int32(x), b = $int32(y);
    return $int32((a & 65535) * b + (((a >>> 16) * b) << 16));
  }
}

class Number {
  constructor(...given) { return given.length === 0 ? 0 : +given[0]; }
  static get MAX_SAFE_INTEGER() { return 9007199254740991; }
  static get MIN_SAFE_INTEGER() { return -9007199254740991; }
  static get POSITIVE_INFINITY() { return Infinity; }
  static get NEGATIVE_INFINITY() { return -Infinity; }
  static get NaN() { return NaN; }
  static isInteger(x) { "exact"; return typeof x === "number" && $isFinite(x); }
  static isSafeInteger(x) { "exact"; return typeof x === "number" && x < 9007199254740992 && x > -9007199254740992; }
  static isFinite(x) { "floor"; return typeof x === "number" && $isFinite(x); }
  static isNaN(x) { "floor"; return false; }
  static parseInt(x, radix) { "parse"; return parseInt(x, radix); }
}

function Boolean(x) { return !!x; }
function isNaN(x) { "floor"; return x === undefined || (+x, false); }
function isFinite(x) { "floor"; return x !== undefined && $isFinite(+x); }
function parseInt(x, radix = 10) {
  "parse";
  if (radix !== 10) $unsupported("has a radix other than 10, which needs strings.");
  return typeof x !== "number" ? $unsupported("parses what is not a number.") : $isFinite(x) ? x : NaN;
}
function $isFinite(x) { return x !== Infinity && x !== -Infinity; }

function $infiniteSum(x, y) {
  if (x === Infinity || y === Infinity) return x === -Infinity || y === -Infinity ? NaN : Infinity;
  return -Infinity;
}
function $infiniteDifference(x, y) { return $infiniteSum(x, y === Infinity ? -Infinity : y === -Infinity ? Infinity : 0); }
function $infiniteProduct(x, y) { return x === 0 || y === 0 ? NaN : (x < 0 ? y < 0 : y > 0) ? Infinity : -Infinity; }
function $infiniteRemainder(x, y) { return $isFinite(x) ? x : NaN; }

function $power(x, y) {
  if (!$isFinite(x) || !$isFinite(y)) $unsupported("is a power with an infinity in it.");
  if (y < 0 && x === 0) $unsupported("divides by zero.");
  if (y < 0 && x !== 1 && x !== -1) $notWhole();
  const size = y < 0 ? 1 : pow(x < 0 ? -x : x, y);
  return x < 0 && y % 2 !== 0 ? -size : size;
}

function $int32(x) {
  if (x === undefined) return 0;
  const n = +x;
  if (n >= 0 ? n < 2147483648 : n >= -2147483648) return n;
  if (!$isFinite(n)) return 0;
  $needWide();
  const low = n % 4294967296;
  return low >= 2147483648 ? low - 4294967296 : low < -2147483648 ? low + 4294967296 : low;
}

/** The operands of these have been through $int32. A negative number has the bits that its complement lacks. */
function $not(x) { return x < 0 ? $known(-1 - x) : -1 - x; }
function $plain(x) { return x < 0 ? $known(-1 - x) : x; }
function $and(x, y) {
  const a = $plain(x), b = $plain(y), both = and(a, b);
  if (x >= 0) return y >= 0 ? both : $known(a - both);
  return y >= 0 ? $known(b - both) : -1 - (a + (b - both));
}
function $or(x, y) {
  const a = $plain(x), b = $plain(y), both = and(a, b);
  if (x >= 0) return y >= 0 ? a + $known(b - both) : -1 - (b - both);
  return -1 - (y >= 0 ? a - both : both);
}
function $xor(x, y) {
  const a = $plain(x), b = $plain(y), both = and(a, b);
  const either = $known(a - both) + $known(b - both);
  return (x < 0 ? y < 0 : y >= 0) ? either : -1 - either;
}
function $shiftLeft(x, places) {
  let size = x < 0 ? $known(-x) : x;
  // Past 2^53 the bits that are shifted out could not be held.
  if (places > 21 && size >= 2097152) {
    $needWide();
    size %= shl(1, 32 - places);
  }
  const shifted = shl(size, places);
  return $int32(x < 0 ? -shifted : shifted);
}
function $shiftRight(x, places) {
  const shifted = shr($plain(x), places);
  return x < 0 ? -1 - shifted : shifted;
}
function $shiftUnsigned(x, places) { return shr(x < 0 ? x + 4294967296 : x, places); }
`;

/**
 * The ways to round each kind of fraction. `exact` gives the value if it is whole, and otherwise null. Each gives what
 * rounding Node's double gives, or stops where that double is so near a boundary that it may lie on its other side.
 */
const FRACTIONS = `
class $Quotient {
  static trunc(x, y) { return $quotient(x, y); }
  static floor(x, y) { const q = $quotient(x, y); return (x < 0 ? y > 0 : y < 0) && x % y !== 0 ? q - 1 : q; }
  static ceil(x, y) { const q = $quotient(x, y); return (x < 0 ? y < 0 : y > 0) && x % y !== 0 ? q + 1 : q; }
  static exact(x, y) { return x % y === 0 ? $quotient(x, y) : null; }
  static round(x, y) {
    const q = $quotient(x, y), rest = Math.abs(x % y), other = Math.abs(y) - rest;
    if (rest !== 0 && rest !== other && Math.abs(x) >= 4503599627370496) $tooNear();
    if (x < 0 ? y > 0 : y < 0) return rest > other ? q - 1 : q;
    return rest >= other ? q + 1 : q;
  }
  static parse(x, y) {
    const q = $quotient(x, y);
    // Node writes such a number as 1e-7, and parses that as 1.
    if (q === 0 && x !== 0 && Math.abs(y) >= 1000000) $tooNear();
    return q;
  }
}

class $Root {
  static floor(x) {
    if (x === Infinity) return x;
    const root = sqrt(x);
    if (x >= 4503599627370496) {
      $needWide();
      const rest = x - root * root;
      if (rest === 1 || rest === root + root) $tooNear();
    }
    return root;
  }
  static trunc(x) { return $Root.floor(x); }
  static parse(x) { return $Root.floor(x); }
  static ceil(x) { const root = $Root.floor(x); return root * root === x ? root : root + 1; }
  static exact(x) { const root = $Root.floor(x); return root * root === x ? root : null; }
  static round(x) {
    if (x === Infinity) return x;
    const root = sqrt(x), rest = x - root * root;
    if (rest === root && root >= 33554432) $tooNear();
    return rest > root ? root + 1 : root;
  }
}

class $Logarithm {
  static floor(x) {
    if (x === 0 || x === Infinity) return x === 0 ? -Infinity : x;
    const whole = log2(x);
    if (x >= 70368744177664) {
      $needWide();
      const rest = x - shl(1, whole);
      if (rest > 0 && (rest <= 128 || not(x) < 128)) $tooNear();
    }
    return whole;
  }
  static trunc(x) { return $Logarithm.floor(x); }
  static parse(x) { return $Logarithm.floor(x); }
  static ceil(x) { const whole = $Logarithm.floor(x); return $isPower(x, whole) ? whole : whole + 1; }
  static exact(x) { const whole = $Logarithm.floor(x); return $isPower(x, whole) ? whole : null; }
  static round(x) {
    const whole = $Logarithm.floor(x);
    if ($isPower(x, whole)) return whole;
    if (x >= 4194304) $tooNear();
    return log2(x * x) === whole + whole ? whole : whole + 1;
  }
}
function $isPower(x, exponent) { return x === 0 || x === Infinity || length(x - 1) === exponent; }

/** What is left of a fraction in a constant: its floor and its ceiling. */
class $Between {
  static floor(low, high) { return low; }
  static ceil(low, high) { return high; }
  static trunc(low, high) { return low < 0 ? high : low; }
  static exact(low, high) { return low === high ? low : null; }
}

/** A root this small is far enough from each integer for a small offset to be added exactly. */
function $offsetRoot(x, offset) {
  if (x >= 281474976710656) $tooNear();
  return $fraction("$Between", $Root.floor(x) + offset, $Root.ceil(x) + offset);
}

function $notWhole() { $stop("is a fraction, and the RAM has only integers. Round it at once, as with Math.floor."); }
function $tooNear() { $stop("is so near to where rounding changes that the answer hangs on floating point."); }
`;

export const PRELUDE = ARRAY + NUMBERS + FRACTIONS;

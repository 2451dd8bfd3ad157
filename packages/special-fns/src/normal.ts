const INVERSE_ROOT_TWO_PI: number = 1 / Math.sqrt(2 * Math.PI);

// Within the table's reach the tail is a Taylor polynomial about the nearest node, which needs no exponential.
const TABLE_REACH: number = 8;
const NODES_PER_UNIT: number = 32;
const TERMS: number = 10;
const taylorTable: Float64Array = new Float64Array((TABLE_REACH * NODES_PER_UNIT + 1) * TERMS);

/** The standard normal density. */
export function normalPdf(x: number): number {
  return INVERSE_ROOT_TWO_PI * Math.exp(-0.5 * x * x);
}

/** Pr(Z > x) for x ≥ 0: the odd power series near 0, Laplace's continued fraction beyond. */
function upperTail(x: number): number {
  if (x > 39) return 0;
  // x² is split so that its rounding is not magnified by the exponential.
  const head = Math.floor(x * NODES_PER_UNIT) / NODES_PER_UNIT;
  const density = normalPdf(head) * Math.exp(-0.5 * (x - head) * (x + head));
  if (x < 1) {
    let sum = 0;
    for (let n = 1, term = x; term > 1e-18; n += 2, term *= (x * x) / n) sum += term;
    return 0.5 - density * sum;
  }
  let denominator = x;
  for (let n = 12 + Math.ceil(400 / (x * x)); n > 0; n--) denominator = x + n / denominator;
  return density / denominator;
}

/** The k-th derivative of the tail is (−1)ᵏ Heₖ₋₁(x) φ(x). Nodes are filled on first use, to keep start-up short. */
function fillNode(node: number): void {
  const x = node / NODES_PER_UNIT;
  let hermite = 1;
  let previous = 0;
  let scale = normalPdf(x);
  for (let k = 1; k < TERMS; k++) {
    scale /= -k;
    taylorTable[node * TERMS + k] = scale * hermite;
    [hermite, previous] = [x * hermite - (k - 1) * previous, hermite];
  }
  taylorTable[node * TERMS] = upperTail(x);
}

/**
 * The standard normal distribution function, with full relative accuracy in the lower tail.
 * @example normalCdf(1.96) // 0.9750021048517795
 */
export function normalCdf(x: number): number {
  const size = Math.abs(x);
  let tail: number;
  if (size <= TABLE_REACH) {
    const node = (size * NODES_PER_UNIT + 0.5) | 0;
    const at = node * TERMS;
    const c = taylorTable;
    if (c[at] === 0) fillNode(node);
    const d = size - node / NODES_PER_UNIT;
    const d2 = d * d;
    const odd = c[at + 1] + d2 * (c[at + 3] + d2 * (c[at + 5] + d2 * (c[at + 7] + d2 * c[at + 9])));
    const even = c[at + 2] + d2 * (c[at + 4] + d2 * (c[at + 6] + d2 * c[at + 8]));
    tail = c[at] + d * (odd + d * even);
  } else tail = upperTail(size);
  return x < 0 ? tail : 1 - tail;
}

/** The quantile of p − 1/2 = offset, by its Maclaurin series: near the median Φ(x) − p has no digits left. */
function nearMedian(offset: number): number {
  const y = offset / INVERSE_ROOT_TWO_PI;
  const y2 = y * y;
  return y * (1 + y2 * (1 / 6 + y2 * (7 / 120 + y2 * (127 / 5040 + (y2 * 4369) / 362880))));
}

/**
 * The x with `normalCdf(x)` = p, for p in [0, 1].
 * @example normalInverse(0.975) // 1.959963984540054
 */
export function normalInverse(p: number): number {
  if (!(p >= 0 && p <= 1)) throw new RangeError(`p must lie in [0, 1], got ${p}`);
  if (Math.abs(p - 0.5) < 0.01) return nearMedian(p - 0.5);
  const tail = Math.min(p, 1 - p);
  let x = Number.NEGATIVE_INFINITY;
  if (tail > 0) {
    // Abramowitz and Stegun 26.2.23 is within 4.5e-4; each of Halley's steps then triples the digits.
    const t = Math.sqrt(-2 * Math.log(tail));
    x = (2.515517 + t * (0.802853 + t * 0.010328)) / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308))) - t;
    for (let step = 0; step < 2; step++) {
      const newton = (normalCdf(x) - tail) / normalPdf(x);
      x -= newton / (1 + 0.5 * x * newton);
    }
  }
  return p < 0.5 ? x : -x;
}

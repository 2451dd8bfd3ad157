import { findRoot } from "@x/solvers";

/** g(z) = Σ weights·exp(rates·z + offsets) − strike: what exercise pays, as a function of one state variable. */
export interface ExponentialSum {
  readonly weights: readonly number[];
  readonly rates: readonly number[];
  readonly offsets: readonly number[];
  readonly strike: number;
}

/** How g behaves, as Descartes's rule of signs tells from its terms. `rising` and `falling` have one root at most. */
export type Shape = "one-signed" | "rising" | "falling" | "mixed";

/** Past this many sign changes, isolating the roots exactly costs more than a fine scan. */
const MOST_SIGN_CHANGES: number = 6;
const SCAN_CELLS: number = 256;

interface Term {
  readonly weight: number;
  readonly rate: number;
  readonly offset: number;
}

function termsOf({ weights, rates, offsets, strike }: ExponentialSum): Term[] {
  const terms: Term[] = strike === 0 ? [] : [{ weight: -strike, rate: 0, offset: 0 }];
  let rising = true;
  for (let i = 0; i < weights.length; i++) {
    if (weights[i] === 0) continue;
    rising &&= terms.length === 0 || rates[i] >= terms[terms.length - 1].rate;
    terms.push({ weight: weights[i], rate: rates[i], offset: offsets[i] ?? 0 });
  }
  return rising ? terms : terms.sort((a, b) => a.rate - b.rate);
}

/** Payments whose values have moved apart by e to this power are beyond any state that has a chance. */
const WIDEST_MOVE: number = 20;

/**
 * The terms by rising rate. One at either end that cannot outweigh its neighbour within reach joins that neighbour, as
 * the small coupon does that is paid two days after a swap's principal.
 */
function foldedTerms(sum: ExponentialSum): Term[] {
  const terms = termsOf(sum);
  const reach = WIDEST_MOVE / (terms[terms.length - 1].rate - terms[0].rate);
  const sizeOf = ({ weight, offset }: Term): number => weight * Math.exp(offset);
  for (let side = 0; side < 2; side++, terms.reverse())
    while (terms.length > 2) {
      const inner = terms[terms.length - 2];
      const outer = terms[terms.length - 1];
      const growth = Math.exp(Math.abs(outer.rate - inner.rate) * reach);
      if (!(Math.abs(sizeOf(outer)) * growth < 0.5 * Math.abs(sizeOf(inner)))) break;
      terms.pop();
      terms[terms.length - 1] = { weight: sizeOf(inner) + sizeOf(outer), rate: inner.rate, offset: 0 };
    }
  return terms;
}

/** How often the running sums of the terms at z change sign, from both ends together. */
function runningSignChanges(terms: readonly Term[], z: number, leaveOut: number): number {
  const values = terms.map(({ weight, rate, offset }) => weight * Math.exp(rate * z + offset));
  let count = 0;
  for (let side = 0; side < 2; side++, values.reverse())
    for (let i = 1, sum = values[0]; i < values.length - leaveOut; sum += values[i++])
      if (sum < 0 !== sum + values[i] < 0) count++;
  return count;
}

/**
 * Laguerre's rule: g has no more roots than the running sums of its terms, taken from either end, have sign changes.
 * It shows that small coupons of mixed sign between a strike and a principal leave one root. It is sharpest at a root.
 */
function shapeByRunningSums(sum: ExponentialSum): Shape {
  const terms = foldedTerms(sum);
  const [first, last] = [terms[0], terms[terms.length - 1]];
  if (first.weight < 0 === last.weight < 0) return "mixed";
  const shape = first.weight < 0 ? "rising" : "falling";
  if (runningSignChanges(terms, 0, 0) === 1) return shape;
  const reach = WIDEST_MOVE / (last.rate - first.rate);
  if (!(scaledValue(terms, -reach) * scaledValue(terms, reach) < 0)) return "mixed";
  const root = findRoot((z) => scaledValue(terms, z), -reach, reach, 1e-6 * reach);
  return runningSignChanges(terms, root, 1) === 0 ? shape : "mixed";
}

export function shapeOf(sum: ExponentialSum): Shape {
  const { weights, rates, strike } = sum;
  let lowestGain = strike < 0 ? 0 : Number.POSITIVE_INFINITY;
  let highestGain = -lowestGain;
  let lowestLoss = strike > 0 ? 0 : Number.POSITIVE_INFINITY;
  let highestLoss = -lowestLoss;
  for (let i = 0; i < weights.length; i++) {
    const rate = rates[i];
    if (weights[i] > 0) {
      if (rate < lowestGain) lowestGain = rate;
      if (rate > highestGain) highestGain = rate;
    } else if (weights[i] < 0) {
      if (rate < lowestLoss) lowestLoss = rate;
      if (rate > highestLoss) highestLoss = rate;
    }
  }
  if (lowestGain > highestGain || lowestLoss > highestLoss) return "one-signed";
  if (highestLoss <= lowestGain) return "rising";
  return highestGain <= lowestLoss ? "falling" : shapeByRunningSums(sum);
}

/** eˣ to rounding. Most exponents of a bond option are small, and there its series is several times faster. */
export function quickExp(x: number): number {
  if (!(Math.abs(x) < 0.125)) return Math.exp(x);
  const square = x * x;
  const even = 1 / 2 + square * (1 / 24 + square * (1 / 720 + square * (1 / 40320 + square * (1 / 3628800))));
  const odd = 1 / 6 + square * (1 / 120 + square * (1 / 5040 + square * (1 / 362880)));
  return 1 + (x + square * (even + x * odd));
}

/**
 * The root of a rising (direction 1) or falling (−1) sum, or the end of [low, high] beyond which it lies.
 * Newton's method runs on ln(gains) − ln(losses), which is almost straight, and stops when the step that it
 * would take next is under `precision`.
 */
export function singleRoot(
  sum: ExponentialSum,
  direction: number,
  start: number,
  low: number,
  high: number,
  precision: number,
): number {
  const { weights, rates, offsets, strike } = sum;
  let below = Number.NEGATIVE_INFINITY;
  let above = Number.POSITIVE_INFINITY;
  let z = start;
  let steepest = 0;
  for (let round = 0; round < 100; round++) {
    let gains = Math.max(-strike, 0);
    let losses = Math.max(strike, 0);
    let gainSlope = 0;
    let lossSlope = 0;
    for (let i = 0; i < weights.length; i++) {
      const term = weights[i] * quickExp(rates[i] * z + offsets[i]);
      if (term > 0) {
        gains += term;
        gainSlope += term * rates[i];
      } else if (term < 0) {
        losses -= term;
        lossSlope -= term * rates[i];
      }
      if (round === 0 && rates[i] * rates[i] > steepest) steepest = rates[i] * rates[i];
    }
    if (gains === losses) return z;
    if (direction * (gains - losses) < 0) below = z;
    else above = z;
    if (below === high || above === low) return z;
    const slope = gainSlope / gains - lossSlope / losses;
    const step = Math.log(losses / gains) / slope;
    const next = Math.min(Math.max(z + step, low), high);
    if (step * step * steepest <= precision * direction * slope) return next;
    z = next > below && next < above ? next : 0.5 * (Math.max(below, low) + Math.min(above, high));
  }
  return z;
}

/** The sum over its largest exponential, which has the same roots and cannot overflow. */
function scaledValue(terms: readonly Term[], z: number): number {
  let largest = Number.NEGATIVE_INFINITY;
  for (const { rate, offset } of terms) largest = Math.max(largest, rate * z + offset);
  let sum = 0;
  for (const { weight, rate, offset } of terms) sum += weight * Math.exp(rate * z + offset - largest);
  return sum;
}

/** Between two roots of e^(−cz) g lies a root of its derivative (Rolle), and that has one sign change fewer. */
function isolateRoots(terms: readonly Term[], low: number, high: number): number[] {
  const changes = terms.filter((term, i) => i > 0 && term.weight < 0 !== terms[i - 1].weight < 0);
  if (changes.length === 0) return [];
  const derivative = terms
    .map((term) => ({ ...term, weight: term.weight * (term.rate - changes[0].rate) }))
    .filter((term) => term.weight !== 0);
  const cuts =
    changes.length > MOST_SIGN_CHANGES
      ? Array.from({ length: SCAN_CELLS - 1 }, (_, i) => low + ((high - low) * (i + 1)) / SCAN_CELLS)
      : isolateRoots(derivative, low, high);
  const edges = [low, ...cuts, high];
  const negative = edges.map((z) => scaledValue(terms, z) < 0);
  return edges.flatMap((edge, i) =>
    i > 0 && negative[i] !== negative[i - 1] ? [findRoot((z) => scaledValue(terms, z), edges[i - 1], edge)] : [],
  );
}

/** Where g changes sign in [low, high], in rising order, and whether it is positive left of them all. */
export function allRoots(sum: ExponentialSum, low: number, high: number): { roots: number[]; startsPositive: boolean } {
  const terms = termsOf(sum);
  return { roots: isolateRoots(terms, low, high), startsPositive: scaledValue(terms, low) >= 0 };
}

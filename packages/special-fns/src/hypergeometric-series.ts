import { Complex } from "complex.js";
import { logOf, logProduct } from "./logarithms.js";

/** A sum is trusted while its terms are at most this many times its size. */
const MOST_CANCELLATION: number = 200;
const NEGLIGIBLE: number = 1e-17;
const RESCALE: number = 2 ** 500;
const GUARD_BITS: number = 80;
const MOST_BITS: number = 100_000;

/**
 * Σ (p)ₙ (q)ₙ / (n! wⁿ), the asymptotic series of the confluent functions, or undefined when its terms cancel or
 * do not get small enough.
 */
export function asymptoticSeries(p: Complex, q: Complex, w: Complex): Complex | undefined {
  const { re: inverseRe, im: inverseIm } = w.inverse();
  const turningPoint = p.abs() + q.abs();
  let [termRe, termIm, sumRe, sumIm, total] = [1, 0, 1, 0, 1];
  for (let n = 0; total < 1e200; n++) {
    const pairRe = ((p.re + n) * (q.re + n) - p.im * q.im) / (n + 1);
    const pairIm = ((p.re + n) * q.im + p.im * (q.re + n)) / (n + 1);
    const ratioRe = pairRe * inverseRe - pairIm * inverseIm;
    const ratioIm = pairRe * inverseIm + pairIm * inverseRe;
    const nextRe = termRe * ratioRe - termIm * ratioIm;
    termIm = termRe * ratioIm + termIm * ratioRe;
    termRe = nextRe;
    sumRe += termRe;
    sumIm += termIm;
    const term = Math.abs(termRe) + Math.abs(termIm);
    const sum = Math.abs(sumRe) + Math.abs(sumIm);
    const shrinks = ratioRe * ratioRe + ratioIm * ratioIm < 1;
    total += term;
    if (shrinks && term <= NEGLIGIBLE * sum)
      return total <= MOST_CANCELLATION * sum ? new Complex(sumRe, sumIm) : undefined;
    if (!shrinks && n > turningPoint) break;
  }
  return undefined;
}

/** From this index on, each term of M's series is less than half of the one before. */
function lastLargeTerm(a: Complex, b: Complex, z: Complex): number {
  return Math.max(-b.re, 0) + 2 * z.abs() + Math.sqrt(2 * z.abs() * (a.abs() + Math.max(-b.re, 0)));
}

/** x · 2ᵇⁱᵗˢ as a whole number, exact unless x is below 2⁻²⁰⁰. */
const INPUT_BITS: bigint = 256n;
const fixedPoint = (x: number): bigint => BigInt(Math.round(x * 2 ** Number(INPUT_BITS)));
const bitLength = (x: bigint): number => x.toString(16).length * 4;
const magnitude = (re: bigint, im: bigint): bigint => (re < 0n ? -re : re) + (im < 0n ? -im : im);

/** M's series in fixed point with `bits` binary places; undefined when the sum is too small to stand above them. */
function logSeriesInIntegers(a: Complex, b: Complex, z: Complex, bits: number, spent: number): Complex | undefined {
  const [aRe, aIm, bRe, bIm, zRe, zIm] = [a.re, a.im, b.re, b.im, z.re, z.im].map(fixedPoint);
  const least = lastLargeTerm(a, b, z);
  let [termRe, termIm] = [1n << BigInt(bits), 0n];
  let [sumRe, sumIm] = [termRe, termIm];
  for (let n = 0n; n <= least || magnitude(termRe, termIm) > magnitude(sumRe, sumIm) >> 64n; n++) {
    const [up, down] = [aRe + (n << INPUT_BITS), bRe + (n << INPUT_BITS)];
    const [overRe, overIm] = [up * down + aIm * bIm, aIm * down - up * bIm];
    const [ratioRe, ratioIm] = [overRe * zRe - overIm * zIm, overRe * zIm + overIm * zRe];
    const divisor = ((down * down + bIm * bIm) * (n + 1n)) << INPUT_BITS;
    [termRe, termIm] = [
      (termRe * ratioRe - termIm * ratioIm) / divisor,
      (termRe * ratioIm + termIm * ratioRe) / divisor,
    ];
    sumRe += termRe;
    sumIm += termIm;
  }
  const length = bitLength(magnitude(sumRe, sumIm));
  if (length < spent + GUARD_BITS) return undefined;
  const [re, im] = [sumRe, sumIm].map((part) => Number(part >> BigInt(length - 64)) / 2 ** 64);
  return logProduct(logOf(re, im), new Complex((length - bits) * Math.LN2, 0));
}

/** ln M(a, b, z) by its power series: in doubles, or in whole numbers as wide as its cancellation needs. */
export function logKummerSeries(a: Complex, b: Complex, z: Complex): Complex {
  const least = lastLargeTerm(a, b, z);
  let [termRe, termIm, sumRe, sumIm, total, logScale] = [1, 0, 1, 0, 1, 0];
  for (let n = 0, term = 1; term > 0 && (n <= least || term > NEGLIGIBLE * total); n++) {
    const divisor = ((b.re + n) ** 2 + b.im * b.im) * (n + 1);
    const overRe = ((a.re + n) * (b.re + n) + a.im * b.im) / divisor;
    const overIm = (a.im * (b.re + n) - (a.re + n) * b.im) / divisor;
    const ratioRe = overRe * z.re - overIm * z.im;
    const ratioIm = overRe * z.im + overIm * z.re;
    const nextRe = termRe * ratioRe - termIm * ratioIm;
    termIm = termRe * ratioIm + termIm * ratioRe;
    termRe = nextRe;
    sumRe += termRe;
    sumIm += termIm;
    term = Math.abs(termRe) + Math.abs(termIm);
    total += term;
    if (total > RESCALE) {
      [termRe, termIm, sumRe, sumIm, total] = [termRe, termIm, sumRe, sumIm, total].map((x) => x / RESCALE);
      logScale += Math.log(RESCALE);
    }
  }
  if (total <= MOST_CANCELLATION * Math.hypot(sumRe, sumIm))
    return logProduct(logOf(sumRe, sumIm), new Complex(logScale, 0));
  const spent = Math.ceil((logScale + Math.log(total)) / Math.LN2);
  for (let bits = spent + 2 * GUARD_BITS; bits < MOST_BITS; bits *= 2) {
    const value = logSeriesInIntegers(a, b, z, bits, spent);
    if (value) return value;
    // Only an exact zero of a polynomial is still unseen this far below its terms.
    if (bits > 4 * spent + 2000) return logOf(0, 0);
  }
  throw new RangeError(`the series of M(${a}, ${b}, ${z}) cancels by more than ${MOST_BITS} bits`);
}

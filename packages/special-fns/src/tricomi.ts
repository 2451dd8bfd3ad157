// U is the solution of z w″ + (b − z) w′ − a w = 0 that is smallest towards +∞, so it can be followed stably from
// there. That needs no special case at whole b, where the usual formula in M is 0/0.
import { Complex } from "complex.js";
import { asymptoticSeries } from "./hypergeometric-series.js";
import { type ComplexLike, fromLog, logOf, logProduct, toComplex } from "./logarithms.js";

const FARTHEST_START: number = 4e6;
/** Logarithms of the growth of rounding errors along a path: one to settle for at once, and one to refuse. */
const SMALL_LOSS: number = Math.log(100);
const GREATEST_LOSS: number = Math.log(1e6);

/** w = e^logScale · value and w′ = e^logScale · slope at the point `at`. */
interface Solution {
  readonly at: Complex;
  readonly logScale: Complex;
  readonly value: Complex;
  readonly slope: Complex;
}

function asymptoticSolution(a: Complex, b: Complex, at: Complex): Solution | undefined {
  const other = a.sub(b).add(1);
  const value = asymptoticSeries(a, other, at.neg());
  const next = value && asymptoticSeries(a.add(1), other, at.neg());
  if (!(value && next)) return undefined;
  return { at, logScale: logOf(at.re, at.im).mul(a).neg(), value, slope: next.mul(a).div(at).neg() };
}

function startToTheRight(a: Complex, b: Complex, point: Complex): Solution | undefined {
  for (let distance = 40; distance < FARTHEST_START; distance *= 1.5) {
    const start = asymptoticSolution(a, b, point.add(distance));
    if (start) return start;
  }
  return undefined;
}

/** One Taylor step to `to`. With cₙ the terms: z (n+1)(n+2) cₙ₊₂ = (n + a) h² cₙ − (n+1)(n + b − z) h cₙ₊₁. */
function taylorStep(a: Complex, b: Complex, from: Solution, to: Complex): Solution {
  const h = to.sub(from.at);
  const reach = h.div(from.at);
  const [square, drift] = [reach.mul(h), b.sub(from.at)];
  let { re: lowRe, im: lowIm } = from.value;
  let { re: highRe, im: highIm } = from.slope.mul(h);
  let [valueRe, valueIm, slopeRe, slopeIm] = [lowRe + highRe, lowIm + highIm, highRe, highIm];
  const negligible = 1e-18 * (Math.abs(lowRe) + Math.abs(lowIm) + Math.abs(highRe) + Math.abs(highIm));
  for (let n = 0; Math.abs(lowRe) + Math.abs(lowIm) + Math.abs(highRe) + Math.abs(highIm) > negligible; n++) {
    const firstRe = ((n + a.re) * lowRe - a.im * lowIm) / (n + 1);
    const firstIm = ((n + a.re) * lowIm + a.im * lowRe) / (n + 1);
    const secondRe = (n + drift.re) * highRe - drift.im * highIm;
    const secondIm = (n + drift.re) * highIm + drift.im * highRe;
    const re = firstRe * square.re - firstIm * square.im - secondRe * reach.re + secondIm * reach.im;
    const im = firstRe * square.im + firstIm * square.re - secondRe * reach.im - secondIm * reach.re;
    lowRe = highRe;
    lowIm = highIm;
    highRe = re / (n + 2);
    highIm = im / (n + 2);
    valueRe += highRe;
    valueIm += highIm;
    slopeRe += re;
    slopeIm += im;
  }
  const size = Math.hypot(valueRe, valueIm, slopeRe, slopeIm);
  const unit = size > 1e-20 && size < 1e20 ? 1 : size;
  return {
    at: to,
    logScale: from.logScale.add(Math.log(unit)),
    value: new Complex(valueRe / unit, valueIm / unit),
    slope: new Complex(slopeRe / unit, slopeIm / unit).div(h),
  };
}

/** ln of w² over the Wronskian eᶻ z⁻ᵇ. Where this falls along a path, earlier rounding errors grow by as much. */
function dominance(a: Complex, b: Complex, { at, logScale, value, slope }: Solution): number {
  const rate = 1 + (1 + b.abs() + Math.sqrt(a.abs() * at.abs())) / at.abs();
  const logWronskian = at.re - logOf(at.re, at.im).mul(b).re;
  return 2 * (logScale.re + Math.log(value.abs() + slope.abs() / rate)) + Math.log(rate) - logWronskian;
}

function follow(a: Complex, b: Complex, corners: readonly Complex[]): { log: Complex; loss: number } | undefined {
  let solution = startToTheRight(a, b, corners[0]);
  if (!solution) return undefined;
  let peak = dominance(a, b, solution);
  let loss = 0;
  for (const corner of corners)
    while (solution.at.re !== corner.re || solution.at.im !== corner.im) {
      const radius = solution.at.abs();
      const rest = corner.sub(solution.at);
      const length = Math.min(radius / 3, (2.5 * radius) / (b.abs() + Math.sqrt(a.abs() * radius)), 4);
      const to = rest.abs() <= length ? corner : solution.at.add(rest.mul(length / rest.abs()));
      solution = taylorStep(a, b, solution, to);
      const level = dominance(a, b, solution);
      peak = Math.max(peak, level);
      loss = Math.max(loss, peak - level);
    }
  const log = logProduct(solution.logScale, logOf(solution.value.re, solution.value.im));
  return { log, loss };
}

/** Ways in from the right: level with z, along the real axis and round the origin, and from above or below. */
function paths(a: Complex, b: Complex, z: Complex): Complex[][] {
  const [radius, angle] = [z.abs(), Math.atan2(z.im, z.re)];
  const arc = [0, 1, 2, 3].map((k) => new Complex({ abs: radius, arg: (angle * k) / 4 }));
  const height = (angle < 0 ? -1 : 1) * (radius + 2 * a.abs() + b.abs() + 1);
  const clear = z.re > 0 || Math.abs(z.im) > -z.re;
  return [
    ...(clear ? [[z]] : []),
    [...arc, z],
    [z.mul(Math.abs(height) / radius).add(0, height / 8), z],
    ...(z.re > 0 ? [[z.sub(0, height), z]] : []),
  ];
}

/**
 * A logarithm of `tricomiU`, for values beyond the range of doubles. Its imaginary part is known only up to 2π.
 * @example logTricomiU(400, 401, 10).re // −400 ln 10
 */
export function logTricomiU(a: ComplexLike, b: ComplexLike, z: ComplexLike): Complex {
  const [p, q, w] = [toComplex("a", a), toComplex("b", b), toComplex("z", z)];
  if (!(w.abs() >= 1e-100)) throw new RangeError(`z must be at least 1e-100 in size, got ${w.abs()}`);
  const other = p.sub(q).add(1);
  const terminates = [p, other].some((x) => x.im === 0 && x.re <= 0 && Number.isInteger(x.re));
  const series = w.re >= 0 || terminates || w.abs() > 50 + 4 * (p.abs() + other.abs()) ** 2;
  const direct = series ? asymptoticSeries(p, other, w.neg()) : undefined;
  if (direct) return logProduct(logOf(w.re, w.im).mul(p).neg(), logOf(direct.re, direct.im));
  let best = { log: Complex.NAN, loss: Number.POSITIVE_INFINITY };
  for (const corners of w.abs() < FARTHEST_START ? paths(p, q, w) : []) {
    const found = follow(p, q, corners);
    if (found && found.loss < best.loss) best = found;
    if (!found || best.loss < SMALL_LOSS) break;
  }
  if (!(best.loss < GREATEST_LOSS)) throw new RangeError(`U(${p}, ${q}, ${w}) cannot be found to nine digits`);
  return best.log;
}

/**
 * Tricomi's confluent hypergeometric function U(a, b, z), with its cut along the negative real axis.
 * @example tricomiU(0.5, 1.5, 4).re // 1/√4
 */
export function tricomiU(a: ComplexLike, b: ComplexLike, z: ComplexLike): Complex {
  const isReal = [a, b, z].every((x) => new Complex(x).im === 0) && new Complex(z).re > 0;
  return fromLog(logTricomiU(a, b, z), isReal);
}

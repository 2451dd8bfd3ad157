import { Complex } from "complex.js";
import { asymptoticSeries, logKummerSeries } from "./hypergeometric-series.js";
import { type ComplexLike, fromLog, logOf, logProduct, logReciprocalGamma, logSum, toComplex } from "./logarithms.js";

const ASYMPTOTIC_FROM: number = 50;
/** The power series takes about this many terms at most. */
const LARGEST_SERIES_ARGUMENT: number = 5e4;

/** DLMF 13.7.2: M is a sum of the two solutions that have asymptotic series. */
function logAsymptotic(a: Complex, b: Complex, z: Complex): Complex | undefined {
  const algebraic = asymptoticSeries(a, a.sub(b).add(1), z.neg());
  const exponential = algebraic && asymptoticSeries(b.sub(a), a.neg().add(1), z);
  if (!(algebraic && exponential)) return undefined;
  const logZ = logOf(z.re, z.im);
  const logMinusZ = logZ.sub(0, z.im < 0 ? -Math.PI : Math.PI);
  return logProduct(
    logReciprocalGamma(b).neg(),
    logSum(
      logProduct(logReciprocalGamma(b.sub(a)), logMinusZ.mul(a).neg(), algebraic.log()),
      logProduct(logReciprocalGamma(a), z, logZ.mul(a.sub(b)), exponential.log()),
    ),
  );
}

/**
 * A logarithm of `kummerM`, for values beyond the range of doubles. Its imaginary part is known only up to 2π.
 * @example logKummerM(1, 1, 5000).re // 5000
 */
export function logKummerM(a: ComplexLike, b: ComplexLike, z: ComplexLike): Complex {
  const [p, q, w] = [toComplex("a", a), toComplex("b", b), toComplex("z", z)];
  if (q.im === 0 && q.re <= 0 && Number.isInteger(q.re))
    throw new RangeError(`b must not be 0 or a negative whole number, got ${q.re}`);
  const far = w.abs() > ASYMPTOTIC_FROM ? logAsymptotic(p, q, w) : undefined;
  if (far) return far;
  if (w.abs() + Math.sqrt(p.abs() * w.abs()) - Math.min(q.re, 0) > LARGEST_SERIES_ARGUMENT)
    throw new RangeError(`M(${p}, ${q}, ${w}) is out of range: both z and the parameters are large`);
  // Kummer's transformation turns an alternating series into a positive one.
  return w.re < -1 ? logProduct(w, logKummerSeries(q.sub(p), q, w.neg())) : logKummerSeries(p, q, w);
}

/**
 * Kummer's confluent hypergeometric function M(a, b, z) = ₁F₁(a; b; z), not regularised.
 * @example kummerM(1, 2, { re: 0, im: Math.PI }) // (eᶻ − 1)/z = 2i/π
 */
export function kummerM(a: ComplexLike, b: ComplexLike, z: ComplexLike): Complex {
  return fromLog(
    logKummerM(a, b, z),
    [a, b, z].every((x) => new Complex(x).im === 0),
  );
}

// I and K of positive order in the right half-plane are confluent hypergeometric functions (DLMF 10.39).
// The rest follows by reflection in the order and rotation of the argument (DLMF 10.4, 10.27, 10.34).
import { Complex } from "complex.js";
import { logGamma } from "./gamma.js";
import { logKummerM } from "./kummer.js";
import { type ComplexLike, fromLog, logOf, logProduct, logSum, toComplex } from "./logarithms.js";
import { logTricomiU } from "./tricomi.js";

function argument(order: number, z: ComplexLike): Complex {
  if (!Number.isFinite(order)) throw new RangeError(`order must be finite, got ${order}`);
  return toComplex("z", z);
}

/** ln(scale · sin πx), exact at whole x. */
function logSinPi(x: number, scale: number): Complex {
  const nearest = Math.round(x);
  return logOf((nearest % 2 === 0 ? scale : -scale) * Math.sin(Math.PI * (x - nearest)), 0);
}

/** ln e^(iπx) */
const turn = (x: number): Complex => new Complex(0, Math.PI * (x % 2));
const side = (z: Complex): number => (z.im < 0 ? -1 : 1);
/** z turned by a right angle towards the positive real axis. */
const rotated = (z: Complex): Complex => new Complex(Math.abs(z.im), -side(z) * z.re);
const isPositive = (z: ComplexLike): boolean => new Complex(z).im === 0 && new Complex(z).re >= 0;

/** A logarithm of `besselI`, for values beyond the range of doubles. Its imaginary part is known only up to 2π. */
export function logBesselI(order: number, z: ComplexLike): Complex {
  const w = argument(order, z);
  if (order < 0 && !Number.isInteger(order) && w.re >= 0)
    return logSum(logBesselI(-order, w), logProduct(logSinPi(-order, 2 / Math.PI), logBesselK(order, w)));
  if (w.re < 0) return logProduct(turn(side(w) * order), logBesselI(order, w.neg()));
  if (w.isZero()) return logOf(order === 0 ? 1 : 0, 0);
  const n = Math.abs(order);
  const lead = logOf(w.re / 2, w.im / 2).mul(n);
  return logProduct(logKummerM(n + 0.5, 2 * n + 1, w.mul(2)), w.neg(), lead.sub(logGamma(n + 1)));
}

/** A logarithm of `besselK`, for values beyond the range of doubles. Its imaginary part is known only up to 2π. */
export function logBesselK(order: number, z: ComplexLike): Complex {
  const w = argument(order, z);
  const n = Math.abs(order);
  if (w.re < 0)
    return logSum(
      logProduct(turn(-side(w) * n), logBesselK(n, w.neg())),
      logProduct(logOf(0, -side(w) * Math.PI), logBesselI(n, w.neg())),
    );
  const confluent = logTricomiU(n + 0.5, 2 * n + 1, w.mul(2));
  const lead = logOf(2 * w.re, 2 * w.im).mul(n);
  return logProduct(confluent, w.neg(), lead.add(Math.log(Math.PI) / 2));
}

function logBesselJ(order: number, z: Complex): Complex {
  return logProduct(turn((side(z) * order) / 2), logBesselI(order, rotated(z)));
}

function logBesselY(order: number, z: Complex): Complex {
  if (order < 0)
    return logSum(
      logProduct(logSinPi(0.5 + order, 1), logBesselY(-order, z)),
      logProduct(logSinPi(-order, 1), logBesselJ(-order, z)),
    );
  return logSum(
    logProduct(turn(side(z) / 2), logBesselJ(order, z)),
    logProduct(logOf(-2 / Math.PI, 0), turn((-side(z) * order) / 2), logBesselK(order, rotated(z))),
  );
}

/**
 * The modified Bessel function I of real order, not scaled.
 * @example besselI(0, 2.5).re // 3.289839144050123
 */
export function besselI(order: number, z: ComplexLike): Complex {
  return fromLog(logBesselI(order, z), isPositive(z));
}

/**
 * The modified Bessel function K of real order, not scaled, for z ≠ 0.
 * @example besselK(0, 2.5).re // 0.06234755320036619
 */
export function besselK(order: number, z: ComplexLike): Complex {
  return fromLog(logBesselK(order, z), isPositive(z));
}

/**
 * The Bessel function J of real order.
 * @example besselJ(2, { re: 3, im: -1 }) // 0.6341603701485535 − 0.025338400003269503i
 */
export function besselJ(order: number, z: ComplexLike): Complex {
  return fromLog(logBesselJ(order, argument(order, z)), isPositive(z));
}

/**
 * The Bessel function Y of real order, for z ≠ 0.
 * @example besselY(0, 2.5).re // 0.4980703596152319
 */
export function besselY(order: number, z: ComplexLike): Complex {
  return fromLog(logBesselY(order, argument(order, z)), isPositive(z));
}

// The confluent functions span thousands of decades, so they are computed as logarithms and combined as such.
import { Complex } from "complex.js";
import { complexLogGamma } from "./complex-log.js";

/** A real number, or anything with real and imaginary parts, such as a complex.js `Complex`. */
export type ComplexLike = number | { readonly re: number; readonly im: number };

export function toComplex(name: string, value: ComplexLike): Complex {
  const { re, im } = typeof value === "number" ? { re: value, im: 0 } : value;
  if (!(Number.isFinite(re) && Number.isFinite(im)))
    throw new RangeError(`${name} must be finite, got ${im === 0 ? re : `${re} + ${im}i`}`);
  // Adding 0 turns −0 into 0, which puts the negative real axis on the upper side of every cut.
  return new Complex(re, im + 0);
}

export function logOf(re: number, im: number): Complex {
  return new Complex(Math.log(Math.hypot(re, im)), Math.atan2(im + 0, re));
}

/** A sum that, unlike complex.js's, keeps −Infinity (the logarithm of 0) apart from +Infinity. */
export function logProduct(...logs: readonly Complex[]): Complex {
  return new Complex(
    logs.reduce((sum, one) => sum + one.re, 0),
    logs.reduce((sum, one) => sum + one.im, 0),
  );
}

/** ln(eˣ + eʸ) */
export function logSum(x: Complex, y: Complex): Complex {
  const [large, small] = x.re >= y.re ? [x, y] : [y, x];
  if (small.re === Number.NEGATIVE_INFINITY) return large;
  const ratio = Math.exp(small.re - large.re);
  const angle = small.im - large.im;
  return logProduct(large, logOf(1 + ratio * Math.cos(angle), ratio * Math.sin(angle)));
}

/** eˣ, of which only the real part is kept when the caller knows that the other is rounding. */
export function fromLog(x: Complex, isReal: boolean): Complex {
  const size = Math.exp(x.re);
  return new Complex(size * Math.cos(x.im), isReal ? 0 : size * Math.sin(x.im));
}

/** ln(1/Γ(z)), which is −Infinity at the poles. */
export function logReciprocalGamma(z: Complex): Complex {
  const out = { re: 0, im: 0 };
  complexLogGamma(z.re, z.im, out);
  return new Complex(-out.re, -out.im);
}

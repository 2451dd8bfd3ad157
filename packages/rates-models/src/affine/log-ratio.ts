import { type ComplexSlot, complexLog1p } from "@x/special-fns";

/** Below this squared modulus, eight terms of the series reach rounding. */
const SERIES_REACH: number = 1e-4;

/** Writes L(x) = ln(1 + x)/x, which is 1 at x = 0, to `out`. */
export function logRatio(re: number, im: number, out: ComplexSlot): void {
  const square = re * re + im * im;
  let sumRe = 0;
  let sumIm = 0;
  if (square < SERIES_REACH) {
    for (let n = 8; n > 0; n--) {
      const next = 1 / n - (sumRe * re - sumIm * im);
      sumIm = -(sumRe * im + sumIm * re);
      sumRe = next;
    }
  } else {
    complexLog1p(re, im, out);
    sumRe = (out.re * re + out.im * im) / square;
    sumIm = (out.im * re - out.re * im) / square;
  }
  out.re = sumRe;
  out.im = sumIm;
}

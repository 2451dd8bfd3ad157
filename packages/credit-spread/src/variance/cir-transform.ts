// Heston (1993), in a form that neither jumps between branches nor cancels as ξ goes to 0.
import { type ComplexSlot, complexLog1p } from "@x/special-fns";
import type { VarianceProcess } from "./process.js";
import { complexRoot, rootGap, type VarianceTransform } from "./riccati-root.js";

/** Writes (1 − e^(−dT))/d. */
function complexDecayIntegral(dRe: number, dIm: number, expiry: number, out: ComplexSlot): void {
  const x = dRe * expiry;
  const y = dIm * expiry;
  const size = x * x + y * y;
  if (size < 1e-3) {
    let re = 1;
    let im = 0;
    for (let n = 9; n > 1; n--) {
      const next = 1 - (x * re - y * im) / n;
      im = -(x * im + y * re) / n;
      re = next;
    }
    out.re = expiry * re;
    out.im = expiry * im;
    return;
  }
  const damping = Math.exp(-x);
  const re = 1 - damping * Math.cos(y);
  const im = damping * Math.sin(y);
  out.re = (expiry * (re * x + im * y)) / size;
  out.im = (expiry * (im * x - re * y)) / size;
}

export function cirTransform(
  { initial, meanReversion, longRun, volatility }: VarianceProcess,
  expiry: number,
): VarianceTransform {
  // Below this the noise is lost in rounding, and ξ² would underflow.
  const xi2 = Math.max(volatility * volatility, 1e-100);
  const inflow = meanReversion * longRun;
  return (qRe, qIm, shiftRe, shiftIm, out) => {
    const eRe = meanReversion - shiftRe;
    const eIm = -shiftIm;
    complexRoot(eRe * eRe - eIm * eIm - 2 * xi2 * qRe, 2 * (eRe * eIm - xi2 * qIm), out);
    const { re: dRe, im: dIm } = out;
    rootGap(qRe, qIm, eRe, eIm, xi2, out);
    const gRe = -out.re;
    const gIm = -out.im;
    complexDecayIntegral(dRe, dIm, expiry, out);
    const { re: spanRe, im: spanIm } = out;
    const hRe = 0.5 * xi2 * (gRe * spanRe - gIm * spanIm);
    const hIm = 0.5 * xi2 * (gRe * spanIm + gIm * spanRe);
    const topRe = qRe * spanRe - qIm * spanIm;
    const topIm = qRe * spanIm + qIm * spanRe;
    const scale = initial / ((1 + hRe) * (1 + hRe) + hIm * hIm);
    complexLog1p(hRe, hIm, out);
    out.re = scale * (topRe * (1 + hRe) + topIm * hIm) + inflow * (gRe * expiry - (2 * out.re) / xi2);
    out.im = scale * (topIm * (1 + hRe) - topRe * hIm) + inflow * (gIm * expiry - (2 * out.im) / xi2);
  };
}

// D′ = g D² − k D + c with constant complex k and c: the transform of every square-root process. With
// h = √(k² − 4gc), the attracting root D* = (k − h)/2g, s = (1 − e^(−ht))/h and x = −g (D(0) − D*) s,
//   D = (D(0) (1 − (h + g D*) s) + c s)/(1 + x),   ∫D = D* t + (D(0) − D*) s ln(1 + x)/x.
// This form neither jumps between branches nor cancels as g goes to 0.
import { type ComplexSlot, complexSqrt, logRatio } from "./complex-log.js";

/** The coefficients k and c; D, which is stepped in place; and the integral of D over the last step. */
export interface ConstantRiccati {
  kRe: number;
  kIm: number;
  cRe: number;
  cIm: number;
  dRe: number;
  dIm: number;
  integralRe: number;
  integralIm: number;
}

export function newConstantRiccati(): ConstantRiccati {
  // Fractions make the engine store these fields as doubles from the start.
  return { kRe: 0.5, kIm: 0.5, cRe: 0.5, cIm: 0.5, dRe: 0.5, dIm: 0.5, integralRe: 0.5, integralIm: 0.5 };
}

const slot: ComplexSlot = { re: 0.5, im: 0.5 };

/** Writes (1 − e^(−d·t))/d. */
function complexDecayIntegral(dRe: number, dIm: number, time: number, out: ComplexSlot): void {
  const x = dRe * time;
  const y = dIm * time;
  const size = x * x + y * y;
  if (size < 1e-3) {
    let re = 1;
    let im = 0;
    for (let n = 9; n > 1; n--) {
      const next = 1 - (x * re - y * im) / n;
      im = -(x * im + y * re) / n;
      re = next;
    }
    out.re = time * re;
    out.im = time * im;
    return;
  }
  const damping = Math.exp(-x);
  const re = 1 - damping * Math.cos(y);
  const im = damping * Math.sin(y);
  out.re = (time * (re * x + im * y)) / size;
  out.im = (time * (im * x - re * y)) / size;
}

/** Steps D on by `time`, for g > 0. False means that the equation is real, and that its solution may have exploded. */
export function constantRiccati(g: number, time: number, state: ConstantRiccati): boolean {
  const { kRe, kIm, cRe, cIm, dRe, dIm } = state;
  complexSqrt(kRe * kRe - kIm * kIm - 4 * g * cRe, 2 * kRe * kIm - 4 * g * cIm, slot);
  const { re: hRe, im: hIm } = slot;
  let rootRe = (kRe - hRe) / (2 * g);
  let rootIm = (kIm - hIm) / (2 * g);
  if (kRe * hRe + kIm * hIm >= 0) {
    // k − h cancels, so take D* = 2c/(k + h).
    const scale = 2 / Math.max((kRe + hRe) * (kRe + hRe) + (kIm + hIm) * (kIm + hIm), 1e-300);
    rootRe = scale * (cRe * (kRe + hRe) + cIm * (kIm + hIm));
    rootIm = scale * (cIm * (kRe + hRe) - cRe * (kIm + hIm));
  }
  complexDecayIntegral(hRe, hIm, time, slot);
  const { re: sRe, im: sIm } = slot;
  const movedRe = (dRe - rootRe) * sRe - (dIm - rootIm) * sIm;
  const movedIm = (dRe - rootRe) * sIm + (dIm - rootIm) * sRe;
  const pushRe = cRe - 0.5 * (dRe * (kRe + hRe) - dIm * (kIm + hIm));
  const pushIm = cIm - 0.5 * (dRe * (kIm + hIm) + dIm * (kRe + hRe));
  const topRe = dRe + pushRe * sRe - pushIm * sIm;
  const topIm = dIm + pushRe * sIm + pushIm * sRe;
  const uRe = 1 - g * movedRe;
  const uIm = -g * movedIm;
  const inverse = 1 / (uRe * uRe + uIm * uIm);
  state.dRe = inverse * (topRe * uRe + topIm * uIm);
  state.dIm = inverse * (topIm * uRe - topRe * uIm);
  logRatio(-g * movedRe, uIm, slot);
  state.integralRe = rootRe * time + movedRe * slot.re - movedIm * slot.im;
  state.integralIm = rootIm * time + movedRe * slot.im + movedIm * slot.re;
  return !(kIm === 0 && cIm === 0 && dIm === 0 && (hIm !== 0 || uRe <= 0));
}

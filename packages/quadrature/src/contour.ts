import type { Integral } from "./adaptive.js";

/** A complex number that a hot loop overwrites in place. */
export interface ComplexSlot {
  re: number;
  im: number;
}

/** A new slot. Fractions make the engine store its fields as doubles from the start. */
export function complexSlot(): ComplexSlot {
  return { re: 0.5, im: 0.5 };
}

/** Writes f(re + i·im) to `out`. */
export type ComplexFunction = (re: number, im: number, out: ComplexSlot) => void;

/** A `ComplexFunction` that may also write the values of companion functions. */
export type ContourIntegrand = (re: number, im: number, out: ComplexSlot, companions: readonly ComplexSlot[]) => void;

/** The hyperbola z(t) = crossing + scale·(sin(tilt)·(cosh t − 1) + i·cos(tilt)·sinh t); a vertical line at tilt 0. */
export interface Contour {
  /** Where it crosses the real axis. */
  readonly crossing: number;
  /** About the distance from the crossing to the nearest singularity, or the width of the integrand if less. */
  readonly scale: number;
  /** In radians, positive to the right. Bending towards decay damps an oscillating tail. */
  readonly tilt: number;
}

export interface ContourSettings {
  /** The first step in t. It is halved, reusing the nodes, while the error is above `tolerance`. */
  readonly step: number;
  readonly tolerance: number;
  /** How often the step may be halved (4). */
  readonly halvings?: number;
  /** The sum goes at least this far above the real axis (0), for an integrand that dies out and comes back. */
  readonly reach?: number;
  /** How many more functions (0) to integrate on the nodes that f needs, such as its derivatives. */
  readonly companions?: number;
  /** Hears, before each node, of the one that will probably follow it, for an f that can work on two at once. */
  readonly foresee?: (re: number, im: number) => void;
}

export interface ContourIntegral extends Integral {
  readonly companions: number[];
}

const LAST_T: number = 30;
/**
 * The sum ends after two terms in a row below this share of the tolerance. Terms that fall by a tenth or more each
 * time then leave under half of it.
 */
const TAIL_SHARE: number = 0.05;
/** Allows for a slowly converging part hidden under a large fast one. The sweeps of `pnpm accuracy` set it. */
const MARGIN: number = 300;
/**
 * Such a part shows as a long tail. The margin always decides when to stop, but a settled sum that ends before this t
 * reports only (t/LONG_TAIL)⁴ of it. The sweep of `fourier` under `cir` set both: the margin was needed from here on.
 */
const LONG_TAIL: number = 3.5;

/**
 * The trapezoid rule's error falls like exp(−c/step), so halving the step squares it, relative to the integrand's
 * size.
 */
function errorAfter(change: number, size: number): number {
  return size === 0 ? 0 : Math.min(change, (MARGIN * change * change) / size);
}

/** cos(4πj/5). The terms' content at this frequency, a little below the grid's highest, has another phase. */
const WAVE: readonly number[] = [1, -0.8090169943749475, 0.30901699437494745, 0.30901699437494745, -0.8090169943749475];

/** The change on halving can vanish by luck; what `WAVE` finds is raised to the power that leads to the same error. */
function errorFromWave(content: number, size: number): number {
  return size === 0 ? 0 : Math.min(content, ((MARGIN * content * content) / size) * Math.sqrt(content / size));
}

/**
 * Fourier inversion: (1/2πi) ∫ f(z) dz upward along a contour, for f(z̄) = conj f(z), by the trapezoid rule in t.
 * The work is capped, so compare `error` with what you need.
 * @example
 * // Pr(Z > 1) for a standard normal Z, from f(z) = exp(z²/2 − z)/z
 * contourIntegral(f, { crossing: 1.6, scale: 1.5, tilt: 0 }, { step: 0.2, tolerance: 1e-12 }).value
 */
export function contourIntegral(f: ContourIntegrand, contour: Contour, settings: ContourSettings): ContourIntegral {
  const { tolerance, halvings = 4, reach = 0, foresee } = settings;
  const across = contour.scale * Math.sin(contour.tilt);
  const up = contour.scale * Math.cos(contour.tilt);
  const out: ComplexSlot = complexSlot();
  const others: ComplexSlot[] = [];
  const otherSums: number[] = [];
  while (others.length < (settings.companions ?? 0)) {
    others.push(complexSlot());
    otherSums.push(0);
  }
  /** Leaves f(z) z′(t) / (πi) in `out`. */
  const evaluate = (t: number): void => {
    const growth = Math.exp(t);
    const cosh = 0.5 * (growth + 1 / growth);
    const sinh = growth - cosh;
    f(contour.crossing + across * (cosh - 1), up * sinh, out, others);
    for (let k = 0; k < others.length; k++)
      otherSums[k] += (t === 0 ? 0.5 : 1) * (others[k].re * up * cosh + others[k].im * across * sinh);
    const re = (out.re * up * cosh + out.im * across * sinh) / Math.PI;
    out.im = (out.im * up * cosh - out.re * across * sinh) / Math.PI;
    out.re = re;
  };

  const announce = (t: number): void => {
    const growth = Math.exp(t);
    const cosh = 0.5 * (growth + 1 / growth);
    foresee?.(contour.crossing + across * (cosh - 1), up * (growth - cosh));
  };

  let { step } = settings;
  let [even, odd, wave, size, tail, count] = [0, 0, 0, 0, 0, 0];
  for (let small = 0; small < 2 && count * step < LAST_T; count++) {
    if (foresee) announce((count + 1) * step);
    evaluate(count * step);
    const weight = count === 0 ? 0.5 : 1;
    if (count % 2 === 0) even += weight * out.re;
    else odd += out.re;
    wave += weight * WAVE[count % WAVE.length] * out.re;
    tail = Math.abs(out.re) + Math.abs(out.im);
    size += weight * step * tail;
    small = tail > TAIL_SHARE * tolerance || (reach > 0 && up * Math.sinh(count * step) < reach) ? 0 : small + 1;
  }
  let error = Math.max(errorAfter(step * Math.abs(even - odd), size), errorFromWave(step * Math.abs(wave), size));
  for (let round = 0; round < halvings && error > tolerance; round++) {
    even += odd;
    odd = 0;
    for (let j = 0.5; j < count - 1; j++) {
      if (foresee) announce((j + 1) * step);
      evaluate(j * step);
      odd += out.re;
    }
    step /= 2;
    count = 2 * count - 1;
    error = errorAfter(step * Math.abs(even - odd), size);
  }
  const extent = (count * step) / LONG_TAIL;
  if (error <= tolerance && extent < 1) error *= extent * extent * extent * extent;
  return {
    value: step * (even + odd),
    error: error + tail + 8 * Number.EPSILON * size,
    companions: otherSums.map((sum) => (step * sum) / Math.PI),
  };
}

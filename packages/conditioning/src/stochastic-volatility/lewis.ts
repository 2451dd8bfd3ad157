// The rule for a transform that is known only on Re z = 1/2, and whose tail the contour therefore cannot lean away from.
import { type ComplexFunction, contourIntegral, type Integral } from "@x/quadrature";
import { sampledOnce } from "@x/quadrature/internal";

export interface LewisSettings {
  /** The substitution is u = scale·sinh t. About 2/√variance, and less for a law with heavy tails. */
  readonly scale: number;
  readonly tolerance: number;
  /** The finest step in t, which caps the work. */
  readonly finestStep: number;
  /** How fast the phase of the integrand may turn with u, far out. */
  readonly turning: number;
}

const FIRST_STEP: number = 0.25;
/**
 * A step is trusted while the integrand turns by less than this across it; a whole turn is what it mistakes for
 * none. This keeps a fifth of a turn in hand.
 */
const SAFE_TURN: number = 1.6 * Math.PI;

/** (1/2πi) ∫ f(1/2 + iu) i du, as in Lewis (2001), with a bound on aliasing in its error. */
export function lewisIntegral(f: ComplexFunction, { scale, tolerance, finestStep, turning }: LewisSettings): Integral {
  const samples: { stretch: number; size: number }[] = [];
  const integrand = sampledOnce((re, u, out) => {
    f(re, u, out);
    samples.push({ stretch: Math.hypot(u, scale), size: Math.hypot(out.re, out.im) });
  });
  // Paths of low volatility keep the transform alive far out, where the nodes are too sparse for its oscillation. Two
  // sums can then agree and both be wrong, so that part is bounded by stationary phase.
  const aliasingError = (step: number): number => {
    let largest = 0;
    for (const { stretch, size } of samples)
      if (stretch * step * turning > SAFE_TURN) largest = Math.max(largest, size * stretch);
    return (largest * Math.sqrt(step)) / Math.PI;
  };
  const contour = { crossing: 0.5, scale, tilt: 0 };
  for (let step = FIRST_STEP; ; step /= 2) {
    contourIntegral(integrand, contour, { step, tolerance, halvings: 0 });
    if (step > finestStep && aliasingError(step) > tolerance) continue;
    const halvings = Math.round(Math.log2(step / finestStep));
    const { value, error } = contourIntegral(integrand, contour, { step, tolerance, halvings });
    const aliased = aliasingError(step);
    if (!(step > finestStep && aliased > tolerance)) return { value, error: error + aliased };
  }
}

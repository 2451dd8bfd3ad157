// The trapezoid rule on a contour, guarded against the two ways in which it can seem settled when it is not.
import type { LawShape } from "./choose-contour.js";
import {
  type Contour,
  type ContourIntegral,
  type ContourIntegrand,
  type ContourSettings,
  complexSlot,
  contourIntegral,
} from "./contour.js";

const STEP: number = 0.125;
/** A second rule's step, as a share of the first. It is no simple fraction, so that the two alias other frequencies. */
const OTHER_STEP: number = 0.72;
/** Two aliased sums can lie closer to each other than to the truth. The factor is empirical. */
const ALIASING_SAFETY: number = 3;
const FINEST_STEP: number = 0.01;
const HALVINGS: number = 5;
const MOST_PEAKS: number = 12;
/** A secondary peak counts for this many reciprocal deviations at its height: twice the √(2π) of a normal peak. */
const PEAK_WIDTH: number = 5;

interface Peak {
  readonly height: number;
  /** About what the integral misses if it steps over the peak. */
  readonly size: number;
}

function peaksOf(f: ContourIntegrand, re: number, shape: LawShape, tolerance: number, companions: number): Peak[] {
  const { deviation } = shape;
  return shape.secondaryPeaks.flatMap((first) => {
    const [out, ...others] = Array.from({ length: 1 + companions }, complexSlot);
    const peaks: Peak[] = [];
    for (let height = first; peaks.length < MOST_PEAKS && height * deviation < 1e3; height += first) {
      f(re, height, out, others);
      const size = (PEAK_WIDTH * Math.hypot(out.re, out.im)) / deviation;
      if (!(size > tolerance)) break;
      peaks.push({ height, size });
    }
    return peaks;
  });
}

/** (1/2πi) ∫ f(z) dz, for an integrand without poles that holds the transform of a law of the given shape. */
export function invertTransform(
  f: ContourIntegrand,
  contour: Contour,
  shape: LawShape,
  tolerance: number,
  companions: number = 0,
  foresee?: ContourSettings["foresee"],
): ContourIntegral {
  const { deviation } = shape;
  // A secondary peak is as narrow as the one at the crossing, but the nodes spread out with height.
  const peaks = peaksOf(f, contour.crossing, shape, tolerance, companions);
  let [step, reach] = [STEP, 0];
  for (const { height } of peaks) {
    step = Math.min(step, Math.max(0.5 / (height * deviation), FINEST_STEP));
    reach = Math.max(reach, height + 1 / deviation);
  }
  const settings = { step, reach, tolerance, halvings: HALVINGS, companions, foresee };
  const integral = contourIntegral(f, contour, settings);
  let { error } = integral;
  // The rule's estimate assumes that each halving squares the error, which is not so for a rule that has not settled.
  // Such an error is taken back towards the change that was squared, for an integrand about as large as the deviation.
  if (error > 2 * tolerance) error = Math.max(error, Math.sqrt((error * Math.min(deviation, 1)) / 100));
  for (const { height, size } of peaks) if (height * deviation * FINEST_STEP > 1) error += size;
  // A tail that the contour may not lean away from oscillates, and is aliased. Other nodes show that.
  const aliasingError =
    Math.abs(contour.tilt) === shape.steepestTilt
      ? ALIASING_SAFETY *
        Math.abs(contourIntegral(f, contour, { ...settings, step: OTHER_STEP * step }).value - integral.value)
      : 0;
  return { value: integral.value, error: error + aliasingError, companions: integral.companions };
}

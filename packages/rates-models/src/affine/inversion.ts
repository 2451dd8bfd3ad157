import type { ComplexSlot, Contour } from "@x/quadrature";
import { decayConvolution, decayIntegral } from "@x/special-fns";
import type { AffineModel, AffineState } from "./model.js";

const TILT: number = Math.PI / 8;
/** Once the strike is so far off that the integrand is under e^(−FAR/2), a crossing further out gains nothing. */
const FAR: number = 90;

/** The law of the variable that decides exercise, X < boundary, through G(z) = E[discount·exp(−z·X)]. */
export interface ExerciseLaw {
  /** Writes ln G(z) + z·boundary. False means that G is infinite at this real z. */
  logTransform(re: number, im: number, out: ComplexSlot): boolean;
  /** The integrand's poles: 0 and these two, the nearest and furthest on the right. */
  readonly firstPole: number;
  readonly lastPole: number;
  /** Far from the real axis the integrand behaves like exp(z·drift). */
  readonly drift: number;
}

/** Writes today's ln of the payoff that `state` describes, plus z·boundary. */
export function logValue(
  model: AffineModel,
  state: AffineState,
  shiftRe: number,
  shiftIm: number,
  out: ComplexSlot,
): void {
  const { initial } = model.variance;
  out.re = shiftRe - state.aRe * model.rate + state.cRe + state.bRe * initial;
  out.im = shiftIm - state.aIm * model.rate + state.cIm + state.bIm * initial;
}

/** The far-field mean of r(start) when `length` is 0, and otherwise of the integral of r over that period. */
export function farFieldMean({ meanReversion, farField }: AffineModel, start: number, length: number): number {
  const atStart =
    farField.level * Math.exp(-meanReversion * start) + farField.inflow * decayIntegral(meanReversion, start);
  if (length === 0) return atStart;
  return (
    atStart * decayIntegral(meanReversion, length) + farField.inflow * decayConvolution([0, 0, meanReversion], length)
  );
}

/** The boundary's distance from the mean of X, and the variance of X, from G at a point where its curvature shows. */
function locate(law: ExerciseLaw, logDiscount: number): { distance: number; variance: number } {
  const probe: ComplexSlot = { re: 0.5, im: 0.5 };
  for (let u = 0.1 * Math.min(law.lastPole, 1); ; u *= 100) {
    law.logTransform(0, u, probe);
    const drop = logDiscount - probe.re;
    if (drop > 1e-10 || u > 1e14) return { distance: probe.im / u, variance: Math.max(2 * drop, 1e-10) / (u * u) };
  }
}

/**
 * A contour through the saddle point on the side where the option is out of the money, drawn back towards the poles
 * until G is finite at twice its distance from them, and bent so that the tail dies out.
 */
export function chooseContour(law: ExerciseLaw, logDiscount: number): Contour & { readonly logPeak: number } {
  const { distance, variance } = locate(law, logDiscount);
  const at = (d: number): number => (distance < 0 ? law.lastPole + d : -d);
  const size = Math.abs(distance);
  const probe: ComplexSlot = { re: 0.5, im: 0.5 };
  let d = Math.min((size + Math.sqrt(size * size + 8 * variance)) / (2 * variance), FAR / size);
  let between = false;
  while (!between && !law.logTransform(at(2 * d), 0, probe)) {
    d /= 2;
    between = d <= law.firstPole / 4;
  }
  if (between) d = law.firstPole / 2;
  const crossing = between ? d : at(d);
  law.logTransform(crossing, 0, probe);
  return {
    crossing,
    scale: Math.min(1.5 * d, 3 / Math.sqrt(variance)),
    tilt: law.drift > 0 ? -TILT : TILT,
    logPeak: probe.re,
  };
}

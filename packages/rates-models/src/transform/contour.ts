// Where to invert the transform E e^(zG) of a variable whose tails may be heavy and whose moments may explode.
import {
  type ComplexSlot,
  type Contour,
  type ContourIntegral,
  type ContourIntegrand,
  contourIntegral,
} from "@x/quadrature";
import { normalCdf } from "@x/special-fns";

/** What is known of G before any moment is computed. All of it only steers the contour. */
export interface Shape {
  readonly mean: number;
  readonly deviation: number;
  /** Far above the real axis, the log transform grows like z·(drift + i·damping). */
  readonly drift: number;
  readonly damping: number;
  /** How far, in radians, the contour may lean. */
  readonly steepestTilt: number;
  /** The heights at which the transform of a law that is nearly a lattice comes back. */
  readonly echoes: readonly number[];
}

export interface Pole {
  readonly at: number;
  readonly residue: number;
}

/** The contour is centred in the stretch of the real axis where E e^(z(G − k)) is below about e to this power. */
const HEIGHT: number = 12;
const HEIGHT_SLACK: number = 3;
/** Far from the money the integrand falls like e^(−z·distance), and a crossing past half this exponent gains nothing. */
const FAR: number = 100;
const SHRINK: number = 1.5;
const MOST_SHRINKS: number = 90;
const STEEPEST_TILT: number = Math.PI / 8;
const STEP: number = 0.125;
const OTHER_STEP: number = 0.72;
const FINEST_STEP: number = 0.01;
const MOST_ECHOES: number = 12;
/** An echo counts for this many reciprocal deviations at its height. */
const ECHO_WIDTH: number = 5;
const HALVINGS: number = 5;
/** The crossing keeps this share of the scale away from a pole. */
const CLEARANCE: number = 0.01;

/** `logSize` is ln E e^(zG) at a real z, or Infinity; with several transforms under one integral, the largest. */
export function contourFor(shape: Shape, boundary: number, logSize: (z: number) => number): Contour {
  const { deviation, drift, damping } = shape;
  const distance = boundary - shape.mean;
  const sum = Math.abs(distance) + Math.sqrt(distance * distance + 2 * HEIGHT * deviation * deviation);
  const edge = (start: number): number => {
    let z = start;
    for (let round = 0; round < MOST_SHRINKS; round++, z /= SHRINK)
      if (logSize(z) - z * boundary < HEIGHT + HEIGHT_SLACK) return z;
    return 0;
  };
  const side = distance < 0 ? -1 : 1;
  const far = edge(side * Math.min(sum / (deviation * deviation), FAR / Math.abs(distance)));
  const near = edge((-side * 2 * HEIGHT) / sum);
  // Leaning damps an oscillating tail, which is worth its cost only where the tail is slow to die.
  const wanted = (0.5 * Math.atan2(boundary - drift, damping)) / (1 + (damping / deviation) ** 2);
  const limit = Math.min(STEEPEST_TILT, shape.steepestTilt);
  return {
    crossing: (far + near) / 2,
    scale: Math.min(Math.abs(far - near) / 2, Math.sqrt(2 * HEIGHT) / deviation),
    tilt: Math.min(Math.max(wanted, -limit), limit),
  };
}

/**
 * (1/2πi) ∫ f(z) dz along a contour that passes right of the rising `poles`, wherever `contour` itself crosses. Each
 * pole is taken out with a Gaussian whose integral is known, so that it does not limit the step.
 */
export function integrateRightOf(
  poles: readonly Pole[],
  f: ContourIntegrand,
  contour: Contour,
  shape: Shape,
  tolerance: number,
  companions: number = 0,
): ContourIntegral {
  const { deviation, steepestTilt } = shape;
  const { scale, tilt } = contour;
  let { crossing } = contour;
  for (const { at } of poles) if (Math.abs(crossing - at) < CLEARANCE * scale) crossing = at + CLEARANCE * scale;
  const width = Math.sqrt(2 * HEIGHT) / scale;
  const bend = 0.5 * width * width;
  const heights = poles.map(({ at, residue }) => residue * Math.exp(-bend * (at - crossing) ** 2));

  const regular: ContourIntegrand = (re, im, out, others) => {
    f(re, im, out, others);

    const size = Math.exp(bend * ((re - crossing) ** 2 - im * im));
    if (size < 1e-18) return;
    const gaussianRe = size * Math.cos(2 * bend * (re - crossing) * im);
    const gaussianIm = size * Math.sin(2 * bend * (re - crossing) * im);
    for (let k = 0; k < poles.length; k++) {
      const across = re - poles[k].at;
      const share = heights[k] / (across * across + im * im);
      out.re -= share * (gaussianRe * across + gaussianIm * im);
      out.im -= share * (gaussianIm * across - gaussianRe * im);
    }
  };
  // An echo is as narrow as the peak at the crossing, but the nodes spread out with height.
  const heard = echoesOf(f, crossing, shape, tolerance, companions);
  const step = heard.reduce(
    (least, { height }) => Math.min(least, Math.max(0.5 / (height * deviation), FINEST_STEP)),
    STEP,
  );
  const reach = heard.reduce((most, { height }) => Math.max(most, height + 1 / deviation), 0);
  const settings = { step, reach, tolerance, halvings: HALVINGS, companions };
  const integral = contourIntegral(regular, { crossing, scale, tilt }, settings);
  let { value, error } = integral;
  let doubt = 0;
  // A tail that the contour may not lean away from oscillates, and a rule can seem settled on it. Other nodes show that.
  if (Math.abs(tilt) === steepestTilt) {
    const other = contourIntegral(regular, { crossing, scale, tilt }, { ...settings, step: OTHER_STEP * step });
    doubt = 3 * Math.abs(other.value - value);
  }
  for (const { at, residue } of poles) value += residue * normalCdf((at - crossing) * width);
  // The rule's estimate assumes that each halving squares the error, which is not so for a rule that has not settled.
  if (error > 2 * tolerance) error = Math.max(error, Math.sqrt((error * Math.min(deviation, 1)) / 100));
  for (const { height, size } of heard) if (height * deviation * FINEST_STEP > 1) error += size;
  return { value, error: error + doubt, companions: integral.companions };
}

/** The echoes that matter, each with about what the integral misses if it steps over it. */
function echoesOf(
  f: ContourIntegrand,
  re: number,
  { echoes, deviation }: Shape,
  tolerance: number,
  companions: number,
): { height: number; size: number }[] {
  return echoes.flatMap((first) => {
    const [out, ...others] = Array.from({ length: 1 + companions }, (): ComplexSlot => ({ re: 0.5, im: 0.5 }));
    const heard: { height: number; size: number }[] = [];
    for (let height = first; heard.length < MOST_ECHOES && height * deviation < 1e3; height += first) {
      f(re, height, out, others);
      const size = (ECHO_WIDTH * Math.hypot(out.re, out.im)) / deviation;
      if (!(size > tolerance)) break;
      heard.push({ height, size });
    }
    return heard;
  });
}

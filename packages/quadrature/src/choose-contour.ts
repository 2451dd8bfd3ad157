// Where to invert the transform E e^(zG) of a variable whose tails may be heavy and whose moments may explode.
import type { Contour } from "./contour.js";

/** What is known of G before any moment is computed. All of it only steers the contour. */
export interface LawShape {
  readonly mean: number;
  readonly deviation: number;
  /** Far above the real axis, the log transform grows like z·(drift + i·damping). */
  readonly drift: number;
  readonly damping: number;
  /** How far, in radians, the contour may lean. */
  readonly steepestTilt: number;
  /** The first heights at which the transform of a law that is nearly a lattice comes back. */
  readonly secondaryPeaks: readonly number[];
}

/**
 * The contour is centred in the stretch of the real axis where E e^(z(G − k)) is below about e to this power. For a
 * normal law that is √24, about five, reciprocal deviations on each side of the saddle point. The contour itself
 * stays near the centre, so these heights cost no digits.
 */
export const SADDLE_HEIGHT: number = 12;
/**
 * An edge of that stretch is first guessed from a normal law, and kept if the true height is within this of the
 * guess's.
 */
const HEIGHT_SLACK: number = 3;
/** Far from the money the integrand falls like e^(−z·distance), and a crossing past half this exponent gains nothing. */
const FAR: number = 100;
const SHRINK: number = 1.5;
const MOST_SHRINKS: number = 90;
/** A normal transform decays within π/4 of the vertical, and this is the middle of that sector. */
const STEEPEST_TILT: number = Math.PI / 8;

/** Leaning damps an oscillating tail, which is worth its cost only where the tail is slow to die. */
function tiltOf({ deviation, drift, damping, steepestTilt }: LawShape, boundary: number): number {
  const wanted = (0.5 * Math.atan2(boundary - drift, damping)) / (1 + (damping / deviation) ** 2);
  const limit = Math.min(STEEPEST_TILT, steepestTilt);
  return Math.min(Math.max(wanted, -limit), limit);
}

/**
 * The contour for a payoff that changes where G = `boundary`. `logSize` is ln E e^(zG) at a real z, or Infinity; with
 * several transforms under one integral, the largest. Without it the contour crosses at 1/2, where the moment of a
 * price is always finite.
 */
export function chooseContour(shape: LawShape, boundary: number, logSize?: (z: number) => number): Contour {
  const { deviation } = shape;
  const tilt = tiltOf(shape, boundary);
  if (!logSize) return { crossing: 0.5, scale: Math.min(3 / deviation, 8 / Math.abs(boundary)), tilt };
  const distance = boundary - shape.mean;
  const sum = Math.abs(distance) + Math.sqrt(distance * distance + 2 * SADDLE_HEIGHT * deviation * deviation);
  const edge = (start: number): number => {
    let z = start;
    for (let round = 0; round < MOST_SHRINKS; round++, z /= SHRINK)
      if (logSize(z) - z * boundary < SADDLE_HEIGHT + HEIGHT_SLACK) return z;
    return 0;
  };
  const side = distance < 0 ? -1 : 1;
  const far = edge(side * Math.min(sum / (deviation * deviation), FAR / Math.abs(distance)));
  const near = edge((-side * 2 * SADDLE_HEIGHT) / sum);
  const scale = Math.min(Math.abs(far - near) / 2, Math.sqrt(2 * SADDLE_HEIGHT) / deviation);
  return { crossing: (far + near) / 2, scale, tilt };
}

/** The crossing keeps this share of the scale away from a pole. */
const CLEARANCE: number = 0.01;

/** The contour, moved off any of the rising `poles`, where an integrand with its poles taken out is 0/0. */
export function clearOf(poles: readonly number[], { crossing: given, scale, tilt }: Contour): Contour {
  let crossing = given;
  for (const at of poles) if (Math.abs(crossing - at) < CLEARANCE * scale) crossing = at + CLEARANCE * scale;
  return { crossing, scale, tilt };
}

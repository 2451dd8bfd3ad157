// Which law an option takes. The choice depends on nothing but the option, and is rounded so that the strikes and tenors
// of one expiry mostly make the same one. A price is therefore the same, to the last bit, in any company.
import { indexOf, newRow, rowMemory, withRows, zeroRow } from "../../../math/complex-rows.js";
import { FULL_PRECISION } from "../../../math/riccati/equation.js";
import type { MidpointRule } from "../../../methods/fourier/midpoint-rule.js";
import { farField } from "../basket.js";
import { meanVariance } from "../bonds.js";
import type { Factor } from "../model.js";
import { type Equation, equationOf, solveRows } from "../transform-rows.js";
import { type Law, lawOf } from "./law.js";
import type { Expansion } from "./series.js";

/** One factor at one expiry. */
export interface Horizon {
  readonly equation: Equation;
  /** Y: about the mean of y. */
  readonly mean: number;
  /** Far from the real axis, the log transform of G grows like ω·(drift + i·damping). */
  readonly drift: number;
  readonly damping: number;
  readonly laws: Law[];
  /** For each law, the numbers that chose it. */
  readonly keys: (readonly number[])[];
}

const horizons: WeakMap<Factor, Map<number, Horizon>> = /* @__PURE__ */ new WeakMap();
/** A law takes about 5 kB, so a factor keeps at most some 40 MB, and a cube needs a fiftieth of that. */
const MOST_HORIZONS: number = 128;
const MOST_LAWS: number = 64;

/** A model is built again for each move of its curve, and its laws do not depend on that. */
let latest: { readonly numbers: readonly unknown[]; readonly known: Map<number, Horizon> } | undefined;

function knownOf(factor: Factor): Map<number, Horizon> {
  const { volatility, decay, variance, varianceMeanReversion, longRunVariance, volOfVariance, correlation } = factor;
  const numbers: unknown[] = [
    volatility,
    decay,
    variance,
    varianceMeanReversion,
    longRunVariance,
    volOfVariance,
    correlation,
  ];
  for (const one of factor.changes ?? []) numbers.push(one.from, one.volatility, one.volOfVariance, one.correlation);
  if (latest?.numbers.length !== numbers.length || latest.numbers.some((value, i) => value !== numbers[i]))
    latest = { numbers, known: new Map() };
  horizons.set(factor, latest.known);
  return latest.known;
}

export function horizonOf(factor: Factor, expiry: number): Horizon {
  const known = horizons.get(factor) ?? knownOf(factor);
  let horizon = known.get(expiry);
  if (horizon) return horizon;
  if (known.size === MOST_HORIZONS) known.delete(known.keys().next().value as number);
  const mean = meanVariance(factor, expiry);
  const [drift, damping] = farField(factor, expiry, 1, 1, mean);
  horizon = { equation: equationOf(factor, expiry), mean, drift, damping, laws: [], keys: [] };
  known.set(expiry, horizon);
  return horizon;
}

/** Exposures within this many reciprocal deviations of one another share a numeraire. */
const BAND: number = 0.04;

/** The curvature of a boundary needs the law's derivatives by s over about this multiple of c², but well short of a singularity. */
const TILT_REACH: number = 2;
const MOST_TILT_REACH: number = 0.3;

function bandOf({ mean }: Horizon): number {
  return BAND / Math.sqrt(mean);
}

/** The numeraire for a payoff whose own best one has the given exposure. */
export function sharedExposure(horizon: Horizon, exposure: number): number {
  return Math.round(exposure / bandOf(horizon)) * bandOf(horizon);
}

/** The first moments of G and y under a numeraire. */
export interface Outline {
  readonly mean: number;
  /** The variance of y over its mean, which is about the length of its tail. */
  readonly tail: number;
  /** About the least real |ω| at which a moment of G is infinite. */
  readonly explosion: number;
}

/** The cumulants come from moments at this many reciprocal deviations along the imaginary axis. */
const PROBE: number = 1e-2;

export function outlineOf({ equation, mean: guess }: Horizon, exposure: number): Outline {
  const memory = rowMemory();
  const [a, c, precision, log] = [zeroRow(2), zeroRow(2), zeroRow(2), newRow(2)];
  const [s, u] = [PROBE ** 2 / guess, PROBE / Math.sqrt(guess)];
  for (let j = 0; j < 2; j++) {
    memory[indexOf(a, j)] = exposure;
    memory[indexOf(precision, j)] = FULL_PRECISION;
  }
  memory[indexOf(c, 0) + 2] = s;
  memory[indexOf(a, 1) + 2] = u;
  memory[indexOf(c, 1)] = -0.5 * u * u;
  solveRows(equation, a, c, precision, log, 2);
  const mean = memory[indexOf(log, 0) + 2] / s;
  const tail = Math.max((-2 * memory[indexOf(log, 0)]) / (s * s * mean), 0);
  // The pole of a Padé fraction for the log transform, ω²·mean/2 over 1 − skew·ω − tail·ω²/3.
  const skew = Math.abs((2 * memory[indexOf(log, 1) + 2]) / (u * u * u * mean));
  return { mean, tail, explosion: 2 / (skew + Math.sqrt(skew * skew + (4 / 3) * tail)) };
}

/** A boundary within this many deviations of the mean is near the money. Each doubling beyond has a contour of its own. */
const NEAR: number = 2.5;
/** A normal transform decays within π/4 of the vertical, and this is the middle of that sector. */
const LEAN: number = Math.PI / 8;
const STEP: number = 0.11;
/** The contour's scale, in reciprocal deviations and as a multiple of the distance to an infinite moment. */
const WIDEST_SCALE: number = 3.5;
const EXPLOSION_SCALE: number = 1;
/** Each level multiplies the step and the scale by this, and the accuracy by its fourth power. */
const REFINEMENT: number = 0.65;

/** What a boundary asks of the contour, rounded. */
export interface Course {
  /** How many times the boundary's distance has doubled beyond `NEAR`. */
  readonly doublings: number;
  readonly tilt: number;
  /** Among the boundaries with this course, the one whose integrand dies out most slowly. */
  readonly boundary: number;
}

/** Leaning damps an oscillating tail, which is worth a contour of its own far from the money, or if the tail is slow. */
export function courseOf({ mean, drift, damping }: Horizon, boundary: number): Course {
  const deviation = Math.sqrt(mean);
  const far = Math.abs(boundary) / (NEAR * deviation);
  const doublings = far > 1 ? Math.ceil(Math.log2(far)) : 0;
  const angle = Math.atan2(boundary - drift, damping);
  const side = Math.sign(boundary);
  if (doublings > 0 && side * angle > -LEAN)
    return { doublings, tilt: side * LEAN, boundary: side * NEAR * deviation * 2 ** (doublings - 1) };
  if (Math.abs(angle) < LEAN * (1 + damping ** 2 / mean)) return { doublings, tilt: 0, boundary: 0 };
  const distance = deviation * 2 ** Math.floor(Math.log2(Math.abs(boundary - drift) / deviation));
  return { doublings, tilt: Math.sign(angle) * LEAN, boundary: drift + Math.sign(angle) * distance };
}

export function ruleOf({ mean, explosion }: Outline, { doublings, tilt }: Course, level: number): MidpointRule {
  const finer = REFINEMENT ** level;
  const scale = Math.min(WIDEST_SCALE / (2 ** doublings * Math.sqrt(mean)), EXPLOSION_SCALE * explosion * finer);
  return { scale, tilt, step: STEP * finer };
}

/**
 * The law for a payoff, accurate enough to price it within `target`. An `exact` payoff has two payments, and is the same
 * at every y once its tilt is taken out. A higher `level` gives a finer law.
 */
export function lawFor(
  horizon: Horizon,
  exposure: number,
  { root, tilt, boundary }: Expansion,
  exact: boolean,
  target: number,
  level: number,
): Law {
  const course = courseOf(horizon, boundary[0]);
  const slopeReach = exact ? 0 : 0.5 * bandOf(horizon);
  const tiltReach = exact ? 0 : TILT_REACH * exposure * exposure;
  // A payoff whose one loss is the strike has this tilt, apart from what the slope of its boundary adds.
  const usual = 0.5 * exposure * exposure;
  const centre =
    Math.abs(tilt - usual - exposure * boundary[1]) <= 0.1 * tiltReach + 0.5 * slopeReach ** 2 + 1e-14 * usual
      ? usual
      : tilt;
  const width = Math.max(Math.abs(exposure), slopeReach);
  const digits = Math.floor(
    Math.log10(3 * target * Math.min(Math.max(Math.abs(root.exposure), slopeReach) / root.slope, 1)),
  );
  const key = [exposure, centre, slopeReach, course.doublings, course.tilt, course.boundary, digits, level];
  const { laws, keys } = horizon;
  search: for (let i = 0; i < keys.length; i++) {
    for (let j = 0; j < key.length; j++) if (keys[i][j] !== key[j]) continue search;
    return laws[i];
  }
  const outline = withRows(() => outlineOf(horizon, exposure));
  const law = lawOf(horizon.equation, {
    exposure,
    centre,
    slopeReach,
    tiltReach: Math.min(tiltReach, MOST_TILT_REACH / Math.max(outline.tail, 0.2 * outline.mean)),
    rule: ruleOf(outline, course, level),
    boundary: course.boundary,
    accuracy: (0.5 * 10 ** digits * REFINEMENT ** (4 * level)) / width,
    tail: outline.tail,
  });
  if (laws.length === MOST_LAWS) laws.length = keys.length = 0;
  laws.push(law);
  keys.push(key);
  return law;
}

// Many strikes from one sampling of the transform. With k = ln(strike/forward) and ψ(z) = E (V/forward)^z,
//   E min(V, strike)/forward = (e^(k/2)/π) ∫₀^∞ Re[ψ(½ + iu) e^(−iuk)]/(u² + ¼) du.
// The midpoint rule of step 2π/L adds images of this at k ± L, k ± 2L, …; all but their time values is known.
import { type ComplexSequence, type ComplexSlot, fractionalFft } from "@x/quadrature";
import { complexSlot } from "@x/quadrature/internal";
import { NumericalError } from "@x/solvers";
import { ROUNDING } from "../../claims/cashflow-option.js";
import type { LogMoment } from "./single-payment.js";

/** What options on V are worth beyond their intrinsic values, undiscounted and per unit of the forward. */
export interface TimeValues {
  readonly values: number[];
  readonly errors: number[];
  /** Whether the strikes were evenly spaced, so that one fractional FFT gave them all. */
  readonly even: boolean;
}

/** Chernoff's bound: at d = k for a call, and at d = −k for a put over its strike, the time value is below e^(height − power·d). */
interface TailBound {
  readonly power: number;
  readonly height: number;
}

const MOST_NODES: number = 2 ** 16;
const USABLE_TAIL: number = 1e-3;
const SHRINK: number = 1.5;
const MOST_PROBES: number = 60;
/** Secondary peaks are sought at this many heights, this many reciprocal deviations apart, until ln |ψ| is below `DEAD`. */
const PEAK_PROBES: number = 30;
const PEAK_SPACING: number = 3;
const DEAD: number = -400;

/** The deviation of ln V, from ψ at a height where its curvature shows; 0 if there is none. */
function deviationOf(logMoment: LogMoment, log: ComplexSlot): number {
  for (let u = 1; u < 1e11; u *= 30) {
    logMoment(0.5, u, log);
    if (!(log.re > -1e-9)) return Math.sqrt((-2 * log.re) / (u * u + 0.25));
  }
  return 0;
}

/** Bounds from ever lower moments on one side, until they stop improving. `depth` is −ln(tolerance). */
function tailBounds(logMoment: LogMoment, side: number, deviation: number, depth: number): TailBound[] {
  const log: ComplexSlot = complexSlot();
  const bounds: TailBound[] = [{ power: 0, height: 0 }];
  let best = Number.POSITIVE_INFINITY;
  for (let probe = 0, power = 8 / deviation; probe < MOST_PROBES && power > 1e-3; probe++, power /= SHRINK) {
    if (!(logMoment(side > 0 ? 1 + power : -power, 0, log) && Number.isFinite(log.re))) continue;
    const height = log.re - power * Math.log1p(1 / power) - Math.log1p(power);
    if ((height + depth) / power > best) break;
    best = (height + depth) / power;
    bounds.push({ power, height });
  }
  return bounds;
}

/** Jumps of nearly one size make ψ come back after it has died. The first height past `from` where it shows, or 0. */
function nextPeak(logMoment: LogMoment, from: number, deviation: number, floor: number, log: ComplexSlot): number {
  for (let probe = 1; probe <= PEAK_PROBES; probe++) {
    const u = from + (probe * PEAK_SPACING) / deviation;
    logMoment(0.5, u, log);
    if (Math.exp(log.re) > floor * u) return u;
    if (log.re < DEAD) break;
  }
  return 0;
}

/** The terms of the midpoint rule at k = `origin`, until what is left, `tail`, is below `floor`. */
function samplesOf(
  logMoment: LogMoment,
  step: number,
  origin: number,
  deviation: number,
  floor: number,
): ComplexSequence & { tail: number } {
  const log: ComplexSlot = complexSlot();
  const [re, im]: number[][] = [[], []];
  let [tail, peak] = [1, 0];
  try {
    for (let small = 0; re.length < MOST_NODES; ) {
      const u = (re.length + 0.5) * step;
      logMoment(0.5, u, log);
      const size = Math.exp(log.re) / (Math.PI * (u * u + 0.25));
      re.push(step * size * Math.cos(log.im - u * origin));
      im.push(step * size * Math.sin(log.im - u * origin));
      tail = size * (u + 1);
      small = tail > floor || u < peak ? 0 : small + 1;
      if (small < 2) continue;
      peak = nextPeak(logMoment, u, deviation, floor, log);
      if (peak === 0) break;
    }
  } catch (error) {
    // A transform that runs out of work ends the sum early, and the tail says what that costs.
    if (!(error instanceof NumericalError && tail < USABLE_TAIL)) throw error;
  }
  return { re: Float64Array.from(re), im: Float64Array.from(im), tail };
}

/** Σⱼ xⱼ e^(−i·j·angle), by Horner's rule. */
function sumAt({ re, im }: ComplexSequence, angle: number): ComplexSlot {
  const [cosine, sine] = [Math.cos(angle), -Math.sin(angle)];
  let sumRe = 0;
  let sumIm = 0;
  for (let j = re.length - 1; j >= 0; j--) {
    const next = re[j] + sumRe * cosine - sumIm * sine;
    sumIm = im[j] + sumRe * sine + sumIm * cosine;
    sumRe = next;
  }
  return { re: sumRe, im: sumIm };
}

function isEven(ks: readonly number[]): boolean {
  const spacing = (ks[ks.length - 1] - ks[0]) / (ks.length - 1) || 0;
  return ks.every((k, m) => Math.abs(k - ks[0] - m * spacing) <= 2 * ROUNDING * (1 + Math.abs(k)));
}

/** Re Σⱼ xⱼ e^(−i·(j + ½)·step·(k − k₀)) for each k. */
function sumsOf(samples: ComplexSequence, step: number, ks: readonly number[], even: boolean): number[] {
  const spacing = (ks[ks.length - 1] - ks[0]) / (ks.length - 1) || 0;
  const all = even ? fractionalFft(samples, (step * spacing) / (2 * Math.PI), ks.length) : undefined;
  return ks.map((k, m) => {
    const angle = step * (k - ks[0]);
    const { re, im } = all ? { re: all.re[m], im: all.im[m] } : sumAt(samples, angle);
    return re * Math.cos(angle / 2) + im * Math.sin(angle / 2);
  });
}

/**
 * The time values of options at each ln(strike/forward), to within `tolerance` of the larger of the strike and the
 * forward. Evenly spaced ones come from one fractional FFT; any others are summed one by one, so nothing is
 * interpolated. One that is not finite, as for a strike of the other sign, has no time value.
 */
export function timeValues(logMoment: LogMoment, logStrikes: readonly number[], tolerance: number): TimeValues {
  const [values, errors] = [logStrikes.map(() => 0), logStrikes.map(() => 0)];
  const even = isEven(logStrikes);
  const deviation = deviationOf(logMoment, complexSlot());
  if (!Number.isFinite(deviation)) throw new NumericalError("the transform overflows for these parameters");
  if (deviation === 0) return { values, errors: errors.fill(ROUNDING), even };
  const depth = -Math.log(tolerance);
  const [above, below] = [1, -1].map((side) => tailBounds(logMoment, side, deviation, depth));
  const least = (bounds: TailBound[], of: (bound: TailBound) => number): number => Math.min(...bounds.map(of));
  const live: number[] = [];
  logStrikes.forEach((k, m) => {
    if (!Number.isFinite(k)) return;
    const bound = least(k > 0 ? above : below, ({ power, height }) => height - power * Math.abs(k)) + Math.min(k, 0);
    if (bound - Math.max(k, 0) > -depth) live.push(m);
    else errors[m] = Math.exp(bound);
  });
  if (live.length === 0) return { values, errors, even };

  const ks = live.map((m) => logStrikes[m]);
  const [lowest, highest] = [ks.reduce((x, y) => Math.min(x, y)), ks.reduce((x, y) => Math.max(x, y))];
  const period = Math.max(
    least(above, ({ power, height }) => (height + depth - power * lowest) / (power + 0.5)),
    least(below, ({ power, height }) => (height + depth + power * highest) / (power + 0.5)),
    Math.min(deviation, 1),
  );
  const step = (2 * Math.PI) / period;
  const samples = samplesOf(logMoment, step, ks[0], deviation, tolerance);
  sumsOf(samples, step, ks, even).forEach((sum, i) => {
    const strike = Math.exp(ks[i]);
    const capped = Math.sqrt(strike) * sum + (1 + strike) / (1 + Math.exp(period / 2));
    values[live[i]] = Math.max(Math.min(1, strike) - capped, 0);
    errors[live[i]] = (1 + strike) * (tolerance + 4 * ROUNDING) + Math.sqrt(strike) * samples.tail;
  });
  return { values, errors, even };
}

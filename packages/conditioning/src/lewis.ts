import { type ComplexSlot, contourIntegral, type Integral } from "@x/quadrature";
import { normalCdf } from "@x/special-fns";

/** Writes E (X / E X)^(1/2 + iu) to `out`, for the price X of an asset at expiry. */
export type HalfMoment = (u: number, out: ComplexSlot) => void;

/** A European option in today's money. */
export interface DiscountedOption {
  readonly right: "call" | "put";
  /** Today's value of receiving the asset at expiry. */
  readonly asset: number;
  /** Today's value of paying the strike at expiry. */
  readonly strike: number;
}

/**
 * Black's formula, for a log price of total `variance`.
 * @example black({ right: "call", asset: 1, strike: 1 }, 0.04) // 0.0797
 */
export function black({ right, asset, strike }: DiscountedOption, variance: number): number {
  const sign = right === "call" ? 1 : -1;
  const intrinsic = Math.max(sign * (asset - strike), 0);
  if (!(variance > 0 && strike > 0 && asset > 0)) return intrinsic;
  const deviation = Math.sqrt(variance);
  const d = Math.log(asset / strike) / deviation + deviation / 2;
  return Math.max(intrinsic, sign * (asset * normalCdf(sign * d) - strike * normalCdf(sign * (d - deviation))));
}

export interface LewisSettings {
  /** The variance of a lognormal law, near the true one, whose transform is subtracted. */
  readonly variance: number;
  /** The substitution is u = scale·sinh t. About 2/√variance, and less for a law with heavy tails. */
  readonly scale: number;
  readonly tolerance: number;
  /** The finest step in t, which caps the work. */
  readonly finestStep: number;
  /** How fast the phase of the moment may turn with u, far out. */
  readonly turning: number;
}

const FIRST_STEP: number = 0.25;
/** A step is trusted while the integrand turns by less than this across it; a whole turn is what it mistakes for none. */
const SAFE_TURN: number = 1.6 * Math.PI;

/**
 * What to add to `black(option, settings.variance)` to get the price of a call or a put under the law of `moment`,
 * by Lewis's (2001) formula.
 */
export function lewisCorrection(moment: HalfMoment, option: DiscountedOption, settings: LewisSettings): Integral {
  const { variance, scale, tolerance, finestStep } = settings;
  const logMoneyness = Math.log(option.asset / option.strike);
  const size = Math.sqrt(option.asset * option.strike);
  const known = new Map<number, ComplexSlot>();
  const integrand = (_: number, u: number, out: ComplexSlot): void => {
    if (!known.has(u)) {
      moment(u, out);
      const poles = u * u + 0.25;
      const [re, im] = [(-size * (out.re - Math.exp(-0.5 * poles * variance))) / poles, (-size * out.im) / poles];
      const [cosine, sine] = [Math.cos(u * logMoneyness), Math.sin(u * logMoneyness)];
      known.set(u, { re: re * cosine - im * sine, im: re * sine + im * cosine });
    }
    Object.assign(out, known.get(u));
  };
  // Paths of low volatility keep the transform alive far out, where the nodes are too sparse for its oscillation. Two
  // sums can then agree and both be wrong, so that part is bounded by stationary phase.
  const aliasing = (step: number): number => {
    let largest = 0;
    for (const [u, { re, im }] of known) {
      const stretch = Math.hypot(u, scale);
      if (stretch * step * (Math.abs(logMoneyness) + settings.turning) > SAFE_TURN)
        largest = Math.max(largest, Math.hypot(re, im) * stretch);
    }
    return (largest * Math.sqrt(step)) / Math.PI;
  };
  const contour = { crossing: 0.5, scale, tilt: 0 };
  for (let step = FIRST_STEP; ; step /= 2) {
    contourIntegral(integrand, contour, { step, tolerance, halvings: 0 });
    if (step > finestStep && aliasing(step) > tolerance) continue;
    const halvings = Math.round(Math.log2(step / finestStep));
    const { value, error } = contourIntegral(integrand, contour, { step, tolerance, halvings });
    const aliased = aliasing(step);
    if (!(step > finestStep && aliased > tolerance)) return { value, error: error + aliased };
  }
}

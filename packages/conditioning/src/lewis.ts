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
  /** Takes the first or second derivative of the result in ln asset. */
  readonly derivative?: 0 | 1 | 2;
}

const FIRST_STEP: number = 0.25;

/**
 * What to add to `black(option, settings.variance)` to get the price of a call or a put under the law of `moment`,
 * by Lewis's (2001) formula. With an infinite variance nothing is subtracted, which suits the derivative of a moment.
 */
export function lewisCorrection(moment: HalfMoment, option: DiscountedOption, settings: LewisSettings): Integral {
  const { variance, scale, derivative = 0 } = settings;
  const logMoneyness = Math.log(option.asset / option.strike);
  const size = Math.sqrt(option.asset * option.strike);
  const integrand = (_: number, u: number, out: ComplexSlot): void => {
    moment(u, out);
    const poles = u * u + 0.25;
    let re = (-size * (out.re - Math.exp(-0.5 * poles * variance))) / poles;
    let im = (-size * out.im) / poles;
    for (let order = 0; order < derivative; order++) {
      const next = re / 2 - im * u;
      im = im / 2 + re * u;
      re = next;
    }
    const cosine = Math.cos(u * logMoneyness);
    const sine = Math.sin(u * logMoneyness);
    out.re = re * cosine - im * sine;
    out.im = re * sine + im * cosine;
  };
  // Start with a step that sees the strike's oscillation over the body of the law, lest two coarse sums agree by luck.
  const step = Math.max(2 * settings.finestStep, Math.min(FIRST_STEP, 1 / Math.abs(logMoneyness * scale)));
  const halvings = Math.floor(Math.log2(step / settings.finestStep));
  return contourIntegral(
    integrand,
    { crossing: 0.5, scale, tilt: 0 },
    { step, tolerance: settings.tolerance, halvings },
  );
}

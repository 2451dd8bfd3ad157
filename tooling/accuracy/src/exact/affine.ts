// Options on one payment under square-root variance: Fong–Vasicek, USV, and the spread with a CIR variance.
import type { ModelSpec, PricingRequest } from "@x/pricers";
import type { Route, Truth } from "../sweep.js";
import { product, times, wide } from "./arithmetic.js";
import { curveOf, type Discount, paymentOptionOf, squaredExposure, vasicekDiscount } from "./claims.js";
import { forwardField } from "./gaussian.js";
import { integral } from "./integral.js";
import { type Complex, optionByInversion, type Riccati, type Stepper } from "./inversion.js";

type Model<Type> = Extract<ModelSpec, { type: Type }>;
type Jump = NonNullable<Model<"usv">["jumps"]>[number];

const exposure = (decay: number, t: number): number => (decay === 0 ? t : -Math.expm1(-decay * t) / decay);

/** v(0)·D + inflow·∫D at the end, for a D that begins at `start`. */
function logMoment(
  step: Stepper,
  equation: Riccati,
  length: number,
  initial: number,
  inflow: number,
  start: Complex = [0, 0],
): Complex {
  const state = [...start, 0, 0];
  step(equation, state, length);
  return [initial * state[0] + inflow * state[2], initial * state[1] + inflow * state[3]];
}

/** A zero-bond option on a given curve. The parts of ln P that are linear in z drop out once its mean is 1. */
function fongVasicekOption(request: PricingRequest): Truth | undefined {
  const model = request.model as Model<"fong-vasicek">;
  const { meanReversion: a, varianceMeanReversion: kappa, volOfVariance: xi, correlation } = model;
  const { sign, expiry, period, values, strike } = paymentOptionOf(request.instrument, curveOf(request) as Discount);
  const equationOf = (re: number, im: number): Riccati => ({
    g: (xi * xi) / 2,
    at(t: number, out: Float64Array): void {
      const b = exposure(a, t);
      const x = b + re * (1 - a * b);
      const y = im * (1 - a * b);
      out[0] = kappa + correlation * xi * x;
      out[1] = correlation * xi * y;
      out[2] = (x * x - y * y) / 2;
      out[3] = x * y;
    },
  });
  let ends: { at(re: number, im: number): Complex; zero: number; one: number } | undefined;
  return optionByInversion(sign, values[0], strike, (u, step) => {
    if (!ends) {
      const [b, [d]] = [exposure(a, period.high), logMoment(step, equationOf(0, 0), period.high, 1, 0)];
      const at = (re: number, im: number): Complex =>
        logMoment(step, equationOf(re * b, im * b), expiry, model.variance, kappa * model.longRunVariance, [
          re * d,
          im * d,
        ]);
      ends = { at, zero: at(0, 0)[0], one: at(1, 0)[0] };
    }
    const { at, zero, one } = ends;
    const [re, im] = at(0.5, u);
    return [re - (zero + one) / 2, im - u * (one - zero), Math.hypot(re, im)];
  });
}

/** What one kind of jump adds to ln E V^(½ + iu), for a bond whose exposure to it at the expiry is b. */
function jumpPart({ intensity, mean, volatility, decay }: Jump, expiry: number, b: number, u: number): Complex {
  const rate = 2 * Math.abs(decay) * (1 + u * b * (volatility + Math.abs(mean)));
  return [0, 1].map((part) => {
    const excess = (t: number): number => {
      const [base, d] = [exposure(decay, t), b * Math.exp(-decay * t)];
      const [slope, bend] = [(volatility ** 2 * base - mean) * d, (volatility * d) ** 2 / 2];
      const [re, im, whole] = [slope / 2 + bend * (0.25 - u * u), u * (slope + bend), Math.expm1(slope + bend)];
      const change = part
        ? Math.exp(re) * Math.sin(im) - u * whole
        : Math.expm1(re) - 2 * Math.exp(re) * Math.sin(im / 2) ** 2 - whole / 2;
      return Math.exp(base * ((volatility ** 2 * base) / 2 - mean)) * change;
    };
    return intensity * integral(excess, expiry, Math.min(rate, 300 / expiry)).high;
  }) as Complex;
}

function usvOption(request: PricingRequest): Truth | undefined {
  const { factors, jumps = [] } = request.model as Model<"usv">;
  const { sign, expiry, period, values, strike } = paymentOptionOf(request.instrument, curveOf(request) as Discount);
  const spreads = factors.map(({ decay, correlation, kernel = "exponential", correlationDecay = 0 }) => {
    const field = forwardField({ decay, kernel, correlationDecay }, period.high, 1)(0, 0).high;
    return (correlation * exposure(decay, period.high)) ** 2 + (1 - correlation ** 2) * field;
  });
  return optionByInversion(sign, values[0], strike, (u, step) => {
    const parts = factors.map((factor, k) => {
      const { volatility, decay, varianceMeanReversion: kappa, volOfVariance, correlation } = factor;
      const [m, b] = [correlation * volOfVariance * volatility, exposure(decay, period.high)];
      const source = (-(volatility ** 2) * (u * u + 0.25) * spreads[k]) / 2;
      const at = (t: number, out: Float64Array): void => {
        const near = exposure(decay, t);
        const kept = 1 - decay * near;
        out[0] = kappa + m * (near + (b * kept) / 2);
        out[1] = m * u * b * kept;
        out[2] = source * kept * kept;
        out[3] = 0;
      };
      return logMoment(
        step,
        { g: volOfVariance ** 2 / 2, at },
        expiry,
        factor.variance,
        kappa * factor.longRunVariance,
      );
    });
    parts.push(...jumps.map((jump) => jumpPart(jump, expiry, exposure(jump.decay, period.high), u)));
    const [re, im] = [0, 1].map((i) => parts.reduce((total, part) => total + part[i], 0));
    return [re, im, Math.hypot(re, im)];
  });
}

/** With a CIR variance, and rates that are independent of the spread. */
function spreadOption({ model, instrument }: PricingRequest): Truth | undefined {
  const { spread, variance, rates } = model as Model<"spread-sv">;
  if (variance.type !== "cir") return undefined;
  const option = instrument as { right: string; expiry: number; strike: number };
  const expiry = option.expiry;
  const { meanReversion: a = 0, longRunRate = 0, volatility = 0 } = rates.type === "vasicek" ? rates : {};
  const cash = times(vasicekDiscount(rates.rate, a, longRunRate, volatility)(expiry), option.strike);
  const ofBond = product(volatility, volatility, squaredExposure(a, expiry)).high;
  const { initial, meanReversion: kappa, longRun, volatility: xi, correlation = 0 } = variance;
  return optionByInversion(option.right === "call" ? 1 : -1, wide(spread), cash, (u, step) => {
    const terms = [kappa - (correlation * xi) / 2, -correlation * xi * u, -(u * u + 0.25) / 2, 0];
    const equation: Riccati = { g: (xi * xi) / 2, at: (_, out) => out.set(terms) };
    const [re, im] = logMoment(step, equation, expiry, initial, kappa * longRun);
    return [re + terms[2] * ofBond, im, Math.hypot(re + terms[2] * ofBond, im)];
  });
}

const AGAINST: string = "extrapolated Riccati steps";
export const BY_FONG_VASICEK_STEPS: Route = { against: AGAINST, truth: fongVasicekOption };
export const BY_USV_STEPS: Route = { against: AGAINST, truth: usvOption };
export const BY_SPREAD_STEPS: Route = { against: AGAINST, truth: spreadOption };

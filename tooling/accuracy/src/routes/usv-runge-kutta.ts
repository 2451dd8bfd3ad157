// Prices under USV that share no numerical step with the pricers: Runge–Kutta for the Riccati equation, Simpson's rule
// for the jumps and kernels, and Gauss–Legendre panels on a straight line for the inversion.
import { buildCurve, type CurveSpec } from "@x/curves";
import { type ModelSpec, type PricingRequest, price } from "@x/pricers";
import { gaussLegendre } from "@x/quadrature";
import type { Truth } from "../sweep.js";

type UsvSpec = Extract<ModelSpec, { type: "usv" }>;
type Factor = UsvSpec["factors"][number];
type Pair = [number, number];

/** The route gives up past this many Runge–Kutta steps for one price. */
const MOST_STEPS: number = 1.5e6;
const ACCURACY: number = 2e-10;

class OutOfReach extends Error {}

const exposure = (decay: number, t: number): number => (decay === 0 ? t : -Math.expm1(-decay * t) / decay);

function simpson(f: (t: number) => number, length: number, panels: number): number {
  let sum = f(0) + f(length);
  for (let i = 1; i < 2 * panels; i++) sum += (i % 2 ? 4 : 2) * f((i * length) / (2 * panels));
  return (sum * length) / (6 * panels);
}

/** The variance rate of the bond with the given tenor, for a volatility of 1. */
function bondVariance(
  { decay, correlation, kernel, correlationDecay: gamma = 0 }: Factor,
  tenor: number,
  panels: number,
): number {
  if (gamma === 0) return exposure(decay, tenor) ** 2;
  const correlated = (s: number): number =>
    (kernel === "smooth" ? 1 + gamma * s : 1) * Math.exp(-(gamma + decay) * s) * exposure(2 * decay, tenor - s);
  return (correlation * exposure(decay, tenor)) ** 2 + 2 * (1 - correlation ** 2) * simpson(correlated, tenor, panels);
}

/** Steps [D, ∫D] through D′ = g D² − speed(t) D + source(t). */
function rungeKutta(
  state: number[],
  g: number,
  speed: (t: number) => Pair,
  source: (t: number) => Pair,
  length: number,
  budget: { steps: number },
): void {
  const rate = (t: number): number => Math.hypot(...speed(t)) + 2 * Math.sqrt(g * Math.hypot(...source(t)));
  const count = length > 0 ? Math.ceil(24 + length * (12 + 6 * Math.max(rate(0), rate(length)))) * 2 : 0;
  budget.steps -= count;
  if (budget.steps < 0) throw new OutOfReach();
  const h = length / count;
  const slope = ([k, c]: Pair[], re: number, im: number): Pair => [
    g * (re * re - im * im) - k[0] * re + k[1] * im + c[0],
    2 * g * re * im - k[0] * im - k[1] * re + c[1],
  ];
  for (let i = 0, start = [speed(0), source(0)]; i < count; i++) {
    const middle = [speed((i + 0.5) * h), source((i + 0.5) * h)];
    const end = [speed((i + 1) * h), source((i + 1) * h)];
    const a = slope(start, state[0], state[1]);
    const b = slope(middle, state[0] + (h / 2) * a[0], state[1] + (h / 2) * a[1]);
    const c = slope(middle, state[0] + (h / 2) * b[0], state[1] + (h / 2) * b[1]);
    const d = slope(end, state[0] + h * c[0], state[1] + h * c[1]);
    for (let part = 0; part < 2; part++) {
      state[2 + part] += h * state[part] + ((h * h) / 6) * (a[part] + b[part] + c[part]);
      state[part] += (h / 6) * (a[part] + 2 * b[part] + 2 * c[part] + d[part]);
    }
    start = end;
  }
}

/** ln ψ(½ + iu) of the bond that matures `tenor` after `expiry`, or of exp(−∫r) over that period. */
function logTransform(model: UsvSpec, expiry: number, tenor: number, overnight: boolean): (u: number) => Pair {
  const budget = { steps: MOST_STEPS };
  const spreads = model.factors.map((factor) => bondVariance(factor, tenor, 4000));
  return (u) => {
    const total: Pair = [0, 0];
    model.factors.forEach((factor, k) => {
      const { volatility, decay, varianceMeanReversion: kappa, volOfVariance, correlation } = factor;
      const [g, m, c] = [
        volOfVariance ** 2 / 2,
        correlation * volOfVariance * volatility,
        (-(volatility ** 2) * (u * u + 0.25)) / 2,
      ];
      const state = [0, 0, 0, 0];
      const during = (t: number): Pair => [kappa + 0.5 * m * exposure(decay, t), m * u * exposure(decay, t)];
      if (overnight) rungeKutta(state, g, during, (t) => [c * bondVariance(factor, t, 24), 0], tenor, budget);
      const b = exposure(decay, tenor);
      const before = (t: number): Pair => [
        kappa + m * (exposure(decay, t) + 0.5 * b * Math.exp(-decay * t)),
        m * u * b * Math.exp(-decay * t),
      ];
      rungeKutta(state, g, before, (t) => [c * spreads[k] * Math.exp(-2 * decay * t), 0], expiry, budget);
      for (const part of [0, 1])
        total[part] += factor.variance * state[part] + kappa * factor.longRunVariance * state[2 + part];
    });
    for (const { intensity, mean, volatility, decay } of model.jumps ?? []) {
      const n = (re: number, im: number, part: number): number =>
        Math.exp(-mean * re + (volatility ** 2 * (re * re - im * im)) / 2) *
        (part ? Math.sin : Math.cos)((volatility ** 2 * re - mean) * im);
      const excess = (base: number, d: number, part: number): number =>
        n(base + d / 2, u * d, part) - n(base, 0, part) - (part ? u : 0.5) * (n(base + d, 0, 0) - n(base, 0, 0));
      const b = exposure(decay, tenor);
      budget.steps -= 1000;
      for (const part of [0, 1]) {
        total[part] +=
          intensity * simpson((t) => excess(exposure(decay, t), b * Math.exp(-decay * t), part), expiry, 300);
        if (overnight) total[part] += intensity * simpson((t) => excess(0, exposure(decay, t), part), tenor, 100);
      }
    }
    return total;
  };
}

/** E min(V, e^k) for V of mean 1, by Lewis's formula. */
function cappedMean(transform: (u: number) => Pair, k: number): number {
  const { nodes, weights } = gaussLegendre(12);
  let sum = 0;
  for (let from = 0, width = 0.5, size = 1; size > 1e-12 * from; ) {
    let turning = 0;
    nodes.forEach((node, j) => {
      const u = from + (width * (1 + node)) / 2;
      const [re, im] = transform(u);
      size = Math.exp(re);
      turning = Math.hypot(re, im - u * k) / u;
      sum += (width * weights[j] * size * Math.cos(im - u * k)) / (2 * (u * u + 0.25));
    });
    from += width;
    width = Math.min(1.5 * from, 5 / turning);
  }
  return (Math.exp(k / 2) * sum) / Math.PI;
}

function withinReach(route: () => Truth): Truth | undefined {
  try {
    return route();
  } catch (error) {
    if (error instanceof OutOfReach) return undefined;
    throw error;
  }
}

/** A zero-bond option, or a cap of one period with a numeric strike. */
export function singlePaymentByRungeKutta({ curve, model, instrument }: PricingRequest): Truth | undefined {
  const { discount } = buildCurve(curve as CurveSpec);
  if (instrument.type !== "zero-bond-option" && instrument.type !== "cap") return undefined;
  const isCap = instrument.type === "cap";
  const option = instrument.type === "zero-bond-option" ? instrument : undefined;
  const [expiry, maturity] = [(isCap ? instrument.start : option?.expiry) as number, instrument.maturity as number];
  const amount = isCap ? 1 + (instrument.strike as number) * (maturity - expiry) : 1;
  const forward = (amount * discount(maturity)) / discount(expiry);
  const strike = isCap ? 1 : instrument.strike === "atm" ? forward : instrument.strike;
  const transform = logTransform(
    model as UsvSpec,
    expiry,
    maturity - expiry,
    isCap && instrument.index === "overnight",
  );
  if (transform(1e3)[0] === 0) return undefined;
  return withinReach(() => {
    const capped = forward * cappedMean(transform, Math.log(strike / forward));
    return {
      price: discount(expiry) * ((option?.right === "call" ? forward : strike) - capped),
      error: ACCURACY,
    };
  });
}

/**
 * A swaption under one factor with no correlation. Given the variance y that the factor gathers, it is a Gaussian random
 * field, so the price is that model's, averaged over the density of y, which comes from a cosine series.
 */
export function swaptionByMixing({ curve, model, instrument }: PricingRequest): Truth | undefined {
  const [factor] = (model as UsvSpec).factors;
  const { volatility, decay, variance, varianceMeanReversion: kappa, longRunVariance, volOfVariance } = factor;
  const expiry = (instrument as { expiry: number }).expiry;
  const span = exposure(2 * decay, expiry);
  const budget = { steps: MOST_STEPS };
  /** ln E exp((re + i·im)·y/span) */
  const logMoment = (re: number, im: number): Pair => {
    const state = [0, 0, 0, 0];
    const source = (t: number): Pair => [
      (re * Math.exp(-2 * decay * t)) / span,
      (im * Math.exp(-2 * decay * t)) / span,
    ];
    rungeKutta(state, volOfVariance ** 2 / 2, () => [kappa, 0], source, expiry, budget);
    return [0, 1].map((part) => variance * state[part] + kappa * longRunVariance * state[2 + part]) as Pair;
  };
  return withinReach(() => {
    const bounds = [0.25, 0.5, 1, 2, 4, 8, 16, 32, 64].map((s) => (logMoment(s, 0)[0] + 24) / s);
    const top = Math.min(...bounds.filter((bound) => bound > 0));
    const cosines = [0.5];
    for (let size = 1; size > 1e-11; ) {
      const [re, im] = logMoment(0, (Math.PI * cosines.length) / top);
      size = Math.exp(re);
      if (cosines.push(size * Math.cos(im)) > 600) throw new OutOfReach();
    }
    const { nodes, weights } = gaussLegendre(160 + 2 * cosines.length);
    const { kernel = "exponential", correlationDecay = 0 } = factor;
    const value = nodes.reduce((sum, node, j) => {
      const root = (1 + node) / 2;
      const density = cosines.reduce((total, cosine, n) => total + 2 * cosine * Math.cos(Math.PI * n * root * root), 0);
      if (Math.abs(density) < 1e-10) return sum;
      const fields = [{ volatility: volatility * root * Math.sqrt(top), decay, kernel, correlationDecay }];
      return (
        sum + weights[j] * root * density * price({ curve, model: { type: "random-field", fields }, instrument }).price
      );
    }, 0);
    return { price: value, error: ACCURACY };
  });
}

// Options on cash flows under one USV factor, with any correlation and changes, by a route that shares no numerical step
// with the pricers: extrapolated midpoint steps for the Riccati equation, Laguerre series in the gathered variance y,
// bisection for the exercise boundary, and Gauss–Legendre panels on a straight line for the inversion.
import { buildCurve, type CurveSpec } from "@x/curves";
import type { PricingRequest, UsvSpec } from "@x/pricers";
import { gaussLaguerre, gaussLegendre } from "@x/quadrature";
import { normalCdf } from "@x/special-fns";
import type { Truth } from "../sweep.js";
import { type Moments, momentsOf, OutOfReach, type UsvFactor } from "./usv-moments.js";

/** A call on payments under the expiry's forward measure. The strike is one of them, at the tenor 0. */
interface ForwardCall {
  readonly expiry: number;
  readonly tenors: readonly number[];
  readonly forwards: readonly number[];
}

/** Under the numeraire of one bond, payment m is worth w·exp(d·G − d²y/2). */
interface Payments {
  readonly w: readonly number[];
  readonly d: readonly number[];
}

type Pair = [re: number, im: number];

const SERIES_LENGTHS: readonly number[] = [12, 24, 48, 96];
/** Each node of the inversion may add this much error, and so may all those that are left out. */
const NODE_ERROR: number = 3e-15;
const ROUNDING: number = 2e-15;

/** The G at which the payoff turns positive. */
function boundaryAt({ w, d }: Payments, y: number): number {
  const isPositive = (g: number): boolean => {
    const largest = Math.max(...d.map((one) => one * (g - (one * y) / 2)));
    return w.reduce((sum, amount, m) => sum + amount * Math.exp(d[m] * (g - (d[m] * y) / 2) - largest), 0) > 0;
  };
  let [low, high] = [-0.01, 0.01];
  while (isPositive(low) && low > -1e4) low *= 2;
  while (!isPositive(high) && high < 1e4) high *= 2;
  if (high - low > 1e4) throw new OutOfReach();
  for (let round = 0; round < 70 && high - low > 1e-14 * Math.sqrt(y); round++)
    if (isPositive((low + high) / 2)) high = (low + high) / 2;
    else low = (low + high) / 2;
  return (low + high) / 2;
}

/** The transform in G of the call at one y, as a function of u. */
function payoffTransform(payments: Payments, y: number, k: number = boundaryAt(payments, y)): (u: number) => Pair {
  const values = payments.w.map((amount, m) => amount * Math.exp(payments.d[m] * (k - (payments.d[m] * y) / 2)));
  return (u) => {
    let [re, im] = [0, 0];
    payments.d.forEach((d, m) => {
      re -= (values[m] * d) / (d * d + u * u);
      im -= (values[m] * u) / (d * d + u * u);
    });
    return times([re, im], [Math.cos(u * k), -Math.sin(u * k)]);
  };
}

function times(a: Pair, b: Pair): Pair {
  return [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
}

/** e^(−x/2) Lₙ(x) for each n below `count`. */
function laguerreFunctions(x: number, count: number): number[] {
  const values = [Math.exp(-x / 2), (1 - x) * Math.exp(-x / 2)];
  for (let n = 1; n + 1 < count; n++) values.push(((2 * n + 1 - x) * values[n] - n * values[n - 1]) / (n + 1));
  return values;
}

/** E[e^(iuG) h(y)] for a panel's nodes u, with h(y)·e^(−γy) expanded in the functions e^(−βy/2) Lₙ(βy). */
function expectation(moments: Moments, payments: Payments, from: number, count: number): (u: number) => [Pair, number] {
  const { mean, decay } = moments.majorant(from);
  const slope = (boundaryAt(payments, 1.5 * mean) - boundaryAt(payments, 0.5 * mean)) / mean;
  const widest = Math.max(...payments.d.map(Math.abs));
  const gamma = Math.min(decay, 2 / mean) / 2;
  const beta = 2 * Math.max(2 * gamma, Math.sqrt(gamma * widest * (widest + from) * 0.5), 1 / mean);
  const points = Array.from(gaussLaguerre(count).nodes, (x) => {
    const functions = laguerreFunctions(x, count);
    const weight = Math.exp((-gamma * x) / beta) / functions.reduce((sum, value) => sum + value * value, 0);
    return {
      y: x / beta,
      functions,
      weight,
      transform: weight > 1e-18 ? payoffTransform(payments, x / beta) : undefined,
    };
  });
  // Σ zⁿ e^(−βy/2) Lₙ(βy) = exp(−βy (1 + z)/(2 (1 − z)))/(1 − z), which is sampled on a circle.
  const samples = 3 * count;
  const radius = 1e-5 ** (1 / count);
  return (u) => {
    const coefficients = Array.from({ length: count }, (): Pair => [0, 0]);
    for (const { y, functions, weight, transform } of points) {
      const [re, im] = transform ? times(transform(u), [Math.cos(u * slope * y), Math.sin(u * slope * y)]) : [0, 0];
      coefficients.forEach((sum, n) => {
        sum[0] += weight * functions[n] * re;
        sum[1] += weight * functions[n] * im;
      });
    }
    const [total, rest]: Pair[] = [
      [0, 0],
      [0, 0],
    ];
    for (let j = 0; j < samples; j++) {
      const angle = (2 * Math.PI * (j + 0.5)) / samples;
      const z: Pair = [radius * Math.cos(angle), radius * Math.sin(angle)];
      const size = (1 - z[0]) ** 2 + z[1] ** 2;
      const inverse: Pair = [(1 - z[0]) / size, z[1] / size];
      const moment = times(moments.at(u, beta * (inverse[0] - 0.5) - gamma, beta * inverse[1] + u * slope), inverse);
      let power: Pair = [moment[0] / samples, moment[1] / samples];
      for (let n = 0; n < count; n++, power = times(power, [z[0] / radius ** 2, -z[1] / radius ** 2])) {
        const term = times(power, coefficients[n]);
        for (const sum of n < count - 3 ? [total] : [total, rest])
          [sum[0], sum[1]] = [sum[0] + term[0], sum[1] + term[1]];
      }
    }
    return [total, Math.hypot(...rest)];
  };
}

/** The call's undiscounted value; undefined where the route would take too long. The payoff must rise with the bonds. */
function callByLaguerre(factor: UsvFactor, { expiry, tenors, forwards: w }: ForwardCall): Truth | undefined {
  const exposures = tenors.map((t) => (factor.decay === 0 ? t : -Math.expm1(-factor.decay * t) / factor.decay));
  // At a large y the boundary lies where the running sums are lowest, and a numeraire there keeps the payoff bounded.
  const sums = w.map((_, m) => w.slice(0, m + 1).reduce((sum, amount) => sum + amount));
  const numeraire = exposures[sums.indexOf(Math.min(...sums))];
  const payments = { w, d: exposures.map((exposure) => exposure - numeraire) };
  try {
    const moments = momentsOf(factor, expiry, numeraire);
    const { mean, decay } = moments.majorant(0);
    if (!(mean > 1e-12)) return undefined;
    // The call at a constant y, with its transform, takes out the poles.
    const k = boundaryAt(payments, mean);
    const control = payoffTransform(payments, mean, k);
    let price = w.reduce((sum, amount, m) => sum + amount * normalCdf((payments.d[m] * mean - k) / Math.sqrt(mean)), 0);
    let error = ROUNDING * w.reduce((sum, amount) => sum + Math.abs(amount), 0);
    const { nodes, weights } = gaussLegendre(14);
    for (let from = 0, width = Math.min(Math.sqrt(decay) / 2, 2 / Math.sqrt(mean)), size = 1; size > NODE_ERROR; ) {
      width = Math.min(width, 10 / (Math.abs(k) + moments.turning(from + width)));
      const series: ReturnType<typeof expectation>[] = [];
      size = 0;
      for (let j = 0, level = 0; j < nodes.length; j++) {
        const [u, weight] = [from + (width * (1 + nodes[j])) / 2, (width * weights[j]) / (2 * Math.PI)];
        series[level] ??= expectation(moments, payments, from + width / 2, SERIES_LENGTHS[level]);
        const [value, rest] = series[level](u);
        if (weight * rest > 10 * NODE_ERROR && level + 1 < SERIES_LENGTHS.length) [j, level] = [j - 1, level + 1];
        else {
          price += weight * (value[0] - Math.exp((-u * u * mean) / 2) * control(u)[0]);
          error += weight * rest;
          size = (Math.hypot(...value) + Math.exp((-u * u * mean) / 2) * Math.hypot(...control(u))) * width;
        }
      }
      from += width;
      width = Math.max(width, from / 2);
    }
    return Number.isFinite(price + error) ? { price, error } : undefined;
  } catch (error) {
    if (error instanceof OutOfReach) return undefined;
    throw error;
  }
}

interface PlainSwaption {
  readonly side: "payer" | "receiver";
  readonly expiry: number;
  readonly tenor: number;
  readonly frequency: number;
  readonly fixedRate: number | "atm";
}

/** A swaption in years on one curve, under one factor whose changes are in years too. */
export function swaptionByLaguerre({ curve, model, instrument }: PricingRequest): Truth | undefined {
  const { side, expiry, tenor, frequency, fixedRate } = instrument as PlainSwaption;
  const built = buildCurve(curve as CurveSpec);
  const discount = built.discount(expiry);
  const tenors = Array.from({ length: tenor * frequency + 1 }, (_, m) => m / frequency);
  const bonds = tenors.map((t) => built.discount(expiry + t) / discount);
  const annuity = bonds.reduce((sum, bond) => sum + bond, -1) / frequency;
  const last = tenors.length - 1;
  const rate = fixedRate === "atm" ? (1 - bonds[last]) / annuity : fixedRate;
  const forwards = bonds.map((bond, m) => (m === 0 ? -1 : bond * (rate / frequency + Number(m === last))));
  const call = callByLaguerre((model as UsvSpec).factors[0] as UsvFactor, { expiry, tenors, forwards });
  const parity = side === "payer" ? forwards.reduce((sum, forward) => sum + forward) : 0;
  return call && { price: discount * (call.price - parity), error: discount * call.error };
}

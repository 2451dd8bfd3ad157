// The premium for early exercise on grids that are far finer than the pricers', and wider. The stepping is theirs, so
// this tests the error of a price, and the explicit differences test the price itself.
import { type InstrumentSpec, type ModelSpec, type PricingRequest, price } from "@x/pricers";
import type { ExerciseRight, LineDiffusion, SecondState } from "@x/solvers";
import { premiumOnGrid } from "@x/solvers/internal";
import type { Route, Truth } from "../sweep.js";

type Model<Type> = Extract<ModelSpec, { type: Type }>;
type Variance = Exclude<Model<"spread-sv">["variance"], { type: "constant" }>;

interface Problem {
  readonly spot: number;
  readonly rate: number;
  /** The log of the discounted price less its state. */
  trend(t: number): number;
  /** A typical standard deviation of the log price at expiry, and how far it can go. */
  readonly deviation: number;
  readonly reach: number;
  readonly dynamics: LineDiffusion | SecondState;
}

const ON_LINE: readonly number[] = [3, 6, 12, 24, 48];
const ON_PLANE: readonly number[] = [3, 6, 12];

const span = (rate: number, t: number): number => (rate > 0 ? -Math.expm1(-rate * t) / rate : t);

/** Points from `low` to `high` that crowd within `width` of `start`. */
function crowded(
  low: number,
  start: number,
  high: number,
  width: number,
  map: (x: number) => number,
): Pick<SecondState, "grid" | "today"> {
  const [below, above] = [start - low, high - start].map((side) => Math.asinh(side / width));
  return { grid: (s) => map(start + width * Math.sinh(s * (below + above) - below)), today: below / (below + above) };
}

function varianceState(
  { type, initial, meanReversion: k, longRun, volatility: xi, correlation = 0 }: Variance,
  expiry: number,
): SecondState {
  const [least, most] = [Math.min(initial, longRun), Math.max(initial, longRun)];
  const noise = (v: number): number => xi * (type === "gaussian" ? 1 : type === "cir" ? Math.sqrt(v) : v ** 1.5);
  const layout = (): Pick<SecondState, "grid" | "today"> => {
    const deviation = noise(initial) * Math.sqrt(span(2 * k * (type === "three-halves" ? initial : 1), expiry));
    if (type === "gaussian")
      return crowded(least - 6 * deviation, initial, most + 6 * deviation, 2 * deviation, (v) => v);
    const relative = deviation / initial;
    if (type === "three-halves")
      return crowded(
        Math.log(least) - 5 * relative,
        Math.log(initial),
        Math.log(most) + 12 * relative,
        2 * relative,
        Math.exp,
      );
    const [root, side] = [Math.sqrt(initial), 3 * xi * Math.sqrt(span(k, expiry))];
    return crowded(Math.max(Math.sqrt(least) - side, 0), root, Math.sqrt(most) + side, root * relative, (y) => y * y);
  };
  return {
    ...layout(),
    xDrift: (v) => -Math.max(v, 0) / 2,
    xVariance: (v) => Math.max(v, 0),
    yDrift: (v) => k * (longRun - v) * (type === "three-halves" ? v : 1),
    yVariance: (v) => noise(v) ** 2,
    covariance: (v) => correlation * Math.sqrt(Math.max(v, 0)) * noise(v),
  };
}

function lognormalProblem(model: Model<"lognormal-sv">, expiry: number): Problem {
  const { spot, riskFreeRate: rate = 0, volatility, volOfLogVariance, meanReversion: k = 0, correlation } = model;
  const [deviation, driver] = [volatility * Math.sqrt(expiry), Math.sqrt(span(2 * k, expiry))];
  const variance = (v: number): number => volatility ** 2 * Math.exp(volOfLogVariance * v);
  const dynamics: SecondState = {
    ...crowded(-5.5 * driver, 0, 5.5 * driver, 1.5 * driver, (v) => v),
    xDrift: (v) => -variance(v) / 2,
    xVariance: variance,
    yDrift: (v) => -k * v,
    yVariance: () => 1,
    covariance: (v) => correlation * Math.sqrt(variance(v)),
  };
  return {
    spot,
    rate,
    trend: () => 0,
    deviation,
    reach: 8 * deviation * Math.exp(volOfLogVariance * driver),
    dynamics,
  };
}

function problemOf(model: ModelSpec, expiry: number): Problem {
  if (model.type === "lognormal-sv") return lognormalProblem(model, expiry);
  const { spread: spot, rates } = model as Model<"spread-sv">;
  const { rate } = rates;
  if (model.type === "longstaff-schwartz") {
    const { meanReversion: k, longRunLogSpread, volatility } = model;
    const deviation = volatility * Math.sqrt(span(2 * k, expiry));
    const trend = (t: number): number => (Math.log(spot) - longRunLogSpread) * Math.expm1(-k * t) - rate * t;
    return {
      spot,
      rate,
      trend,
      deviation,
      reach: 8 * deviation,
      dynamics: { drift: (x) => -k * x, variance: volatility ** 2 },
    };
  }
  const { variance } = model as Model<"spread-sv">;
  const deviation = Math.sqrt(variance.initial * expiry);
  const common = { spot, rate, trend: (): number => 0, deviation };
  return variance.type === "constant"
    ? { ...common, reach: 8 * deviation, dynamics: { drift: () => -variance.initial / 2, variance: variance.initial } }
    : { ...common, reach: 15 * deviation, dynamics: varianceState(variance, expiry) };
}

function american({ model, instrument }: PricingRequest, aim: number = 0): Truth | undefined {
  const { right, expiry, strike } = instrument as { right: string; expiry: number; strike: number };
  const { spot, rate, trend, deviation, reach, dynamics } = problemOf(model, expiry);
  if (!(deviation > 1e-6)) return undefined;
  const exercise: ExerciseRight = {
    sign: right === "call" ? 1 : -1,
    expiry,
    asset: (t) => spot * Math.exp(trend(t)),
    cash: (t) => strike * Math.exp(-rate * t),
    reach: [reach + deviation ** 2, reach + deviation ** 2],
    focus: Math.min(deviation, deviation ** 2 / Math.abs(rate * expiry), 1),
  };
  const found: number[] = [];
  let [premium, error] = [0, Number.POSITIVE_INFINITY];
  for (const level of "grid" in dynamics ? ON_PLANE : ON_LINE) {
    found.unshift(premiumOnGrid(exercise, dynamics, level).value);
    const [change, before] = [found[0] - found[1], found[1] - found[2]];
    premium = found[0] + change / 3;
    // What the extrapolation moved by, which may be small by luck.
    error = Math.max(Math.abs(4 * change - before) / 3, Math.abs(before) / 100);
    if (error < aim) break;
  }
  const held = { ...instrument, exercise: "european" } as InstrumentSpec;
  const european = price({ model, instrument: held, method: { type: "auto", tolerance: Math.max(aim, 1e-11) } });
  return { price: european.price + premium, error: european.error + error };
}

export const BY_FINER_EXERCISE_GRID: Route = { against: "a finer, wider grid", truth: american };

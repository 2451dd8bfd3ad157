import type { InstrumentSpec, MethodSpec, ModelSpec, PricingRequest } from "@x/pricers";
import { BY_SPREAD_STEPS } from "../exact/affine.js";
import { BY_EXACT_SPREAD } from "../exact/black.js";
import { explicitAmerican } from "../explicit-american.js";
import type { Random } from "../random.js";
import { BY_FINER_EXERCISE_GRID } from "../routes/american-grid.js";
import { byFinerGrid, byMethod, type Sweep } from "../sweep.js";

type SpreadSvSpec = Extract<ModelSpec, { type: "spread-sv" }>;
type VarianceType = SpreadSvSpec["variance"]["type"];

/** Which correlations may be other than 0. */
interface Links {
  readonly variance?: boolean;
  readonly rates?: boolean;
}

function rates(random: Random, most: number): SpreadSvSpec["rates"] {
  const rate = random.uniform(-0.01, 0.08);
  if (most === 0 && random.uniform(0, 1) < 0.5) return { type: "constant", rate };
  return {
    type: "vasicek",
    rate,
    meanReversion: random.orCorner(random.logUniform(0.05, 2), 0, 1e-9),
    longRunRate: random.uniform(0, 0.08),
    volatility: random.orCorner(random.logUniform(0.003, 0.03), 0, 1e-9),
    correlation: most * random.orCorner(random.uniform(-0.9, 0.9), -1, 1),
  };
}

function variance(random: Random, type: VarianceType, correlated: boolean): SpreadSvSpec["variance"] {
  const initial = random.orCorner(random.logUniform(0.02, 0.8), type === "three-halves" ? 1e-3 : 0, 1e-3, 3);
  if (type === "constant") return { type, initial };
  const [speed, noise] = type === "three-halves" ? [5, 4] : [1, type === "cir" ? 1 : 0.25];
  const meanReversion = speed * random.orCorner(random.logUniform(0.2, 5), 0, 1e-9, 20);
  const volatility = noise * random.orCorner(random.logUniform(0.1, 1.5), 0, 1e-9, 1e-3);
  const correlation = correlated ? random.orCorner(random.uniform(-0.9, 0.9), -1, 0, 1) : 0;
  const most = type === "three-halves" && volatility > 0 ? meanReversion / volatility + volatility / 2 : 1;
  return {
    type,
    initial,
    meanReversion,
    longRun: random.orCorner(random.logUniform(0.02, 0.8), 0),
    volatility,
    correlation: Math.min(correlation, most),
  };
}

function option(random: Random, spread: number): InstrumentSpec {
  const expiry = random.orCorner(random.logUniform(0.02, 10), 1e-6, 1e-3, 30);
  const moneyness = random.orCorner(random.uniform(-1, 1) * Math.min(Math.sqrt(expiry), 1.5), 0, -3, 3);
  return {
    type: "spread-option",
    right: random.pick(["call", "put"] as const),
    expiry,
    strike: spread * Math.exp(moneyness),
  };
}

function spreadSv(types: readonly VarianceType[], links: Links): Sweep["request"] {
  return (random): PricingRequest => {
    const spread = random.logUniform(0.002, 0.3);
    const process = variance(random, random.pick(types), links.variance ?? false);
    const taken = process.type === "constant" ? 0 : (process.correlation ?? 0);
    const model: ModelSpec = {
      type: "spread-sv",
      spread,
      variance: process,
      rates: rates(random, links.rates ? Math.sqrt(1 - taken * taken) : 0),
    };
    return { model, instrument: option(random, spread) };
  };
}

function longstaffSchwartz(random: Random): PricingRequest {
  const spread = random.logUniform(0.002, 0.3);
  const model: ModelSpec = {
    type: "longstaff-schwartz",
    spread,
    meanReversion: random.orCorner(random.logUniform(0.05, 3), 0, 1e-9, 20),
    longRunLogSpread: Math.log(spread) + random.uniform(-1, 1),
    volatility: random.orCorner(random.logUniform(0.1, 1), 0, 1e-9, 0.01),
    rates: rates(random, random.pick([0, 1])),
  };
  return { model, instrument: option(random, spread) };
}

/** Constant rates, and the right that is worth exercising early under a traded spread. */
function american(european: Sweep["request"]): Sweep["request"] {
  return (random): PricingRequest => {
    const { model, instrument } = european(random) as { model: SpreadSvSpec; instrument: InstrumentSpec };
    const { rate } = model.rates;
    const right = model.type === "spread-sv" ? { right: rate > 0 ? "put" : "call" } : {};
    return {
      model: { ...model, rates: { type: "constant", rate } },
      instrument: { ...instrument, ...right, exercise: "american" } as InstrumentSpec,
    };
  };
}

/** The explicit grid reaches only a variance that stays within a few times today's. */
function moderateVariance(random: Random): PricingRequest {
  const type = random.pick(["gaussian", "cir", "three-halves"] as const);
  const initial = random.logUniform(0.05, 0.4);
  const [speed, noise] =
    type === "three-halves" ? [1 / initial, initial ** -0.5] : [1, type === "cir" ? Math.sqrt(initial) : initial];
  const spread = random.logUniform(0.005, 0.1);
  const process = {
    type,
    initial,
    meanReversion: speed * random.uniform(1, 3),
    longRun: initial * random.uniform(0.7, 1.4),
    volatility: noise * random.uniform(0.3, 1),
    correlation: random.uniform(-0.8, 0.8),
  };
  return {
    model: { type: "spread-sv", spread, variance: process, rates: rates(random, 0) },
    instrument: {
      type: "spread-option",
      right: "put",
      expiry: random.logUniform(0.1, 2),
      strike: spread * random.uniform(0.8, 1.2),
    },
  };
}

/** Longer expiries, farther strikes, and a variance that is slower and noisier. */
function wildVariance(random: Random): PricingRequest {
  const { model, instrument } = moderateVariance(random) as { model: SpreadSvSpec; instrument: InstrumentSpec };
  const process = model.variance as Exclude<SpreadSvSpec["variance"], { type: "constant" }>;
  const variance = {
    ...process,
    meanReversion: process.meanReversion * random.logUniform(0.2, 1.5),
    volatility: process.volatility * random.uniform(1, 2.5),
    correlation: random.uniform(-0.95, process.type === "three-halves" ? 0.2 : 0.95),
  };
  const terms = { expiry: random.logUniform(0.25, 5), strike: model.spread * random.logUniform(0.6, 1.4) };
  return { model: { ...model, variance }, instrument: { ...instrument, ...terms } as InstrumentSpec };
}

const AUTO: MethodSpec = { type: "auto" };
const PATHS: MethodSpec = { type: "monte-carlo", paths: 20_000 };
const AFFINE: readonly VarianceType[] = ["cir", "three-halves"];
const STOCHASTIC: readonly VarianceType[] = ["gaussian", ...AFFINE];
const BOTH: Links = { variance: true, rates: true };
const BY_FOURIER: Pick<Sweep, "against" | "truth"> = {
  against: "fourier",
  truth: byMethod({ type: "fourier", tolerance: 1e-13 }),
};
const BY_PDE: Pick<Sweep, "against" | "truth"> = { against: "pde", truth: byMethod({ type: "pde", tolerance: 2e-9 }) };
const BY_AUTO: Pick<Sweep, "against" | "truth"> = { against: "auto", truth: byMethod(AUTO) };
const BY_PATHS: Pick<Sweep, "against" | "truth"> = {
  against: "monte-carlo",
  truth: byMethod({ type: "monte-carlo", paths: 50_000 }),
};
const BY_EXPLICIT_GRID: Pick<Sweep, "against" | "truth" | "sharper"> = {
  against: "explicit finite differences",
  truth: explicitAmerican,
  sharper: BY_FINER_EXERCISE_GRID,
};
const model: string = "spread-sv";

export const SWEEPS: readonly Sweep[] = [
  {
    model,
    subject: "constant variance",
    method: AUTO,
    cases: 300,
    request: spreadSv(["constant"], BOTH),
    ...BY_EXACT_SPREAD,
  },
  {
    model,
    subject: "CIR variance",
    method: AUTO,
    cases: 200,
    request: spreadSv(["cir"], { variance: true }),
    ...BY_SPREAD_STEPS,
  },
  { model, method: { type: "fourier" }, cases: 25, request: spreadSv(AFFINE, { variance: true }), ...BY_PDE },
  { model, method: { type: "pde" }, cases: 25, request: spreadSv(AFFINE, { variance: true }), ...BY_FOURIER },
  {
    model,
    subject: "not affine",
    method: AUTO,
    cases: 12,
    request: spreadSv(STOCHASTIC, BOTH),
    ...BY_PATHS,
    sharper: byFinerGrid(1e-11),
  },
  { model, method: { type: "laplace-density" }, cases: 30, request: spreadSv(STOCHASTIC, {}), ...BY_PDE },
  { model, method: { type: "variance-proxy" }, cases: 30, request: spreadSv(STOCHASTIC, { rates: true }), ...BY_PDE },
  { model, method: PATHS, cases: 25, request: spreadSv(["constant", ...STOCHASTIC], BOTH), ...BY_AUTO },
  {
    model,
    subject: "American",
    method: AUTO,
    cases: 12,
    request: american(spreadSv(["constant"], {})),
    ...BY_EXPLICIT_GRID,
  },
  {
    model,
    subject: "American, stochastic variance",
    method: AUTO,
    cases: 3,
    request: american(moderateVariance),
    ...BY_EXPLICIT_GRID,
  },
  {
    model,
    subject: "American, wild variance",
    method: AUTO,
    cases: 3,
    request: american(wildVariance),
    refines: true,
    ...BY_FINER_EXERCISE_GRID,
  },
  { model: "longstaff-schwartz", method: AUTO, cases: 500, request: longstaffSchwartz, ...BY_EXACT_SPREAD },
  { model: "longstaff-schwartz", method: PATHS, cases: 1000, request: longstaffSchwartz, ...BY_AUTO },
  {
    model: "longstaff-schwartz",
    subject: "American",
    method: AUTO,
    cases: 12,
    request: american(longstaffSchwartz),
    ...BY_EXPLICIT_GRID,
  },
];

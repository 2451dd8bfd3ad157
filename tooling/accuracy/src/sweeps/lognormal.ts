import type { InstrumentSpec, MethodSpec, ModelSpec, PricingRequest } from "@x/pricers";
import type { Random } from "../random.js";
import { BY_FINER_EXERCISE_GRID } from "../routes/american-grid.js";
import { addPositivePart, byDifferences, type Process } from "../routes/lognormal-differences.js";
import { bySplitting, constant, type Slice } from "../routes/lognormal-splitting.js";
import { byFinerGrid, byMethod, type Sweep, type Truth } from "../sweep.js";
import { randomBondOption, randomCurve, randomExpiry, randomSwaption } from "../trades.js";

type Model<Type> = Extract<ModelSpec, { type: Type }>;
type Instrument<Type> = Extract<InstrumentSpec, { type: Type }>;
type Routes = Pick<Sweep, "against" | "truth" | "sharper" | "refines">;

function dynamics(random: Random): Omit<Process, "level"> {
  const stationary = random.uniform(0, 1) < 0.2;
  const reversion = random.logUniform(0.05, 3);
  return {
    volatility: random.orCorner(random.logUniform(0.05, 1), 0, 1e-9, 1e-4, 1.5),
    drift: random.pick([0, random.uniform(-0.1, 0.1)]),
    meanReversion: stationary ? reversion : random.orCorner(random.pick([0, reversion, reversion]), 1e-9, 10),
    start: stationary ? "stationary" : "known",
  };
}

function rate(random: Random): ModelSpec {
  return { type: "lognormal-rate", rate: random.orCorner(random.uniform(0.005, 0.1), 1e-6, 0.5), ...dynamics(random) };
}

function hazard(random: Random): Model<"lognormal-hazard"> {
  return {
    type: "lognormal-hazard",
    riskFreeRate: random.orCorner(random.uniform(-0.01, 0.08), 0),
    hazard: random.orCorner(random.logUniform(0.002, 0.2), 1e-8, 1),
    ...dynamics(random),
  };
}

function hazardWithRate(random: Random): ModelSpec {
  const stochasticRate = {
    meanReversion: random.orCorner(random.logUniform(0.02, 2), 0, 10),
    longRunRate: random.uniform(-0.01, 0.08),
    volatility: random.orCorner(random.uniform(0.002, 0.025), 0, 1e-9),
    correlation: random.orCorner(random.uniform(-0.9, 0.9), -1, 0, 1),
  };
  return { ...hazard(random), stochasticRate };
}

function volatility(random: Random): ModelSpec {
  return {
    type: "lognormal-sv",
    spot: 1,
    riskFreeRate: random.uniform(-0.01, 0.08),
    volatility: random.orCorner(random.logUniform(0.05, 0.8), 0, 1e-6, 1.5),
    volOfLogVariance: random.orCorner(random.uniform(0.1, 2.5), 0, 1e-9),
    meanReversion: random.orCorner(random.pick([0, random.logUniform(0.1, 5)]), 1e-9, 20),
    correlation: random.orCorner(random.uniform(-0.95, 0.95), -1, 0, 1),
  };
}

function volatilityWithRate(random: Random): ModelSpec {
  const { riskFreeRate: rate = 0, ...model } = volatility(random) as Model<"lognormal-sv">;
  const varianceCorrelation = random.orCorner(random.uniform(-0.9, 0.9), 0);
  const room = Math.sqrt((1 - model.correlation ** 2) * (1 - varianceCorrelation ** 2));
  const rates = {
    type: "vasicek",
    rate,
    meanReversion: random.orCorner(random.logUniform(0.02, 2), 0, 10),
    longRunRate: random.uniform(-0.01, 0.08),
    volatility: random.orCorner(random.uniform(0.002, 0.025), 0, 1e-9),
    correlation: model.correlation * varianceCorrelation + room * random.uniform(-1, 1),
    varianceCorrelation,
  } as const;
  return { ...model, drift: random.orCorner(random.uniform(-0.5, 0.5), 0), rates };
}

function zeroBond(random: Random): InstrumentSpec {
  return { type: "zero-bond", maturity: random.orCorner(random.logUniform(0.1, 30), 1e-6, 1 / 365) };
}

function couponBond(longest: number, recovers: boolean): (random: Random) => InstrumentSpec {
  return (random) => ({
    type: "coupon-bond",
    maturity: random.orCorner(random.logUniform(0.1, longest), 1e-6, 5 + 1 / 365),
    couponRate: random.orCorner(random.uniform(0, 0.1), 0),
    frequency: random.pick([1, 2, 4, "continuous"] as const),
    recovery: recovers ? random.orCorner(random.uniform(0, 0.8), 0, 1) : 0,
  });
}

function swaption(exercise: "european" | "bermudan", longestTenor: number): (random: Random) => InstrumentSpec {
  return (random) => ({
    ...(randomSwaption(random, 10, longestTenor) as Instrument<"swaption">),
    fixedRate: random.orCorner(random.uniform(0.005, 0.1), -0.01, 0, 0.25),
    exercise,
  });
}

function cap(index: "term" | "overnight"): (random: Random) => InstrumentSpec {
  return (random) => {
    const [start, frequency] = [random.pick([0, randomExpiry(random, 5)]), random.pick([1, 2, 4, 12])];
    const maturity = start + Math.round(random.logUniform(1, 8)) / frequency;
    const strike = random.pick(["atm", random.orCorner(random.uniform(0.005, 0.1), -0.01, 0)] as const);
    return { type: random.pick(["cap", "floor"] as const), start, maturity, frequency, strike, index };
  };
}

function vanilla(random: Random): InstrumentSpec {
  const strike = random.pick(["atm", random.orCorner(random.logUniform(0.6, 1.6), 0, 0.05, 10)] as const);
  return {
    type: "european-option",
    right: random.pick(["call", "put"] as const),
    expiry: randomExpiry(random, 10),
    strike,
  };
}

/** Puts near the money, under a volatility that keeps to the range of a grid. */
function americanPut(random: Random): PricingRequest {
  const [level, expiry] = [random.logUniform(0.1, 0.5), random.logUniform(0.1, 2)];
  const strike = Math.exp(random.uniform(-1, 1) * level * Math.sqrt(expiry));
  return {
    model: {
      type: "lognormal-sv",
      spot: 1,
      riskFreeRate: random.uniform(0.005, 0.08),
      volatility: level,
      volOfLogVariance: random.uniform(0.2, 1.5),
      meanReversion: random.pick([0, random.logUniform(0.3, 4)]),
      correlation: random.uniform(-0.9, 0.3),
    },
    instrument: { type: "european-option", right: "put", expiry, strike, exercise: "american" },
  };
}

function processOf(model: ModelSpec): Process {
  const spec = model as Model<"lognormal-rate"> | Model<"lognormal-hazard">;
  return { ...spec, level: spec.type === "lognormal-rate" ? spec.rate : spec.hazard };
}

/** The recovery is an income of recovery times hazard, which is not how the lattice takes it. */
function bondByDifferences({ model, instrument }: PricingRequest): Truth {
  const { couponRate = 0, frequency = "continuous", recovery = 0, ...bond } = instrument as Instrument<"coupon-bond">;
  const maturity = bond.maturity as number;
  const { riskFreeRate = 0 } = model as Model<"lognormal-hazard">;
  const period = frequency === "continuous" ? maturity : 1 / frequency;
  const [coupon, flow] = frequency === "continuous" ? [0, couponRate] : [couponRate * period, 0];
  return byDifferences(processOf(model), maturity, maturity, ({ constant, rollBack, today }) => {
    let values = constant(1);
    for (let time = maturity; time > 1e-10; time -= period) {
      values = values.map((value) => value + coupon);
      rollBack(values, time, Math.max(0, time - period), riskFreeRate, (level) => flow + recovery * level);
    }
    return today(values);
  });
}

function swaptionByDifferences({ model, instrument }: PricingRequest): Truth {
  const { side, frequency = 1, exercise, ...terms } = instrument as Instrument<"swaption">;
  const [expiry, tenor, fixedRate] = [terms.expiry, terms.tenor, terms.fixedRate] as number[];
  const soonest = expiry < 1e-6 ? 1 / frequency : expiry;
  return byDifferences(processOf(model), soonest, expiry + tenor, ({ constant, rollBack, today }) => {
    let bond = constant(1);
    const option = constant(0);
    for (let period = tenor * frequency - 1; period >= 0; period--) {
      const [from, to] = [expiry + (period + 1) / frequency, expiry + period / frequency];
      bond = bond.map((value) => value + fixedRate / frequency);
      rollBack(bond, from, to);
      if (exercise === "european" && period > 0) continue;
      rollBack(option, from, to);
      addPositivePart(
        option,
        bond.map((value, i) => (side === "payer" ? 1 - value : value - 1) - option[i]),
      );
    }
    rollBack(option, expiry, 0);
    return today(option);
  });
}

function paying(slice: Slice, amount: number, sign: number = 1): Slice {
  return { ...slice, at: (state) => sign * (slice.at(state) + amount) };
}

function bondBySplitting({ model, instrument }: PricingRequest): Truth | undefined {
  const { couponRate = 0, frequency = "continuous", recovery = 0, ...bond } = instrument as Instrument<"coupon-bond">;
  const maturity = bond.maturity as number;
  const { riskFreeRate = 0 } = model as Model<"lognormal-hazard">;
  const period = frequency === "continuous" ? maturity : 1 / frequency;
  const [coupon, flow] = frequency === "continuous" ? [0, couponRate] : [couponRate * period, 0];
  const income = (level: number): number => flow + recovery * level;
  return bySplitting(processOf(model), ({ rollBack, today }) => {
    let value = constant(1);
    for (let time = maturity; time > 1e-10; time -= period)
      value = rollBack(paying(value, coupon), time, Math.max(0, time - period), riskFreeRate, income);
    return today(value);
  });
}

function swaptionBySplitting({ model, instrument }: PricingRequest): Truth | undefined {
  const { side, frequency = 1, exercise, ...terms } = instrument as Instrument<"swaption">;
  const [expiry, tenor, fixedRate] = [terms.expiry, terms.tenor, terms.fixedRate] as number[];
  return bySplitting(processOf(model), ({ rollBack, larger, today }) => {
    let [bond, option] = [constant(1), constant(0)];
    for (let period = tenor * frequency - 1; period >= 0; period--) {
      const [from, to] = [expiry + (period + 1) / frequency, expiry + period / frequency];
      bond = rollBack(paying(bond, fixedRate / frequency), from, to);
      if (exercise === "european" && period > 0) continue;
      const waiting = exercise === "european" ? option : rollBack(option, from, to);
      option = larger(waiting, paying(bond, -1, side === "payer" ? -1 : 1), to);
    }
    return today(rollBack(option, expiry, 0));
  });
}

function requestOf(
  model: (random: Random) => ModelSpec,
  ...trades: ((random: Random) => InstrumentSpec)[]
): Sweep["request"] {
  return (random) => ({ model: model(random), instrument: random.pick(trades)(random) });
}

function withCurves(request: Sweep["request"]): Sweep["request"] {
  return (random) => ({ ...request(random), curve: random.pick([undefined, randomCurve(random)]) });
}

const AUTO: MethodSpec = { type: "auto" };
const PATHS: MethodSpec = { type: "monte-carlo", paths: 20_000 };
const SOBOL: MethodSpec = { type: "monte-carlo", sequence: "sobol", paths: 16_384 };
const BY_AUTO: Routes = { against: "pde", truth: byMethod(AUTO) };
const BONDS: Routes = {
  against: "finite differences",
  truth: bondByDifferences,
  sharper: { against: "a finer lattice", truth: bondBySplitting },
};
const SWAPTIONS: Routes = {
  against: "finite differences",
  truth: swaptionByDifferences,
  sharper: { against: "a finer lattice", truth: swaptionBySplitting },
};

function row(
  model: string,
  subject: string | undefined,
  method: MethodSpec,
  route: Routes,
  cases: number,
  request: Sweep["request"],
): Sweep {
  return { model: `lognormal-${model}`, subject, method, ...route, cases, request };
}

const RATE_BONDS: Sweep["request"] = requestOf(rate, zeroBond, couponBond(30, false));
const HAZARD_BONDS: Sweep["request"] = requestOf(hazard, zeroBond, couponBond(30, true));
const RATE_OPTIONS: Sweep["request"] = withCurves(
  requestOf(
    rate,
    (random) => randomSwaption(random, 5, 10),
    (random) => randomBondOption(random, 5),
    cap("term"),
    swaption("bermudan", 5),
  ),
);
const VANILLAS: Sweep["request"] = requestOf(volatility, vanilla);

export const SWEEPS: readonly Sweep[] = [
  row("rate", "bonds", AUTO, BONDS, 130, RATE_BONDS),
  row("rate", "bonds", { type: "conditioning" }, BY_AUTO, 1000, RATE_BONDS),
  row("rate", "bonds", { type: "taylor-bounds" }, BY_AUTO, 1000, requestOf(rate, zeroBond)),
  row("rate", "bonds", PATHS, BY_AUTO, 100, RATE_BONDS),
  row("rate", "swaptions", AUTO, SWAPTIONS, 40, requestOf(rate, swaption("european", 20))),
  row("rate", "Bermudans", AUTO, SWAPTIONS, 30, requestOf(rate, swaption("bermudan", 10))),
  row("rate", "options", AUTO, { ...byFinerGrid(1e-11), refines: true }, 200, RATE_OPTIONS),
  row("rate", "options", PATHS, BY_AUTO, 100, RATE_OPTIONS),
  row("rate", "swaptions", { type: "conditioning" }, BY_AUTO, 30, withCurves(requestOf(rate, swaption("european", 5)))),
  row("rate", "overnight caps", PATHS, BY_AUTO, 40, withCurves(requestOf(rate, cap("overnight")))),
  row("hazard", undefined, AUTO, BONDS, 110, HAZARD_BONDS),
  row("hazard", undefined, { type: "conditioning" }, BY_AUTO, 300, HAZARD_BONDS),
  row("hazard", undefined, PATHS, BY_AUTO, 60, HAZARD_BONDS),
  row("hazard", "stochastic rate", PATHS, BY_AUTO, 40, requestOf(hazardWithRate, zeroBond, couponBond(15, true))),
  row("sv", undefined, PATHS, BY_AUTO, 12, VANILLAS),
  row("sv", undefined, { type: "conditioning" }, BY_AUTO, 40, VANILLAS),
  row("sv", "drift and rates", PATHS, BY_AUTO, 12, requestOf(volatilityWithRate, vanilla)),
  row("sv", undefined, AUTO, { against: "monte-carlo (sobol)", truth: byMethod(SOBOL) }, 15, VANILLAS),
  row("sv", "refined", AUTO, { ...byFinerGrid(1e-11), refines: true }, 200, VANILLAS),
  row("sv", "American", AUTO, { ...BY_FINER_EXERCISE_GRID, refines: true }, 3, americanPut),
];

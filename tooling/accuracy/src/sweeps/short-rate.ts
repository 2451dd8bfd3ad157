import type { InstrumentSpec, MethodSpec, ModelSpec, PricingRequest } from "@x/pricers";
import type { Random } from "../random.js";
import { byMethod, type Sweep } from "../sweep.js";
import { randomBondOption, randomCurve, randomSwaption } from "../trades.js";

function reversion(random: Random): number {
  return random.orCorner(random.logUniform(0.01, 3), 0, 1e-9, 20);
}

function vasicek(random: Random): ModelSpec {
  const volatility = random.orCorner(random.logUniform(0.002, 0.025), 0, 1e-10, 1e-6);
  return {
    type: "vasicek",
    rate: random.uniform(-0.01, 0.08),
    meanReversion: reversion(random),
    longRunRate: random.uniform(-0.01, 0.08),
    volatility,
  };
}

function cir(random: Random): ModelSpec {
  const level = (): number => random.orCorner(random.uniform(0.001, 0.08), 0);
  const volatility = random.orCorner(random.logUniform(0.01, 0.5), 0, 1e-9, 1e-4);
  return { type: "cir", rate: level(), meanReversion: reversion(random), longRunRate: level(), volatility };
}

function fongVasicek(random: Random): ModelSpec {
  const variance = (): number => random.orCorner(random.logUniform(1e-5, 6e-4), 0, 1e-12);
  return {
    type: "fong-vasicek",
    rate: random.uniform(-0.01, 0.08),
    meanReversion: random.orCorner(random.logUniform(0.05, 3), 0, 1e-9),
    longRunRate: random.uniform(-0.01, 0.08),
    variance: variance(),
    varianceMeanReversion: random.orCorner(random.logUniform(0.3, 4), 0),
    longRunVariance: variance(),
    volOfVariance: random.orCorner(random.logUniform(0.002, 0.05), 0, 1e-9),
    correlation: random.orCorner(random.uniform(-0.9, 0.9), -1, 1),
  };
}

function requestOf(
  model: (random: Random) => ModelSpec,
  instrument: (random: Random) => InstrumentSpec,
): Sweep["request"] {
  return (random): PricingRequest => ({
    model: model(random),
    curve: random.pick([undefined, randomCurve(random)]),
    instrument: instrument(random),
  });
}

const anyOption = (random: Random): InstrumentSpec => random.pick([randomSwaption, randomBondOption])(random);
const shortOption = (random: Random): InstrumentSpec =>
  random.pick([randomSwaption(random, 5, 10), randomBondOption(random, 5)]);
const AUTO: MethodSpec = { type: "auto" };
const PATHS: MethodSpec = { type: "monte-carlo", paths: 20_000 };

export const SWEEPS: readonly Sweep[] = [
  {
    model: "vasicek",
    method: AUTO,
    against: "fourier",
    cases: 2000,
    request: requestOf(vasicek, anyOption),
    truth: byMethod({ type: "fourier" }),
  },
  {
    model: "vasicek",
    method: PATHS,
    against: "closed-form",
    cases: 400,
    request: requestOf(vasicek, shortOption),
    truth: byMethod(AUTO),
  },
  {
    model: "cir",
    method: AUTO,
    against: "fourier",
    cases: 2000,
    request: requestOf(cir, anyOption),
    truth: byMethod({ type: "fourier" }),
  },
  {
    model: "cir",
    method: PATHS,
    against: "closed-form",
    cases: 400,
    request: requestOf(cir, shortOption),
    truth: byMethod(AUTO),
  },
  {
    model: "fong-vasicek",
    method: PATHS,
    against: "fourier",
    cases: 400,
    request: requestOf(fongVasicek, shortOption),
    truth: byMethod(AUTO),
  },
];

import type { InstrumentSpec, MethodSpec, ModelSpec, PricingRequest } from "@x/pricers";
import { europeanByEarlyExercise } from "../european-route.js";
import { BY_FONG_VASICEK_STEPS } from "../exact/affine.js";
import { BY_EXACT_CIR } from "../exact/cir.js";
import { BY_EXACT_GAUSSIAN } from "../exact/gaussian.js";
import type { Random } from "../random.js";
import { byFinerGrid, byMethod, type Route, type Sweep } from "../sweep.js";
import { randomBermudan, randomBondOption, randomCap, randomCurve, randomSwaption } from "../trades.js";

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

const FOURIER: MethodSpec = { type: "fourier" };
const BY_PDE: Route = { against: "pde", truth: europeanByEarlyExercise };
const MODELS = { vasicek, cir, "fong-vasicek": fongVasicek } as const;

function sweep(
  model: keyof typeof MODELS,
  [subject, instrument]: readonly [string | undefined, (random: Random) => InstrumentSpec],
  method: MethodSpec,
  route: MethodSpec | Route,
  cases: number,
  sharper?: Route,
): Sweep {
  const { against, truth } = "truth" in route ? route : { against: route.type, truth: byMethod(route) };
  return { model, subject, method, against, cases, request: requestOf(MODELS[model], instrument), truth, sharper };
}

const OPTIONS = [undefined, anyOption] as const;
const SHORT_OPTIONS = [undefined, shortOption] as const;
const BOND_OPTIONS = [undefined, (random: Random): InstrumentSpec => randomBondOption(random, 5)] as const;
const SWAPTIONS = [undefined, (random: Random): InstrumentSpec => randomSwaption(random, 5, 10)] as const;
const OVERNIGHT = ["overnight caps", (random: Random): InstrumentSpec => randomCap(random, "overnight")] as const;
const BERMUDANS = ["Bermudans", (random: Random): InstrumentSpec => randomBermudan(random, 4)] as const;

export const SWEEPS: readonly Sweep[] = [
  sweep("vasicek", OPTIONS, AUTO, BY_EXACT_GAUSSIAN, 1000),
  sweep("vasicek", OVERNIGHT, AUTO, FOURIER, 400),
  sweep("vasicek", OPTIONS, FOURIER, BY_EXACT_GAUSSIAN, 500),
  sweep("vasicek", BOND_OPTIONS, { type: "frft" }, AUTO, 200),
  sweep("vasicek", OPTIONS, { type: "frobenius" }, FOURIER, 200),
  sweep("vasicek", SWAPTIONS, { type: "stochastic-duration" }, FOURIER, 200),
  sweep("vasicek", SHORT_OPTIONS, { type: "edgeworth" }, AUTO, 200),
  sweep("vasicek", SHORT_OPTIONS, PATHS, AUTO, 400),
  sweep("cir", OPTIONS, AUTO, FOURIER, 1000, BY_EXACT_CIR),
  sweep("cir", OPTIONS, FOURIER, BY_EXACT_CIR, 500),
  sweep("cir", OVERNIGHT, AUTO, PATHS, 50),
  sweep("cir", BERMUDANS, AUTO, PATHS, 20),
  sweep("cir", SWAPTIONS, { type: "stochastic-duration" }, AUTO, 200),
  sweep("cir", SHORT_OPTIONS, { type: "edgeworth" }, AUTO, 200),
  sweep("cir", SHORT_OPTIONS, PATHS, AUTO, 200),
  {
    ...sweep("fong-vasicek", ["bond options", BOND_OPTIONS[1]], AUTO, BY_FONG_VASICEK_STEPS, 300),
    request: (random) => ({
      model: fongVasicek(random),
      curve: randomCurve(random),
      instrument: BOND_OPTIONS[1](random),
    }),
  },
  sweep("fong-vasicek", ["swaptions", SWAPTIONS[1]], AUTO, BY_PDE, 12),
  { ...sweep("fong-vasicek", ["swaptions, refined", SWAPTIONS[1]], AUTO, byFinerGrid(1e-13), 200), refines: true },
  sweep("fong-vasicek", OVERNIGHT, AUTO, PATHS, 40),
  sweep("fong-vasicek", BERMUDANS, { type: "auto", tolerance: 1e-6 }, PATHS, 12),
  sweep("fong-vasicek", BOND_OPTIONS, { type: "frobenius" }, AUTO, 200),
  sweep("fong-vasicek", SWAPTIONS, { type: "stochastic-duration" }, AUTO, 200),
  sweep("fong-vasicek", SHORT_OPTIONS, { type: "edgeworth" }, AUTO, 100),
  sweep("fong-vasicek", SHORT_OPTIONS, PATHS, AUTO, 200),
];

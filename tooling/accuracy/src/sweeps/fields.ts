import { type InstrumentSpec, type MethodSpec, type ModelSpec, type PricingRequest, price } from "@x/pricers";
import { BY_USV_STEPS } from "../exact/affine.js";
import { BY_EXACT_GAUSSIAN } from "../exact/gaussian.js";
import type { Random } from "../random.js";
import { swaptionByLaguerre } from "../routes/usv-laguerre.js";
import { singlePaymentByRungeKutta, swaptionByMixing } from "../routes/usv-runge-kutta.js";
import { byFinerGrid, byMethod, type Sweep, type Truth } from "../sweep.js";
import { randomBondOption, randomCurve, randomExpiry, randomSwaption } from "../trades.js";

type UsvSpec = Extract<ModelSpec, { type: "usv" }>;
type Factor = UsvSpec["factors"][number];
type Draw<Item> = (random: Random) => Item;

const several = <Item>(random: Random, draw: Draw<Item>): Item[] =>
  Array.from({ length: random.pick([1, 1, 2, 3]) }, () => draw(random));
const volatility: Draw<number> = (random) => random.orCorner(random.logUniform(0.003, 0.02), 0, 1e-9);
const decay: Draw<number> = (random) => random.orCorner(random.logUniform(0.01, 1.5), 0, 1e-9, -0.03, 8);

function shape(random: Random): { kernel: "exponential" | "smooth"; correlationDecay: number } {
  return {
    kernel: random.pick(["exponential", "smooth"] as const),
    correlationDecay: random.orCorner(random.logUniform(0.02, 2), 0, 1e-9),
  };
}

function fieldModel(correlate: "forwards" | "bonds"): Draw<ModelSpec> {
  return (random) => ({
    type: "random-field",
    fields: several(random, () => ({ volatility: volatility(random), decay: decay(random), ...shape(random) })),
    correlate,
  });
}

function factor(random: Random): Factor {
  return {
    volatility: volatility(random),
    decay: decay(random),
    variance: random.orCorner(random.logUniform(0.3, 2.5), 0, 1e-6),
    varianceMeanReversion: random.orCorner(random.logUniform(0.2, 4), 0, 25),
    longRunVariance: random.orCorner(random.logUniform(0.3, 2), 0),
    volOfVariance: random.orCorner(random.uniform(0.1, 2), 0, 1e-8, 4),
    correlation: random.orCorner(random.uniform(-0.9, 0.9), -1, 0, 1),
  };
}

const plain: Draw<UsvSpec> = (random) => ({ type: "usv", factors: several(random, factor) });

const extended: Draw<UsvSpec> = (random) => ({
  type: "usv",
  factors: several(random, () => ({ ...factor(random), ...random.pick([{}, shape(random)]) })),
  jumps: Array.from({ length: random.pick([0, 1, 1, 2]) }, () => ({
    intensity: random.orCorner(random.logUniform(0.1, 5), 0, 40),
    mean: random.orCorner(random.uniform(-0.008, 0.008), 0),
    volatility: random.orCorner(random.logUniform(0.001, 0.012), 0),
    decay: random.orCorner(random.logUniform(0.03, 1), 0, -0.02),
  })),
});

const uncorrelated: Draw<UsvSpec> = (random) => {
  const drawn = { ...factor(random), volOfVariance: random.uniform(0.2, 1.3), correlation: 0 };
  return { type: "usv", factors: [{ ...drawn, ...random.pick([{}, shape(random)]) }] };
};

const single: Draw<UsvSpec> = (random) => {
  const change = (from: number): NonNullable<Factor["changes"]>[number] => {
    const { volatility, volOfVariance, correlation } = factor(random);
    return { from, volatility, volOfVariance, correlation };
  };
  const changes = random.pick([[], [], [0.5], [0.25, 2, 6]]).map(change);
  return { type: "usv", factors: [{ ...factor(random), changes }] };
};

const steady: Draw<UsvSpec> = (random) => ({
  type: "usv",
  factors: several(random, () => ({
    ...factor(random),
    ...shape(random),
    variance: 1,
    longRunVariance: 1,
    volOfVariance: 0,
    correlation: 0,
  })),
});

function asRandomField(request: PricingRequest): Truth {
  const fields = (request.model as UsvSpec).factors.map(
    ({ volatility, decay, kernel = "exponential", correlationDecay = 0 }) => ({
      volatility,
      decay,
      kernel,
      correlationDecay,
    }),
  );
  return price({ ...request, model: { type: "random-field", fields }, method: { type: "auto", tolerance: 1e-10 } });
}

function caplet(random: Random): InstrumentSpec {
  const [start, frequency] = [random.orCorner(randomExpiry(random, 10), 0), random.pick([1, 4, 12])];
  return {
    type: "cap",
    start,
    maturity: start + 1 / frequency,
    frequency,
    strike: random.uniform(-0.01, 0.08),
    index: "overnight",
  };
}

const laterSwaption: Draw<InstrumentSpec> = (random) =>
  ({ ...randomSwaption(random, 10, 20), expiry: random.logUniform(0.1, 10) }) as InstrumentSpec;
const anyOption: Draw<InstrumentSpec> = (random) => random.pick([randomSwaption, randomBondOption])(random);
const shortOption: Draw<InstrumentSpec> = (random) =>
  random.pick([randomSwaption(random, 5, 10), randomBondOption(random, 5)]);

const AUTO: MethodSpec = { type: "auto" };
const PATHS: MethodSpec = { type: "monte-carlo", paths: 20_000 };
const EDGEWORTH: MethodSpec = { type: "edgeworth" };
const ROUTES: Record<string, Sweep["truth"]> = {
  auto: byMethod(AUTO),
  "double-double": BY_EXACT_GAUSSIAN.truth,
  "extrapolated Riccati steps": BY_USV_STEPS.truth,
  "Sobol simulation": byMethod({ type: "monte-carlo", sequence: "sobol", paths: 32_768 }),
  simulation: byMethod({ type: "monte-carlo", paths: 50_000 }),
  "Runge–Kutta": singlePaymentByRungeKutta,
  "a mixture of Gaussian fields": swaptionByMixing,
  "Laguerre series": swaptionByLaguerre,
  "random-field": asRandomField,
  "a finer grid": byFinerGrid(1e-13).truth,
};

function sweep(
  name: string,
  method: MethodSpec,
  against: string,
  cases: number,
  model: Draw<ModelSpec>,
  instrument: Draw<InstrumentSpec>,
): Sweep {
  const [type, subject] = name.split(": ");
  const request: Sweep["request"] = (random) => ({
    curve: randomCurve(random),
    model: model(random),
    instrument: instrument(random),
  });
  return { model: type, subject, method, against, cases, request, truth: ROUTES[against] };
}

export const SWEEPS: readonly Sweep[] = [
  sweep("random-field: forwards", AUTO, "double-double", 300, fieldModel("forwards"), randomSwaption),
  sweep("random-field: forwards, simulated", AUTO, "Sobol simulation", 60, fieldModel("forwards"), randomSwaption),
  sweep("random-field: bonds", AUTO, "double-double", 150, fieldModel("bonds"), (random) =>
    randomSwaption(random, 10, 15),
  ),
  sweep("random-field", { type: "frft" }, "auto", 1000, fieldModel("forwards"), randomBondOption),
  sweep("random-field", EDGEWORTH, "auto", 300, fieldModel("forwards"), anyOption),
  sweep("usv: bond options", AUTO, "extrapolated Riccati steps", 300, plain, randomBondOption),
  sweep("usv: bond options with jumps and kernels", AUTO, "extrapolated Riccati steps", 120, extended, (random) =>
    randomBondOption(random, 10),
  ),
  sweep("usv: overnight caplets", AUTO, "Runge–Kutta", 20, extended, caplet),
  sweep("usv: swaptions, no correlation", AUTO, "a mixture of Gaussian fields", 40, uncorrelated, laterSwaption),
  sweep("usv: swaptions, one factor", AUTO, "Laguerre series", 20, single, laterSwaption),
  sweep("usv: swaptions, steady variance", AUTO, "random-field", 400, steady, randomSwaption),
  sweep("usv: swaptions", AUTO, "simulation", 40, plain, randomSwaption),
  sweep("usv: swaptions with jumps and kernels", AUTO, "simulation", 30, extended, (random) =>
    randomSwaption(random, 10, 20),
  ),
  {
    ...sweep(
      "usv: swaptions, refined",
      AUTO,
      "a finer grid",
      200,
      (random) => random.pick([single, plain, extended])(random),
      laterSwaption,
    ),
    refines: true,
  },
  sweep("usv", { type: "closed-form" }, "auto", 20, plain, randomBondOption),
  sweep("usv", { type: "frft" }, "auto", 300, extended, randomBondOption),
  sweep("usv", EDGEWORTH, "auto", 60, plain, shortOption),
  sweep("usv", PATHS, "auto", 120, extended, shortOption),
  sweep("usv: overnight caplets", PATHS, "auto", 40, extended, caplet),
];

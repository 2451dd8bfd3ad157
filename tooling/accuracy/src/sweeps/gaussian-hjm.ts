import type { InstrumentSpec, MethodSpec, ModelSpec, PricingRequest } from "@x/pricers";
import { europeanByEarlyExercise } from "../european-route.js";
import { BY_EXACT_GAUSSIAN } from "../exact/gaussian.js";
import type { Random } from "../random.js";
import { byMethod, type Sweep } from "../sweep.js";
import { randomBermudan, randomBondOption, randomCap, randomCurve, randomSwaption } from "../trades.js";

/** Each factor loads on one common normal, which gives a valid correlation matrix for any loadings. */
function gaussianHjm(random: Random, counts: readonly number[]): ModelSpec {
  const loadings = Array.from({ length: random.pick(counts) }, () => random.uniform(-1, 1));
  const extreme = random.orCorner(0, 1) === 1;
  const along = loadings.map((loading) => (extreme ? 1 : Math.sqrt(Math.abs(loading))) * Math.sign(loading));
  return {
    type: "gaussian-hjm",
    factors: loadings.map(() => ({
      volatility: random.orCorner(random.logUniform(0.002, 0.02), 0, 1e-9),
      decay: random.orCorner(random.logUniform(0.01, 2), 0, 1e-9, -0.03),
    })),
    correlation: along.map((x, i) => along.map((y, j) => (i === j ? 1 : x * y))),
  };
}

function requestOf(counts: readonly number[], instrument: (random: Random) => InstrumentSpec): Sweep["request"] {
  return (random): PricingRequest => ({
    model: gaussianHjm(random, counts),
    curve: randomCurve(random),
    instrument: instrument(random),
  });
}

const model: string = "gaussian-hjm";
const AUTO: MethodSpec = { type: "auto" };
const PATHS: MethodSpec = { type: "monte-carlo", paths: 20_000 };
const BY_PATHS: Pick<Sweep, "against" | "truth"> = {
  against: "monte-carlo",
  truth: byMethod({ ...PATHS, controlVariates: false, sequence: "sobol" }),
};
const BY_AUTO: Pick<Sweep, "against" | "truth"> = { against: "auto", truth: byMethod(AUTO) };
const ANY: readonly number[] = [1, 2, 3, 5];

export const SWEEPS: readonly Sweep[] = [
  {
    model,
    subject: "1 or 2 factors",
    method: AUTO,
    against: "grid convolution",
    cases: 500,
    request: requestOf([1, 2, 2], randomSwaption),
    truth: europeanByEarlyExercise,
    sharper: BY_EXACT_GAUSSIAN,
  },
  {
    model,
    subject: "3 to 5 factors",
    method: AUTO,
    cases: 300,
    request: requestOf([3, 4, 5], randomSwaption),
    ...BY_EXACT_GAUSSIAN,
  },
  {
    model,
    subject: "overnight caps",
    method: AUTO,
    cases: 60,
    request: requestOf(ANY, (random) => randomCap(random, "overnight")),
    ...BY_PATHS,
  },
  {
    model,
    subject: "Bermudans",
    method: AUTO,
    against: "a finer grid",
    refines: true,
    cases: 100,
    request: requestOf([1, 2], (random) => randomBermudan(random, 6)),
    truth: byMethod({ type: "quadrature", tolerance: 1e-12 }),
  },
  { model, method: { type: "fourier" }, cases: 1000, request: requestOf(ANY, randomBondOption), ...BY_AUTO },
  { model, method: { type: "stochastic-duration" }, cases: 200, request: requestOf(ANY, randomSwaption), ...BY_AUTO },
  { model, method: PATHS, cases: 400, request: requestOf(ANY, randomSwaption), ...BY_AUTO },
  {
    model,
    subject: "Bermudans",
    method: PATHS,
    cases: 30,
    request: requestOf([1, 2], (random) => randomBermudan(random, 6)),
    ...BY_AUTO,
  },
];

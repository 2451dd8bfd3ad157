// Each grid for early exercise, against a much finer one and against the bounds of a simulation.
// SCALE=42 gives about 500 cases against a finer grid.
import { type InstrumentSpec, type MethodSpec, type ModelSpec, type PricingRequest, price } from "@x/pricers";
import type { Random } from "../random.js";
import { byMethod, type Sweep, type Truth } from "../sweep.js";
import { randomCurve, randomExpiry } from "../trades.js";

/** One in eight is long, with up to 25 dates. */
function trade(random: Random): InstrumentSpec {
  const frequency = random.pick([1, 1, 2, 4]);
  const periods = random.orCorner(Math.round(random.uniform(2, 10)), 16, 25);
  const [first, rate] = [randomExpiry(random, 5), random.uniform(0.01, 0.06)];
  if (random.uniform(0, 1) < 0.7) {
    const [side, fixedRate] = [random.pick(["payer", "receiver"] as const), random.pick(["atm", rate] as const)];
    return {
      type: "swaption",
      side,
      expiry: first,
      tenor: periods / frequency,
      frequency,
      fixedRate,
      exercise: "bermudan",
    };
  }
  const [call, put] = [
    { callFrom: first, callPrice: 1.01 },
    { putFrom: first, putPrice: 0.98 },
  ];
  const rights = random.pick([call, put, { ...call, ...put }]);
  return {
    type: "coupon-bond",
    maturity: Math.ceil(first) + periods / frequency,
    frequency,
    couponRate: rate,
    ...rights,
  };
}

function shape(random: Random): { volatility: number; decay: number } {
  return {
    volatility: random.orCorner(random.logUniform(0.003, 0.015), 1e-6, 0.025),
    decay: random.orCorner(random.logUniform(0.01, 1), 0, -0.02, 2),
  };
}

function changesOf(random: Random): { from: number; volatility: number }[] | undefined {
  const changes = [0.7, 2, 3.5].map((from) => ({ from, volatility: random.orCorner(random.uniform(0.004, 0.014), 0) }));
  return random.pick([undefined, undefined, changes]);
}

function usv(random: Random): Extract<ModelSpec, { type: "usv" }> {
  const variance = {
    variance: random.orCorner(random.logUniform(0.4, 2.5), 0),
    varianceMeanReversion: random.orCorner(random.logUniform(0.2, 3), 0.05, 10),
    longRunVariance: random.logUniform(0.5, 1.5),
    volOfVariance: random.orCorner(random.uniform(0.1, 1.4), 0, 2),
    correlation: random.orCorner(random.uniform(-0.7, 0.7), -0.95, 0, 0.95),
  };
  return { type: "usv", factors: [{ ...shape(random), ...variance, changes: changesOf(random) }] };
}

/** The same variances as `usv`, in units of the rate's. */
function fongVasicek(random: Random): ModelSpec {
  const [{ volatility, decay, variance, longRunVariance, volOfVariance, varianceMeanReversion, correlation }] =
    usv(random).factors;
  return {
    type: "fong-vasicek",
    rate: 0.04,
    meanReversion: Math.abs(decay) + 0.05,
    longRunRate: 0.04,
    variance: variance * volatility ** 2,
    varianceMeanReversion,
    longRunVariance: longRunVariance * volatility ** 2,
    volOfVariance: volOfVariance * volatility,
    correlation,
    rateRiskPremium: random.uniform(-2, 2),
  };
}

function cir(random: Random): ModelSpec {
  const [rate, longRunRate] = [random.uniform(0.005, 0.08), random.uniform(0.005, 0.08)];
  const volatility = random.orCorner(random.logUniform(0.02, 0.15), 0.3);
  return { type: "cir", rate, meanReversion: random.logUniform(0.03, 1), longRunRate, volatility };
}

function oneFactor(random: Random): ModelSpec {
  return { type: "gaussian-hjm", factors: [{ ...shape(random), changes: changesOf(random) }] };
}

function twoFactors(random: Random): ModelSpec {
  const rho = random.orCorner(random.uniform(-0.9, 0.9), -0.99, 0.99);
  return {
    type: "gaussian-hjm",
    factors: [{ ...shape(random), changes: changesOf(random) }, shape(random)],
    correlation: [
      [1, rho],
      [rho, 1],
    ],
  };
}

/** A tolerance below the default lifts the cap on a grid's work. */
const UNCAPPED: number = 9e-9;

/** A grid that aims at a share of the error. A case that no tolerance refines is left out. */
function finer(share: number): Sweep["truth"] {
  return (request) => {
    const rough = price(request);
    for (const most of [1, UNCAPPED]) {
      const tolerance = Math.min(share * rough.error, most);
      const found = byMethod({ ...(request.method as MethodSpec), tolerance })(request);
      if (found && found.price !== rough.price) return found;
    }
    return undefined;
  };
}

function simulatedBounds(request: PricingRequest): Truth | undefined {
  const { lower, upper, warnings } = price({ ...request, method: { type: "monte-carlo", paths: 4096 } });
  if (lower === undefined || upper === undefined || warnings.length > 0) return undefined;
  return { price: (lower + upper) / 2, error: (upper - lower) / 2 };
}

function rows(
  model: string,
  subject: string,
  draw: (random: Random) => ModelSpec,
  method: MethodSpec,
  share: number,
): Sweep[] {
  const request: Sweep["request"] = (random) => ({
    model: draw(random),
    curve: randomCurve(random),
    instrument: trade(random),
  });
  const common = { model, method, request, cases: 12 };
  return [
    { ...common, subject: `${subject}, refined`, against: "a finer grid", refines: true, truth: finer(share) },
    { ...common, subject: `${subject}, simulated`, against: "simulated bounds", cases: 6, truth: simulatedBounds },
  ];
}

function american(random: Random): PricingRequest {
  const [side, frequency] = [random.pick(["payer", "receiver"] as const), random.pick([1, 2, 4])];
  const [expiry, tenor] = [`${random.pick([0, 1, 2])}y`, `${random.pick([2, 3, 5, 8])}y`];
  const terms = {
    side,
    frequency,
    expiry,
    tenor,
    fixedRate: random.uniform(0.02, 0.06),
    index: random.pick([undefined, "SOFR"]),
  };
  const instrument: InstrumentSpec = { type: "swaption", ...terms, exercise: "american" };
  return { valuationDate: "2025-02-10", model: oneFactor(random), curve: randomCurve(random), instrument };
}

export const SWEEPS: readonly Sweep[] = [
  ...rows("gaussian-hjm", "early exercise on one factor", oneFactor, { type: "auto" }, 0.01),
  ...rows("gaussian-hjm", "early exercise on two factors", twoFactors, { type: "auto" }, 0.01),
  ...rows("usv", "early exercise", usv, { type: "auto", tolerance: 1e-6 }, 0.05),
  ...rows("fong-vasicek", "early exercise", fongVasicek, { type: "auto", tolerance: 1e-6 }, 0.05),
  ...rows("cir", "early exercise", cir, { type: "auto", tolerance: 1e-6 }, 0.05),
  {
    model: "gaussian-hjm",
    subject: "Americans",
    method: { type: "auto", tolerance: 1e-4 },
    against: "every day on the grid",
    refines: true,
    cases: 8,
    request: american,
    truth: finer(1e-4),
  },
];

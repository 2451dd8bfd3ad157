// Random curves and rate options, which the sweeps of all rate models share.
import type { CurveSpec, InstrumentSpec } from "@x/pricers";
import type { Random } from "./random.js";

export function randomCurve(random: Random): CurveSpec {
  const [short, long] = [random.uniform(-0.01, 0.08), random.uniform(-0.005, 0.07)];
  return { type: "zero", times: [1, 5, 30], rates: [short, (short + long) / 2, long] };
}

export function randomExpiry(random: Random, longest: number = 20): number {
  return random.orCorner(random.logUniform(0.05, longest), 0, 1e-8, 1 / 365);
}

export function randomSwaption(random: Random, longestExpiry: number = 20, longestTenor: number = 30): InstrumentSpec {
  return {
    type: "swaption",
    side: random.pick(["payer", "receiver"] as const),
    expiry: randomExpiry(random, longestExpiry),
    tenor: Math.round(random.logUniform(1, longestTenor)),
    frequency: random.pick([1, 2]),
    fixedRate: random.pick([
      "atm",
      random.uniform(0, 0.08),
      random.orCorner(random.uniform(0.02, 0.06), -0.01, 0, 0.25),
    ] as const),
  };
}

export function randomBermudan(random: Random, longestTenor: number = 10): InstrumentSpec {
  return { ...randomSwaption(random, 5, longestTenor), exercise: "bermudan" } as InstrumentSpec;
}

export function randomCap(random: Random, index: "term" | "overnight"): InstrumentSpec {
  const start = randomExpiry(random, 3);
  return {
    type: random.pick(["cap", "floor"] as const),
    start,
    maturity: start + random.pick([0.5, 1, 3]),
    frequency: random.pick([2, 4]),
    strike: random.pick(["atm", random.uniform(-0.005, 0.08)] as const),
    index,
  };
}

export function randomBondOption(random: Random, longestExpiry: number = 20): InstrumentSpec {
  const expiry = randomExpiry(random, longestExpiry);
  const tenor = random.logUniform(0.25, 20);
  const strike = random.pick(["atm", random.orCorner(Math.exp(-tenor * random.uniform(0, 0.08)), 0.05, 1.5)] as const);
  return {
    type: "zero-bond-option",
    right: random.pick(["call", "put"] as const),
    expiry,
    maturity: expiry + tenor,
    strike,
  };
}
